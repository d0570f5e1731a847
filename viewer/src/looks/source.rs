//! Where a method comes from, and reading it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lifeform_methods::Method;

use crate::watch::Sighting;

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

fn parse_file(path: &Path, files: &mut Vec<Sighting>) -> Result<Method, String> {
    let mut read = |path: &Path| {
        files.push(Sighting::of(path));
        lifeform_files::read_bytes(path).map_err(|error| error.to_string())
    };
    let text = lifeform_files::decode_text(path, &read(path)?).map_err(|error| error.to_string())?;
    Method::parse(&path.to_string_lossy(), &text, |texture| {
        read(&lifeform_methods::texture_path(path, texture)?)
    })
    .map_err(|error| error.to_string())
}
