//! Turns a Cranelift function into code that this computer can run.
//!
//! This is the part that Lifeform's VU1 compiler and its GS pixel compiler share. It is not meant
//! for other uses, and its interface follows Cranelift's from version to version.
//!
//! ```
//! use lifeform_native::ir::{AbiParam, InstBuilder, types};
//! use lifeform_native::{Code, Tuning};
//!
//! let code = Code::compile(Tuning::AsWritten, |function| {
//!     function.func.signature.returns.push(AbiParam::new(types::I32));
//!     let block = function.create_block();
//!     function.switch_to_block(block);
//!     let answer = function.ins().iconst(types::I32, 42);
//!     function.ins().return_(&[answer]);
//! })?;
//! // SAFETY: the function has this signature, and `code` outlives the call.
//! let function: extern "C" fn() -> i32 = unsafe { std::mem::transmute(code.address()) };
//! assert_eq!(function(), 42);
//! # Ok::<(), lifeform_native::Unavailable>(())
//! ```

#![doc(hidden)]

mod code;
mod host;

pub use code::Code;
pub use cranelift_codegen::isa::CallConv;
pub use cranelift_codegen::{cursor, ir};
pub use cranelift_frontend::{FunctionBuilder, Switch, Variable};
pub use host::{Tuning, Unavailable, check};
