//! Writing a file so that it appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::FileError;

/// Writes a file as [`NewFile`] does.
pub fn write_whole(path: &Path, contents: &[u8]) -> Result<(), FileError> {
    let mut file = NewFile::create(path)?;
    file.write_all(contents).map_err(|cause| file.error(cause))?;
    file.finish()
}

/// A buffered file that is written beside its place, and moved there by [`NewFile::finish`]. If it is
/// dropped first, it leaves nothing.
///
/// A link is followed, and a replaced file keeps its permissions. A device or a pipe is written to directly.
pub struct NewFile {
    out: BufWriter<File>,
    asked: PathBuf,
    /// Where it is, and where it belongs.
    pending: Option<(TempPath, PathBuf)>,
}

impl NewFile {
    /// Starts the file.
    pub fn create(path: &Path) -> Result<Self, FileError> {
        Self::open(path).map_err(|cause| FileError::Write { path: path.into(), cause })
    }

    /// Where it is for now, so that another program can fill it.
    pub fn temporary_path(&self) -> &Path {
        self.pending.as_ref().map_or(&self.asked, |(temporary, _)| temporary)
    }

    /// Names the file in an error that came from writing to it.
    pub fn error(&self, cause: io::Error) -> FileError {
        FileError::Write { path: self.asked.clone(), cause }
    }

    /// Puts it in its place.
    pub fn finish(mut self) -> Result<(), FileError> {
        self.settle().map_err(|cause| self.error(cause))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let (file, pending) = if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
            (File::create(path)?, None)
        } else {
            let place = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
            // Creating the file ourselves gives it the usual permissions, not a temporary file's.
            let (file, temporary) = tempfile::Builder::new()
                .prefix(".lifeform-")
                .make_in(place.parent().unwrap_or(&place), |path| File::create_new(path))?
                .into_parts();
            (file, Some((temporary, place)))
        };
        Ok(Self { out: BufWriter::with_capacity(1 << 16, file), asked: path.into(), pending })
    }

    fn settle(&mut self) -> io::Result<()> {
        self.out.flush()?;
        let Some((temporary, place)) = self.pending.take() else { return Ok(()) };
        if let Ok(existing) = fs::metadata(&place) {
            self.out.get_ref().set_permissions(existing.permissions())?;
        }
        self.out.get_ref().sync_all()?;
        Ok(temporary.persist(place)?)
    }
}

impl Write for NewFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

impl Seek for NewFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.out.seek(to)
    }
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
    fn an_unfinished_file_leaves_the_old_one() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.png");
        write_whole(&path, b"old").unwrap();
        NewFile::create(&path).unwrap().write_all(&[0; 100_000]).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"old");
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
