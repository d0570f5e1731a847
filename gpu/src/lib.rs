//! Draws a scene with wgpu instancing, shaded by a render method.
//!
//! [`Renderer::draw`] makes the PS2 path's picture, with instanced draws of the ribs that are in view.
//! [`Renderer::paint`] makes finished pictures of any size, with shadows and many samples.
//!
//! ```
//! use lifeform_gpu::{DrawOptions, Renderer};
//! use lifeform_horn::{GrowOptions, Scene, grow};
//!
//! let genome = lifeform_formbuild::parse("tusk", "tusk := horn ribs (9) torus (2, 0.4) stack (8);")?;
//! let scene = Scene::new(grow(&genome, &GrowOptions::default())?);
//! // A machine may have no adapter.
//! if let Ok(mut renderer) = Renderer::new() {
//!     let frame = renderer.draw(&scene, &DrawOptions::default())?;
//!     assert_eq!((frame.picture.size().width(), frame.draw_calls), (640, 1));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod device;
mod error;
mod health;
mod kept;
mod paint;
mod pipelines;
mod plain;
mod renderer;
mod ribs;
mod stopwatch;
mod target;
#[cfg(test)]
mod tests;
mod texture;
mod uniforms;

pub use device::Adapter;
pub use error::GpuError;
pub use health::Health;
pub use paint::PaintOptions;
pub use renderer::{DrawOptions, Frame, Renderer};
pub use stopwatch::Timer;
