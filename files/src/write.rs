//! Writing a file so that it appears whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::FileError;

/// Writes a file beside its place, then moves it there. A link is followed, and a replaced file
/// keeps its permissions. A device or a pipe is written to directly.
pub fn write_whole(path: &Path, contents: &[u8]) -> Result<(), FileError> {
    replace(path, contents).map_err(|cause| FileError::Write { path: path.into(), cause })
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return fs::write(path, contents);
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    // Creating the file ourselves gives it the usual permissions, not a temporary file's.
    let mut file = tempfile::Builder::new()
        .prefix(".lifeform-")
        .make_in(path.parent().unwrap_or(&path), |path| fs::File::create_new(path))?;
    file.write_all(contents)?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(&path)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn replacing_leaves_only_the_new_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a b é.png");
        write_whole(&path, b"old").unwrap();
        write_whole(&path, b"new").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_failure_names_the_file_that_was_asked_for() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("missing").join("out.png");
        let message = write_whole(&path, b"").unwrap_err().to_string();
        assert!(message.starts_with(&format!("cannot write {}: ", path.display())), "{message}");
        assert!(!message.contains(".lifeform-"), "{message}");
    }
}
