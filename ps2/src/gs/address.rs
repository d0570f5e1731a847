//! The addresses of the GS's registers. A register of context 2 follows its twin.

pub(crate) const PRIM: u8 = 0x00;
pub(crate) const RGBAQ: u8 = 0x01;
pub(crate) const ST: u8 = 0x02;
pub(crate) const UV: u8 = 0x03;
pub(crate) const XYZF2: u8 = 0x04;
pub(crate) const XYZ2: u8 = 0x05;
pub(crate) const TEX0_1: u8 = 0x06;
pub(crate) const CLAMP_1: u8 = 0x08;
pub(crate) const FOG: u8 = 0x0a;
pub(crate) const XYZF3: u8 = 0x0c;
pub(crate) const XYZ3: u8 = 0x0d;
pub(crate) const NOP: u8 = 0x0f;
pub(crate) const TEX1_1: u8 = 0x14;
pub(crate) const TEX2_1: u8 = 0x16;
pub(crate) const XYOFFSET_1: u8 = 0x18;
pub(crate) const PRMODECONT: u8 = 0x1a;
pub(crate) const PRMODE: u8 = 0x1b;
pub(crate) const TEXCLUT: u8 = 0x1c;
pub(crate) const SCANMSK: u8 = 0x22;
pub(crate) const MIPTBP1_1: u8 = 0x34;
pub(crate) const MIPTBP2_1: u8 = 0x36;
pub(crate) const TEXA: u8 = 0x3b;
pub(crate) const FOGCOL: u8 = 0x3d;
pub(crate) const TEXFLUSH: u8 = 0x3f;
pub(crate) const SCISSOR_1: u8 = 0x40;
pub(crate) const ALPHA_1: u8 = 0x42;
pub(crate) const DIMX: u8 = 0x44;
pub(crate) const DTHE: u8 = 0x45;
pub(crate) const COLCLAMP: u8 = 0x46;
pub(crate) const TEST_1: u8 = 0x47;
pub(crate) const PABE: u8 = 0x49;
pub(crate) const FBA_1: u8 = 0x4a;
pub(crate) const FRAME_1: u8 = 0x4c;
pub(crate) const ZBUF_1: u8 = 0x4e;
pub(crate) const BITBLTBUF: u8 = 0x50;
pub(crate) const TRXPOS: u8 = 0x51;
pub(crate) const TRXREG: u8 = 0x52;
pub(crate) const TRXDIR: u8 = 0x53;
pub(crate) const HWREG: u8 = 0x54;
pub(crate) const SIGNAL: u8 = 0x60;
pub(crate) const FINISH: u8 = 0x61;
pub(crate) const LABEL: u8 = 0x62;

/// Whether a register belongs to context 1, and has a twin at the next address.
pub(crate) fn has_twin(address: u8) -> bool {
    matches!(address, TEX0_1 | CLAMP_1 | TEX1_1 | TEX2_1 | MIPTBP1_1 | MIPTBP2_1)
        || matches!(address, XYOFFSET_1 | SCISSOR_1 | ALPHA_1 | TEST_1 | FBA_1 | FRAME_1 | ZBUF_1)
}
