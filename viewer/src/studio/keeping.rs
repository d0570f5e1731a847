//! Saving the selected form.

use std::path::PathBuf;
use std::sync::Arc;

use super::{Act, Command, MIDDLE, Screen, Studio};
use crate::saving::{self, Kind, Place, Sitter};

impl Studio {
    pub(super) fn save_script(&mut self) {
        const EXTENSION: Option<&str> = Some("form");
        let Some(specimen) = self.specimen(self.viewing.cell).cloned() else { return };
        let (stem, spare) = (self.stem(), self.spare_folder());
        self.notice = Some("Saving…".into());
        self.spawn(move || {
            let Some(place) = Place::ask(&stem, EXTENSION, &spare) else { return Command::Notify(None) };
            let path = place.path(EXTENSION, |path| vec![path.into()]);
            match lifeform_files::write_whole(&path, specimen.script.as_bytes()) {
                Ok(()) => Command::Notify(Some(format!("Saved as {}", path.display()))),
                Err(error) => Command::Warn(format!("not saved: {error}")),
            }
        });
    }

    /// An enlarged form is saved as it is seen.
    pub(super) fn open_sheet(&mut self, kind: Kind) {
        let Some(specimen) = self.specimen(self.viewing.cell).cloned() else { return };
        let enlarged = self.inspector.scene_as_painted().filter(|_| self.viewing.screen == Screen::Enlarged);
        let line = self.current.into_iter().flat_map(|id| self.tree.lineage(id));
        let mut ancestors: Vec<_> = line
            .map(|node| Arc::clone(&node.script))
            .skip_while(|script| **script == specimen.script)
            .collect();
        ancestors.dedup();
        let sitter = Sitter {
            shape: enlarged.is_some().then(|| self.inspector.canvas()),
            scene: enlarged.unwrap_or_else(|| specimen.scene.clone()),
            specimen,
            look: Arc::clone(&self.looks.look),
            options: Arc::clone(&self.options),
            ancestors,
            stem: self.stem(),
        };
        self.viewing.shows_help = false;
        self.change_saving(saving::Command::Open(kind, Box::new(sitter)));
    }

    /// While a sheet is open, Enter accepts it, Escape closes it, and other keys do nothing.
    pub(super) fn act_on_sheet(&mut self, act: Act) {
        match act {
            Act::PickSelected => self.change_saving(saving::Command::Confirm),
            Act::Back => self.change_saving(saving::Command::CloseSheet),
            _ => {}
        }
    }

    pub(super) fn change_saving(&mut self, command: saving::Command) {
        match self.saving.apply(command) {
            Some(Ok(notice)) => self.notice = Some(notice),
            Some(Err(warning)) => self.carry_out(Command::Warn(warning)),
            None => {}
        }
    }

    pub(super) fn ask_for_places(&mut self) {
        for order in self.saving.take_questions() {
            let spare = self.spare_folder();
            self.spawn(move || order.ask(spare).map_or(Command::Notify(None), Command::Save));
        }
    }

    fn stem(&self) -> String {
        let generation = self.current.and_then(|id| self.tree.get(id)).map_or(0, |node| node.generation);
        // The name comes from the history, and must not lead into another folder.
        let family = self.name().replace(|letter: char| !letter.is_alphanumeric(), "-");
        format!("{family}-{}", generation + usize::from(self.viewing.cell != MIDDLE))
    }

    /// Where files go on a desktop that has no file dialog.
    fn spare_folder(&self) -> PathBuf {
        self.options.data_folder.as_ref().map_or(PathBuf::from("."), |folder| folder.join("saved"))
    }
}
