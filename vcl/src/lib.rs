//! An open VCL: turns sequential VU1 code with named registers into paired, software-pipelined
//! microcode.

#![forbid(unsafe_code)]

mod diagnostic;
mod macros;
mod options;
mod parse;
mod register;
mod report;
mod source;

pub use diagnostic::{CompileError, Diagnostic};
pub use options::Options;
pub use report::LoopReport;
