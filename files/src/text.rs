//! Bytes to text, and back.

use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::FileError;

/// The last three come from word processors.
const LINE_ENDS: [&str; 5] = ["\r\n", "\r", "\x0b", "\u{2028}", "\u{2029}"];

/// How some kinds of binary file begin.
const SIGNATURES: &[(&[u8], &str)] = &[
    (b"\x89PNG", "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"GIF87a", "a GIF picture"),
    (b"GIF89a", "a GIF picture"),
    (b"II*\0", "a TIFF picture"),
    (b"MM\0*", "a TIFF picture"),
    (b"%PDF-", "a PDF document"),
    (b"\xd0\xcf\x11\xe0", "a Word or other Office document"),
    (b"PK\x03\x04", "a zip archive"),
    (b"\x1f\x8b", "a gzip archive"),
    (b"glTF\x02\0", "a glTF model"),
    (b"\x7fELF", "an ELF program or object file"),
    (b"LFCHAIN\0", "a DMA chain, which `lifeform dma` reads"),
    (b"\xff\xfe\0\0", "UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32; save it as UTF-8"),
];

/// Decodes text, with no byte-order mark and with every line ending as `\n`. Errors call it `name`.
pub fn decode_text(name: &Path, bytes: &[u8]) -> Result<String, FileError> {
    let binary = |kind| FileError::NotText { path: name.into(), kind };
    if let Some(kind) = binary_kind(bytes) {
        return Err(binary(Some(kind)));
    }
    let (encoding, mark) = encoding_of(bytes);
    let (text, _) = encoding.decode_without_bom_handling(&bytes[mark..]);
    // Old DOS editors end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    if text.bytes().any(|byte| byte.is_ascii_control() && !(b'\t'..=b'\r').contains(&byte)) {
        return Err(binary(None));
    }
    let unify = |text: String, end| if text.contains(end) { text.replace(end, "\n") } else { text };
    Ok(LINE_ENDS.into_iter().fold(text.to_owned(), unify))
}

/// `text` with the encoding, byte-order mark and line ends of `original`, which it is to replace. So
/// bytes of a code page that was guessed wrongly come back as they were. It is `None` if anything
/// would be lost.
#[doc(hidden)]
pub fn encode_like(original: &[u8], text: &str) -> Option<Vec<u8>> {
    let (encoding, mark) = encoding_of(original);
    let (mark, body) = original.split_at(mark);
    let before = encoding.decode_without_bom_handling_and_without_replacement(body)?;
    let first_end = before.find(['\r', '\n']).map_or("", |offset| &before[offset..]);
    let line_end = ["\r\n", "\r"].into_iter().find(|end| first_end.starts_with(end)).unwrap_or("\n");
    let text = text.replace('\n', line_end);
    let body: Vec<u8> = if encoding == UTF_16LE {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    } else if encoding == UTF_16BE {
        text.encode_utf16().flat_map(u16::to_be_bytes).collect()
    } else {
        let (bytes, _, has_losses) = encoding.encode(&text);
        (!has_losses).then(|| bytes.into_owned())?
    };
    Some([mark, &body].concat())
}

fn binary_kind(bytes: &[u8]) -> Option<&'static str> {
    let (signature, kind) = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature))?;
    let holds = |name: &[u8]| bytes.windows(name.len()).any(|window| window == name);
    Some(match signature.starts_with(b"PK") {
        true if holds(b"word/document") => "a Word document",
        true if holds(b"opendocument.") => "an OpenDocument file",
        _ => kind,
    })
}

/// The encoding, and the length of the byte-order mark.
fn encoding_of(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| (guess_encoding(bytes), 0))
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // Our inputs are mostly ASCII, which UTF-16 pads with a zero byte.
    let padded = |side: usize| {
        let units = bytes.as_chunks::<2>().0.iter();
        bytes.contains(&0) && units.filter(|it| it[side] == 0 && it[1 - side] != 0).count() > bytes.len() / 4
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
    fn every_usual_way_of_saving_gives_the_same_text_and_is_written_again() {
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
            assert_eq!(encode_like(&file, text), Some(file));
        }
    }

    #[test]
    fn text_is_not_written_again_with_a_loss() {
        assert_eq!(encode_like(b"\xef\xbb\xbf# \xe9", "# \u{fffd}"), None);
        assert_eq!(encode_like(b"# \xe9", "# 角"), None);
    }

    #[test]
    fn a_binary_file_is_named_as_one() {
        let message = |bytes| decode_text(Path::new("a"), bytes).unwrap_err().to_string();
        assert_eq!(message(b"\x02\x01\x01\0\0\0"), "a is a binary file, not text");
        assert_eq!(message(b"%PDF-1.4\n"), "a is a binary file, not text: it is a PDF document");
    }
}
