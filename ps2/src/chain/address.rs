//! Addresses, as the DMAC's registers hold them.

use std::fmt;

use super::{QWORD_BYTES, SCRATCHPAD_BYTES};

const IN_SCRATCHPAD: u32 = 0x8000_0000;

/// A byte address in main memory or, with bit 31 set, in the scratchpad.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MemoryAddress(pub u32);

impl MemoryAddress {
    /// The address so many quadwords on. The scratchpad wraps.
    #[must_use]
    pub fn plus_qwords(self, count: u32) -> Self {
        let address = Self(self.0.wrapping_add(count.wrapping_mul(QWORD_BYTES)));
        match self.scratchpad_offset() {
            Some(_) => Self(IN_SCRATCHPAD | (address.0 % SCRATCHPAD_BYTES as u32)),
            None => address,
        }
    }

    /// The byte of the scratchpad that it names, if it is in the scratchpad.
    pub(crate) fn scratchpad_offset(self) -> Option<usize> {
        (self.0 & IN_SCRATCHPAD != 0).then_some(self.0 as usize % SCRATCHPAD_BYTES)
    }
}

impl fmt::Display for MemoryAddress {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:#010x}", self.0)
    }
}
