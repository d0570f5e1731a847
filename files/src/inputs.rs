//! What one run of a PS2 tool reads: its sources and their includes, which it must not then overwrite.

use std::io;
use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::{FileError, LARGEST_INPUT, LARGEST_TEXT, decode_text, read_bytes_within, read_stream_within};

/// Reads files, and remembers them. The path `-` is standard input.
#[derive(Default)]
pub struct Inputs {
    include_folders: Vec<PathBuf>,
    paths: Vec<PathBuf>,
    has_standard_input: bool,
}

/// An output would replace an input.
#[derive(Debug, thiserror::Error)]
#[error("{} is an input; choose another place for the result", .0.display())]
pub struct IsInput(PathBuf);

impl Inputs {
    /// What messages call standard input.
    pub const STANDARD_INPUT: &str = "<stdin>";

    /// Includes are sought in these folders too.
    pub fn new(include_folders: &[PathBuf]) -> Self {
        Self { include_folders: include_folders.into(), ..Self::default() }
    }

    /// What messages call an input.
    pub fn name(path: &Path) -> &Path {
        if path == Path::new("-") { Path::new(Self::STANDARD_INPUT) } else { path }
    }

    /// Reads a binary file.
    pub fn bytes(&mut self, path: &Path) -> Result<Vec<u8>, FileError> {
        self.read(path, LARGEST_INPUT)
    }

    /// Reads a text file.
    pub fn text(&mut self, path: &Path) -> Result<String, FileError> {
        decode_text(Self::name(path), &self.undecoded_text(path)?)
    }

    /// Reads a file that should be text, for a caller that looks at its bytes first.
    pub fn undecoded_text(&mut self, path: &Path) -> Result<Vec<u8>, FileError> {
        self.read(path, LARGEST_TEXT)
    }

    /// The name and text of an included file. It is sought beside the file `from`, then in the include
    /// folders, then in the current folder.
    pub fn include(&mut self, from: &str, wanted: &str) -> Result<(String, String), String> {
        let found = self.find(from, wanted)?;
        let text = crate::read_text(&found).map_err(|error| error.to_string())?;
        // `#pragma once` goes by name, so a file keeps the first name that it was found under.
        let earlier = self.paths.iter().find(|&path| *path == found);
        let earlier =
            earlier.or_else(|| self.paths.iter().find(|path| Self::is_same_place(path, &found))).cloned();
        let name = earlier.as_ref().unwrap_or(&found).to_string_lossy().into_owned();
        self.paths.extend(earlier.is_none().then_some(found));
        Ok((name, text))
    }

    /// Refuses an output that is one of the files read so far.
    pub fn check_spared(&self, output: &Path) -> Result<(), IsInput> {
        let is_standard_input =
            || Handle::stdin().is_ok_and(|it| Handle::from_path(output).is_ok_and(|out| it == out));
        // Devices and pipes lose nothing by being written to.
        let is_input = output.is_file()
            && (self.paths.iter().any(|input| Self::is_same_place(input, output))
                || (self.has_standard_input && is_standard_input()));
        if is_input { Err(IsInput(output.into())) } else { Ok(()) }
    }

    /// Whether the paths name one file, which need not exist yet.
    pub fn is_same_place(a: &Path, b: &Path) -> bool {
        if a.exists() || b.exists() {
            // Opening a named pipe to compare it could wait for ever.
            return a.is_file() && b.is_file() && same_file::is_same_file(a, b).unwrap_or(false);
        }
        std::path::absolute(a).ok() == std::path::absolute(b).ok()
    }

    fn read(&mut self, path: &Path, limit: u64) -> Result<Vec<u8>, FileError> {
        if path == Path::new("-") {
            self.has_standard_input = true;
            return read_stream_within(Self::name(path), io::stdin().lock(), |_| limit);
        }
        self.paths.push(path.into());
        read_bytes_within(path, |_| limit)
    }

    fn find(&self, from: &str, wanted: &str) -> Result<PathBuf, String> {
        // A name that is not Unicode has lost something, so its path is looked up.
        let known = self.paths.iter().find(|path| path.to_string_lossy() == from);
        let beside = known.map_or(Path::new(from), PathBuf::as_path).parent().unwrap_or(Path::new(""));
        let given = self.include_folders.iter().map(PathBuf::as_path);
        let folders = [beside].into_iter().chain(given).chain([Path::new("")]);
        // Sources written on Windows may separate folders with backslashes.
        let spellings = [wanted.to_owned(), wanted.replace('\\', "/")];
        let mut paths = folders.clone().flat_map(|folder| spellings.iter().map(|name| folder.join(name)));
        paths.find(|path| path.is_file()).ok_or_else(|| {
            let shown = |folder: &Path| {
                if folder == Path::new("") { ".".into() } else { folder.display().to_string() }
            };
            let mut names: Vec<_> = folders.map(shown).collect();
            names.dedup();
            format!(
                "cannot find the file `{wanted}`; looked in {}; `vcl` and `vu asm` take more with -I",
                names.join(", ")
            )
        })
    }
}
