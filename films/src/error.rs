//! Why a film can fail.

use std::io;
use std::path::{Path, PathBuf};

use lifeform_files::FileError;
use lifeform_formbuild::Diagnostics;
use lifeform_mutator::BreedError;

/// Whatever stopped the caller's renderer.
pub type PaintError = Box<dyn std::error::Error + Send + Sync>;

/// Why a film was not made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FilmError {
    /// The options make no film. The text says why.
    #[error("{0}")]
    Options(String),
    /// A genome cannot be grown.
    #[error(transparent)]
    Genome(#[from] Diagnostics),
    /// An in-between cannot be made.
    #[error(transparent)]
    Between(#[from] BreedError),
    /// A frame could not be drawn.
    #[error("cannot draw frame {frame}: {cause}")]
    Paint {
        /// Its number.
        frame: u32,
        /// The renderer's reason.
        cause: PaintError,
    },
    /// A file could not be read or written.
    #[error(transparent)]
    File(#[from] FileError),
    /// A folder does not hold one whole film.
    #[error("cannot assemble {}: {cause}", .folder.display())]
    Frames {
        /// The folder.
        folder: PathBuf,
        /// Which frames are at fault, and how.
        cause: String,
    },
    /// `ffmpeg` could not be started.
    #[error(
        "MP4 and WebM need ffmpeg, which could not be run: {0}; install it, or write a .gif, an .apng or a folder of frames"
    )]
    NoFfmpeg(io::Error),
    /// `ffmpeg` failed. Any earlier file is as it was.
    #[error("cannot write {}: ffmpeg failed: {cause}", .path.display())]
    Ffmpeg {
        /// The film.
        path: PathBuf,
        /// Its last words.
        cause: String,
    },
    /// The caller asked to stop.
    #[error("the film was cancelled")]
    Cancelled,
}

impl FilmError {
    pub(crate) fn writing(path: &Path, cause: impl Into<PaintError>) -> Self {
        FileError::Write { path: path.into(), cause: io::Error::other(cause) }.into()
    }
}
