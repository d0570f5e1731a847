//! Moving about the family tree, and undoing it.

use std::sync::Arc;

use lifeform_history::{Id, Origin};

use super::breeding::Wish;
use super::{MIDDLE, Screen, Studio};

/// A form that is about to join the tree.
pub(crate) struct Newcomer {
    pub(super) name: String,
    pub(super) script: String,
    pub(super) origin: Origin,
    pub(super) parents: Vec<Id>,
}

#[derive(Default)]
pub(super) struct Trail {
    behind: Vec<Step>,
    ahead: Vec<Step>,
}

/// What the grid held.
struct Step {
    id: Id,
    litter: Arc<[String]>,
}

impl Studio {
    pub(crate) fn can_undo(&self) -> bool {
        !self.trail.behind.is_empty() || self.draft.is_changed()
    }

    pub(crate) fn can_redo(&self) -> bool {
        !self.trail.ahead.is_empty()
    }

    pub(crate) fn is_favourite(&self, cell: usize) -> bool {
        let (Some(current), Some(specimen)) = (self.current, self.specimen(cell)) else { return false };
        self.tree.nodes().iter().filter(|node| node.is_favourite).any(|node| match cell {
            MIDDLE => node.id == current,
            _ => node.parents == [current] && *node.script == specimen.script,
        })
    }

    /// The node of the form in a cell. A child joins the tree now, if it has not already.
    pub(super) fn adopt(&mut self, cell: usize) -> Option<Id> {
        let current = self.current?;
        if cell == MIDDLE {
            return Some(current);
        }
        let (name, child) = (self.name().to_owned(), self.brood.child(cell)?);
        Some(self.tree.add(&name, &child.specimen.script, Origin::Bred, &[current]))
    }

    pub(super) fn welcome(&mut self, Newcomer { name, script, origin, parents }: Newcomer) {
        let id = self.tree.add(&name, &script, origin, &parents);
        self.go_to(id);
    }

    pub(super) fn choose(&mut self, id: Id) {
        if self.viewing.screen == Screen::Tree {
            self.viewing.screen = Screen::Grid;
        }
        match self.brood.suitor.take() {
            Some(suitor) => self.pair(suitor, id),
            None => self.go_to(id),
        }
    }

    /// Makes a form the parent, as a step that can be undone.
    pub(super) fn go_to(&mut self, id: Id) {
        self.file_error = None;
        self.keep_draft();
        if self.current != Some(id) {
            self.remember();
            self.enter(id);
        }
    }

    pub(super) fn go_to_ancestor(&mut self) {
        if let Some(parent) = self.current.and_then(|id| self.tree.lineage(id).nth(1)) {
            self.go_to(parent.id);
        }
    }

    /// Puts a changed script in the tree. Even one with mistakes is kept, when the user moves on.
    pub(super) fn keep_draft(&mut self) {
        let Some(script) = self.draft.take_change() else { return };
        if self.current.and_then(|id| self.tree.get(id)).is_some_and(|node| *node.script == script) {
            return;
        }
        let name = self.name().to_owned();
        let id = self.tree.add(&name, &script, Origin::Edited, self.current.as_slice());
        self.remember();
        self.current = Some(id);
        self.tree.visit(id);
        self.brood.wish_for(Wish::Fresh);
    }

    pub(super) fn toggle_favourite(&mut self, cell: usize) {
        if let Some(node) = self.adopt(cell).and_then(|id| self.tree.get(id)) {
            let (id, kept) = (node.id, !node.is_favourite);
            self.tree.set_favourite(id, kept);
            self.notice = kept.then(|| "Kept with your favourites, above the family tree.".into());
        }
    }

    pub(super) fn undo(&mut self) {
        self.keep_draft();
        if let Some(step) = self.trail.behind.pop() {
            self.trail.ahead.extend(self.here());
            self.restore(step);
        }
    }

    pub(super) fn redo(&mut self) {
        self.keep_draft();
        if let Some(step) = self.trail.ahead.pop() {
            self.trail.behind.extend(self.here());
            self.restore(step);
        }
    }

    /// Notes the grid as it is, for undo.
    pub(super) fn remember(&mut self) {
        self.trail.behind.extend(self.here());
        self.trail.ahead.clear();
    }

    fn here(&self) -> Option<Step> {
        self.tree.get(self.current?).map(|node| Step { id: node.id, litter: Arc::clone(&node.litter) })
    }

    fn restore(&mut self, Step { id, litter }: Step) {
        self.file_error = None;
        self.tree.set_litter(id, litter);
        self.enter(id);
    }

    fn enter(&mut self, id: Id) {
        let Some(node) = self.tree.get(id) else { return };
        let child = (0..9).filter_map(|cell| self.specimen(cell)).find(|it| it.script == *node.script);
        if let Some(form) = child.map(|child| Arc::clone(&child.scene.form)) {
            self.draft.foreseen = Some(form);
        }
        self.draft.load(node.script.to_string());
        self.brood.wish_for(if node.litter.is_empty() {
            Wish::Fresh
        } else {
            Wish::Again(Arc::clone(&node.litter))
        });
        self.current = Some(id);
        self.viewing.cell = MIDDLE;
        self.tree.visit(id);
    }
}
