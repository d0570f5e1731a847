//! Why a run stopped, and where.

use lifeform_vu::{Cycles, PairAddress, QwordAddress, RunError};
use thiserror::Error;

use crate::MemoryAddress;

/// A fault that stopped the console.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Error {
    /// The DMAC could not follow the chain.
    #[error("DMA tag at {tag}: {fault}")]
    Dma {
        /// The tag at fault.
        tag: MemoryAddress,
        /// The cause.
        fault: DmaFault,
    },
    /// VIF1 could not carry out a code.
    #[error("VIF code {word:#010x} at {at}: {fault}")]
    Vif {
        /// Where the code is in main memory.
        at: MemoryAddress,
        /// The code itself.
        word: u32,
        /// The cause.
        fault: VifFault,
    },
    /// VU1 could not run an instruction.
    #[error("VU1: {0}")]
    Vu(RunError),
    /// A microprogram outran [`Limits::program_cycles`](crate::Limits::program_cycles).
    #[error(
        "the microprogram started by the VIF code at {started_by} is still running at pair {pc} \
         after {limit} cycles; is an E bit missing, or a loop endless?"
    )]
    EndlessProgram {
        /// Where its MSCAL, MSCALF or MSCNT is in main memory.
        started_by: MemoryAddress,
        /// The pair that it had reached.
        pc: PairAddress,
        /// The limit that it passed.
        limit: Cycles,
    },
    /// The GIF or the GS could not take a quadword.
    #[error("GIF data at {at}: {fault}")]
    Gif {
        /// The quadword at fault, or the first tag of a packet that does not end.
        at: GifSource,
        /// The cause.
        fault: GifFault,
    },
    /// VIF1 waits on the GIF, perhaps through VU1, while the GIF waits for more DIRECT data.
    #[error(
        "deadlock: the VIF code at {code} waits on the GIF, which is held by the unfinished \
         DIRECT packet at {packet}; is its EOP bit missing?"
    )]
    Deadlock {
        /// The code that waits.
        code: MemoryAddress,
        /// The first tag of the packet that holds the GIF.
        packet: MemoryAddress,
    },
    /// An [`Observer`](crate::Observer) ended an earlier run in the middle of its chain.
    #[error("the console was stopped in the middle of a chain, and cannot run another")]
    Abandoned,
}

/// What is wrong with a DMA tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum DmaFault {
    /// It leads to an address that is not on a quadword boundary.
    #[error("address {0} is not a multiple of 16")]
    Misaligned(MemoryAddress),
    /// It leads outside the chain's memory.
    #[error("address {0} is outside the chain's memory")]
    OutsideMemory(MemoryAddress),
    /// It is a third nested call.
    #[error("a third nested call overflows the stack, which is two deep")]
    CallTooDeep {
        /// Where the two open calls would return to, innermost first.
        returns: [MemoryAddress; 2],
    },
    /// The chain returns to it for ever.
    #[error("the chain comes back here for ever")]
    Loop,
    /// The chain is longer than [`Limits::chain_tags`](crate::Limits::chain_tags).
    #[error("the chain has not ended after {0} tags")]
    TooManyTags(u64),
    /// It leads into the scratchpad, and the chain came without one.
    #[error("address {0} is in the scratchpad, whose contents were not given")]
    NoScratchpad(MemoryAddress),
}

/// What is wrong with a VIF code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum VifFault {
    /// Its command, or its UNPACK format, does not exist.
    #[error("no such command")]
    UnknownCommand,
    /// MPG or DIRECT data would start off its boundary.
    #[error("its data must start at a multiple of {0} bytes; put NOPs before it")]
    Misaligned(u32),
    /// A filling UNPACK asks for input in a write that has none.
    #[error(
        "a filled quadword has no input, so MASK must give each of its lanes ROW, COL or \
         protection; was STCYCL sent?"
    )]
    FillWithoutMask,
    /// Its I bit stalls VIF1, and [`Control::answers_interrupts`](crate::Control) is off.
    #[error("its I bit stalls VIF1 until the CPU answers, and no CPU is emulated")]
    Interrupt,
    /// The chain ends inside its data.
    #[error("the chain ends before its data does")]
    Truncated,
}

/// Where the GIF read a quadword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GifSource {
    /// VU1's data memory, by XGKICK.
    Path1(QwordAddress),
    /// Main memory, by DIRECT.
    Path2(MemoryAddress),
    /// Main memory, by the GIF's DMA channel.
    Path3(MemoryAddress),
}

impl std::fmt::Display for GifSource {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Path1(at) => write!(out, "VU quadword {at} (PATH1)"),
            Self::Path2(at) => write!(out, "{at} (PATH2)"),
            Self::Path3(at) => write!(out, "{at} (PATH3)"),
        }
    }
}

/// What is wrong with a GIF packet, or with what it asks of the GS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum GifFault {
    /// A kicked packet outran [`Limits::packet_cycles`](crate::Limits::packet_cycles).
    #[error("the packet has not ended after {0} cycles; is its EOP bit missing?")]
    Endless(Cycles),
    /// PATH3 has a packet to send, and nothing is left that could unmask it.
    #[error("PATH3 is still masked when VIF1's chain ends; is an MSKPATH3 missing?")]
    Masked,
    /// The chain ends inside a PATH2 or PATH3 packet.
    #[error("the chain ends before the packet does; is its EOP bit missing?")]
    Truncated,
    /// A PACKED descriptor is reserved, or its layout on a console is not known.
    #[error("PACKED descriptor {0:#x} has no known meaning")]
    UnknownDescriptor(u8),
    /// No GS register has this address.
    #[error("the GS has no register {0:#04x}")]
    UnknownRegister(u8),
    /// A vertex was kicked while PRIM held type 7.
    #[error("primitive type 7 is reserved")]
    ReservedPrimitive,
    /// A field that is in use holds a value with no meaning.
    #[error("{0} holds a reserved value")]
    ReservedValue(&'static str),
    /// IMAGE data or HWREG came with no upload to take it.
    #[error("image data with no upload; write BITBLTBUF, TRXPOS, TRXREG and TRXDIR first")]
    ImageWithoutUpload,
    /// A primitive was drawn with TEST.ZTE clear, whose effect on a console is not known.
    #[error("TEST.ZTE must be 1; to draw without depth, use the test ALWAYS and set ZBUF.ZMSK")]
    DepthTestOff,
    /// A second SIGNAL stalls the GS, and there is no CPU to answer the first.
    #[error("a second SIGNAL stalls the GS until the CPU answers, and no CPU is emulated")]
    SecondSignal,
    /// It needs something that is not emulated.
    #[error("{0} is not emulated")]
    Unsupported(Feature),
}

/// A feature of the console that is refused, so that it cannot give a wrong picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Feature {
    /// TRXDIR 1.
    #[error("reading VRAM back to main memory (TRXDIR 1)")]
    ReadBack,
    /// TRXDIR 2.
    #[error("copying within VRAM (TRXDIR 2)")]
    LocalCopy,
    /// A TEX1 with MXL above 0 and an MMIN that uses mipmaps.
    #[error("mipmapping (TEX1.MXL)")]
    Mipmaps,
    /// A TEX1 whose MMAG and MMIN are not the same filter.
    #[error("choosing a filter by level of detail (TEX1.MMAG and MMIN differ)")]
    MixedFilters,
    /// An 8- or 4-bit image of odd buffer width that goes below its first page.
    #[error("a tall 8- or 4-bit image whose TBW or DBW is odd")]
    OddBufferWidth,
    /// A palette that TEX0.CSA pushes past the end of the CLUT buffer.
    #[error("a palette that runs past the end of the CLUT buffer (TEX0.CSA)")]
    PaletteWrap,
    /// PRIM.AA1.
    #[error("antialiasing (PRIM.AA1)")]
    Antialiasing,
    /// PRIM.FIX.
    #[error("fixed fragment values (PRIM.FIX)")]
    FixedFragments,
    /// TEST.DATE with a frame buffer that has no alpha.
    #[error("the destination alpha test (TEST.DATE) on a 24-bit frame buffer")]
    DestinationAlphaTest,
    /// DTHE.
    #[error("dithering (DTHE)")]
    Dithering,
    /// SCANMSK.
    #[error("masking scanlines (SCANMSK)")]
    ScanMask,
    /// A FRAME.PSM other than CT32, CT24, CT16 and CT16S.
    #[error("frame buffer format {0:#04x}")]
    ColourFormat(u8),
    /// A ZBUF.PSM other than Z32, Z24, Z16 and Z16S.
    #[error("Z buffer format {0:#x}")]
    DepthFormat(u8),
}

impl From<Feature> for GifFault {
    fn from(feature: Feature) -> Self {
        Self::Unsupported(feature)
    }
}
