//! Writing a file so that it appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, ExitStatus};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::FileError;
use crate::unfinished::{Unfinished, locked};

/// Writes a file as [`NewFile`] does.
pub fn write_whole(path: &Path, contents: &[u8]) -> Result<(), FileError> {
    let mut file = NewFile::create(path)?;
    file.write_all(contents).map_err(|cause| file.error(cause))?;
    file.finish()
}

/// Finds out before long work whether its file could be started, and changes nothing.
pub fn check_writable(path: &Path) -> Result<(), FileError> {
    // Opening a pipe and closing it would end its reader's input.
    let is_stream = fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir());
    if is_stream { Ok(()) } else { NewFile::create(path).map(drop) }
}

/// A buffered file that is written beside its place, and moved there by [`NewFile::finish`]. If it is
/// dropped first, it leaves nothing.
///
/// A link is followed, a replaced file keeps its permissions, and a read-only one is not replaced. A device
/// or a pipe is written to directly.
///
/// Until it is finished it is called `.lifeform-XXXXXX.part`. If its process is killed, a later one that
/// writes in that folder removes it, once it is ten minutes old.
pub struct NewFile {
    out: BufWriter<File>,
    asked: PathBuf,
    /// Where it is, and where it belongs.
    pending: Option<(Unfinished, PathBuf)>,
}

/// Another program that is filling a [`NewFile`].
#[doc(hidden)]
pub struct Filler(Arc<Mutex<Child>>);

impl NewFile {
    /// Starts the file.
    pub fn create(path: &Path) -> Result<Self, FileError> {
        Self::open(path).map_err(|cause| FileError::Write { path: path.into(), cause })
    }

    /// Starts another program, which `command` makes from the path that it is to write. It is stopped if
    /// the file is dropped or abandoned.
    #[doc(hidden)]
    pub fn fill_by(&self, command: impl FnOnce(&Path) -> Command) -> io::Result<Filler> {
        let Some((unfinished, _)) = &self.pending else {
            return Ok(Filler(Arc::new(command(&self.asked).spawn()?.into())));
        };
        // On some systems our lock would keep it out.
        self.out.get_ref().unlock().ok();
        unfinished.start_filler(&mut command(unfinished.path())).map(Filler)
    }

    /// Names the file in an error that came from writing to it.
    pub fn error(&self, cause: io::Error) -> FileError {
        FileError::Write { path: self.asked.clone(), cause }
    }

    /// Puts it in its place.
    pub fn finish(self) -> Result<(), FileError> {
        Self::finish_together(vec![self])
    }

    /// Puts files that belong together in their places, in order. None is moved until the disk has taken all.
    pub fn finish_together(mut files: Vec<Self>) -> Result<(), FileError> {
        for file in &mut files {
            file.settle().map_err(|cause| file.error(cause))?;
        }
        Unfinished::uninterrupted(|| {
            files.iter().try_for_each(|file| match &file.pending {
                Some((unfinished, place)) => {
                    fs::rename(unfinished.path(), place).map_err(|cause| file.error(cause))
                }
                None => Ok(()),
            })
        })
    }

    fn open(path: &Path) -> io::Result<Self> {
        let (file, pending) = match fs::metadata(path) {
            Ok(existing) if !existing.is_file() => (File::create(path)?, None),
            Ok(existing) if existing.permissions().readonly() => {
                return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
            }
            Err(cause) if cause.kind() != ErrorKind::NotFound => return Err(cause),
            _ if path.to_string_lossy().ends_with(std::path::is_separator) => {
                return Err(io::Error::new(ErrorKind::IsADirectory, "that is the name of a folder"));
            }
            _ => {
                let place = place_of(path)?;
                let (unfinished, file) = Unfinished::file_in(place.parent().unwrap_or(&place))?;
                (file, Some((unfinished, place)))
            }
        };
        Ok(Self { out: BufWriter::with_capacity(1 << 16, file), asked: path.into(), pending })
    }

    fn settle(&mut self) -> io::Result<()> {
        self.out.flush()?;
        let Some((_, place)) = &self.pending else { return Ok(()) };
        if let Ok(existing) = fs::metadata(place) {
            self.out.get_ref().set_permissions(existing.permissions())?;
        }
        self.out.get_ref().sync_all()
    }
}

/// Where a path leads, even by a link to a file that is not there yet.
fn place_of(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 64;
    let mut place = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&place) else { break };
        place.pop();
        place.push(target);
    }
    Ok(place)
}

impl Filler {
    /// Its standard input, if that is piped and has not been taken.
    pub fn take_input(&self) -> Option<ChildStdin> {
        locked(&self.0).stdin.take()
    }

    /// Waits for it to end.
    pub fn wait(&self) -> io::Result<ExitStatus> {
        // Waiting with the lock held would keep a signal from stopping it.
        loop {
            if let Some(status) = locked(&self.0).try_wait()? {
                return Ok(status);
            }
            std::thread::sleep(Duration::from_millis(5));
        }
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

    #[cfg(unix)]
    #[test]
    fn a_link_is_followed_whether_or_not_its_file_is_there() {
        let folder = tempfile::tempdir().unwrap();
        let link = folder.path().join("link.png");
        std::os::unix::fs::symlink("real.png", &link).unwrap();
        for contents in [b"old", b"new"] {
            write_whole(&link, contents).unwrap();
            assert!(link.is_symlink() && fs::read(folder.path().join("real.png")).unwrap() == contents);
        }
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
