//! What the command reads and writes.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use same_file::Handle;

const STANDARD_INPUT: &str = "<stdin>";

pub(super) struct Text {
    pub(super) name: String,
    pub(super) text: String,
}

impl Text {
    /// A name for C and the assembler: the file's, or for standard input a hash of the text.
    pub(super) fn identifier(&self) -> String {
        if self.name == STANDARD_INPUT {
            return format!("vcl_{:08x}", crc32fast::hash(self.text.as_bytes()));
        }
        let stem = Path::new(&self.name).file_stem().unwrap_or_default().to_string_lossy();
        let word = stem.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        if word.starts_with(|first: char| !first.is_ascii_digit()) { word } else { format!("_{word}") }
    }
}

/// Reads files, and remembers them so that none is overwritten.
pub(super) struct Inputs<'a> {
    include_folders: &'a [PathBuf],
    paths: Vec<PathBuf>,
    has_standard_input: bool,
}

impl<'a> Inputs<'a> {
    pub(super) fn new(include_folders: &'a [PathBuf]) -> Self {
        Self { include_folders, paths: Vec::new(), has_standard_input: false }
    }

    /// No path, or `-`, is standard input.
    pub(super) fn read(&mut self, path: Option<&Path>) -> Result<Text> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            self.has_standard_input = true;
            let name = Path::new(STANDARD_INPUT);
            let bytes = lifeform_files::read_stream(name, io::stdin().lock())?;
            return Ok(Text {
                name: STANDARD_INPUT.into(),
                text: lifeform_files::decode_text(name, &bytes)?,
            });
        };
        self.paths.push(path.into());
        Ok(Text { name: path.to_string_lossy().into(), text: lifeform_files::read_text(path)? })
    }

    /// Looks beside the file `from`, then in the `-I` folders, then in the current folder.
    pub(super) fn include(&mut self, from: &str, wanted: &str) -> Result<(String, String), String> {
        // A name that is not Unicode has lost something, so its path is looked up.
        let known = self.paths.iter().find(|path| path.to_string_lossy() == from);
        let beside = known.map_or(Path::new(from), PathBuf::as_path).parent().unwrap_or(Path::new(""));
        let folders = || {
            let given = self.include_folders.iter().map(PathBuf::as_path);
            [beside].into_iter().chain(given).chain([Path::new("")])
        };
        // Sources written on Windows may separate folders with backslashes.
        let spellings = [wanted.to_owned(), wanted.replace('\\', "/")];
        let mut paths = folders().flat_map(|folder| spellings.iter().map(|name| folder.join(name)));
        let Some(found) = paths.find(|path| path.is_file()) else {
            let shown = |folder: &Path| {
                if folder == Path::new("") { ".".into() } else { folder.display().to_string() }
            };
            let mut names: Vec<_> = folders().map(shown).collect();
            names.dedup();
            return Err(format!(
                "cannot find the file `{wanted}`; looked in {}; add a folder with -I",
                names.join(", ")
            ));
        };
        drop(paths);
        let text = lifeform_files::read_text(&found).map_err(|error| error.to_string())?;
        // `#pragma once` goes by name, so a file keeps the first name that it was found under.
        let earlier = self.paths.iter().find(|path| is_same_place(path, &found)).cloned();
        let name = earlier.as_ref().unwrap_or(&found).to_string_lossy().into_owned();
        self.paths.extend(earlier.is_none().then_some(found));
        Ok((name, text))
    }

    pub(super) fn check_spared<'p>(&self, outputs: impl IntoIterator<Item = &'p Path>) -> Result<()> {
        // Devices and pipes lose nothing by being written to.
        for output in outputs.into_iter().filter(|path| path.is_file()) {
            let is_standard_input =
                || Handle::stdin().is_ok_and(|it| Handle::from_path(output).is_ok_and(|out| it == out));
            let is_input = self.paths.iter().any(|input| is_same_place(input, output))
                || (self.has_standard_input && is_standard_input());
            ensure!(!is_input, "{} is an input; choose another place for the result", output.display());
        }
        Ok(())
    }
}

/// Whether the paths name one file, which need not exist yet.
pub(super) fn is_same_place(a: &Path, b: &Path) -> bool {
    if a.exists() || b.exists() {
        // Opening a named pipe to compare it could wait for ever.
        return a.is_file() && b.is_file() && same_file::is_same_file(a, b).unwrap_or(false);
    }
    std::path::absolute(a).ok() == std::path::absolute(b).ok()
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
