//! Reads a stream of VIF words.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use lifeform_files::{Inputs, Kind};
use lifeform_ps2::{Chain, MAIN_MEMORY_BYTES};

use crate::output::say;

const QWORD_WORDS: usize = 4;

pub(super) fn open(inputs: &mut Inputs, path: &Path, split: Option<usize>) -> Result<Chain> {
    let (bytes, name) = (inputs.bytes(path)?, Inputs::name(path).display());
    Kind::check_is_raw(Inputs::name(path), &bytes)?;
    ensure!(bytes.len() <= MAIN_MEMORY_BYTES, "{name} is larger than the console's 32 MB of main memory");
    let (words, rest) = bytes.as_chunks();
    ensure!(rest.is_empty(), "{name} is {} bytes long, which is not a whole number of words", bytes.len());
    let mut words: Vec<u32> = words.iter().copied().map(u32::from_le_bytes).collect();
    let (length, split) = (words.len(), split.unwrap_or(0));
    ensure!(
        split <= length && split.is_multiple_of(QWORD_WORDS),
        "--split must be a multiple of 4, and no more than the {length} words of {name}"
    );
    if !length.is_multiple_of(QWORD_WORDS) {
        say(format_args!("note: DMA sends whole quadwords, so {name} is padded with zeros"));
        words.resize(length.next_multiple_of(QWORD_WORDS), 0);
    }
    let parts: [_; 2] = words.as_chunks().0.split_at(split / QWORD_WORDS).into();
    Chain::of_stream(&parts).with_context(|| format!("cannot send {name}"))
}
