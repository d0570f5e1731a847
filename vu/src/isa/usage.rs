//! Which registers an encoded instruction reads and writes, worked out from its operands.

use std::ops::BitOr;

use super::{Access, FieldMask, Instruction, Operand, PIPELINE_LATENCY, Slot};

/// A set of VF fields and VI registers. The constants `vf00` and `vi00` are never members.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(16))]
pub(crate) struct Registers {
    /// Four bits a register, sixteen registers a word.
    vf: [u64; 2],
    vi: u64,
}

impl Registers {
    #[inline]
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        self.vf[0] & other.vf[0] | self.vf[1] & other.vf[1] | self.vi & other.vi != 0
    }

    fn vf(register: u8, fields: FieldMask) -> Self {
        let mut set = Self::default();
        if register != 0 {
            set.vf[usize::from(register / 16)] = u64::from(fields.bits()) << (register % 16 * 4);
        }
        set
    }

    fn vi(register: u8) -> Self {
        Self { vi: u64::from(register != 0) << register, ..Self::default() }
    }
}

impl BitOr for Registers {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self { vf: [self.vf[0] | other.vf[0], self.vf[1] | other.vf[1]], vi: self.vi | other.vi }
    }
}

impl<Op> Instruction<Op> {
    /// The registers that must be ready before this word can issue.
    pub(crate) fn registers_read(&self, word: u32) -> Registers {
        self.registers(word, Access::Read)
    }

    /// The registers that this word keeps from being read until it leaves the pipeline.
    pub(crate) fn registers_held(&self, word: u32) -> Registers {
        if self.latency == PIPELINE_LATENCY {
            self.registers(word, Access::Write)
        } else {
            Registers::default()
        }
    }

    /// The VF register that this word changes, if any.
    pub(crate) fn vf_written(&self, word: u32) -> Option<u8> {
        let register = self.operands.iter().find_map(|operand| match *operand {
            Operand::Vf(slot, _, Access::Write) => Some(slot.vf(word)),
            _ => None,
        });
        register.filter(|&register| register != 0 && self.dest_of(word) != FieldMask::NONE)
    }

    /// The VI register that takes this word's result, if any. A stepped pointer is not a result.
    pub(crate) fn vi_written(&self, word: u32) -> Option<u8> {
        self.operands.iter().find_map(|operand| match *operand {
            Operand::Vi(slot, Access::Write) => Some(slot.vi(word)),
            Operand::Vi01 => Some(1),
            _ => None,
        })
    }

    fn registers(&self, word: u32, wanted: Access) -> Registers {
        let vi = |slot: Slot| Registers::vi(slot.vi(word));
        let sets = self.operands.iter().map(|operand| match *operand {
            Operand::Vf(slot, fields, access) if access == wanted => {
                Registers::vf(slot.vf(word), fields.resolve(slot, self.dest_of(word), word))
            }
            Operand::Vi(slot, access) if access == wanted => vi(slot),
            Operand::Memory(slot, ..) if wanted == Access::Read => vi(slot),
            _ => Registers::default(),
        });
        sets.fold(Registers::default(), BitOr::bitor)
    }
}
