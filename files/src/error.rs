//! What can go wrong with a file.

use std::io;
use std::path::PathBuf;

/// A file that could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// The system refused to read it.
    #[error("cannot read {}: {}", .path.display(), plain(.cause))]
    Read {
        /// The file.
        path: PathBuf,
        /// The system's reason.
        cause: io::Error,
    },
    /// The system refused to write it. Any earlier file is as it was.
    #[error("cannot write {}: {}", .path.display(), plain(.cause))]
    Write {
        /// The file.
        path: PathBuf,
        /// The system's reason.
        cause: io::Error,
    },
    /// It is larger than [`crate::LARGEST_INPUT`].
    #[error("{} is larger than {} MiB, the most that is read", .0.display(), crate::LARGEST_INPUT / (1024 * 1024))]
    TooLarge(PathBuf),
    /// Text was wanted, and it holds something else.
    #[error("{} is a binary file, not text", .0.display())]
    NotText(PathBuf),
}

/// The system's words, without the error number or the name of a temporary file.
fn plain(cause: &io::Error) -> String {
    let text = cause.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}
