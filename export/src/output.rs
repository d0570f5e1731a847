//! Hands a model to its format's writer, and puts the files in their places.

use std::io::{self, Seek};
use std::path::PathBuf;

use lifeform_files::NewFile;
use lifeform_horn::Scene;

use crate::meter::Meter;
use crate::model::Model;
use crate::{ExportError, ExportOptions, Format, gltf, obj, ply, stl, three_mf};

/// The files of one export, which are not yet in their places.
pub(crate) struct Output {
    pub(crate) file: NewFile,
    /// An OBJ file's materials, and the name that it knows them by.
    library: Option<(NewFile, String)>,
}

impl Output {
    pub(crate) fn create(paths: &[PathBuf]) -> Result<Self, ExportError> {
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
    pub(crate) fn write(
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
    pub(crate) fn error(&self, cause: io::Error) -> ExportError {
        cause.downcast().unwrap_or_else(|cause| self.file.error(cause).into())
    }

    /// Gives the number of bytes in all. A pipe counts for none.
    pub(crate) fn finish(self) -> Result<u64, ExportError> {
        let mut files: Vec<_> = self.library.map(|(file, _)| file).into_iter().chain([self.file]).collect();
        let bytes = files.iter_mut().map(|file| file.stream_position().unwrap_or(0)).sum();
        NewFile::finish_together(files)?;
        Ok(bytes)
    }
}
