//! Noticing when the script's file is saved.

use std::sync::mpsc::Sender;
use std::thread;
use std::time::Duration;

use lifeform_genomes::Script;

use crate::studio::{Command, Source};

pub(crate) const INTERVAL: Duration = Duration::from_millis(100);

/// Has the file opened again each time that its contents change.
///
/// Reading the file over and over works on every file system and with every editor's way of
/// saving, which change notices do not.
pub(crate) fn watch(script: Script, context: egui::Context, commands: Sender<Command>) {
    let Some(path) = script.path().filter(|path| path.is_file()).map(ToOwned::to_owned) else { return };
    thread::spawn(move || {
        let read = || lifeform_files::read_bytes(&path).ok();
        let mut last_seen = read();
        // The file may have been saved while the window was opening.
        let is_as_opened = Script::open(&path).is_ok_and(|now| now.text == script.text);
        let mut shown = last_seen.clone().filter(|_| is_as_opened);
        loop {
            thread::sleep(INTERVAL);
            let seen = read();
            // Seeing the same contents twice skips a file that is only half written.
            if seen == last_seen && seen != shown {
                shown.clone_from(&seen);
                if commands.send(Command::Open(Source::Saved(script.clone()))).is_err() {
                    break;
                }
                context.request_repaint();
            }
            last_seen = seen;
        }
    });
}
