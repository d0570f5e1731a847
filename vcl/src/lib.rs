//! An open VCL: turns sequential VU1 code with named registers into paired, software-pipelined
//! microcode.
//!
//! [`compile`] gives `.vsm` text, which [`lifeform_vu::assemble`] or `dvp-as` assembles.
//! [`Compiled::verify`] runs that beside the source, and compares the two. The default `command` feature
//! builds the `vcl` binary, and the library needs none of it.
//!
//! ```
//! use lifeform_vcl::{Options, compile};
//! use lifeform_vu::{Vu, assemble};
//!
//! let source = "
//!     .init_vf_all
//!     .init_vi_all
//!     --enter
//!     --endenter
//!             iaddiu left, vi00, 8
//!     square: isubiu left, left, 1
//!             lq     value, 0(left)
//!             mul    value, value, value
//!             sq     value, 16(left)
//!             ibgtz  left, square
//!     --exit
//!     --endexit";
//! let compiled = compile(source, &Options::default())?;
//! println!("{}", compiled.loops()[0]);
//!
//! let mut vu = Vu::default();
//! vu.load(assemble(compiled.vsm())?.pairs());
//! vu.data_mut()[..8].fill([1.0, 2.0, 3.0, 4.0].map(f32::to_bits));
//! vu.start(Default::default());
//! while vu.is_running() {
//!     vu.step()?;
//! }
//! assert_eq!(vu.data()[16..24], [[1.0, 4.0, 9.0, 16.0].map(f32::to_bits); 8]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod backend;
#[cfg(feature = "command")]
#[doc(hidden)]
pub mod command;
mod compile;
mod diagnostic;
mod macros;
mod options;
mod parse;
mod register;
mod report;
mod source;
mod verify;

pub use compile::{Compiled, compile, compile_with};
pub use diagnostic::{CompileError, Diagnostic};
pub use options::Options;
pub use report::LoopReport;
pub use verify::{Verification, VerifyError, VerifyOptions, VoidRuns};
