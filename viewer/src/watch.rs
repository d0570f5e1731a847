//! Noticing when files are saved.
//!
//! Reading them over and over works on every file system and with every editor's way of saving, which
//! change notices do not.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

const INTERVAL: Duration = Duration::from_millis(100);
/// A larger file is judged by its length and its date.
const LARGEST_READ: u64 = 1 << 20;

/// What a file held at one moment. Taken before the file is read, it misses no save.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Sighting {
    pub(crate) path: PathBuf,
    /// There is none for a file that could not be read.
    hash: Option<u64>,
}

/// Its thread stops when it is dropped.
pub(crate) struct Watcher {
    watched: Arc<[Sighting]>,
    changes: Sender<Arc<[Sighting]>>,
}

impl Sighting {
    pub(crate) fn of(path: &Path) -> Self {
        // A pipe is not read, since that might wait for ever.
        let hash = path.metadata().ok().filter(|metadata| metadata.is_file()).and_then(|metadata| {
            let mut hasher = DefaultHasher::new();
            match metadata.len() {
                ..=LARGEST_READ => lifeform_files::read_bytes(path).ok()?.hash(&mut hasher),
                length => (length, metadata.modified().ok()).hash(&mut hasher),
            }
            Some(hasher.finish())
        });
        Self { path: path.into(), hash }
    }

    pub(crate) fn again(&self) -> Self {
        Self::of(&self.path)
    }
}

impl Watcher {
    pub(crate) fn spawn(on_save: impl Fn() + Send + 'static) -> Self {
        let (changes, inbox) = mpsc::channel::<Arc<[Sighting]>>();
        thread::spawn(move || {
            let (mut known, mut last_seen) = (Vec::new(), Vec::new());
            loop {
                match inbox.recv_timeout(INTERVAL) {
                    Ok(files) => known = files.to_vec(),
                    Err(RecvTimeoutError::Disconnected) => break,
                    Err(RecvTimeoutError::Timeout) => {
                        let seen: Vec<_> = known.iter().map(Sighting::again).collect();
                        // Seeing the same contents twice skips a file that is only half written.
                        if seen == last_seen && seen != known {
                            known.clone_from(&seen);
                            on_save();
                        }
                        last_seen = seen;
                    }
                }
            }
        });
        Self { watched: Arc::default(), changes }
    }

    /// From now on, a save is any difference from these.
    pub(crate) fn follow(&mut self, files: &Arc<[Sighting]>) {
        if !Arc::ptr_eq(&self.watched, files) {
            self.watched = Arc::clone(files);
            // The thread lives as long as `self`, so there is always a receiver.
            self.changes.send(Arc::clone(files)).ok();
        }
    }
}
