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
mod inputs;
mod kind;
mod pasted;
mod read;
mod text;
mod unfinished;
mod write;

pub use error::FileError;
pub use read::{read_bytes, read_text};
pub use text::decode_text;
pub use write::write_whole;
#[doc(hidden)]
pub use {
    inputs::{Inputs, IsInput},
    kind::{Kind, WrongKind},
    pasted::as_typed,
    read::{LARGEST_INPUT, LARGEST_TEXT, read_bytes_within, read_stream_within},
    text::encode_like,
    unfinished::{ScratchFolder, abandon_unfinished, is_unfinished},
    write::{Filler, NewFile, check_writable},
};
