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
mod placing;
mod ply;
mod pov;
mod shape;
mod stl;
mod text;
mod three_mf;

use std::io::{self, Seek};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use lifeform_files::NewFile;
use lifeform_horn::Scene;
use lifeform_solids::unite;

pub use error::ExportError;
pub use format::Format;
pub use options::{ExportOptions, Exported, Up};

use meter::Meter;
use model::Model;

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
    if options.solid.is_some() && !path.exists() {
        // A path that cannot be written is found out before the long work.
        NewFile::create(path)?;
    }
    let solid = (options.solid.as_ref())
        .map(|solid| unite(&scene.form, solid, |share| progress(share * UNITING)))
        .transpose()?;
    let mut meter = Meter::new(&mut progress, if solid.is_some() { UNITING } else { 0.0 });
    let mut exported = Exported::new(format, format.files(path), &scene.form, solid.as_ref());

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

/// The files of one export, which are not yet in their places.
struct Output {
    file: NewFile,
    /// An OBJ file's materials, and the name that it knows them by.
    library: Option<(NewFile, String)>,
}

impl Output {
    fn create(paths: &[PathBuf]) -> Result<Self, ExportError> {
        let file = NewFile::create(&paths[0])?;
        let library = match paths.get(1) {
            Some(path) => {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                Some((NewFile::create(path)?, name.into()))
            }
            None => None,
        };
        Ok(Self { file, library })
    }

    /// Gives the number of triangles written.
    fn write(
        &mut self,
        format: Format,
        scene: &Scene,
        model: &Model<'_>,
        options: &ExportOptions,
        meter: &mut Meter<'_>,
    ) -> io::Result<u64> {
        let out = &mut self.file;
        match (format, &mut self.library) {
            (Format::Stl, _) => return stl::write(out, model, meter),
            (_, Some((library, name))) => obj::write(out, library, name, model, meter)?,
            (Format::Ply, _) => ply::write(out, model, meter)?,
            (Format::ThreeMf, _) => three_mf::write(out, model, meter)?,
            _ => gltf::write(out, scene, model, options.is_instanced(format), meter)?,
        }
        Ok(model.counts.triangles)
    }

    /// The writers carry our own errors inside the system's kind.
    fn error(&self, cause: io::Error) -> ExportError {
        cause.downcast().unwrap_or_else(|cause| self.file.error(cause).into())
    }

    /// Gives the number of bytes in all. A pipe counts for none.
    fn finish(self) -> Result<u64, ExportError> {
        let mut files: Vec<_> = self.library.map(|(file, _)| file).into_iter().chain([self.file]).collect();
        let mut bytes = 0;
        // Neither file is moved until the disk has taken both.
        for file in &mut files {
            io::Write::flush(file).map_err(|cause| file.error(cause))?;
            bytes += file.stream_position().unwrap_or(0);
        }
        files.into_iter().try_for_each(NewFile::finish)?;
        Ok(bytes)
    }
}
