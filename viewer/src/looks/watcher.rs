//! Noticing when a method's file or its texture is saved.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;

use super::source::Sighting;
use crate::watch::INTERVAL;

/// Its thread stops when it is dropped.
pub(crate) struct Watcher {
    watched: Arc<[Sighting]>,
    changes: Sender<Arc<[Sighting]>>,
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
