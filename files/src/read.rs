//! Reading, and decoding text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::FileError;

/// The most bytes that are read from one input, so that an endless one is an error.
pub const LARGEST_INPUT: u64 = 512 * 1024 * 1024;

/// Reads a text file and decodes it with [`decode_text`].
pub fn read_text(path: &Path) -> Result<String, FileError> {
    decode_text(path, &read_bytes(path)?)
}

/// Reads a whole file.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, FileError> {
    read_stream(path, File::open(path).map_err(|cause| FileError::Read { path: path.into(), cause })?)
}

/// Reads a stream to its end. Errors call it `name`.
pub fn read_stream(name: &Path, stream: impl Read) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    match stream.take(LARGEST_INPUT + 1).read_to_end(&mut bytes) {
        Err(cause) => Err(FileError::Read { path: name.into(), cause }),
        Ok(length) if length as u64 > LARGEST_INPUT => Err(FileError::TooLarge(name.into())),
        Ok(_) => Ok(bytes),
    }
}

/// Decodes text, with no byte-order mark and with every line ending as `\n`. Errors call it `name`.
pub fn decode_text(name: &Path, bytes: &[u8]) -> Result<String, FileError> {
    // A byte-order mark overrides the guess.
    let (text, _, _) = guess_encoding(bytes).decode(bytes);
    // Old DOS editors end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    if text.chars().any(|letter| letter.is_ascii_control() && !letter.is_whitespace()) {
        return Err(FileError::NotText(name.into()));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // Our inputs are mostly ASCII, which UTF-16 pads with a zero byte.
    let padded = |side: usize| {
        bytes.chunks_exact(2).filter(|unit| unit[side] == 0 && unit[1 - side] != 0).count() > bytes.len() / 4
    };
    if padded(1) {
        UTF_16LE
    } else if padded(0) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_usual_way_of_saving_gives_the_same_text() {
        let text = "tête := horn;\n# –\n";
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        let files: [Vec<u8>; 7] = [
            format!("\u{feff}{text}").into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
            b"t\xeate := horn;\n# \x96\n".into(),
        ];
        for file in files {
            assert_eq!(decode_text(Path::new("a"), &file).unwrap(), text, "{file:?}");
        }
    }

    #[test]
    fn a_binary_file_is_named_as_one() {
        let error = decode_text(Path::new("a.out"), b"\x7fELF\x02\x01\x01\0\0\0").unwrap_err();
        assert_eq!(error.to_string(), "a.out is a binary file, not text");
    }
}
