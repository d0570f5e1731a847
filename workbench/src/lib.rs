//! Tools for anyone's VU1 microcode and DMA chains.
//!
//! | To | Use |
//! |---|---|
//! | Find a chain's races | [`Checker`] |
//! | See where its time goes | [`Recorder`], which makes a [`Timeline`] |
//! | Keep what the GS was sent | [`GsDump`] |
//! | List it without running it | [`list`] |
//! | Step a microprogram forwards and back | [`Debugger`], and [`Catch`] for one in a chain |
//! | Store a VU's registers and memory | [`read_state`], [`write_state`] |
//! | Link microcode into a program | [`write_object`] |
//!
//! The first three are observers of a [`Console`](lifeform_ps2::Console), and can share one run.
//!
//! ```
//! use lifeform_ps2::{ChainBuilder, Console, Timing, Unit};
//! use lifeform_vu::{PairAddress, assemble};
//! use lifeform_workbench::{Checker, Recorder};
//!
//! let program = assemble(
//!     "      nop     iaddiu vi01,vi00,100
//!     again: nop     isubiu vi01,vi01,1
//!            nop     nop
//!            nop     ibne vi01,vi00,again
//!            nop     nop
//!            nop[e]  nop
//!            nop     nop",
//! )?;
//! let mut chain = ChainBuilder::new();
//! chain.cnt().mpg(PairAddress::new(0), program.pairs()).mscal(PairAddress::new(0));
//!
//! let (mut checker, mut recorder) = (Checker::new(), Recorder::default());
//! let mut console = Console::new(Timing::default());
//! let outcome = console.run_observed(&chain.end()?, &mut (&mut checker, &mut recorder));
//! assert_eq!(checker.finish(&outcome), []);
//! assert_eq!(recorder.finish().bottleneck(), Unit::Vu);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod check;
mod debug;
mod gs_dump;
mod listing;
mod object;
mod state;
mod timeline;

pub use self::object::{ObjectError, ObjectFormat, write_object};
pub use check::{Checker, Finding, FindingKind, Party};
pub use debug::{Catch, Caught, DebugError, Debugger};
pub use gs_dump::GsDump;
pub use listing::{ListingOptions, list};
pub use state::{StateError, read_state, write_state};
#[doc(hidden)]
pub use state::{spell_float, state_as_json};
pub use timeline::{Recorder, Span, Timeline};
