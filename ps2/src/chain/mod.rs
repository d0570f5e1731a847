//! A DMA chain in emulated main memory, and the builders that lay one out.

mod builder;
mod packet;
pub(crate) mod tag;

use std::fmt;

use lifeform_vu::Qword;

pub use builder::{ChainBuilder, Subroutine};
pub use packet::{Destination, Packet};

/// The size of the console's main memory.
pub const MAIN_MEMORY_BYTES: usize = 32 * 1024 * 1024;

/// Main memory from address 0, and how to start VIF1's DMA channel on it.
#[derive(Clone, PartialEq, Eq)]
pub struct Chain {
    memory: Vec<u8>,
    start: MemoryAddress,
    transfers_tags: bool,
}

/// A byte address in main memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MemoryAddress(pub u32);

/// A chain does not fit in the console's main memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the DMA chain needs {bytes} bytes, and the console has {MAIN_MEMORY_BYTES}")]
#[non_exhaustive]
pub struct ChainTooLarge {
    /// The size that it would have.
    pub bytes: usize,
}

pub(crate) const WORD_BYTES: u32 = 4;
pub(crate) const QWORD_WORDS: usize = 4;
pub(crate) const QWORD_BYTES: u32 = 16;

impl Chain {
    /// Takes memory laid out by any tool. `transfers_tags` is the channel's TTE bit: it sends the
    /// upper half of each tag to VIF1.
    pub fn new(memory: Vec<u8>, start: MemoryAddress, transfers_tags: bool) -> Result<Self, ChainTooLarge> {
        match memory.len() {
            bytes if bytes > MAIN_MEMORY_BYTES => Err(ChainTooLarge { bytes }),
            _ => Ok(Self { memory, start, transfers_tags }),
        }
    }

    /// Main memory from address 0.
    pub fn memory(&self) -> &[u8] {
        &self.memory
    }

    /// The first tag.
    pub fn start(&self) -> MemoryAddress {
        self.start
    }

    /// The channel's TTE bit.
    pub fn transfers_tags(&self) -> bool {
        self.transfers_tags
    }

    pub(crate) fn qword(&self, at: MemoryAddress) -> Option<Qword> {
        let bytes = self.memory.get(at.0 as usize..)?;
        let words: &[[u8; 4]; QWORD_WORDS] = bytes.as_chunks().0.first_chunk()?;
        Some(words.map(u32::from_le_bytes))
    }
}

impl fmt::Debug for Chain {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Chain")
            .field("bytes", &self.memory.len())
            .field("start", &self.start)
            .field("transfers_tags", &self.transfers_tags)
            .finish()
    }
}

impl MemoryAddress {
    pub(crate) fn plus_qwords(self, count: u32) -> Self {
        Self(self.0.wrapping_add(count * QWORD_BYTES))
    }
}

impl fmt::Display for MemoryAddress {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:#010x}", self.0)
    }
}
