//! Grows a genome into ribs, and holds the scene that renderers draw.
//!
//! [`grow`] turns a genome into a [`Form`]: a flat list of [`Rib`]s, each a matrix, a colour and a
//! [`Primitive`]. A [`Scene`] adds a [`Camera`], [`Lights`] and a background. Every renderer takes
//! its vertices from the same [`Mesh`] and its projection from the same [`View`].
//!
//! ```
//! use lifeform_horn::{Detail, GrowOptions, Scene, grow};
//!
//! let genome = lifeform_formbuild::parse("tusk", "tusk := horn ribs (9) torus (2, 0.4) stack (8);")?;
//! let scene = Scene::new(grow(&genome, &GrowOptions::default())?);
//! assert_eq!(scene.form.census(Detail::default()).triangles, 9 * 144);
//! # Ok::<(), lifeform_formbuild::Diagnostics>(())
//! ```

// Shared with the crates that breed colours and reduce them.
#[doc(hidden)]
pub mod oklab;

mod buffer;
mod camera;
mod detail;
mod extent;
mod form;
mod grow;
mod material;
mod mesh;
mod morph;
mod primitive;
mod scene;
mod threads;

/// The version of `glam` whose vectors and matrices are in this interface.
pub use glam;

pub use camera::{Camera, Framing, View, Window};
pub use detail::{Detail, DetailError};
pub use form::{Ball, Census, Form, Rib};
pub use grow::{GrowOptions, Growth, count_ribs, empty_stage, grow, restage, ribs_of, stage};
pub use material::{Material, MaterialKind};
pub use mesh::{Mesh, Strip, StripKind, Vertex};
pub use morph::Morph;
pub use primitive::{MeshFile, Primitive};
pub use scene::{Light, Lights, Scene, Staging};
