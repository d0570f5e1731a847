//! A DMA chain in emulated memory, and the builders that lay one out.

mod address;
mod builder;
mod packet;
pub(crate) mod tag;

use std::fmt;

use lifeform_vu::Qword;

use crate::DmaFault;
pub use address::MemoryAddress;
pub use builder::{ChainBuilder, Subroutine};
pub use packet::{Destination, Packet};
pub use tag::{DmaTag, TagId, Transfer};

/// The size of the console's main memory.
pub const MAIN_MEMORY_BYTES: usize = 32 * 1024 * 1024;
/// The size of the scratchpad.
pub const SCRATCHPAD_BYTES: usize = 16 * 1024;

/// Main memory from address 0, the scratchpad, and how to start the DMA channels on them.
#[derive(Clone, PartialEq, Eq)]
pub struct Chain {
    memory: Vec<u8>,
    scratchpad: Vec<u8>,
    vif_start: Option<MemoryAddress>,
    gif_start: Option<MemoryAddress>,
    transfers_tags: bool,
    control: Control,
}

/// A DMA channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Channel {
    /// Channel 1, to VIF1.
    Vif1,
    /// Channel 2, to the GIF's PATH3.
    Gif,
}

/// What the CPU would set or do while a chain runs. All are off by default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Control {
    /// CHCR.TIE, on both channels: a tag's IRQ bit stops its channel after its data.
    pub stops_at_irq: bool,
    /// GIF_MODE.IMT: a PATH3 upload gives way to PATH1 and DIRECT after every 8 quadwords.
    pub intermittent: bool,
    /// Stands in for interrupt handlers that take no time. A stopped channel is restarted once its
    /// FIFO is empty, and VIF1's stall after an I bit is cancelled at once.
    pub answers_interrupts: bool,
}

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
    /// Takes a chain for VIF1, laid out by any tool. `transfers_tags` is the channel's TTE bit: it
    /// sends the upper half of each tag to VIF1.
    pub fn new(memory: Vec<u8>, start: MemoryAddress, transfers_tags: bool) -> Result<Self, ChainTooLarge> {
        if memory.len() > MAIN_MEMORY_BYTES {
            return Err(ChainTooLarge { bytes: memory.len() });
        }
        let (vif_start, control) = (Some(start), Control::default());
        Ok(Self { memory, scratchpad: Vec::new(), vif_start, gif_start: None, transfers_tags, control })
    }

    /// Takes a chain for the GIF's channel alone.
    pub fn for_gif(memory: Vec<u8>, start: MemoryAddress) -> Result<Self, ChainTooLarge> {
        Ok(Self { vif_start: None, ..Self::new(memory, start, false)? }.with_gif_chain(start))
    }

    /// Sends VIF1 a stream that has no tags, in one transfer for each part. VIF1 runs dry between
    /// them. The stream lies at address 0, so an address in an error is an offset into it.
    #[doc(hidden)]
    pub fn of_stream(parts: &[&[Qword]]) -> Result<Self, ChainTooLarge> {
        let mut qwords = parts.concat();
        let start = MemoryAddress((qwords.len() * QWORD_BYTES as usize) as u32);
        let mut address = MemoryAddress(0);
        for piece in parts.iter().flat_map(|part| part.chunks(tag::MAX_TAG_QWORDS)) {
            let tag = DmaTag { irq: true, ..DmaTag::new(TagId::Ref, piece.len() as u16, address) };
            qwords.push(tag.to_qword());
            address = address.plus_qwords(piece.len() as u32);
        }
        qwords.push(DmaTag::new(TagId::End, 0, MemoryAddress(0)).to_qword());
        let memory = qwords.as_flattened().iter().flat_map(|word| word.to_le_bytes()).collect();
        let control = Control { stops_at_irq: true, answers_interrupts: true, intermittent: false };
        Ok(Self::new(memory, start, false)?.with_control(control))
    }

    /// Also starts the GIF's channel, at the same moment and with TTE off.
    #[must_use]
    pub fn with_gif_chain(self, start: MemoryAddress) -> Self {
        Self { gif_start: Some(start), ..self }
    }

    /// Gives the scratchpad its contents.
    #[must_use]
    pub fn with_scratchpad(self, contents: &[u8; SCRATCHPAD_BYTES]) -> Self {
        Self { scratchpad: contents.to_vec(), ..self }
    }

    /// Sets how interrupts and uploads are treated.
    #[must_use]
    pub fn with_control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// Main memory from address 0.
    pub fn memory(&self) -> &[u8] {
        &self.memory
    }

    /// The scratchpad, which is empty unless it was given.
    pub fn scratchpad(&self) -> &[u8] {
        &self.scratchpad
    }

    /// The first tag: VIF1's, or the GIF's if only that channel is used.
    #[doc(hidden)]
    pub fn start(&self) -> MemoryAddress {
        self.vif_start.or(self.gif_start).unwrap_or_default()
    }

    /// A channel's first tag, if the channel is used.
    pub fn start_of(&self, channel: Channel) -> Option<MemoryAddress> {
        match channel {
            Channel::Vif1 => self.vif_start,
            Channel::Gif => self.gif_start,
        }
    }

    /// The TTE bit of VIF1's channel.
    pub fn transfers_tags(&self) -> bool {
        self.transfers_tags
    }

    /// How interrupts and uploads are treated.
    pub fn control(&self) -> Control {
        self.control
    }

    /// The 16 bytes at an address, if the chain holds them.
    #[inline]
    pub fn qword(&self, at: MemoryAddress) -> Option<Qword> {
        let bytes = match at.scratchpad_offset() {
            Some(offset) => self.scratchpad.get(offset..),
            None => self.memory.get(at.0 as usize..),
        };
        let words: &[[u8; 4]; QWORD_WORDS] = bytes?.as_chunks().0.first_chunk()?;
        Some(words.map(u32::from_le_bytes))
    }

    #[inline]
    pub(crate) fn read(&self, at: MemoryAddress) -> Result<Qword, DmaFault> {
        self.qword(at).ok_or(match at.scratchpad_offset() {
            Some(_) => DmaFault::NoScratchpad(at),
            None => DmaFault::OutsideMemory(at),
        })
    }
}

impl fmt::Debug for Chain {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Chain")
            .field("bytes", &self.memory.len())
            .field("vif_start", &self.vif_start)
            .field("gif_start", &self.gif_start)
            .field("transfers_tags", &self.transfers_tags)
            .finish_non_exhaustive()
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(["VIF1", "GIF"][*self as usize])
    }
}
