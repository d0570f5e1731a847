//! Tools for anyone's VU1 microcode and DMA chains.

#![forbid(unsafe_code)]

mod check;
mod state;
pub use state::{StateError, read_state, write_state};
mod debug;
pub use debug::{Catch, Caught, DebugError, Debugger};
pub use check::{Checker, Finding, FindingKind, Party};
