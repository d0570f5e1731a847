//! Opening forms.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lifeform_formbuild::Diagnostics;
use lifeform_genomes::{BuiltIn, Script};
use lifeform_history::{Id, Origin};
use lifeform_horn::{Form, restage};

use super::{Command, Studio};
use crate::watch::Sighting;
use crate::{Options, looks, saving};

pub(crate) enum Source {
    /// The command's FILE.
    Watched(Script),
    /// That file, which has been saved since.
    Saved(Script),
    File(PathBuf),
    Gallery(&'static BuiltIn),
}

/// The command's FILE.
#[derive(Default)]
pub(crate) struct Watched {
    script: Option<Script>,
    /// The node that it last gave.
    node: Option<Id>,
    /// It, its includes and its meshes. When one of these changes, [`Command::Saved`] is due.
    pub(crate) files: Arc<[Sighting]>,
}

pub(crate) struct Opened {
    source: Source,
    name: String,
    /// The stand-alone script and its form, or what is wrong.
    script: Result<(String, Arc<Form>), String>,
    /// What is to be watched, if the source is the command's FILE.
    files: Vec<Sighting>,
}

impl Source {
    /// `watched` is what the command's FILE read the last time.
    fn read(self, options: &Options, earlier: &Arc<Form>, watched: &[Sighting]) -> Opened {
        let reread = |path: &Path| Script::open(path).map_err(|error| error.to_string());
        let mut files = Vec::new();
        let script = match &self {
            // It may have been saved while the window was opening. A pipe cannot be read twice.
            Self::Watched(script) if !script.path().is_some_and(Path::is_file) => Ok(script.clone()),
            Self::Watched(first) | Self::Saved(first) => {
                let path = first.path().unwrap_or(Path::new(""));
                files.push(Sighting::of(path));
                files.extend(watched.iter().skip(1).map(Sighting::again));
                reread(path).map(|mut script| {
                    script.settings.clone_from(&first.settings);
                    script
                })
            }
            Self::File(path) => reread(path),
            Self::Gallery(genome) => Ok(genome.script()),
        };
        if let Some(script) = script.as_ref().ok().filter(|_| !files.is_empty()) {
            let sighting = |path: PathBuf| {
                files.iter().find(|file| file.path == path).cloned().unwrap_or_else(|| Sighting::of(&path))
            };
            files = script.files_read().into_iter().map(sighting).collect();
        }
        let stem = script.as_ref().ok().and_then(|script| Path::new(&script.name).file_stem());
        let name = stem.unwrap_or_default().to_string_lossy().into_owned();
        // Growing it here puts a fault's place in the user's own file.
        let grow = |script: Script| -> Result<_, Diagnostics> {
            let genome = script.parse()?;
            let form = restage(&genome, &options.grow, earlier)?.form;
            Ok((genome.stand_alone()?.text().to_owned(), form))
        };
        let script = script.and_then(|script| grow(script).map_err(|errors| errors.to_string()));
        Opened { source: self, name, script, files }
    }
}

impl Studio {
    pub(super) fn open(&mut self, source: Source) {
        let (options, earlier) = (Arc::clone(&self.options), self.draft.form());
        let watched = Arc::clone(&self.watched.files);
        self.spawn(move || Command::Opened(source.read(&options, &earlier, &watched)));
    }

    pub(super) fn reopen(&mut self) {
        if let Some(script) = self.watched.script.clone() {
            self.open(Source::Saved(script));
        }
    }

    pub(super) fn receive_file(&mut self, Opened { source, name, script, files }: Opened) {
        if let Source::Watched(script) | Source::Saved(script) = &source {
            (self.watched.script, self.watched.files) = (Some(script.clone()), files.into());
        }
        let (script, form) = match (script, &source) {
            (Ok(grown), _) => grown,
            (Err(error), Source::Watched(script)) => {
                self.draft.load(script.text.clone());
                return self.file_error = Some(error);
            }
            (Err(error), _) => return self.file_error = Some(error),
        };
        let known = self.tree.nodes().iter().find(|node| *node.script == script).map(|node| node.id);
        let id = known.unwrap_or_else(|| match (&source, self.watched.node) {
            (Source::Saved(_), Some(earlier)) => self.tree.add(&name, &script, Origin::Edited, &[earlier]),
            _ => self.tree.add(&name, &script, Origin::Opened, &[]),
        });
        if let Source::Watched(_) | Source::Saved(_) = source {
            self.watched.node = Some(id);
            self.go_to(id);
        } else {
            self.start_afresh();
            self.choose(id);
        }
        self.draft.foreseen = self.draft.is_growing().then_some(form);
    }
}

pub(super) fn ask_to_open() -> Command {
    ask_for_file("Forms and their pictures", &["form", "png"])
}

pub(super) fn ask_for_method() -> Command {
    ask_for_file("Render methods", &[looks::EXTENSION])
}

fn ask_for_file(kind: &str, extensions: &[&str]) -> Command {
    match saving::ask_for_file(kind, extensions) {
        Ok(Some(path)) => Command::Open(Source::File(path)),
        Ok(None) => Command::Notify(None),
        Err(_) => {
            Command::Notify(Some("This desktop has no file dialog. Drop the file on the window.".into()))
        }
    }
}
