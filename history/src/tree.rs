//! The family tree in memory.

use std::collections::HashMap;
use std::sync::Arc;

use crate::record::{Change, now};
use crate::{Id, Origin, Record};

/// Every form that was ever chosen. It only grows.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    nodes: Vec<Node>,
    places: HashMap<Id, usize>,
    last_visited: Option<Id>,
    time: u64,
    unsaved: Vec<Record>,
}

/// One form in a [`Tree`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// What other nodes call it.
    pub id: Id,
    /// Its family's name.
    pub name: String,
    /// Its script.
    pub script: Arc<str>,
    /// How it came to be.
    pub origin: Origin,
    /// None for a root, and two after a marriage. Each is in the tree, before this node.
    pub parents: Vec<Id>,
    /// 0 for a root, and otherwise one more than any of its parents'.
    pub generation: usize,
    /// Whether the user has marked it as one.
    pub is_favourite: bool,
    /// The scripts of the children that were last shown round it, chosen or not.
    pub litter: Arc<[String]>,
}

impl Tree {
    /// The forms, oldest first.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The form with this id.
    pub fn get(&self, id: Id) -> Option<&Node> {
        self.places.get(&id).map(|&place| &self.nodes[place])
    }

    /// A form, then its first parent, and so on to its root.
    pub fn lineage(&self, id: Id) -> impl Iterator<Item = &Node> {
        std::iter::successors(self.get(id), |node| self.get(*node.parents.first()?))
    }

    /// Where the user left off.
    pub fn last_visited(&self) -> Option<Id> {
        self.last_visited.or(self.nodes.last().map(|node| node.id))
    }

    /// Adds a form. If these parents already have a child with this script, it gives that one.
    pub fn add(&mut self, name: &str, script: &str, origin: Origin, parents: &[Id]) -> Id {
        if let Some(twin) = self.nodes.iter().find(|node| node.parents == parents && *node.script == *script)
        {
            return twin.id;
        }
        let id = Id::random();
        self.note(
            id,
            Change::Form { name: name.into(), origin, parents: parents.into(), script: script.into() },
        );
        id
    }

    /// Notes that the user is now at this form.
    pub fn visit(&mut self, id: Id) {
        if self.last_visited != Some(id) {
            self.note(id, Change::Visit);
        }
    }

    /// Sets [`Node::is_favourite`].
    pub fn set_favourite(&mut self, id: Id, kept: bool) {
        self.note(id, Change::Favourite { kept });
    }

    /// Sets [`Node::litter`].
    pub fn set_litter(&mut self, id: Id, scripts: Arc<[String]>) {
        if self.get(id).is_some_and(|node| node.litter != scripts) {
            self.note(id, Change::Litter { scripts });
        }
    }

    /// The changes since this was last called, for [`crate::Store::append`].
    pub fn take_records(&mut self) -> Vec<Record> {
        std::mem::take(&mut self.unsaved)
    }

    pub(crate) fn replay(mut records: Vec<Record>) -> Self {
        records.sort_by_key(|record| record.time);
        let mut tree = Self::default();
        records.into_iter().for_each(|record| tree.apply(record));
        tree
    }

    fn note(&mut self, id: Id, change: Change) {
        let record = Record { time: now().max(self.time.saturating_add(1)), id, change };
        self.unsaved.push(record.clone());
        self.apply(record);
    }

    fn apply(&mut self, Record { time, id, change }: Record) {
        self.time = time;
        match (change, self.places.get(&id).copied()) {
            (Change::Form { name, origin, mut parents, script }, None) => {
                // A form outlives a parent that was lost to damage.
                parents.retain(|parent| self.places.contains_key(parent));
                let known = parents.iter().filter_map(|&parent| self.get(parent));
                let generation = known.map(|parent| parent.generation + 1).max().unwrap_or(0);
                let litter = Arc::default();
                self.places.insert(id, self.nodes.len());
                self.nodes.push(Node {
                    id,
                    name,
                    script,
                    origin,
                    parents,
                    generation,
                    is_favourite: false,
                    litter,
                });
            }
            (Change::Litter { scripts }, Some(place)) => self.nodes[place].litter = scripts,
            (Change::Favourite { kept }, Some(place)) => self.nodes[place].is_favourite = kept,
            (Change::Visit, Some(_)) => self.last_visited = Some(id),
            // A form that is recorded twice, or news of one that was lost.
            _ => {}
        }
    }
}
