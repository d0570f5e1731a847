//! Watching a run: what happens, and the chips' state as it does.

use std::ops::{ControlFlow, Range};

use lifeform_vu::{Cycles, Issue, PairAddress, Qword, QwordAddress, Vu};

use crate::gs::{Descriptor, Frame, GifTag, Gs, Write, Zbuf};
use crate::{Activity, Channel, GifSource, MemoryAddress, Unit};

/// Hears every [`Event`] of [`Console::run_observed`](crate::Console::run_observed), in order.
/// Pairs, options and mutable references of observers are observers.
pub trait Observer {
    /// `now` counts from the console's reset, so it runs on from chain to chain. `Break` ends the run.
    fn event(&mut self, now: Cycles, event: &Event, chips: &Probe<'_>) -> ControlFlow<()>;
}

/// Something that has just happened. In a mask of fields, x is 8, y is 4, z is 2 and w is 1.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event {
    /// A chain is about to be sent, and every chip is idle.
    ChainStart,
    /// A chain has been sent, and every chip is idle again.
    ChainEnd,
    /// The DMAC has read a tag.
    #[non_exhaustive]
    DmaTag {
        /// The channel that read it.
        channel: Channel,
        /// Where it is.
        at: MemoryAddress,
    },
    /// VIF1 has decoded a code, and has not yet waited for anything.
    #[non_exhaustive]
    VifCode {
        /// Where it is.
        at: MemoryAddress,
        /// The code.
        word: u32,
    },
    /// A flush, a start, MPG or DIRECT has what it waits for. Each gives this once, wait or no wait.
    #[non_exhaustive]
    VifWaitOver {
        /// Where the code is.
        at: MemoryAddress,
        /// The code.
        word: u32,
    },
    /// UNPACK has written one quadword.
    #[non_exhaustive]
    Unpacked {
        /// Where the UNPACK is.
        code: MemoryAddress,
        /// The quadword.
        at: QwordAddress,
        /// The fields that MASK did not protect.
        written: u8,
        /// Those of them whose value on a console cannot be told.
        indeterminate: u8,
    },
    /// VU1 has been started, and has not yet issued a pair.
    #[non_exhaustive]
    ProgramStart {
        /// Where the MSCAL, MSCALF or MSCNT is.
        code: MemoryAddress,
        /// The first pair.
        entry: PairAddress,
    },
    /// VU1 has issued a pair.
    Issued(Issue),
    /// VU1 has stopped. A packet that it kicked may still be on its way.
    ProgramEnd,
    /// A path has been given the GIF for a packet.
    #[non_exhaustive]
    PacketStart {
        /// The path.
        path: GifPath,
        /// The packet's first tag.
        from: GifSource,
    },
    /// The GIF has read a quadword, and has handed it to the GS.
    #[non_exhaustive]
    GifQword {
        /// The path.
        path: GifPath,
        /// Where it was read.
        from: GifSource,
        /// The quadword.
        qword: Qword,
        /// What it meant.
        role: GifRole,
    },
    /// The GS has been given all of a packet, and VRAM shows it.
    #[non_exhaustive]
    PacketEnd {
        /// The path.
        path: GifPath,
    },
    /// A unit has begun to do something else. Each is idle at first.
    #[non_exhaustive]
    Activity {
        /// The unit.
        unit: Unit,
        /// What it does from now on.
        state: Activity,
    },
}

/// A way into the GIF, in order of priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum GifPath {
    /// From VU1's data memory, by XGKICK.
    Path1,
    /// From VIF1, by DIRECT or DIRECTHL.
    Path2,
    /// From the GIF's own DMA channel.
    Path3,
}

/// What a quadword of a GIF packet is.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum GifRole {
    /// A tag.
    Tag(GifTag),
    /// PACKED data, with its descriptor and the register write that it became.
    Packed(Descriptor, Option<Write>),
    /// REGLIST data, with the write that each half became. The low half is first.
    Reglist([Option<Write>; 2]),
    /// Pixels of an upload.
    Image,
}

/// The chips just after an [`Event`].
pub struct Probe<'a> {
    pub(crate) vu: &'a Vu,
    pub(crate) gs: &'a Gs,
}

impl Probe<'_> {
    /// VU1, with its memories.
    pub fn vu(&self) -> &Vu {
        self.vu
    }

    /// As [`Console::read_rgba`](crate::Console::read_rgba).
    pub fn read_rgba(&self, frame: Frame, columns: Range<u16>, rows: Range<u16>) -> Vec<u8> {
        self.gs.vram.read_rgba(frame, columns, rows)
    }

    /// As [`Console::read_depth`](crate::Console::read_depth).
    pub fn read_depth(&self, frame: Frame, zbuf: Zbuf, columns: Range<u16>, rows: Range<u16>) -> Vec<u32> {
        self.gs.vram.read_depth(frame, zbuf, columns, rows)
    }
}

impl<Inner: Observer + ?Sized> Observer for &mut Inner {
    fn event(&mut self, now: Cycles, event: &Event, chips: &Probe<'_>) -> ControlFlow<()> {
        (**self).event(now, event, chips)
    }
}

impl<Inner: Observer> Observer for Option<Inner> {
    fn event(&mut self, now: Cycles, event: &Event, chips: &Probe<'_>) -> ControlFlow<()> {
        self.as_mut().map_or(ControlFlow::Continue(()), |inner| inner.event(now, event, chips))
    }
}

/// Both hear an event, even if the first ends the run.
impl<First: Observer, Second: Observer> Observer for (First, Second) {
    fn event(&mut self, now: Cycles, event: &Event, chips: &Probe<'_>) -> ControlFlow<()> {
        let first = self.0.event(now, event, chips);
        self.1.event(now, event, chips)?;
        first
    }
}
