//! The script on show, and noticing when its file is saved.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

/// A Form Build script to open.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Script {
    /// What messages and the title call it.
    pub name: String,
    /// Its text.
    pub text: String,
    /// The file that it came from, which is read again whenever it is saved.
    pub path: Option<PathBuf>,
}

impl Script {
    /// A script with no file behind it.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), path: None }
    }

    /// Sends the file's text, or the reason it cannot be read, each time that changes.
    ///
    /// Reading the file over and over works on every file system and with every editor's way of
    /// saving, which change notices do not.
    pub(crate) fn watch(&self, context: &egui::Context) -> Receiver<Result<String, String>> {
        const INTERVAL: Duration = Duration::from_millis(100);
        let (sender, saves) = mpsc::channel();
        let Some(path) = self.path.clone().filter(|path| path.is_file()) else { return saves };
        let context = context.clone();
        let mut shown = Ok(self.text.clone());
        thread::spawn(move || {
            let mut last_seen = shown.clone();
            loop {
                thread::sleep(INTERVAL);
                let seen = lifeform_files::read_text(&path).map_err(|error| error.to_string());
                // Seeing the same text twice skips a file that is only half written.
                if seen == last_seen && seen != shown {
                    shown = seen.clone();
                    if sender.send(seen.clone()).is_err() {
                        break;
                    }
                    context.request_repaint();
                }
                last_seen = seen;
            }
        });
        saves
    }
}
