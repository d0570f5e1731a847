//! Why an export failed.

use std::io;
use std::path::PathBuf;

use lifeform_files::FileError;
use lifeform_solids::SolidError;

use crate::{ExportOptions, Format};

/// Why nothing was written. The messages name the command's flags.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// The path's extension is not that of a [`Format`].
    #[error("cannot tell the format of {}: end the name with {}", .0.display(), Format::endings())]
    UnknownFormat(PathBuf),
    /// An option means nothing in this format.
    #[error("--{flag} does not apply to a .{} file: {reason}", .format.extension())]
    Unsuited {
        /// The command's name for the option.
        flag: &'static str,
        /// The format.
        format: Format,
        /// Why not.
        reason: &'static str,
    },
    /// [`ExportOptions::size_mm`] is out of range.
    #[error("--size must be from {} to {}, not {size}", ExportOptions::SIZES.start(), ExportOptions::SIZES.end(), size = .0)]
    Size(f64),
    /// No rib has a surface.
    #[error("there is nothing to export: the form has no ribs, or they have no size")]
    Empty,
    /// The file would pass [`ExportOptions::max_megabytes`].
    #[error(
        "this export would take about {megabytes} MB, and --max-megabytes is {limit}; raise that, or {remedy}"
    )]
    TooLarge {
        /// An estimate, before any compression.
        megabytes: u64,
        /// What was allowed.
        limit: u64,
        /// What would make it smaller.
        remedy: &'static str,
    },
    /// The format cannot hold this much.
    #[error("this export is more than a .{} file can hold; {remedy}", .format.extension())]
    BeyondFormat {
        /// The format.
        format: Format,
        /// What would make it smaller.
        remedy: &'static str,
    },
    /// The ribs could not be united.
    #[error(transparent)]
    Solid(SolidError),
    /// A file could not be written.
    #[error(transparent)]
    File(#[from] FileError),
    /// The progress function asked to stop.
    #[error("cancelled")]
    Cancelled,
}

impl From<SolidError> for ExportError {
    fn from(error: SolidError) -> Self {
        if error == SolidError::Cancelled { Self::Cancelled } else { Self::Solid(error) }
    }
}

impl ExportError {
    /// Wraps it, so that it can leave a writer as any other failure does.
    pub(crate) fn carried(self) -> io::Error {
        io::Error::other(self)
    }
}
