//! Reading files and streams, up to a limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::{FileError, decode_text};

/// The most bytes that are read from one input, so that an endless one is an error.
pub const LARGEST_INPUT: u64 = 512 * 1024 * 1024;

/// The most bytes that [`read_text`] reads.
pub const LARGEST_TEXT: u64 = 32 * 1024 * 1024;

/// Enough of a file to tell its kind by.
const OPENING_BYTES: u64 = 16;

/// Reads a text file and decodes it with [`decode_text`].
pub fn read_text(path: &Path) -> Result<String, FileError> {
    decode_text(path, &read_bytes_within(path, |_| LARGEST_TEXT)?)
}

/// Reads a whole file.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, FileError> {
    read_bytes_within(path, |_| LARGEST_INPUT)
}

/// As [`read_bytes`]. `limit` is shown the first few bytes, and says how many there may be in all.
#[doc(hidden)]
pub fn read_bytes_within(path: &Path, limit: impl FnOnce(&[u8]) -> u64) -> Result<Vec<u8>, FileError> {
    let failed = |cause| FileError::Read { path: path.into(), cause };
    if path.is_dir() {
        return Err(failed(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder, not a file")));
    }
    let file = File::open(path).map_err(failed)?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    read(path, file, length, limit)
}

/// Reads a stream to its end, with the limit of [`read_bytes_within`]. Errors call it `name`.
#[doc(hidden)]
pub fn read_stream_within(
    name: &Path,
    stream: impl Read,
    limit: impl FnOnce(&[u8]) -> u64,
) -> Result<Vec<u8>, FileError> {
    read(name, stream, 0, limit)
}

fn read(
    name: &Path,
    mut stream: impl Read,
    stated_length: u64,
    limit: impl FnOnce(&[u8]) -> u64,
) -> Result<Vec<u8>, FileError> {
    let failed = |cause| FileError::Read { path: name.into(), cause };
    let mut bytes = Vec::new();
    let opening = stream.by_ref().take(OPENING_BYTES).read_to_end(&mut bytes).map_err(failed)? as u64;
    let limit = limit(&bytes);
    // A terminal would wait for a second end.
    if opening == OPENING_BYTES && stated_length <= limit {
        bytes.try_reserve_exact(stated_length as usize).map_err(|cause| failed(cause.into()))?;
        stream.take(limit.saturating_sub(opening) + 1).read_to_end(&mut bytes).map_err(failed)?;
    }
    if stated_length.max(bytes.len() as u64) > limit {
        return Err(FileError::TooLarge { path: name.into(), limit });
    }
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_is_read_up_to_the_limit_for_its_kind() {
        let limit = |opening: &[u8]| if opening.starts_with(b"AA") { 1 << 20 } else { 100 };
        let read = |byte, length| read_stream_within(Path::new("a"), io::repeat(byte).take(length), limit);
        assert_eq!(read(b'B', 100).unwrap(), [b'B'; 100]);
        assert!(read(b'B', 101).is_err() && read(b'A', 101).is_ok());
        let endless = read(b'A', u64::MAX).unwrap_err();
        assert_eq!(endless.to_string(), "a is larger than 1 MiB, the most that is read");
    }
}
