//! Opening and saving forms.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use lifeform_genomes::{BuiltIn, Script};
use lifeform_history::Origin;
use lifeform_picture::Size;

use super::{Command, Screen, Studio};
use crate::Options;
use crate::looks;
use crate::pictures::{Easel, Quality};

/// Where no file dialog can be shown, it looks as if it had been cancelled sooner than this.
const QUICKEST_CANCEL: Duration = Duration::from_millis(700);
const SAVED_PICTURE_WIDTH: u32 = 1920;

pub(crate) enum Source {
    /// The command's FILE.
    Watched(Script),
    /// That file, which has been saved since.
    Saved(Script),
    File(PathBuf),
    Gallery(&'static BuiltIn),
}

pub(crate) struct Opened {
    source: Source,
    name: String,
    /// The stand-alone script, or what is wrong.
    script: Result<String, String>,
}

impl Source {
    fn read(self, options: &Options) -> Opened {
        let reread = |path: &Path| Script::open(path).map_err(|error| error.to_string());
        let script = match &self {
            Self::Watched(script) => Ok(script.clone()),
            Self::Saved(earlier) => reread(earlier.path().unwrap_or(Path::new(""))).map(|mut script| {
                script.settings.clone_from(&earlier.settings);
                script
            }),
            Self::File(path) => reread(path),
            Self::Gallery(genome) => Ok(genome.script()),
        };
        let stem = script.as_ref().ok().and_then(|script| Path::new(&script.name).file_stem());
        let name = stem.unwrap_or_default().to_string_lossy().into_owned();
        let script = script.and_then(|script| {
            // Growing it here puts a fault's place in the user's own file.
            let grown =
                script.parse().and_then(|genome| lifeform_horn::grow(&genome, &options.grow).map(|_| genome));
            let alone = grown.and_then(|genome| genome.stand_alone());
            alone.map(|genome| genome.text().to_owned()).map_err(|errors| errors.to_string())
        });
        Opened { source: self, name, script }
    }
}

impl Studio {
    pub(super) fn open(&mut self, source: Source) {
        let options = Arc::clone(&self.options);
        self.spawn(move || Command::Opened(source.read(&options)));
    }

    pub(super) fn receive_file(&mut self, Opened { source, name, script }: Opened) {
        let script = match (script, &source) {
            (Ok(script), _) => script,
            (Err(error), Source::Watched(script)) => {
                self.draft.load(script.text.clone());
                return self.file_error = Some(error);
            }
            (Err(error), _) => return self.file_error = Some(error),
        };
        let known = self.tree.nodes().iter().find(|node| *node.script == script).map(|node| node.id);
        let id = known.unwrap_or_else(|| match (&source, self.watched) {
            (Source::Saved(_), Some(earlier)) => self.tree.add(&name, &script, Origin::Edited, &[earlier]),
            _ => self.tree.add(&name, &script, Origin::Opened, &[]),
        });
        if let Source::Watched(_) | Source::Saved(_) = source {
            self.watched = Some(id);
            self.go_to(id);
        } else {
            self.start_afresh();
            self.choose(id);
        }
    }

    pub(super) fn save_script(&mut self) {
        if let Some(specimen) = self.specimen(self.viewing.cell).cloned() {
            self.save("form", move || Ok(specimen.script.clone().into_bytes()));
        }
    }

    /// An enlarged form is saved as it is seen.
    pub(super) fn save_picture(&mut self) {
        let Some(specimen) = self.specimen(self.viewing.cell).cloned() else { return };
        let (scene, shape) = match self.inspector.scene().filter(|_| self.viewing.screen == Screen::Enlarged)
        {
            Some(scene) => (scene.clone(), self.inspector.canvas()),
            None => (specimen.scene.clone(), Size::clamped(4, 3)),
        };
        let longest = shape.width().max(shape.height());
        let [width, height] =
            [shape.width(), shape.height()].map(|side| side * SAVED_PICTURE_WIDTH / longest);
        let look = Arc::clone(&self.looks.look);
        self.save("png", move || {
            let picture =
                Easel::default().draw(&scene, &look, Size::clamped(width, height), Quality::Print)?;
            picture.to_png_with_genome(&specimen.script).map_err(|error| error.to_string())
        });
    }

    fn save(
        &mut self,
        extension: &'static str,
        contents: impl FnOnce() -> Result<Vec<u8>, String> + Send + 'static,
    ) {
        let generation = self.current.and_then(|id| self.tree.get(id)).map_or(0, |node| node.generation);
        // The name comes from the history, and must not lead into another folder.
        let family = self.name().replace(|letter: char| !letter.is_alphanumeric(), "-");
        let stem = format!("{family}-{}", generation + usize::from(self.viewing.cell != super::MIDDLE));
        let spare =
            self.options.data_folder.as_ref().map_or(PathBuf::from("."), |folder| folder.join("saved"));
        self.notice = Some("Saving…".into());
        self.spawn(move || {
            let dialog = rfd::FileDialog::new().set_file_name(format!("{stem}.{extension}"));
            let path = match ask(|| dialog.add_filter(extension, &[extension]).save_file()) {
                Answer::Cancelled => return Command::Notify(None),
                Answer::Path(path) if path.extension().is_some() => path,
                Answer::Path(mut path) => {
                    let stem = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
                    path.pop();
                    unused_path(&path, &stem, extension)
                }
                Answer::NoDialog => {
                    // If this fails, so does the write, which says why.
                    std::fs::create_dir_all(&spare).ok();
                    unused_path(&spare, &stem, extension)
                }
            };
            let write = |bytes: Vec<u8>| {
                lifeform_files::write_whole(&path, &bytes).map_err(|error| error.to_string())
            };
            match contents().and_then(write) {
                Ok(()) => Command::Notify(Some(format!("Saved as {}", path.display()))),
                Err(error) => Command::Warn(format!("not saved: {error}")),
            }
        });
    }
}

pub(super) fn ask_to_open() -> Command {
    ask_for_file("Forms and their pictures", &["form", "png"])
}

pub(super) fn ask_for_method() -> Command {
    ask_for_file("Render methods", &[looks::EXTENSION])
}

fn ask_for_file(kind: &str, extensions: &[&str]) -> Command {
    match ask(|| rfd::FileDialog::new().add_filter(kind, extensions).pick_file()) {
        Answer::Path(path) => Command::Open(Source::File(path)),
        Answer::Cancelled => Command::Notify(None),
        Answer::NoDialog => {
            Command::Notify(Some("This desktop has no file dialog. Drop the file on the window.".into()))
        }
    }
}

enum Answer {
    Path(PathBuf),
    Cancelled,
    NoDialog,
}

fn ask(dialog: impl FnOnce() -> Option<PathBuf>) -> Answer {
    let asked = Instant::now();
    match dialog() {
        Some(path) => Answer::Path(path),
        None if asked.elapsed() < QUICKEST_CANCEL => Answer::NoDialog,
        None => Answer::Cancelled,
    }
}

/// The user has not agreed to this name, so it must replace nothing.
pub(super) fn unused_path(folder: &Path, stem: &str, extension: &str) -> PathBuf {
    let mut path = folder.join(format!("{stem}.{extension}"));
    for copy in 2.. {
        if !path.exists() {
            break;
        }
        path = folder.join(format!("{stem} ({copy}).{extension}"));
    }
    path
}
