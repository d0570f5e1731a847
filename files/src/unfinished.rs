//! The hidden files and folders in which results are made, and clearing them away after a signal or a kill.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

const PREFIX: &str = ".lifeform-";
const SUFFIX: &str = ".part";
/// A folder cannot be locked on every system, so this file in it is.
const FOLDER_LOCK: &str = "lock";
/// Locks do not reach across every shared disk, so what has been written to this lately is left alone.
const LEAST_AGE: Duration = Duration::from_secs(10 * 60);

/// What this process has begun. Whoever holds it can start or finish a file.
static REGISTER: Mutex<Register> = Mutex::new(Register { begun: BTreeMap::new(), swept: BTreeSet::new() });

struct Register {
    /// Each path, with any other program that is writing to it.
    begun: BTreeMap<PathBuf, Option<Arc<Mutex<Child>>>>,
    /// Folders that have been searched for leftovers. Once is enough for a film of many frames.
    swept: BTreeSet<PathBuf>,
}

/// A hidden file or folder, which is removed when this is dropped.
pub(crate) struct Unfinished(PathBuf);

/// A hidden folder to work in, which goes as an unfinished file does.
#[doc(hidden)]
pub struct ScratchFolder {
    _lock: File,
    folder: Unfinished,
}

/// Removes every file that this process has not finished, and stops the programs that are filling them.
///
/// It is for a process that is about to die of a signal: from then on, a thread that writes a file waits
/// for ever.
pub fn abandon_unfinished() {
    let mut register = locked(&REGISTER);
    for (path, filler) in std::mem::take(&mut register.begun) {
        remove(&path, filler);
    }
    std::mem::forget(register);
}

impl Unfinished {
    /// Creating the file ourselves gives it the usual permissions, not a temporary file's.
    pub(crate) fn file_in(folder: &Path) -> io::Result<(Self, File)> {
        Self::begin(folder, |path| File::create_new(path))
    }

    fn begin(folder: &Path, create: fn(&Path) -> io::Result<File>) -> io::Result<(Self, File)> {
        let mut register = locked(&REGISTER);
        if register.swept.insert(folder.into()) {
            sweep(folder);
        }
        let mut names = tempfile::Builder::new();
        let made = names.prefix(PREFIX).suffix(SUFFIX).disable_cleanup(true).make_in(folder, create)?;
        let (file, path) = made.into_parts();
        // The lock tells other processes that its owner is alive. Without one, its age still protects it.
        file.try_lock().ok();
        register.begun.insert(path.to_path_buf(), None);
        Ok((Self(path.to_path_buf()), file))
    }

    pub(crate) fn path(&self) -> &Path {
        &self.0
    }

    /// Starts a program that will be stopped before the file is removed, so that it cannot make it again.
    pub(crate) fn start_filler(&self, command: &mut Command) -> io::Result<Arc<Mutex<Child>>> {
        let mut register = locked(&REGISTER);
        let filler = Arc::new(Mutex::new(command.spawn()?));
        register.begun.insert(self.0.clone(), Some(Arc::clone(&filler)));
        Ok(filler)
    }

    /// Runs `moves`, which no signal may cut in two.
    pub(crate) fn uninterrupted<T>(moves: impl FnOnce() -> T) -> T {
        let _register = locked(&REGISTER);
        moves()
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        let mut register = locked(&REGISTER);
        remove(&self.0, register.begun.remove(&self.0).flatten());
    }
}

impl ScratchFolder {
    /// Makes one inside `folder`.
    pub fn create_in(folder: &Path) -> io::Result<Self> {
        let create = |path: &Path| {
            fs::create_dir(path)?;
            File::create_new(path.join(FOLDER_LOCK)).inspect_err(|_| remove(path, None))
        };
        Unfinished::begin(folder, create).map(|(folder, _lock)| Self { _lock, folder })
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}

/// Whether a file has the kind of name that an unfinished one is given.
#[doc(hidden)]
pub fn is_unfinished(path: &Path) -> bool {
    let name = path.file_name().and_then(|name| name.to_str());
    name.is_some_and(|name| name.starts_with(PREFIX) && name.ends_with(SUFFIX))
}

pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What cannot be removed is left for a later sweep.
fn remove(path: &Path, filler: Option<Arc<Mutex<Child>>>) {
    if let Some(filler) = filler {
        let mut child = locked(&filler);
        child.kill().and_then(|()| child.wait()).ok();
    }
    fs::remove_file(path).or_else(|_| fs::remove_dir_all(path)).ok();
}

/// Removes what killed processes have left in a folder.
fn sweep(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if is_unfinished(&entry.path()) && is_abandoned(&entry).unwrap_or(false) {
            remove(&entry.path(), None);
        }
    }
}

fn is_abandoned(entry: &fs::DirEntry) -> io::Result<bool> {
    let metadata = entry.metadata()?;
    let lock = if metadata.is_dir() { entry.path().join(FOLDER_LOCK) } else { entry.path() };
    Ok(metadata.modified()?.elapsed().is_ok_and(|age| age >= LEAST_AGE)
        && lock.symlink_metadata()?.is_file()
        && File::options().write(true).open(lock)?.try_lock().is_ok())
}

#[cfg(test)]
mod tests {
    use std::time::SystemTime;

    use super::*;

    #[test]
    fn a_sweep_takes_only_our_own_old_files_whose_owners_are_gone() {
        let folder = tempfile::tempdir().unwrap();
        let age = |file: &File| file.set_modified(SystemTime::now() - 2 * LEAST_AGE).unwrap();
        let (in_use, file) = Unfinished::file_in(folder.path()).unwrap();
        age(&file);
        let [left, fresh, foreign] =
            [".lifeform-a.part", ".lifeform-b.part", ".lifeform-config"].map(|name| folder.path().join(name));
        [&left, &foreign].map(|path| File::create(path).unwrap()).iter().for_each(age);
        File::create(&fresh).unwrap();
        sweep(folder.path());
        assert_eq!([&left, &fresh, &foreign, in_use.path()].map(Path::exists), [false, true, true, true]);
    }
}
