//! Writes a scene as glTF, OBJ, PLY, STL, 3MF or POV-Ray.
//!
//! `budget` chooses the detail and refuses what is too large. `model` lays out the ribs, or their
//! union, in the format's own space. A module for each format then streams it to the file.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use lifeform_export::{ExportOptions, export};
//! use lifeform_horn::{GrowOptions, Scene, grow};
//!
//! let genome = lifeform_formbuild::parse("wall", "wall := horn ribs (9) cube (1) stack (18);")?;
//! let scene = Scene::new(grow(&genome, &GrowOptions::default())?);
//! let folder = tempfile::tempdir()?;
//! let path = folder.path().join("wall.stl");
//! let exported = export(&scene, &path, &ExportOptions::default(), |_| ControlFlow::Continue(()))?;
//! assert_eq!(exported.triangles, Some(9 * 12));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod budget;
mod error;
mod format;
mod gltf;
mod lens;
mod meter;
mod model;
mod obj;
mod options;
mod output;
mod placing;
mod ply;
mod pov;
mod shape;
mod stl;
mod text;
mod three_mf;

use std::ops::ControlFlow;
use std::path::Path;

use lifeform_files::check_writable;
use lifeform_horn::Scene;
use lifeform_solids::unite;

pub use error::ExportError;
pub use format::Format;
pub use options::{ExportOptions, Exported, Up};

use meter::Meter;
use model::Model;
use output::Output;

/// The share of the progress that making a solid takes.
const UNITING: f32 = 0.8;

/// Writes the scene in the format that the path's extension names. `progress` is given the share
/// done so far, and may stop the work. After an error, any earlier file is as it was.
///
/// # Errors
///
/// If the format is unknown or does not suit the options, there is nothing to write or too much,
/// a file cannot be written, or `progress` breaks.
pub fn export(
    scene: &Scene,
    path: &Path,
    options: &ExportOptions,
    mut progress: impl FnMut(f32) -> ControlFlow<()>,
) -> Result<Exported, ExportError> {
    let format = Format::of(path)?;
    options.check(format)?;
    let title = options.title(path);
    let files = format.files(path);
    files.iter().try_for_each(|file| check_writable(file))?;
    let solid = (options.solid.as_ref())
        .map(|solid| unite(&scene.form, solid, |share| progress(share * UNITING)))
        .transpose()?;
    let mut meter = Meter::new(&mut progress, if solid.is_some() { UNITING } else { 0.0 });
    let mut exported = Exported::new(format, files, &scene.form, solid.as_ref());

    let mut output;
    if format == Format::Pov {
        budget::check_scene(&scene.form, options)?;
        let parts = model::parts_of(&scene.form)?;
        output = Output::create(&exported.files)?;
        pov::write(&mut output.file, scene, &parts, &title, &mut meter)
            .map_err(|cause| output.error(cause))?;
    } else {
        let model = match &solid {
            Some(solid) => Model::of_solid(&scene.form, solid, title, format, options)?,
            None => Model::of_ribs(&scene.form, title, format, options)?,
        };
        output = Output::create(&exported.files)?;
        let triangles = output.write(format, scene, &model, options, &mut meter);
        exported.triangles = Some(triangles.map_err(|cause| output.error(cause))?);
        exported.detail = model.detail;
        exported.is_closed = model.shapes.iter().all(|shape| !shape.is_open);
    }
    if progress(1.0).is_break() {
        return Err(ExportError::Cancelled);
    }
    exported.bytes = output.finish()?;
    Ok(exported)
}
