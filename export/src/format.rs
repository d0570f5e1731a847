//! The formats, and their files' names.

use std::path::{Path, PathBuf};

use crate::ExportError;

/// A kind of file that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Binary glTF 2.0, with parts, materials and the camera.
    Glb,
    /// Wavefront OBJ, with an MTL file beside it.
    Obj,
    /// Binary PLY, with colours.
    Ply,
    /// Binary STL.
    Stl,
    /// 3MF, with a colour for each face.
    ThreeMf,
    /// A POV-Ray 3.7 scene of true primitives.
    Pov,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Glb, Self::Obj, Self::Ply, Self::Stl, Self::ThreeMf, Self::Pov];

    /// The format that a path's extension names, in either case.
    ///
    /// # Errors
    ///
    /// If it names none.
    pub fn of(path: &Path) -> Result<Self, ExportError> {
        let extension = path.extension().unwrap_or_default();
        let named = Self::ALL.iter().find(|format| extension.eq_ignore_ascii_case(format.extension()));
        named.copied().ok_or_else(|| ExportError::UnknownFormat(path.into()))
    }

    /// Its extension, with no dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Glb => "glb",
            Self::Obj => "obj",
            Self::Ply => "ply",
            Self::Stl => "stl",
            Self::ThreeMf => "3mf",
            Self::Pov => "pov",
        }
    }

    /// Every file that an export to `path` writes, that one first.
    pub fn files(self, path: &Path) -> Vec<PathBuf> {
        let library = (self == Self::Obj).then(|| {
            // The OBJ file must name it on one line, which has no way to quote.
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let stem =
                stem.trim_start().replace(|letter: char| letter.is_control() || "#\\".contains(letter), "_");
            path.with_file_name(format!("{stem}.mtl"))
        });
        [path.into()].into_iter().chain(library).collect()
    }

    /// Whether it is meant for a printer's bed.
    pub(crate) fn is_for_printing(self) -> bool {
        matches!(self, Self::Stl | Self::ThreeMf)
    }

    pub(crate) fn endings() -> String {
        let endings: Vec<_> = Self::ALL.iter().map(|format| format!(".{}", format.extension())).collect();
        format!("one of {}", endings.join(", "))
    }
}
