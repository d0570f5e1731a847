//! The PlayStation 2's DMAC, VIF1, GIF and GS around VU1, on one clock.
//!
//! A [`Chain`] is a DMA chain in emulated main memory, laid out by a [`ChainBuilder`] or by any
//! other tool. A [`Console`] runs it with the chips side by side, so each stall comes from one chip
//! waiting for another. The picture is left in VRAM, and a [`Report`] gives the cycles, which are
//! modelled from the figures in [`Timing`]. A feature that is not emulated is an [`Error`].
//!
//! | To | Use |
//! |---|---|
//! | Build a chain | [`ChainBuilder`], [`Packet`], and the registers and tags in [`gs`] |
//! | Take or store one | [`Chain::new`], [`chain_file`] |
//! | Run it | [`Console::run`], within [`Limits`] |
//! | Watch it | [`Console::run_observed`], with an [`Observer`] of each [`Event`] |
//!
//! The `jit` feature compiles microcode and pixel pipelines, and changes no result.
//!
//! ```
//! use lifeform_ps2::{ChainBuilder, Console, Timing, gs};
//!
//! let frame = gs::Frame::new(0, 64, gs::ColourFormat::Ct32);
//! let mut chain = ChainBuilder::new();
//! chain.cnt().direct_registers(&[
//!     frame.into(),
//!     gs::Zbuf::new(1, gs::DepthFormat::Z32).into(),
//!     gs::Scissor::of_size(64, 32).into(),
//!     gs::Test::depth(gs::DepthTest::Always).into(),
//!     gs::PrModeCont { use_prim: true }.into(),
//!     gs::Prim::flat(gs::Primitive::Sprite).into(),
//!     gs::Rgbaq::new([255, 0, 0, 128]).into(),
//!     gs::Xyz2 { x: 0, y: 0, z: 0 }.into(),
//!     gs::Xyz2 { x: gs::SUBPIXELS, y: gs::SUBPIXELS, z: 0 }.into(),
//! ]);
//!
//! let mut console = Console::new(Timing::default());
//! let report = console.run(&chain.end()?)?;
//! assert_eq!(report.sprites, 1);
//! assert_eq!(console.read_rgba(frame, 0..2, 0..1), [255, 0, 0, 128, 0, 0, 0, 0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod chain_file;
pub mod gs;

mod activity;
mod bits;
mod chain;
mod chips;
mod clock;
mod console;
mod dmac;
mod error;
mod feed;
mod fifo;
mod gif;
mod observer;
mod report;
mod runner;
mod spans;
mod timing;
mod vif;
mod watch;

pub use activity::{Activity, Cause, Unit, Work};
pub use chain::{
    Chain, ChainBuilder, ChainTooLarge, Channel, Control, Destination, DmaTag, MAIN_MEMORY_BYTES,
    MemoryAddress, Packet, SCRATCHPAD_BYTES, Subroutine, TagId, Transfer,
};
pub use clock::{BusCycles, CLOCK_HZ};
pub use console::{Console, Limits};
pub use error::{DmaFault, Error, Feature, GifFault, GifSource, VifFault};
pub use observer::{Event, GifPath, GifRole, Observer, Probe};
pub use report::{Busy, Report};
pub use timing::Timing;
