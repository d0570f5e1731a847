//! The family tree, and the favourites above it. Only what is in sight is drawn.

use std::collections::HashMap;

use egui::{Pos2, Rect, RichText, ScrollArea, Stroke, Ui, Vec2, pos2, vec2};
use lifeform_history::{Id, Tree};

use super::thumbnail::{self, NODE};
use super::{Pass, theme};

const GAP: Vec2 = vec2(28.0, 14.0);

#[derive(Default)]
pub(super) struct TreeView {
    /// Each node's generation and row.
    places: HashMap<Id, Vec2>,
    /// The last frame in which the tree was on show.
    shown_in: u64,
}

impl TreeView {
    pub(super) fn show(&mut self, ui: &mut Ui, pass: &mut Pass<'_>) {
        let (studio, tree) = (pass.studio, &pass.studio.tree);
        egui::Panel::top("favourites")
            .frame(theme::panel(16, 10).fill(theme::BACKDROP))
            .show(ui, |ui| show_favourites(ui, pass));
        if self.places.len() != tree.nodes().len() {
            self.places = lay_out(tree);
        }
        let frame = ui.ctx().cumulative_frame_nr();
        let has_just_opened = std::mem::replace(&mut self.shown_in, frame) + 1 < frame;
        let offset = |id: &Id| self.places[id] * (NODE + GAP) + Vec2::splat(16.0);
        let mut scroll =
            ScrollArea::both().auto_shrink(false).scroll_source(egui::scroll_area::ScrollSource::ALL);
        if let Some(current) = studio.current.filter(|_| has_just_opened) {
            scroll =
                scroll.scroll_offset((offset(&current) + NODE - ui.available_size() * 0.75).max(Vec2::ZERO));
        }
        scroll.show(ui, |ui| {
            let (_, all) =
                ui.allocate_space(self.places.keys().map(offset).fold(Vec2::ZERO, Vec2::max) + NODE + GAP);
            let area = |id: &Id| Rect::from_min_size(all.min + offset(id), NODE);
            for node in tree.nodes() {
                for (parent, colour) in
                    node.parents.iter().zip([theme::LINE, theme::ROSE.gamma_multiply(0.5)])
                {
                    join(
                        ui,
                        area(parent).right_center(),
                        area(&node.id).left_center(),
                        Stroke::new(1.5, colour),
                    );
                }
            }
            for node in tree.nodes().iter().filter(|node| ui.is_rect_visible(area(&node.id))) {
                thumbnail::show_node(ui, pass, node, area(&node.id), "tree");
            }
        });
    }
}

fn show_favourites(ui: &mut Ui, pass: &mut Pass<'_>) {
    let mut favourites = pass.studio.tree.nodes().iter().rev().filter(|node| node.is_favourite).peekable();
    ui.label(RichText::new("Favourites").strong());
    if favourites.peek().is_none() {
        return drop(ui.weak("Point at a form in the grid and press Favourite, and it is kept here."));
    }
    ScrollArea::horizontal().show(ui, |ui| {
        ui.horizontal(|ui| {
            for node in favourites {
                let (_, area) = ui.allocate_space(NODE);
                thumbnail::show_node(ui, pass, node, area, "favourite");
            }
        });
    });
}

/// A line that turns in the gap before the child.
fn join(ui: &Ui, parent: Pos2, child: Pos2, stroke: Stroke) {
    if ui.is_rect_visible(Rect::from_two_pos(parent, child).expand(GAP.x)) {
        let turn = child.x - GAP.x / 2.0;
        ui.painter().line(vec![parent, pos2(turn, parent.y), pos2(turn, child.y), child], stroke);
    }
}

/// A first child goes on along its parent's row, and each other child starts a row of its own.
/// The newest family is at the top.
fn lay_out(tree: &Tree) -> HashMap<Id, Vec2> {
    let mut children: HashMap<Option<Id>, Vec<_>> = HashMap::new();
    for node in tree.nodes() {
        children.entry(node.parents.first().copied()).or_default().push(node);
    }
    let (mut places, mut row) = (HashMap::new(), 0.0);
    let mut stack = children.remove(&None).unwrap_or_default();
    while let Some(node) = stack.pop() {
        places.insert(node.id, vec2(node.generation as f32, row));
        match children.remove(&Some(node.id)) {
            Some(children) => stack.extend(children.into_iter().rev()),
            None => row += 1.0,
        }
    }
    places
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use lifeform_history::Origin;

    use super::*;

    #[test]
    fn thousands_of_nodes_each_have_a_place_of_their_own() {
        let mut tree = Tree::default();
        let mut ids = vec![tree.add("a", "0", Origin::Opened, &[])];
        for number in 1..5000 {
            let parent = ids[if number % 7 == 0 { number / 2 } else { number - 1 }];
            ids.push(tree.add("a", &number.to_string(), Origin::Bred, &[parent]));
        }
        let places: HashSet<_> =
            lay_out(&tree).values().map(|place| (place.x as u32, place.y as u32)).collect();
        assert_eq!(places.len(), 5000);
    }
}
