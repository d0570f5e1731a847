//! Which registers an encoded instruction reads and writes, worked out from its operands.

use std::fmt;
use std::ops::{BitAnd, BitOr};

use super::{Access, FieldMask, Instruction, Operand, PIPELINE_LATENCY, Slot};

/// A set of VF fields and VI registers. The constants `vf00` and `vi00` are never members.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(C, align(16))]
pub(crate) struct RegisterSet {
    /// Four bits a register, sixteen registers a word.
    vf: [u64; 2],
    vi: u64,
}

impl RegisterSet {
    #[inline]
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        self.vf[0] & other.vf[0] | self.vf[1] & other.vf[1] | self.vi & other.vi != 0
    }

    /// The fields of one VF register that are members.
    pub(crate) fn vf_fields(&self, register: u8) -> FieldMask {
        FieldMask::from_bits((self.vf[usize::from(register / 16 % 2)] >> (register % 16 * 4)) as u8)
    }

    pub(crate) fn has_vi(&self, register: u8) -> bool {
        self.overlaps(&Self::vi(register % Slot::VI_COUNT))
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

impl BitOr for RegisterSet {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self { vf: [self.vf[0] | other.vf[0], self.vf[1] | other.vf[1]], vi: self.vi | other.vi }
    }
}

impl BitAnd for RegisterSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self { vf: [self.vf[0] & other.vf[0], self.vf[1] & other.vf[1]], vi: self.vi & other.vi }
    }
}

/// As in `vf03.xy, vi01`.
impl fmt::Display for RegisterSet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let vf = (0..Slot::VF_COUNT).filter(|&n| self.vf_fields(n) != FieldMask::NONE);
        let vi = (0..Slot::VI_COUNT).filter(|&n| self.has_vi(n));
        let names =
            vf.map(|n| format!("vf{n:02}.{}", self.vf_fields(n))).chain(vi.map(|n| format!("vi{n:02}")));
        formatter.write_str(&names.collect::<Vec<_>>().join(", "))
    }
}

impl<Op> Instruction<Op> {
    /// The registers that must be ready before this word can issue.
    pub(crate) fn registers_read(&self, word: u32) -> RegisterSet {
        self.registers(word, Access::Read)
    }

    /// The registers that this word keeps from being read until it leaves the pipeline.
    pub(crate) fn registers_held(&self, word: u32) -> RegisterSet {
        if self.latency == PIPELINE_LATENCY {
            self.registers(word, Access::Write)
        } else {
            RegisterSet::default()
        }
    }

    /// The VF register that this word changes, if any.
    pub fn vf_written(&self, word: u32) -> Option<u8> {
        let register = self.operands.iter().find_map(|operand| match *operand {
            Operand::Vf(slot, _, Access::Write) => Some(slot.vf(word)),
            _ => None,
        });
        register.filter(|&register| register != 0 && self.dest_of(word) != FieldMask::NONE)
    }

    /// The VI register that takes this word's result, if any. A stepped pointer is not a result.
    pub fn vi_written(&self, word: u32) -> Option<u8> {
        self.operands.iter().find_map(|operand| match *operand {
            Operand::Vi(slot, Access::Write) => Some(slot.vi(word)),
            Operand::Vi01 => Some(1),
            _ => None,
        })
    }

    fn registers(&self, word: u32, wanted: Access) -> RegisterSet {
        let vi = |slot: Slot| RegisterSet::vi(slot.vi(word));
        let sets = self.operands.iter().map(|operand| match *operand {
            Operand::Vf(slot, fields, access) if access == wanted => {
                RegisterSet::vf(slot.vf(word), fields.resolve(slot, self.dest_of(word), word))
            }
            Operand::Vi(slot, access) if access == wanted => vi(slot),
            Operand::Memory(slot, ..) if wanted == Access::Read => vi(slot),
            _ => RegisterSet::default(),
        });
        sets.fold(RegisterSet::default(), BitOr::bitor)
    }
}
