//! The addresses of the GS's registers.

pub(crate) const PRIM: u8 = 0x00;
pub(crate) const RGBAQ: u8 = 0x01;
pub(crate) const XYZF2: u8 = 0x04;
pub(crate) const XYZ2: u8 = 0x05;
pub(crate) const XYZF3: u8 = 0x0c;
pub(crate) const XYZ3: u8 = 0x0d;
pub(crate) const XYOFFSET_1: u8 = 0x18;
pub(crate) const XYOFFSET_2: u8 = 0x19;
pub(crate) const PRMODECONT: u8 = 0x1a;
pub(crate) const PRMODE: u8 = 0x1b;
pub(crate) const SCANMSK: u8 = 0x22;
pub(crate) const SCISSOR_1: u8 = 0x40;
pub(crate) const SCISSOR_2: u8 = 0x41;
pub(crate) const DTHE: u8 = 0x45;
pub(crate) const COLCLAMP: u8 = 0x46;
pub(crate) const TEST_1: u8 = 0x47;
pub(crate) const TEST_2: u8 = 0x48;
pub(crate) const FBA_1: u8 = 0x4a;
pub(crate) const FBA_2: u8 = 0x4b;
pub(crate) const FRAME_1: u8 = 0x4c;
pub(crate) const FRAME_2: u8 = 0x4d;
pub(crate) const ZBUF_1: u8 = 0x4e;
pub(crate) const ZBUF_2: u8 = 0x4f;
pub(crate) const TRXDIR: u8 = 0x53;
pub(crate) const HWREG: u8 = 0x54;
pub(crate) const SIGNAL: u8 = 0x60;
pub(crate) const FINISH: u8 = 0x61;

/// Whether a register exists but is read only by the CPU, or by a feature that is refused.
pub(crate) fn has_no_effect(address: u8) -> bool {
    const ST_UV: &[u8] = &[0x02, 0x03];
    const TEX0_CLAMP: &[u8] = &[0x06, 0x07, 0x08, 0x09];
    const TEX1_TEX2_TEXCLUT: &[u8] = &[0x14, 0x15, 0x16, 0x17, 0x1c];
    const MIPTBP_TEXA_TEXFLUSH: &[u8] = &[0x34, 0x35, 0x36, 0x37, 0x3b, 0x3f];
    const FOG_FOGCOL: &[u8] = &[0x0a, 0x3d];
    const ALPHA_DIMX_PABE: &[u8] = &[0x42, 0x43, 0x44, 0x49];
    const BITBLTBUF_TRXPOS_TRXREG: &[u8] = &[0x50, 0x51, 0x52];
    const NOP: u8 = 0x0f;
    const LABEL: u8 = 0x62;
    [
        ST_UV,
        TEX0_CLAMP,
        TEX1_TEX2_TEXCLUT,
        MIPTBP_TEXA_TEXFLUSH,
        FOG_FOGCOL,
        ALPHA_DIMX_PABE,
        BITBLTBUF_TRXPOS_TRXREG,
        &[NOP, COLCLAMP, FINISH, LABEL],
    ]
    .iter()
    .any(|group| group.contains(&address))
}
