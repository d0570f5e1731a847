//! What each unit can be doing at one moment.

use std::fmt;

use lifeform_vu::PairAddress;

use crate::{Channel, GifPath};

/// One of the chips that work side by side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Unit {
    /// The DMA controller, with both its channels.
    Dmac,
    /// VIF1.
    Vif,
    /// VU1.
    Vu,
    /// The GIF.
    Gif,
    /// The GS.
    Gs,
}

/// What a unit is doing. Only work counts in [`Busy`](crate::Busy).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Activity {
    /// It has nothing to do.
    #[default]
    Idle,
    /// It is working.
    Work(Work),
    /// It has something to do, and cannot do it.
    Wait(Cause),
}

/// A kind of work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Work {
    /// The DMAC reads a tag.
    Tag(Channel),
    /// The DMAC wins the bus and sends data.
    Transfer(Channel),
    /// VIF1 decodes a code or sets a register.
    Decode,
    /// VIF1 writes VU1's data memory.
    Unpack,
    /// VIF1 writes VU1's program memory.
    Load,
    /// VIF1 starts a program.
    Start,
    /// VU1 runs the program that started at this pair, its own stalls included.
    Program(PairAddress),
    /// The GIF reads a packet.
    Packet(GifPath),
    /// The GS sets up, fills or takes an upload.
    Draw,
}

/// What a unit waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// The DMAC, for room in a channel's FIFO.
    Room(Channel),
    /// The DMAC, to be restarted after an interrupt.
    Restart,
    /// VIF1 or the GIF, for data.
    Data,
    /// VIF1, for the end of the microprogram.
    Program,
    /// VIF1, for the end of the GIF's packets.
    Flush,
    /// VIF1, for the GIF to take DIRECT data.
    Direct,
    /// VU1, for the end of the packet that it kicked before.
    Kick,
    /// VIF1 or the GIF, for VU1 to leave its data memory.
    Memory,
    /// The GIF, for room in the GS.
    Gs,
    /// The GIF, for PATH3 to be unmasked.
    Mask,
}

impl Unit {
    /// Every unit, in the order in which data passes them.
    pub const ALL: [Self; 5] = [Self::Dmac, Self::Vif, Self::Vu, Self::Gif, Self::Gs];
}

impl fmt::Display for Unit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(["DMAC", "VIF1", "VU1", "GIF", "GS"][*self as usize])
    }
}

impl fmt::Display for Activity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Idle => write!(out, "idle"),
            Self::Work(work) => work.fmt(out),
            Self::Wait(cause) => write!(out, "waits for {cause}"),
        }
    }
}

impl fmt::Display for Work {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tag(channel) => write!(out, "{channel} tag"),
            Self::Transfer(channel) => write!(out, "data to {channel}"),
            Self::Decode => write!(out, "decode"),
            Self::Unpack => write!(out, "UNPACK"),
            Self::Load => write!(out, "MPG"),
            Self::Start => write!(out, "start"),
            Self::Program(entry) => write!(out, "program {entry}"),
            Self::Packet(path) => write!(out, "PATH{}", *path as u8 + 1),
            Self::Draw => write!(out, "draw"),
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Room(Channel::Vif1) => "room in VIF1's FIFO",
            Self::Room(Channel::Gif) => "room in the GIF's FIFO",
            Self::Restart => "a restart after IRQ",
            Self::Data => "DMA data",
            Self::Program => "VU1's program to end",
            Self::Flush => "the GIF's packets to end",
            Self::Direct => "the GIF to take DIRECT data",
            Self::Kick => "the last XGKICK to end",
            Self::Memory => "VU1's loads and stores",
            Self::Gs => "the GS",
            Self::Mask => "PATH3 to be unmasked",
        })
    }
}
