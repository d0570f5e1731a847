//! Tools for anyone's VU1 microcode and DMA chains.

#![forbid(unsafe_code)]

mod check;
mod state;
pub use state::{StateError, read_state, spell_float, write_state};
mod debug;
pub use debug::{Catch, Caught, DebugError, Debugger};

mod gs_dump;
pub use gs_dump::GsDump;

mod listing;
mod timeline;
pub use check::{Checker, Finding, FindingKind, Party};
pub use listing::{ListingOptions, list};
pub use timeline::{Recorder, Span, Timeline};
mod object;
pub use self::object::{ObjectError, ObjectFormat, write_object};
