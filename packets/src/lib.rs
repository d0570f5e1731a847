//! Turns a scene into a PlayStation 2 DMA chain, and draws it on the emulated console.
//!
//! The host does only per-rib work, as the console's main CPU would: it sorts the ribs, drops those
//! that are off screen, and writes a header for each. The chain sets up and clears the GS, uploads
//! the microprogram and its constants, calls each primitive's packet, and starts VU1 once for each
//! header. The microprogram and its memory map are compiled from the look's render method.
//! The picture is whatever the GS then holds.
//!
//! ```
//! use lifeform_horn::{GrowOptions, Scene, grow};
//! use lifeform_packets::{DrawOptions, draw};
//!
//! let genome = lifeform_formbuild::parse("tusk", "tusk := horn ribs (9) torus (2, 0.4) stack (8);")?;
//! let frame = draw(&Scene::new(grow(&genome, &GrowOptions::default())?), &DrawOptions::default())?;
//! assert_eq!(frame.transformed_vertices, 9 * 78);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod batch;
mod cache;
mod chain;
mod error;
mod explain;
mod flushes;
mod frame;
mod layout;
mod microprogram;
mod options;
mod patches;
mod pick;
mod screen;
mod source;
mod stage;
#[cfg(test)]
mod tests;

pub use error::DrawError;
#[doc(hidden)]
pub use explain::{Explanation, explain};
#[doc(hidden)]
pub use frame::draw_while;
pub use frame::{Frame, draw, microprogram, observe, pack};
pub use microprogram::{Export, export};
pub use options::{Dataflow, DrawOptions, Engine, Program, UnknownChoice};
#[doc(hidden)]
pub use pick::{Pick, pick};

/// VU clocks in a second.
#[doc(hidden)]
pub const CLOCK_HZ: f64 = lifeform_ps2::CLOCK_HZ as f64;
