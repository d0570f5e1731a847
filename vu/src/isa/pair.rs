//! A pair as a whole: what its two halves together wait for, and make others wait for.

use super::{FieldMask, Instruction, LowerOp, RegisterSet, Unit, UpperOp, bits, decode_lower, decode_upper};

#[derive(Clone, Copy, Debug)]
pub(crate) struct DecodedPair {
    pub(crate) upper: &'static Instruction<UpperOp>,
    pub(crate) upper_word: u32,
    /// Absent when the word is data for I.
    pub(crate) lower: Option<&'static Instruction<LowerOp>>,
    pub(crate) lower_word: u32,
}

/// The half of a pair that matches no row of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Undefined {
    Upper,
    Lower,
}

impl DecodedPair {
    pub(crate) fn new(pair: u64) -> Result<Self, Undefined> {
        let (upper_word, lower_word) = bits::split_pair(pair);
        let upper = decode_upper(upper_word).ok_or(Undefined::Upper)?;
        let lower = if bits::I_BIT.is_full(upper_word) {
            None
        } else {
            Some(decode_lower(lower_word).ok_or(Undefined::Lower)?)
        };
        Ok(Self { upper, upper_word, lower, lower_word })
    }

    /// The registers that must be ready before the pair can issue.
    pub(crate) fn reads(&self) -> RegisterSet {
        let lower = self.lower.map(|row| row.registers_read(self.lower_word));
        self.upper.registers_read(self.upper_word) | lower.unwrap_or_default()
    }

    /// The registers that later pairs must wait for.
    pub(crate) fn holds(&self) -> RegisterSet {
        let lower = self.lower.filter(|_| !self.drops_lower_result());
        let lower = lower.map(|row| row.registers_held(self.lower_word));
        self.upper.registers_held(self.upper_word) | lower.unwrap_or_default()
    }

    /// Where both halves write one VF register, the upper wins. A pointer or R still steps.
    pub(crate) fn drops_lower_result(&self) -> bool {
        let written = self.lower.and_then(|row| row.vf_written(self.lower_word));
        written.is_some() && written == self.upper.vf_written(self.upper_word)
    }

    /// Whether the lower word only pads or waits.
    pub(crate) fn lower_is_idle(&self) -> bool {
        self.lower.is_some_and(|row| match row.operation {
            LowerOp::Nop => true,
            LowerOp::Move | LowerOp::Load => row.dest_of(self.lower_word) == FieldMask::NONE,
            _ => row.unit == Unit::Integer && row.vi_written(self.lower_word) == Some(0),
        })
    }
}
