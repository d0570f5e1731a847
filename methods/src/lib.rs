//! Render methods: shading that is written once, in WGSL, and drawn by both wgpu and VU1.
//!
//! A *fragment* is a WGSL function. A [`Method`] chains fragments, which the linker connects by the
//! names of their inputs and outputs. A [`Look`] is a method with values for its parameters.
//!
//! ```
//! use lifeform_methods::{Look, Method};
//!
//! let text = r#"
//!     //! chain: facing, light, glow -> colour
//!     //! param warmth: f32 = 0.2 in 0..1 "Warmth"
//!     fn glow(surface: vec3f, light: vec3f, warmth: f32) -> vec3f {
//!         return surface * light + vec3f(warmth, 0.0, 0.0);
//!     }"#;
//! let method = Method::parse("glow.wgsl", text, |_| Err("there are no files".into()))?;
//! let mut look = Look::new(method.into());
//! look.set("warmth", &[0.5])?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod algebra;
mod built_in;
mod error;
mod functions;
mod header;
mod inline;
mod limits;
mod link;
mod look;
mod method;
mod operators;
mod passes;
#[cfg(test)]
mod tests;
mod texture;
mod uniform;
#[doc(hidden)]
pub mod vu;
mod wgsl;

pub use built_in::BUILT_IN;
pub use error::{MethodError, ParameterError};
#[doc(hidden)]
pub use header::MOST_PARAMETERS;
pub use header::{Parameter, ParameterKind};
pub use look::Look;
pub use method::Method;
pub use texture::texture_path;
