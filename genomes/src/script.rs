//! A script's text, with where it came from.

use std::cell::RefCell;
use std::io::Read;
use std::path::{Path, PathBuf};

use lifeform_files::{FileError, LARGEST_INPUT, LARGEST_TEXT};
use lifeform_formbuild::{Diagnostics, Genome};
use lifeform_picture::PngError;

use crate::include::Includes;

/// A Form Build script that has been read but not parsed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Script {
    /// What messages call it.
    pub name: String,
    /// Its text.
    pub text: String,
    /// Named numbers to give other values when it is parsed.
    pub settings: Vec<(String, f64)>,
    /// Folders that it may read besides its own, with all below them. A script with no file follows
    /// its paths from the current folder. They never apply to a genome in a picture.
    pub allowed_folders: Vec<PathBuf>,
    path: Option<PathBuf>,
    is_in_picture: bool,
}

/// Why a file gave no script.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OpenError {
    /// It could not be read, or is not text.
    #[error(transparent)]
    File(#[from] FileError),
    /// It is a PNG that is damaged, or from a newer version.
    #[error("cannot open {}: {cause}", .path.display())]
    #[non_exhaustive]
    Picture {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        cause: PngError,
    },
    /// It is a PNG, but only a picture.
    #[error("{} is a PNG with no genome in it; only Lifeform's pictures of one form have one, and some programs strip it", .0.display())]
    NoGenome(PathBuf),
}

impl Script {
    /// A script with no file behind it. It may include only the built-in libraries.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            settings: Vec::new(),
            allowed_folders: Vec::new(),
            path: None,
            is_in_picture: false,
        }
    }

    /// Reads a `.form` file, or a PNG that carries a genome.
    pub fn open(path: &Path) -> Result<Self, OpenError> {
        let bytes = lifeform_files::read_bytes_within(path, most_bytes)?;
        Ok(Self { path: Some(path.into()), ..Self::from_bytes(path, &bytes)? })
    }

    /// Reads its file again, and keeps its settings and allowed folders. With no file it is unchanged.
    pub fn reopen(&self) -> Result<Self, OpenError> {
        let Some(path) = self.path() else { return Ok(self.clone()) };
        let Self { text, is_in_picture, .. } = Self::open(path)?;
        Ok(Self { text, is_in_picture, ..self.clone() })
    }

    /// As [`open`](Self::open), for a stream. Messages call it `name`.
    pub fn read(name: &Path, stream: impl Read) -> Result<Self, OpenError> {
        Self::from_bytes(name, &lifeform_files::read_stream_within(name, stream, most_bytes)?)
    }

    /// As [`open`](Self::open), for contents that came from elsewhere. Messages call them `name`.
    pub fn from_bytes(name: &Path, bytes: &[u8]) -> Result<Self, OpenError> {
        let is_in_picture = lifeform_picture::is_png(bytes);
        let text = if is_in_picture {
            let genome = lifeform_picture::genome_in_png(bytes);
            genome
                .map_err(|cause| OpenError::Picture { path: name.into(), cause })?
                .ok_or(OpenError::NoGenome(name.into()))?
        } else {
            lifeform_files::decode_text(name, bytes)?
        };
        Ok(Self { is_in_picture, ..Self::new(name.display().to_string(), text) })
    }

    /// The file that it was read from.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Whether it was found inside a PNG.
    pub fn is_in_picture(&self) -> bool {
        self.is_in_picture
    }

    /// Parses it, with its includes, its meshes and [`settings`](Self::settings).
    ///
    /// Genomes get passed around, so a script may read only files in or below its own folder and its
    /// [`allowed_folders`](Self::allowed_folders), and one from a picture may read none.
    pub fn parse(&self) -> Result<Genome, Diagnostics> {
        let genome = self.parse_through(&RefCell::new(Includes::new(self)))?;
        self.settings.iter().try_fold(genome, |genome, (name, value)| genome.with_number(name, *value))
    }

    /// Its own file, and then each that parsing it reads: includes, meshes and glTF buffers.
    ///
    /// It parses the script to find them, and gives them even if that fails. A file that is named
    /// but missing is listed too, so that an editor can wait for it.
    pub fn files_read(&self) -> Vec<PathBuf> {
        let includes = RefCell::new(Includes::new(self));
        self.parse_through(&includes).ok();
        self.path.iter().cloned().chain(includes.into_inner().sought).collect()
    }

    fn parse_through(&self, includes: &RefCell<Includes>) -> Result<Genome, Diagnostics> {
        lifeform_formbuild::parse_with_meshes(
            &self.name,
            &self.text,
            &mut |from, path| includes.borrow_mut().load(from, path),
            &mut |from, path| includes.borrow_mut().load_mesh(from, path),
        )
    }
}

fn most_bytes(opening: &[u8]) -> u64 {
    if lifeform_picture::is_png(opening) { LARGEST_INPUT } else { LARGEST_TEXT }
}
