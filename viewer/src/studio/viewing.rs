//! What is on show, and what is selected.

use std::path::PathBuf;
use std::sync::{Arc, Weak};

use super::{Command, MIDDLE, Specimen, Studio};
use crate::inspector::{self, Mode, Path};
use crate::lab::Subject;
use crate::looks;

pub(crate) struct Viewing {
    pub(crate) screen: Screen,
    pub(crate) cell: usize,
    pub(crate) gene: Option<usize>,
    /// The definition whose ribs are highlighted.
    pub(crate) part: Option<usize>,
    pub(crate) is_turning: bool,
    pub(crate) shows_help: bool,
    pub(super) panel: Option<Panel>,
    inspected: Weak<Specimen>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Screen {
    Grid,
    Enlarged,
    Tree,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Panel {
    Genes,
    Script,
    Gallery,
    Look,
    Paths,
}

impl Default for Viewing {
    fn default() -> Self {
        Self {
            screen: Screen::Grid,
            cell: MIDDLE,
            gene: None,
            part: None,
            is_turning: true,
            shows_help: false,
            panel: Some(Panel::Genes),
            inspected: Weak::new(),
        }
    }
}

impl Viewing {
    /// The panel beside the pictures. Genes and script are the parent's, so they are not shown
    /// beside an enlarged child.
    pub(crate) fn panel(&self) -> Option<Panel> {
        match (self.screen, self.panel?) {
            (Screen::Tree, _) => None,
            (Screen::Grid, Panel::Paths) => Some(Panel::Genes),
            (Screen::Enlarged, Panel::Genes | Panel::Script) if self.cell != MIDDLE => Some(Panel::Paths),
            (_, panel) => Some(panel),
        }
    }

    pub(super) fn move_selection(&mut self, right: i8, down: i8) {
        let step = |place: usize, by: i8| place.saturating_add_signed(by.into()).min(2);
        self.cell = 3 * step(self.cell / 3, down) + step(self.cell % 3, right);
    }
}

impl Studio {
    pub(super) fn toggle_screen(&mut self, screen: Screen) {
        self.viewing.screen = if self.viewing.screen == screen { Screen::Grid } else { screen };
        if self.viewing.screen == Screen::Enlarged && self.viewing.panel == Some(Panel::Genes) {
            self.viewing.panel = Some(Panel::Paths);
        }
    }

    pub(super) fn toggle_panel(&mut self, panel: Panel) {
        self.viewing.panel = (self.viewing.panel() != Some(panel)).then_some(panel);
        (self.viewing.gene, self.viewing.part) = (None, None);
        match (self.viewing.screen, panel) {
            (_, Panel::Paths) => self.viewing.screen = Screen::Enlarged,
            (Screen::Tree, _) => self.viewing.screen = Screen::Grid,
            (Screen::Enlarged, Panel::Genes | Panel::Script) if self.viewing.cell != MIDDLE => {
                self.adopt(self.viewing.cell).inspect(|&id| self.go_to(id));
            }
            _ => {}
        }
    }

    pub(super) fn next_path(&mut self) {
        match self.viewing.screen {
            Screen::Enlarged => self.inspector.apply(inspector::Command::NextMode),
            _ => self.toggle_screen(Screen::Enlarged),
        }
    }

    /// A change of program or dataflow shows only in the figures and the timeline, so one of them is opened.
    pub(super) fn switch_console(&mut self, command: inspector::Command) {
        self.inspector.apply(command);
        if self.viewing.screen != Screen::Enlarged || !self.lab.is_open {
            (self.viewing.screen, self.viewing.panel) = (Screen::Enlarged, Some(Panel::Paths));
        }
    }

    pub(super) fn change_look(&mut self, command: looks::Command) {
        let before = Arc::clone(&self.looks.look);
        self.looks.apply(command);
        if !Arc::ptr_eq(&before, &self.looks.look) {
            self.inspector.apply(inspector::Command::SetLook(Arc::clone(&self.looks.look)));
        }
    }

    pub(super) fn next_look(&mut self) {
        self.change_look(looks::Command::Next);
        self.notice = self.looks.chosen.as_ref().map(|source| format!("Look: {}", source.label()));
    }

    pub(super) fn open_method(&mut self, path: PathBuf) {
        self.change_look(looks::Command::Choose(looks::Source::File(path)));
        if self.viewing.panel() != Some(Panel::Look) {
            self.toggle_panel(Panel::Look);
        }
    }

    pub(super) fn start_look_work(&mut self) {
        for task in self.looks.take_tasks(self.inspector.console()) {
            self.spawn(move || Command::Look(task()));
        }
    }

    /// The workbench opens under the PS2 picture.
    pub(super) fn toggle_lab(&mut self) {
        self.lab.is_open = !self.lab.is_open || self.viewing.screen != Screen::Enlarged;
        if self.viewing.screen != Screen::Enlarged {
            self.toggle_screen(Screen::Enlarged);
        }
        if self.lab.is_open && self.inspector.mode() == Mode::Wgpu {
            self.inspector.apply(inspector::Command::SetMode(Mode::Console));
        }
    }

    pub(super) fn start_lab_work(&mut self) {
        let Self { lab, inspector, viewing, .. } = self;
        let subject = || {
            let specimen = viewing.inspected.upgrade().filter(|_| viewing.screen == Screen::Enlarged)?;
            Some(Subject { job: inspector.job(Path::Console)?, specimen })
        };
        for task in lab.take_tasks(subject) {
            self.spawn(move || Command::Lab(task()));
        }
    }

    /// Closes the topmost thing.
    pub(super) fn back(&mut self) {
        let has_closed = std::mem::take(&mut self.viewing.shows_help)
            || self.file_error.take().is_some()
            || self.looks.hide_error()
            || self.saving.report.take().is_some()
            || self.brood.suitor.take().is_some();
        if !has_closed {
            (self.viewing.screen, self.viewing.gene, self.viewing.part) = (Screen::Grid, None, None);
        }
    }

    pub(super) fn keep_inspector_in_step(&mut self) {
        let shown = self.specimen(self.viewing.cell).filter(|_| self.viewing.screen == Screen::Enlarged);
        if let Some(specimen) =
            shown.filter(|shown| Arc::as_ptr(shown) != self.viewing.inspected.as_ptr()).cloned()
        {
            self.viewing.inspected = Arc::downgrade(&specimen);
            self.inspector.apply(inspector::Command::Load(specimen.scene.clone()));
        }
    }
}
