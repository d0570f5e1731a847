//! What each instruction computes. Its operands say where the inputs and the result are.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UpperOp {
    Nop,
    Add,
    Sub,
    Mul,
    MulAdd,
    MulSub,
    /// On (fs.y, fs.z, fs.x) and (ft.z, ft.x, ft.y): half of a cross product.
    Outer(Arithmetic),
    Max,
    Min,
    Abs,
    /// From fixed point with this many fraction bits.
    ToFloat(u8),
    /// To fixed point with this many fraction bits.
    ToFixed(u8),
    Clip,
}

impl UpperOp {
    /// What it does to each field, if it sets the MAC flags.
    pub fn arithmetic(self) -> Option<Arithmetic> {
        match self {
            Self::Add => Some(Arithmetic::Add),
            Self::Sub => Some(Arithmetic::Sub),
            Self::Mul => Some(Arithmetic::Mul),
            Self::MulAdd => Some(Arithmetic::MulAdd),
            Self::MulSub => Some(Arithmetic::MulSub),
            Self::Outer(operation) => Some(operation),
            _ => None,
        }
    }
}

/// The operations that set the MAC flags.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum Arithmetic {
    #[default]
    Add,
    Sub,
    Mul,
    MulAdd,
    MulSub,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LowerOp {
    /// Does nothing, but waits for its unit like any other.
    Nop,
    /// The word is data for I. It has no row, since a bit of the upper word marks it.
    LoadI,
    Add,
    Sub,
    And,
    Or,
    AddImmediate,
    SubImmediate,
    Move,
    Rotate,
    FromInteger,
    ToInteger,
    FromP,
    Load,
    LoadIncrement,
    LoadDecrement,
    Store,
    StoreIncrement,
    StoreDecrement,
    LoadInteger,
    StoreInteger,
    /// Also links, if the instruction has a register to write.
    Branch,
    /// Also links, if the instruction has a register to write.
    Jump,
    BranchIf(Condition),
    TestClip(FlagTest),
    GetClip,
    SetClip,
    TestStatus(FlagTest),
    SetStatus,
    TestMac(FlagTest),
    RandomInit,
    RandomXor,
    RandomGet,
    RandomNext,
    Divide,
    Root,
    DivideByRoot,
    Efu(Elementary),
    Top,
    Itop,
    Kick,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    Equal,
    NotEqual,
    Negative,
    Positive,
    NotPositive,
    NotNegative,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlagTest {
    Equals,
    Masked,
    Merged,
}

/// The functions of the elementary function unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elementary {
    SquareSum,
    InverseSquareSum,
    Length,
    InverseLength,
    AtanXy,
    AtanXz,
    Sum,
    Sqrt,
    InverseSqrt,
    Inverse,
    Sin,
    Atan,
    /// e to the power of minus the operand.
    Exp,
}
