//! The one way in for text files, and the one way out for any file.
//!
//! Text is accepted as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, or
//! Windows-1252. A written file appears whole or not at all.
//!
//! ```
//! let folder = tempfile::tempdir()?;
//! let path = folder.path().join("tusk.form");
//! lifeform_files::write_whole(&path, b"\xef\xbb\xbftusk := horn;\r\n")?;
//! assert_eq!(lifeform_files::read_text(&path)?, "tusk := horn;\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod read;
mod write;

pub use error::FileError;
pub use read::{LARGEST_INPUT, decode_text, read_bytes, read_stream, read_text};
pub use write::{NewFile, write_whole};
