//! Reads OBJ, glTF and STL files into the welded strips that Lifeform draws and embeds.
//!
//! `formats` turns a file into loose triangles. `surface` centres, sizes and welds them, `winding`
//! turns them outward, `normals` shades them and `strips` joins them. `packed` writes the result as
//! one line of text, which a script can carry.
//!
//! ```
//! use lifeform_meshes::Model;
//!
//! let obj = b"v 0 0 0\nv 4 0 0\nv 4 3 0\nv 0 3 0\nf 1 2 3 4\n";
//! let model = Model::read("card.obj", obj, &mut |_| Err("an OBJ file needs no other".into()))?;
//! assert_eq!((model.triangle_count(), model.is_closed()), (2, false));
//! assert_eq!(Model::unpack(model.packed())?, model);
//! # Ok::<(), lifeform_meshes::MeshError>(())
//! ```

#![forbid(unsafe_code)]

mod error;
mod formats;
mod model;
mod normals;
mod packed;
mod strips;
mod surface;
mod winding;

/// The version of `glam` whose vectors are in this interface.
pub use glam;

pub use error::MeshError;
pub use model::Model;

/// The most triangles that one mesh may have.
pub const MOST_TRIANGLES: usize = 100_000;

/// The most bytes that a mesh file may have, and that a glTF file's buffers may have together.
pub const LARGEST_FILE: u64 = 128 * 1024 * 1024;
