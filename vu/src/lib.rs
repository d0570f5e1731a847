//! The PlayStation 2's VU1: instruction table, assembler, cycle-timed interpreter and JIT.
//!
//! VU1 issues one 64-bit *pair* a clock: an upper instruction, which does arithmetic on four
//! floats, and a lower one, which loads, stores, divides, counts or branches. [`assemble`] turns
//! `.vsm` text into pairs, and a [`Vu`] runs them one clock at a time, stalling where the hardware
//! does. Both take their encodings, latencies and hazards from one table.
//!
//! [`disassemble`] turns pairs back into text, and [`cost`] counts a program's cycles without running it.
//!
//! [`Floats`] chooses between the console's own arithmetic and a faster kind close to it. With the
//! `jit` feature, [`Engine::Jit`] makes [`Vu::run`] use machine code, with the same results and counts.
//!
//! ```
//! use lifeform_vu::{Vu, assemble};
//!
//! let program = assemble(
//!     "       .equ VALUE, 16
//!     square: nop                 lq vf01,VALUE(vi00)
//!             mul vf01,vf01,vf01  nop
//!             nop[e]              sq vf01,VALUE(vi00)
//!             nop                 nop",
//! )?;
//! let mut vu = Vu::default();
//! vu.load(program.pairs());
//! vu.data_mut()[16] = [1.0, 2.0, 3.0, 4.0].map(f32::to_bits);
//!
//! vu.start(program.label("square").unwrap());
//! let mut clocks = 0;
//! while vu.is_running() {
//!     vu.step()?;
//!     clocks += 1;
//! }
//! assert_eq!(vu.data()[16].map(f32::from_bits), [1.0, 4.0, 9.0, 16.0]);
//! assert_eq!(clocks, 10); // Four pairs, two of which wait three clocks for vf01.
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(feature = "jit"), forbid(unsafe_code))]

mod assembler;
pub mod cost;
mod disassembler;
mod engine;
mod float;
mod interpreter;
#[doc(hidden)]
pub mod isa;
#[cfg(feature = "jit")]
mod jit;
mod units;

pub use assembler::{AssembleError, BinaryError, Diagnostic, Program, SourceLine, assemble, assemble_with};
pub use disassembler::{disassemble, disassemble_pair};
pub use engine::{Engine, NoJit};
pub use float::Floats;
#[doc(hidden)]
pub use interpreter::LonePair;
pub use interpreter::{
    Issue, Kick, MemoryUse, Pending, PendingRegister, Registers, RunError, StaleBranch, Stall, Step, Vu,
};
pub use units::{CODE_PAIRS, Cycles, DATA_QWORDS, PairAddress, Qword, QwordAddress};
