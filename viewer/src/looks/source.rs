//! Where a method comes from, and reading it.

use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lifeform_files::FileError;
use lifeform_methods::Method;

pub(crate) const EXTENSION: &str = "wgsl";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Source {
    BuiltIn(&'static str),
    File(PathBuf),
}

/// What came of reading a source.
pub(crate) struct Reading {
    pub(super) method: Result<Arc<Method>, String>,
    /// The method's file and its texture, as they were when they were read.
    pub(super) files: Vec<Sighting>,
}

/// What a file held at one moment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Sighting {
    path: PathBuf,
    /// There is none for a file that could not be read.
    hash: Option<u64>,
}

pub(crate) fn is_method_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION))
}

impl Source {
    pub(crate) fn label(&self) -> String {
        match self {
            Self::BuiltIn(name) => (*name).into(),
            Self::File(path) => path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        }
    }

    pub(super) fn read(&self) -> Reading {
        let mut files = Vec::new();
        let method = match self {
            Self::BuiltIn(name) => Method::built_in(name).ok_or(format!("`{name}` is not a built-in method")),
            Self::File(path) => parse_file(path, &mut files).map(Arc::new),
        };
        Reading { method, files }
    }
}

impl Sighting {
    fn of(path: &Path, contents: &Result<Vec<u8>, FileError>) -> Self {
        let hash = contents.as_ref().ok().map(|bytes| {
            let mut hasher = DefaultHasher::new();
            hasher.write(bytes);
            hasher.finish()
        });
        Self { path: path.into(), hash }
    }

    /// The same file as it is now. A pipe is not read again, since that might wait for ever.
    pub(super) fn again(&self) -> Self {
        match self.path.metadata() {
            Ok(metadata) if !metadata.is_file() => self.clone(),
            _ => Self::of(&self.path, &lifeform_files::read_bytes(&self.path)),
        }
    }
}

fn parse_file(path: &Path, files: &mut Vec<Sighting>) -> Result<Method, String> {
    let mut read = |path: &Path| {
        let contents = lifeform_files::read_bytes(path);
        files.push(Sighting::of(path, &contents));
        contents.map_err(|error| error.to_string())
    };
    let text = lifeform_files::decode_text(path, &read(path)?).map_err(|error| error.to_string())?;
    let folder = path.parent().unwrap_or(Path::new(""));
    Method::parse(&path.to_string_lossy(), &text, |texture| read(&folder.join(texture)))
        .map_err(|error| error.to_string())
}
