//! The names and fields of the GS's registers, and of their PACKED forms.

use lifeform_ps2::gs::Descriptor;

use super::fields::Field;
use super::fields::Style::{self, *};

const PSM: Style = Format(0);
const PRIMITIVES: Style =
    Names(&["POINT", "LINE", "LINE_STRIP", "TRIANGLE", "TRIANGLE_STRIP", "TRIANGLE_FAN", "SPRITE"]);
const FUNCTIONS: Style = Names(&["MODULATE", "DECAL", "HIGHLIGHT", "HIGHLIGHT2"]);
const WRAPS: Style = Names(&["REPEAT", "CLAMP", "REGION_CLAMP", "REGION_REPEAT"]);
const FILTERS: Style = Names(&["NEAREST", "LINEAR"]);
const COLOURS: Style = Names(&["Cs", "Cd", "0"]);
const FACTORS: Style = Names(&["As", "Ad", "FIX"]);
const ALPHA_TESTS: Style =
    Names(&["NEVER", "ALWAYS", "LESS", "LEQUAL", "EQUAL", "GEQUAL", "GREATER", "NOTEQUAL"]);
const FAILURES: Style = Names(&["KEEP", "FB_ONLY", "ZB_ONLY", "RGB_ONLY"]);
const DEPTH_TESTS: Style = Names(&["NEVER", "ALWAYS", "GEQUAL", "GREATER"]);
const DIRECTIONS: Style = Names(&["UPLOAD", "READ_BACK", "COPY", "OFF"]);

pub(super) const PRIMITIVE: Field = Field("TYPE", 0, 2, PRIMITIVES);
#[rustfmt::skip]
pub(super) const PRIM: &[Field] = &[
    PRIMITIVE, Field("IIP", 3, 3, Flag), Field("TME", 4, 4, Flag), Field("FGE", 5, 5, Flag),
    Field("ABE", 6, 6, Flag), Field("AA1", 7, 7, Flag), Field("FST", 8, 8, Flag), Field("CTXT", 9, 9, Flag),
    Field("FIX", 10, 10, Flag),
];
const XYZ: &[Field] =
    &[Field("X", 0, 15, Sixteenths), Field("Y", 16, 31, Sixteenths), Field("Z", 32, 63, Number)];
const XYZF: &[Field] = &[XYZ[0], XYZ[1], Field("Z", 32, 55, Number), Field("F", 56, 63, Number)];

/// A register's name and fields, or `None` if the GS has none at that address.
#[rustfmt::skip]
pub(super) fn register(address: u8) -> Option<(&'static str, &'static [Field])> {
    let by_context = |first: u8, names: [&'static str; 2]| names[usize::from(address - first)];
    Some(match address {
        0x00 => ("PRIM", PRIM),
        0x01 => ("RGBAQ", &[
            Field("R", 0, 7, Number), Field("G", 8, 15, Number), Field("B", 16, 23, Number),
            Field("A", 24, 31, Number), Field("Q", 32, 63, Float),
        ]),
        0x02 => ("ST", &[Field("S", 0, 31, Float), Field("T", 32, 63, Float)]),
        0x03 => ("UV", &[Field("U", 0, 13, Sixteenths), Field("V", 16, 29, Sixteenths)]),
        0x04 => ("XYZF2", XYZF),
        0x05 => ("XYZ2", XYZ),
        0x06 | 0x07 => (by_context(0x06, ["TEX0_1", "TEX0_2"]), &[
            Field("TBP0", 0, 13, Number), Field("TBW", 14, 19, Number), Field("PSM", 20, 25, PSM),
            Field("TW", 26, 29, Number), Field("TH", 30, 33, Number), Field("TCC", 34, 34, Number),
            Field("TFX", 35, 36, FUNCTIONS), Field("CBP", 37, 50, Number), Field("CPSM", 51, 54, PSM),
            Field("CSM", 55, 55, Number), Field("CSA", 56, 60, Number), Field("CLD", 61, 63, Number),
        ]),
        0x08 | 0x09 => (by_context(0x08, ["CLAMP_1", "CLAMP_2"]), &[
            Field("WMS", 0, 1, WRAPS), Field("WMT", 2, 3, WRAPS), Field("MINU", 4, 13, Number),
            Field("MAXU", 14, 23, Number), Field("MINV", 24, 33, Number), Field("MAXV", 34, 43, Number),
        ]),
        0x0a => ("FOG", &[Field("F", 56, 63, Number)]),
        0x0c => ("XYZF3", XYZF),
        0x0d => ("XYZ3", XYZ),
        0x0f => ("NOP", &[]),
        0x14 | 0x15 => (by_context(0x14, ["TEX1_1", "TEX1_2"]), &[
            Field("LCM", 0, 0, Number), Field("MXL", 2, 4, Number), Field("MMAG", 5, 5, FILTERS),
            Field("MMIN", 6, 8, FILTERS), Field("MTBA", 9, 9, Number), Field("L", 19, 20, Number),
            Field("K", 32, 43, Hex),
        ]),
        0x16 | 0x17 => (by_context(0x16, ["TEX2_1", "TEX2_2"]), &[
            Field("PSM", 20, 25, PSM), Field("CBP", 37, 50, Number), Field("CPSM", 51, 54, PSM),
            Field("CSM", 55, 55, Number), Field("CSA", 56, 60, Number), Field("CLD", 61, 63, Number),
        ]),
        0x18 | 0x19 => (by_context(0x18, ["XYOFFSET_1", "XYOFFSET_2"]), &[
            Field("OFX", 0, 15, Sixteenths), Field("OFY", 32, 47, Sixteenths),
        ]),
        0x1a => ("PRMODECONT", &[Field("AC", 0, 0, Number)]),
        0x1b => ("PRMODE", &PRIM[1..]),
        0x1c => ("TEXCLUT", &[
            Field("CBW", 0, 5, Number), Field("COU", 6, 11, Number), Field("COV", 12, 21, Number),
        ]),
        0x22 => ("SCANMSK", &[Field("MSK", 0, 1, Number)]),
        0x34 | 0x35 => (by_context(0x34, ["MIPTBP1_1", "MIPTBP1_2"]), &[
            Field("TBP1", 0, 13, Number), Field("TBW1", 14, 19, Number), Field("TBP2", 20, 33, Number),
            Field("TBW2", 34, 39, Number), Field("TBP3", 40, 53, Number), Field("TBW3", 54, 59, Number),
        ]),
        0x36 | 0x37 => (by_context(0x36, ["MIPTBP2_1", "MIPTBP2_2"]), &[
            Field("TBP4", 0, 13, Number), Field("TBW4", 14, 19, Number), Field("TBP5", 20, 33, Number),
            Field("TBW5", 34, 39, Number), Field("TBP6", 40, 53, Number), Field("TBW6", 54, 59, Number),
        ]),
        0x3b => ("TEXA", &[
            Field("TA0", 0, 7, Number), Field("AEM", 15, 15, Number), Field("TA1", 32, 39, Number),
        ]),
        0x3d => ("FOGCOL", &[
            Field("R", 0, 7, Number), Field("G", 8, 15, Number), Field("B", 16, 23, Number),
        ]),
        0x3f => ("TEXFLUSH", &[]),
        0x40 | 0x41 => (by_context(0x40, ["SCISSOR_1", "SCISSOR_2"]), &[
            Field("X0", 0, 10, Number), Field("X1", 16, 26, Number), Field("Y0", 32, 42, Number),
            Field("Y1", 48, 58, Number),
        ]),
        0x42 | 0x43 => (by_context(0x42, ["ALPHA_1", "ALPHA_2"]), &[
            Field("A", 0, 1, COLOURS), Field("B", 2, 3, COLOURS), Field("C", 4, 5, FACTORS),
            Field("D", 6, 7, COLOURS), Field("FIX", 32, 39, Number),
        ]),
        0x44 => ("DIMX", &[Field("DM", 0, 63, Hex)]),
        0x45 => ("DTHE", &[Field("DTHE", 0, 0, Number)]),
        0x46 => ("COLCLAMP", &[Field("CLAMP", 0, 0, Number)]),
        0x47 | 0x48 => (by_context(0x47, ["TEST_1", "TEST_2"]), &[
            Field("ATE", 0, 0, Number), Field("ATST", 1, 3, ALPHA_TESTS), Field("AREF", 4, 11, Number),
            Field("AFAIL", 12, 13, FAILURES), Field("DATE", 14, 14, Number), Field("DATM", 15, 15, Number),
            Field("ZTE", 16, 16, Number), Field("ZTST", 17, 18, DEPTH_TESTS),
        ]),
        0x49 => ("PABE", &[Field("PABE", 0, 0, Number)]),
        0x4a | 0x4b => (by_context(0x4a, ["FBA_1", "FBA_2"]), &[Field("FBA", 0, 0, Number)]),
        0x4c | 0x4d => (by_context(0x4c, ["FRAME_1", "FRAME_2"]), &[
            Field("FBP", 0, 8, Number), Field("FBW", 16, 21, Number), Field("PSM", 24, 29, PSM),
            Field("FBMSK", 32, 63, Hex),
        ]),
        0x4e | 0x4f => (by_context(0x4e, ["ZBUF_1", "ZBUF_2"]), &[
            Field("ZBP", 0, 8, Number), Field("PSM", 24, 27, Format(0x30)), Field("ZMSK", 32, 32, Number),
        ]),
        0x50 => ("BITBLTBUF", &[
            Field("SBP", 0, 13, Number), Field("SBW", 16, 21, Number), Field("SPSM", 24, 29, PSM),
            Field("DBP", 32, 45, Number), Field("DBW", 48, 53, Number), Field("DPSM", 56, 61, PSM),
        ]),
        0x51 => ("TRXPOS", &[
            Field("SSAX", 0, 10, Number), Field("SSAY", 16, 26, Number), Field("DSAX", 32, 42, Number),
            Field("DSAY", 48, 58, Number), Field("DIR", 59, 60, Number),
        ]),
        0x52 => ("TRXREG", &[Field("RRW", 0, 11, Number), Field("RRH", 32, 43, Number)]),
        0x53 => ("TRXDIR", &[Field("XDIR", 0, 1, DIRECTIONS)]),
        0x54 => ("HWREG", &[Field("DATA", 0, 63, Hex)]),
        0x60 => ("SIGNAL", &[Field("ID", 0, 31, Hex), Field("IDMSK", 32, 63, Hex)]),
        0x61 => ("FINISH", &[]),
        0x62 => ("LABEL", &[Field("ID", 0, 31, Hex), Field("IDMSK", 32, 63, Hex)]),
        _ => return None,
    })
}

/// The fields of a PACKED quadword, for the descriptors that give each a lane.
#[rustfmt::skip]
pub(super) fn packed_fields(descriptor: Descriptor) -> Option<&'static [Field]> {
    Some(match descriptor {
        Descriptor::Rgbaq => &[
            Field("R", 0, 7, Number), Field("G", 32, 39, Number), Field("B", 64, 71, Number),
            Field("A", 96, 103, Number),
        ],
        Descriptor::St => &[Field("S", 0, 31, Float), Field("T", 32, 63, Float), Field("Q", 64, 95, Float)],
        Descriptor::Uv => &[Field("U", 0, 13, Sixteenths), Field("V", 32, 45, Sixteenths)],
        Descriptor::Xyzf2 => &[
            Field("X", 0, 15, Sixteenths), Field("Y", 32, 47, Sixteenths), Field("Z", 68, 91, Number),
            Field("F", 100, 107, Number), Field("ADC", 111, 111, Flag),
        ],
        Descriptor::Xyz2 => &[
            Field("X", 0, 15, Sixteenths), Field("Y", 32, 47, Sixteenths), Field("Z", 64, 95, Number),
            Field("ADC", 111, 111, Flag),
        ],
        Descriptor::Fog => &[Field("F", 100, 107, Number)],
        _ => return None,
    })
}
