//! What can be asked for, and what comes back.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use lifeform_horn::{Detail, Form};
use lifeform_solids::{Report, Solid, SolidOptions};

use crate::{ExportError, Format};

/// How [`export`](crate::export) writes a scene.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExportOptions {
    /// What the model is called inside the file. By default it is named after the file.
    pub name: Option<String>,
    /// Writes one watertight union in place of the separate ribs.
    pub solid: Option<SolidOptions>,
    /// How finely separate ribs are cut. By default it is from 12x6 to 36x18, as the form allows.
    pub detail: Option<Detail>,
    /// Gives a glTF file one mesh for each part, in place of a node for each rib. The other mesh
    /// formats are always flat.
    pub flatten: bool,
    /// The longest side of separate ribs' box, in millimetres. By default the script's lengths are
    /// kept. A solid has its own size.
    pub size_mm: Option<f64>,
    /// The axis that points up, in a format that does not fix it. By default it is z for STL, and y
    /// for OBJ and PLY.
    pub up: Option<Up>,
    /// Refuses an export that would be larger than this, before compression. The default is 2,000.
    pub max_megabytes: u64,
}

/// The axis that points up. The space is right-handed with either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Up {
    /// As in a script.
    Y,
    /// As on a printer. The script's z becomes minus y.
    Z,
}

/// What was written.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exported {
    /// The format.
    pub format: Format,
    /// The files, the one that was asked for first.
    pub files: Vec<PathBuf>,
    /// Their size in all.
    pub bytes: u64,
    /// How many ribs the form has.
    pub ribs: u64,
    /// How many triangles a viewer draws. A POV-Ray scene has no such number.
    pub triangles: Option<u64>,
    /// How finely separate ribs were cut.
    pub detail: Option<Detail>,
    /// False if an open mesh was written as it is, which a slicer cannot fill.
    pub is_closed: bool,
    /// A solid's colours in sRGB, in the order of their filaments. Otherwise it is empty.
    pub palette: Vec<[u8; 3]>,
    /// A solid's measures.
    pub report: Option<Report>,
}

impl Default for ExportOptions {
    fn default() -> Self {
        Self {
            name: None,
            solid: None,
            detail: None,
            flatten: false,
            size_mm: None,
            up: None,
            max_megabytes: 2000,
        }
    }
}

impl ExportOptions {
    pub(crate) const SIZES: RangeInclusive<f64> = 0.001..=1_000_000.0;

    /// Checks that the options are in range and suit the format, as [`export`](crate::export) does
    /// before any work.
    ///
    /// # Errors
    ///
    /// For the first option that does not.
    pub fn check(&self, format: Format) -> Result<(), ExportError> {
        let unsuited = |flag, reason| Err(ExportError::Unsuited { flag, format, reason });
        if format == Format::Pov && self.solid.is_some() {
            return unsuited(
                "solid",
                "it holds true primitives, so choose a mesh format such as .3mf or .stl",
            );
        }
        if format == Format::Pov && self.size_mm.is_some() {
            return unsuited("size", "give the picture's size to POV-Ray, as in +W1920 +H1080");
        }
        if self.up.is_some() && !matches!(format, Format::Obj | Format::Ply | Format::Stl) {
            return unsuited("up", "the format fixes its own axes");
        }
        if let Some(size) = self.size_mm.filter(|size| !Self::SIZES.contains(size)) {
            return Err(ExportError::Size(size));
        }
        Ok(self.solid.as_ref().map_or(Ok(()), SolidOptions::check)?)
    }

    pub(crate) fn is_instanced(&self, format: Format) -> bool {
        format == Format::Glb && !self.flatten && self.solid.is_none()
    }

    pub(crate) fn title(&self, path: &Path) -> String {
        self.name.clone().unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into())
    }
}

impl Exported {
    pub(crate) fn new(format: Format, files: Vec<PathBuf>, form: &Form, solid: Option<&Solid>) -> Self {
        Self {
            format,
            files,
            bytes: 0,
            ribs: form.ribs().len() as u64,
            triangles: None,
            detail: None,
            is_closed: true,
            palette: solid.map_or_else(Vec::new, |solid| solid.palette().to_vec()),
            report: solid.map(Solid::report).cloned(),
        }
    }
}
