//! The note in each frame's PNG that says which frame of which film it is.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

use crate::Film;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp {
    pub(crate) number: u32,
    pub(crate) frames: u32,
    /// Of everything that the pictures depend on.
    pub(crate) digest: u64,
}

/// The start of a text chunk: its type and its keyword.
const KEY: &[u8] = b"tEXtLifeform frame\0";
/// The signature and the IHDR chunk, after which the stamp comes.
const HEADER_BYTES: usize = 33;
/// A chunk's length, its type and its checksum each take this many.
const FIELD_BYTES: usize = 4;
const LONGEST_STAMP: u64 = 96;
/// The IEND chunk, from its type on.
const ENDING: [u8; 8] = *b"IEND\xae\x42\x60\x82";

impl Stamp {
    /// Puts it into an encoded PNG.
    pub(crate) fn apply(self, png: &mut Vec<u8>) {
        let Self { number, frames, digest } = self;
        let chunk = [KEY, format!("{number} {frames} {digest:016x}").as_bytes()].concat();
        let (length, checksum) = ((chunk.len() - FIELD_BYTES) as u32, crc32fast::hash(&chunk));
        png.splice(
            HEADER_BYTES..HEADER_BYTES,
            [&length.to_be_bytes(), &chunk[..], &checksum.to_be_bytes()].concat(),
        );
    }

    /// `None` unless the file is a stamped PNG that has not been cut short.
    pub(crate) fn read(path: &Path) -> Option<Self> {
        // Opening a pipe would wait for ever.
        let mut file = path.is_file().then(|| File::open(path))?.ok()?;
        let (mut start, mut ending) = (Vec::new(), [0; ENDING.len()]);
        (&mut file).take(HEADER_BYTES as u64 + LONGEST_STAMP).read_to_end(&mut start).ok()?;
        file.seek(SeekFrom::End(-(ENDING.len() as i64))).and_then(|_| file.read_exact(&mut ending)).ok()?;
        let (length, rest) = start.get(HEADER_BYTES..)?.split_first_chunk()?;
        let chunk = rest.get(..(u32::from_be_bytes(*length) as usize).checked_add(FIELD_BYTES)?)?;
        let mut fields = str::from_utf8(chunk.strip_prefix(KEY)?).ok()?.split(' ');
        let (number, frames) = (fields.next()?.parse().ok()?, fields.next()?.parse().ok()?);
        let digest = u64::from_str_radix(fields.next()?, 16).ok()?;
        (ending == ENDING && number < frames && frames <= Film::MOST_FRAMES).then_some(Self {
            number,
            frames,
            digest,
        })
    }
}

/// FNV-1a, which unlike the standard library's hash is the same in every build.
pub(crate) fn digest<'a>(texts: impl IntoIterator<Item = &'a str>) -> u64 {
    // No text holds this byte, so it keeps them apart.
    let bytes = texts.into_iter().flat_map(|text| text.bytes().chain([u8::MAX]));
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
}
