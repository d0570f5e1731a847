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
    /// It has more bytes than are read from a file of its kind.
    #[error("{} is larger than {} MiB, the most that is read", .path.display(), .limit >> 20)]
    #[non_exhaustive]
    TooLarge {
        /// The file.
        path: PathBuf,
        /// The most bytes that it could have had.
        limit: u64,
    },
    /// Text was wanted, and it holds something else.
    #[error("{} is a binary file, not text{}", .path.display(), .kind.map(|kind| format!(": it is {kind}")).unwrap_or_default())]
    #[non_exhaustive]
    NotText {
        /// The file.
        path: PathBuf,
        /// What it is, such as `a JPEG picture`, if that is known.
        kind: Option<&'static str>,
    },
}

/// The system's words, without the error number or the name of a temporary file.
fn plain(cause: &io::Error) -> String {
    let text = cause.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}
