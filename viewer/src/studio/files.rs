//! Opening forms.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lifeform_formbuild::Diagnostics;
use lifeform_genomes::{BuiltIn, Script};
use lifeform_history::Origin;
use lifeform_horn::{Form, restage};

use super::{Command, Studio};
use crate::{Options, looks, saving};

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
    /// The stand-alone script and its form, or what is wrong.
    script: Result<(String, Arc<Form>), String>,
}

impl Source {
    fn read(self, options: &Options, earlier: &Arc<Form>) -> Opened {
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
        // Growing it here puts a fault's place in the user's own file.
        let grow = |script: Script| -> Result<_, Diagnostics> {
            let genome = script.parse()?;
            let form = restage(&genome, &options.grow, earlier)?.form;
            Ok((genome.stand_alone()?.text().to_owned(), form))
        };
        let script = script.and_then(|script| grow(script).map_err(|errors| errors.to_string()));
        Opened { source: self, name, script }
    }
}

impl Studio {
    pub(super) fn open(&mut self, source: Source) {
        let (options, earlier) = (Arc::clone(&self.options), self.draft.form());
        self.spawn(move || Command::Opened(source.read(&options, &earlier)));
    }

    pub(super) fn receive_file(&mut self, Opened { source, name, script }: Opened) {
        let (script, form) = match (script, &source) {
            (Ok(grown), _) => grown,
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
