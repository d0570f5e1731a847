//! Every VU1 instruction. A word that matches no row is undefined.

use super::Access::{Read, Write};
use super::Addressing::{self, Offset, Plain, PostIncrement, PreDecrement};
use super::Dest::{self, Absent, Any, One, Xyz};
use super::Operand::{self, Memory, Named, Number, Target, Vf, Vi, Vi01};
use super::Slot::{self, D, S, T};
use super::{
    Arithmetic, Condition, Elementary, FieldMask, Fields, FlagTest, Immediate, Instruction, LowerOp,
    PIPELINE_LATENCY, Resource, Unit, UpperOp,
};

pub const UPPER_NOP: u32 = 0x2ff;
/// A `move` of no fields.
pub const LOWER_NOP: u32 = 0x8000_033c;

/// Mnemonic, function code, dest, operands, operation. A row with `FT_BC` stands for four
/// mnemonics and four codes, one for each broadcast field.
#[rustfmt::skip]
pub static UPPER: &[Instruction<UpperOp>] = { use UpperOp::*; &[
    upper("add",    0x028, Any, &[TO_FD, FS, FT],     Add),
    upper("add",    0x000, Any, &[TO_FD, FS, FT_BC],  Add),
    upper("addi",   0x022, Any, &[TO_FD, FS, I],      Add),
    upper("addq",   0x020, Any, &[TO_FD, FS, Q],      Add),
    upper("sub",    0x02c, Any, &[TO_FD, FS, FT],     Sub),
    upper("sub",    0x004, Any, &[TO_FD, FS, FT_BC],  Sub),
    upper("subi",   0x026, Any, &[TO_FD, FS, I],      Sub),
    upper("subq",   0x024, Any, &[TO_FD, FS, Q],      Sub),
    upper("mul",    0x02a, Any, &[TO_FD, FS, FT],     Mul),
    upper("mul",    0x018, Any, &[TO_FD, FS, FT_BC],  Mul),
    upper("muli",   0x01e, Any, &[TO_FD, FS, I],      Mul),
    upper("mulq",   0x01c, Any, &[TO_FD, FS, Q],      Mul),
    upper("madd",   0x029, Any, &[TO_FD, FS, FT],     MulAdd),
    upper("madd",   0x008, Any, &[TO_FD, FS, FT_BC],  MulAdd),
    upper("maddi",  0x023, Any, &[TO_FD, FS, I],      MulAdd),
    upper("maddq",  0x021, Any, &[TO_FD, FS, Q],      MulAdd),
    upper("msub",   0x02d, Any, &[TO_FD, FS, FT],     MulSub),
    upper("msub",   0x00c, Any, &[TO_FD, FS, FT_BC],  MulSub),
    upper("msubi",  0x027, Any, &[TO_FD, FS, I],      MulSub),
    upper("msubq",  0x025, Any, &[TO_FD, FS, Q],      MulSub),
    upper("adda",   0x2bc, Any, &[TO_ACC, FS, FT],    Add),
    upper("adda",   0x03c, Any, &[TO_ACC, FS, FT_BC], Add),
    upper("addai",  0x23e, Any, &[TO_ACC, FS, I],     Add),
    upper("addaq",  0x23c, Any, &[TO_ACC, FS, Q],     Add),
    upper("suba",   0x2fc, Any, &[TO_ACC, FS, FT],    Sub),
    upper("suba",   0x07c, Any, &[TO_ACC, FS, FT_BC], Sub),
    upper("subai",  0x27e, Any, &[TO_ACC, FS, I],     Sub),
    upper("subaq",  0x27c, Any, &[TO_ACC, FS, Q],     Sub),
    upper("mula",   0x2be, Any, &[TO_ACC, FS, FT],    Mul),
    upper("mula",   0x1bc, Any, &[TO_ACC, FS, FT_BC], Mul),
    upper("mulai",  0x1fe, Any, &[TO_ACC, FS, I],     Mul),
    upper("mulaq",  0x1fc, Any, &[TO_ACC, FS, Q],     Mul),
    upper("madda",  0x2bd, Any, &[TO_ACC, FS, FT],    MulAdd),
    upper("madda",  0x0bc, Any, &[TO_ACC, FS, FT_BC], MulAdd),
    upper("maddai", 0x23f, Any, &[TO_ACC, FS, I],     MulAdd),
    upper("maddaq", 0x23d, Any, &[TO_ACC, FS, Q],     MulAdd),
    upper("msuba",  0x2fd, Any, &[TO_ACC, FS, FT],    MulSub),
    upper("msuba",  0x0fc, Any, &[TO_ACC, FS, FT_BC], MulSub),
    upper("msubai", 0x27f, Any, &[TO_ACC, FS, I],     MulSub),
    upper("msubaq", 0x27d, Any, &[TO_ACC, FS, Q],     MulSub),
    upper("max",    0x02b, Any, &[TO_FD, FS, FT],     Max),
    upper("max",    0x010, Any, &[TO_FD, FS, FT_BC],  Max),
    upper("maxi",   0x01d, Any, &[TO_FD, FS, I],      Max),
    upper("mini",   0x02f, Any, &[TO_FD, FS, FT],     Min),
    upper("mini",   0x014, Any, &[TO_FD, FS, FT_BC],  Min),
    upper("minii",  0x01f, Any, &[TO_FD, FS, I],      Min),
    upper("opmula", 0x2fe, Xyz, &[TO_ACC, FS, FT],    Outer(Arithmetic::Mul)),
    upper("opmsub", 0x02e, Xyz, &[TO_FD, FS, FT],     Outer(Arithmetic::MulSub)),
    upper("abs",    0x1fd, Any, &[TO_FT, FS],         Abs),
    upper("itof0",  0x13c, Any, &[TO_FT, FS],         ToFloat(0)),
    upper("itof4",  0x13d, Any, &[TO_FT, FS],         ToFloat(4)),
    upper("itof12", 0x13e, Any, &[TO_FT, FS],         ToFloat(12)),
    upper("itof15", 0x13f, Any, &[TO_FT, FS],         ToFloat(15)),
    upper("ftoi0",  0x17c, Any, &[TO_FT, FS],         ToFixed(0)),
    upper("ftoi4",  0x17d, Any, &[TO_FT, FS],         ToFixed(4)),
    upper("ftoi12", 0x17e, Any, &[TO_FT, FS],         ToFixed(12)),
    upper("ftoi15", 0x17f, Any, &[TO_FT, FS],         ToFixed(15)),
    upper("clipw",  0x1ff, Xyz, &[FS, FT_W],          Clip),
    upper("nop", UPPER_NOP, Absent, &[], Nop),
]};

/// Mnemonic, base word, unit, latency, dest, operands, operation.
#[rustfmt::skip]
pub static LOWER: &[Instruction<LowerOp>] = { use {Condition::*, Elementary::*, FlagTest::*, LowerOp::*}; &[
    lower("iadd",   0x8000_0030, Unit::Integer, 1, Absent, &[TO_ID, IS, IT],    Add),
    lower("isub",   0x8000_0031, Unit::Integer, 1, Absent, &[TO_ID, IS, IT],    Sub),
    lower("iaddi",  0x8000_0032, Unit::Integer, 1, Absent, &[TO_IT, IS, IMM5],  AddImmediate),
    lower("iand",   0x8000_0034, Unit::Integer, 1, Absent, &[TO_ID, IS, IT],    And),
    lower("ior",    0x8000_0035, Unit::Integer, 1, Absent, &[TO_ID, IS, IT],    Or),
    lower("iaddiu", 0x1000_0000, Unit::Integer, 1, Absent, &[TO_IT, IS, IMM15], AddImmediate),
    lower("isubiu", 0x1200_0000, Unit::Integer, 1, Absent, &[TO_IT, IS, IMM15], SubImmediate),

    lower("move", 0x8000_033c, Unit::Move, 4, Any,    &[TO_FT, FS],      Move),
    lower("mr32", 0x8000_033d, Unit::Move, 4, Any,    &[TO_FT, FS_NEXT], Rotate),
    lower("mfir", 0x8000_03fd, Unit::Move, 4, Any,    &[TO_FT, IS],      FromInteger),
    lower("mtir", 0x8000_03fc, Unit::Move, 1, Absent, &[TO_IT, FSF],     ToInteger),
    lower("mfp",  0x8000_067c, Unit::Move, 4, Any,    &[TO_FT, P],       FromP),

    lower("lq",   0x0000_0000, Unit::LoadStore, 4, Any, &[TO_FT, load(Offset)],         Load),
    lower("lqi",  0x8000_037c, Unit::LoadStore, 4, Any, &[TO_FT, load(PostIncrement)],  LoadIncrement),
    lower("lqd",  0x8000_037e, Unit::LoadStore, 4, Any, &[TO_FT, load(PreDecrement)],   LoadDecrement),
    lower("sq",   0x0200_0000, Unit::LoadStore, 0, Any, &[FS, store(T, Offset)],        Store),
    lower("sqi",  0x8000_037d, Unit::LoadStore, 0, Any, &[FS, store(T, PostIncrement)], StoreIncrement),
    lower("sqd",  0x8000_037f, Unit::LoadStore, 0, Any, &[FS, store(T, PreDecrement)],  StoreDecrement),
    lower("ilw",  0x0800_0000, Unit::LoadStore, 4, One, &[TO_IT, load(Offset)],         LoadInteger),
    lower("ilwr", 0x8000_03fe, Unit::LoadStore, 4, One, &[TO_IT, load(Plain)],          LoadInteger),
    lower("isw",  0x0a00_0000, Unit::LoadStore, 0, Any, &[IT, store(S, Offset)],        StoreInteger),
    lower("iswr", 0x8000_03ff, Unit::LoadStore, 0, Any, &[IT, store(S, Plain)],         StoreInteger),

    lower("b",     0x4000_0000, Unit::Branch, 0, Absent, &[Target],         Branch),
    lower("bal",   0x4200_0000, Unit::Branch, 1, Absent, &[TO_IT, Target],  Branch),
    lower("jr",    0x4800_0000, Unit::Branch, 0, Absent, &[IS],             Jump),
    lower("jalr",  0x4a00_0000, Unit::Branch, 1, Absent, &[TO_IT, IS],      Jump),
    lower("ibeq",  0x5000_0000, Unit::Branch, 0, Absent, &[IT, IS, Target], BranchIf(Equal)),
    lower("ibne",  0x5200_0000, Unit::Branch, 0, Absent, &[IT, IS, Target], BranchIf(NotEqual)),
    lower("ibltz", 0x5800_0000, Unit::Branch, 0, Absent, &[IS, Target],     BranchIf(Negative)),
    lower("ibgtz", 0x5a00_0000, Unit::Branch, 0, Absent, &[IS, Target],     BranchIf(Positive)),
    lower("iblez", 0x5c00_0000, Unit::Branch, 0, Absent, &[IS, Target],     BranchIf(NotPositive)),
    lower("ibgez", 0x5e00_0000, Unit::Branch, 0, Absent, &[IS, Target],     BranchIf(NotNegative)),

    lower("fceq",  0x2000_0000, Unit::Flags, 1, Absent, &[Vi01, IMM24],  TestClip(Equals)).reading(CLIP),
    lower("fcset", 0x2200_0000, Unit::Flags, 4, Absent, &[IMM24],        SetClip).writing(CLIP),
    lower("fcand", 0x2400_0000, Unit::Flags, 1, Absent, &[Vi01, IMM24],  TestClip(Masked)).reading(CLIP),
    lower("fcor",  0x2600_0000, Unit::Flags, 1, Absent, &[Vi01, IMM24],  TestClip(Merged)).reading(CLIP),
    lower("fcget", 0x3800_0000, Unit::Flags, 1, Absent, &[TO_IT],        GetClip).reading(CLIP),
    lower("fseq",  0x2800_0000, Unit::Flags, 1, Absent, &[TO_IT, IMM12], TestStatus(Equals)).reading(STATUS),
    lower("fsset", 0x2a00_0000, Unit::Flags, 4, Absent, &[IMM12],        SetStatus).writing(STATUS),
    lower("fsand", 0x2c00_0000, Unit::Flags, 1, Absent, &[TO_IT, IMM12], TestStatus(Masked)).reading(STATUS),
    lower("fsor",  0x2e00_0000, Unit::Flags, 1, Absent, &[TO_IT, IMM12], TestStatus(Merged)).reading(STATUS),
    lower("fmeq",  0x3000_0000, Unit::Flags, 1, Absent, &[TO_IT, IS],    TestMac(Equals)).reading(MAC),
    lower("fmand", 0x3400_0000, Unit::Flags, 1, Absent, &[TO_IT, IS],    TestMac(Masked)).reading(MAC),
    lower("fmor",  0x3600_0000, Unit::Flags, 1, Absent, &[TO_IT, IS],    TestMac(Merged)).reading(MAC),

    lower("rinit", 0x8000_043e, Unit::Random, 1, Absent, &[TO_R, FSF], RandomInit),
    lower("rxor",  0x8000_043f, Unit::Random, 1, Absent, &[TO_R, FSF], RandomXor).reading(&[Resource::R]),
    lower("rget",  0x8000_043d, Unit::Random, 4, Any,    &[TO_FT, R],  RandomGet),
    lower("rnext", 0x8000_043c, Unit::Random, 4, Any,    &[TO_FT, R],  RandomNext).writing(&[Resource::R]),

    lower("div",   0x8000_03bc, Unit::Divider, 7,  Absent, &[TO_Q, FSF, FTF], Divide).writing(STATUS),
    lower("sqrt",  0x8000_03bd, Unit::Divider, 7,  Absent, &[TO_Q, FTF],      Root).writing(STATUS),
    lower("rsqrt", 0x8000_03be, Unit::Divider, 13, Absent, &[TO_Q, FSF, FTF], DivideByRoot).writing(STATUS),
    lower("waitq", 0x8000_03bf, Unit::Divider, 0,  Absent, &[],               Nop),

    lower("esadd",   0x81c0_073c, Unit::Efu, 11, Absent, &[TO_P, FS_XYZ],  Efu(SquareSum)),
    lower("ersadd",  0x81c0_073d, Unit::Efu, 18, Absent, &[TO_P, FS_XYZ],  Efu(InverseSquareSum)),
    lower("eleng",   0x81c0_073e, Unit::Efu, 18, Absent, &[TO_P, FS_XYZ],  Efu(Length)),
    lower("erleng",  0x81c0_073f, Unit::Efu, 24, Absent, &[TO_P, FS_XYZ],  Efu(InverseLength)),
    lower("eatanxy", 0x8180_077c, Unit::Efu, 54, Absent, &[TO_P, FS_XY],   Efu(AtanXy)),
    lower("eatanxz", 0x8140_077d, Unit::Efu, 54, Absent, &[TO_P, FS_XZ],   Efu(AtanXz)),
    lower("esum",    0x81e0_077e, Unit::Efu, 12, Absent, &[TO_P, FS_XYZW], Efu(Sum)),
    lower("esqrt",   0x8000_07bc, Unit::Efu, 12, Absent, &[TO_P, FSF],     Efu(Sqrt)),
    lower("ersqrt",  0x8000_07bd, Unit::Efu, 18, Absent, &[TO_P, FSF],     Efu(InverseSqrt)),
    lower("ercpr",   0x8000_07be, Unit::Efu, 12, Absent, &[TO_P, FSF],     Efu(Inverse)),
    lower("esin",    0x8000_07fc, Unit::Efu, 29, Absent, &[TO_P, FSF],     Efu(Sin)),
    lower("eatan",   0x8000_07fd, Unit::Efu, 54, Absent, &[TO_P, FSF],     Efu(Atan)),
    lower("eexp",    0x8000_07fe, Unit::Efu, 44, Absent, &[TO_P, FSF],     Efu(Exp)),
    lower("waitp",   0x8000_07bf, Unit::Efu, 0,  Absent, &[],              Nop),

    lower("xtop",   0x8000_06bc, Unit::External, 1, Absent, &[TO_IT], Top),
    lower("xitop",  0x8000_06bd, Unit::External, 1, Absent, &[TO_IT], Itop),
    lower("xgkick", 0x8000_06fc, Unit::External, 0, Absent, &[IS],    Kick),
]};

const TO_FD: Operand = Vf(D, Fields::Dest, Write);
const TO_FT: Operand = Vf(T, Fields::Dest, Write);
const FS: Operand = Vf(S, Fields::Dest, Read);
const FT: Operand = Vf(T, Fields::Dest, Read);
const FT_BC: Operand = Vf(T, Fields::Broadcast, Read);
const FT_W: Operand = Vf(T, Fields::Fixed(FieldMask::W), Read);
const FS_NEXT: Operand = Vf(S, Fields::Rotated, Read);
const FSF: Operand = Vf(S, Fields::Selected, Read);
const FTF: Operand = Vf(T, Fields::Selected, Read);
const FS_XY: Operand = Vf(S, Fields::Fixed(FieldMask::XY), Read);
const FS_XZ: Operand = Vf(S, Fields::Fixed(FieldMask::XZ), Read);
const FS_XYZ: Operand = Vf(S, Fields::Fixed(FieldMask::XYZ), Read);
const FS_XYZW: Operand = Vf(S, Fields::Fixed(FieldMask::XYZW), Read);

const TO_ID: Operand = Vi(D, Write);
const TO_IT: Operand = Vi(T, Write);
const IS: Operand = Vi(S, Read);
const IT: Operand = Vi(T, Read);

const TO_ACC: Operand = Named(Resource::Acc, Write);
const TO_Q: Operand = Named(Resource::Q, Write);
const TO_P: Operand = Named(Resource::P, Write);
const TO_R: Operand = Named(Resource::R, Write);
const I: Operand = Named(Resource::I, Read);
const Q: Operand = Named(Resource::Q, Read);
const P: Operand = Named(Resource::P, Read);
const R: Operand = Named(Resource::R, Read);

const IMM5: Operand = Number(Immediate::IMM5);
const IMM12: Operand = Number(Immediate::IMM12);
const IMM15: Operand = Number(Immediate::IMM15);
const IMM24: Operand = Number(Immediate::IMM24);

const MAC: &[Resource] = &[Resource::Mac];
const STATUS: &[Resource] = &[Resource::Status];
const MAC_AND_STATUS: &[Resource] = &[Resource::Mac, Resource::Status];
const CLIP: &[Resource] = &[Resource::Clip];

const fn load(addressing: Addressing) -> Operand {
    Memory(S, addressing, Read)
}

const fn store(pointer: Slot, addressing: Addressing) -> Operand {
    Memory(pointer, addressing, Write)
}

/// Upper instructions share a unit and a latency, and their operation decides their flags.
const fn upper(
    mnemonic: &'static str,
    code: u32,
    dest: Dest,
    operands: &'static [Operand],
    operation: UpperOp,
) -> Instruction<UpperOp> {
    let row = lower(mnemonic, code, Unit::Fmac, PIPELINE_LATENCY, dest, operands, operation);
    match operation {
        UpperOp::MulAdd | UpperOp::MulSub | UpperOp::Outer(Arithmetic::MulSub) => {
            row.reading(&[Resource::Acc]).writing(MAC_AND_STATUS)
        }
        UpperOp::Add | UpperOp::Sub | UpperOp::Mul | UpperOp::Outer(_) => row.writing(MAC_AND_STATUS),
        UpperOp::Clip => row.reading(CLIP).writing(CLIP),
        _ => row,
    }
}

const fn lower<Op>(
    mnemonic: &'static str,
    base: u32,
    unit: Unit,
    latency: u8,
    dest: Dest,
    operands: &'static [Operand],
    operation: Op,
) -> Instruction<Op> {
    Instruction {
        mnemonic,
        base,
        dest,
        operands,
        operation,
        unit,
        latency,
        implied_reads: &[],
        implied_writes: &[],
    }
}

impl<Op> Instruction<Op> {
    const fn reading(mut self, resources: &'static [Resource]) -> Self {
        self.implied_reads = resources;
        self
    }

    const fn writing(mut self, resources: &'static [Resource]) -> Self {
        self.implied_writes = resources;
        self
    }
}
