//! The instruction set. Encoding, decoding and hazards all derive from the rows in [`table`].

pub mod bits;
mod operand;
mod operation;
mod pair;
pub mod table;
mod usage;

pub use bits::{FieldMask, Immediate};
pub use operand::{Access, Addressing, Fields, Operand, Resource, Slot};
pub use operation::{Arithmetic, Condition, Elementary, FlagTest, LowerOp, UpperOp};
pub(crate) use pair::{DecodedPair, Undefined};
pub(crate) use usage::RegisterSet;

/// Clocks from issue until a result leaves the main pipeline: VF writes, integer loads and flags.
pub const PIPELINE_LATENCY: u8 = 4;

/// One row of the table. `Op` is [`UpperOp`] or [`LowerOp`].
#[derive(Debug)]
pub struct Instruction<Op> {
    /// Without the letter that a broadcast form adds.
    pub mnemonic: &'static str,
    /// The word with every operand zero.
    pub base: u32,
    pub dest: Dest,
    /// In the order that they are written.
    pub operands: &'static [Operand],
    pub operation: Op,
    pub unit: Unit,
    /// Clocks until the result can be used; zero without one. Pointer steps always take one.
    pub latency: u8,
    /// State that is read, although no operand names it.
    implied_reads: &'static [Resource],
    /// State that is written, although no operand names it.
    implied_writes: &'static [Resource],
}

/// Which `.dest` suffixes an instruction takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dest {
    Absent,
    /// Any fields; all four when left out.
    Any,
    /// Exactly one field.
    One,
    /// `.xyz` and nothing else.
    Xyz,
}

/// The part of the VU that runs an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Fmac,
    Integer,
    Move,
    LoadStore,
    Branch,
    Flags,
    Random,
    /// Takes one instruction at a time, and is free when its result lands.
    Divider,
    /// Takes one instruction at a time, and is free one clock before its result lands.
    Efu,
    External,
}

/// The row of an upper word. Bits that no operand uses are ignored, as on the hardware.
pub fn decode_upper(word: u32) -> Option<&'static Instruction<UpperOp>> {
    let code = function_code(word);
    table::UPPER.iter().find(|row| {
        let letter = if row.broadcasts() { bits::BROADCAST.mask() } else { 0 };
        code & !letter == row.base
    })
}

/// The row of a lower word. Bits that no operand uses are ignored, as on the hardware.
pub fn decode_lower(word: u32) -> Option<&'static Instruction<LowerOp>> {
    let key = |word| match bits::OPCODE.get(word) {
        bits::EXTENDED_OPCODE => (bits::EXTENDED_OPCODE, function_code(word)),
        opcode => (opcode, 0),
    };
    table::LOWER.iter().find(|row| key(row.base) == key(word))
}

impl<Op> Instruction<Op> {
    /// Whether the mnemonic ends in a letter that picks one field of ft.
    pub fn broadcasts(&self) -> bool {
        self.operands.contains(&Operand::Vf(Slot::T, Fields::Broadcast, Access::Read))
    }

    pub fn reads(&self, resource: Resource) -> bool {
        self.implied_reads.contains(&resource)
            || self.operands.contains(&Operand::Named(resource, Access::Read))
    }

    pub fn writes(&self, resource: Resource) -> bool {
        self.implied_writes.contains(&resource)
            || self.operands.contains(&Operand::Named(resource, Access::Write))
    }

    pub fn stores(&self) -> bool {
        self.operands.iter().any(|operand| matches!(operand, Operand::Memory(.., Access::Write)))
    }

    /// The fields that this word works on.
    pub fn dest_of(&self, word: u32) -> FieldMask {
        match self.dest {
            Dest::Absent => FieldMask::NONE,
            Dest::Any | Dest::One => FieldMask::of_word(word),
            Dest::Xyz => FieldMask::XYZ,
        }
    }

    /// The value of this word's immediate, offset or branch distance; zero without one.
    pub fn immediate_of(&self, word: u32) -> i32 {
        let immediate = self.operands.iter().find_map(|operand| operand.immediate());
        immediate.map_or(0, |immediate| immediate.get(word))
    }
}

fn function_code(word: u32) -> u32 {
    if bits::LONG_CODE_MARK.is_full(word) { bits::LONG_CODE.get(word) } else { bits::SHORT_CODE.get(word) }
}
