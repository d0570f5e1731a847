//! What the command reads and writes.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};
use lifeform_files::Inputs;

pub(super) struct Text {
    pub(super) name: String,
    pub(super) text: String,
}

impl Text {
    pub(super) fn read(inputs: &mut Inputs, path: &Path) -> Result<Self> {
        Ok(Self { name: Inputs::name(path).to_string_lossy().into(), text: inputs.text(path)? })
    }

    /// A name for C and the assembler: the file's, or for standard input a hash of the text.
    pub(super) fn identifier(&self) -> String {
        if self.name == Inputs::STANDARD_INPUT {
            return format!("vcl_{:08x}", crc32fast::hash(self.text.as_bytes()));
        }
        let stem = Path::new(&self.name).file_stem().unwrap_or_default().to_string_lossy();
        let word = stem.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        if word.starts_with(|first: char| !first.is_ascii_digit()) { word } else { format!("_{word}") }
    }
}

/// No path is standard output, where a reader that stops early is not an error.
pub(super) fn write(path: Option<&Path>, text: &str) -> Result<()> {
    if let Some(path) = path {
        return Ok(lifeform_files::write_whole(path, text.as_bytes())?);
    }
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.context("cannot write to standard output"),
    }
}
