//! Putting pictures on the screen.

use std::sync::Arc;

use egui::epaint::RectShape;
use egui::{Color32, CursorIcon, FontId, Rect, Response, Sense, Stroke, StrokeKind, Ui, vec2};
use lifeform_history::{Node, Origin};

use super::{Pass, icons, theme};
use crate::pictures::{self, Slot, Subject, Want};
use crate::studio::Command;

/// Every node's picture has this size, so one serves the tree, the favourites and the lineage.
pub(super) const NODE: egui::Vec2 = vec2(112.0, 88.0);

/// Paints whatever the slot holds.
pub(super) fn paint(ui: &Ui, pass: &Pass<'_>, slot: Slot, area: Rect, rounding: u8, tint: Color32) {
    let whole = Rect::from_x_y_ranges(0.0..=1.0, 0.0..=1.0);
    match pass.pictures.get(slot) {
        Some(Ok(texture)) => {
            ui.painter().add(RectShape::filled(area, rounding, tint).with_texture(texture.id(), whole));
        }
        missing => {
            ui.painter().rect_filled(area, rounding, theme::CELL);
            if let Some(Err(failure)) = missing {
                let font = FontId::proportional(12.0);
                let text =
                    ui.painter().layout(failure.reason().into(), font, theme::QUIET, area.width() * 0.85);
                ui.painter_at(area).galley(area.center() - text.size() / 2.0, text, theme::QUIET);
            }
        }
    }
}

pub(super) fn outline(ui: &Ui, area: Rect, colour: Color32) {
    ui.painter().rect_stroke(area, theme::ROUNDING, Stroke::new(1.5, colour), StrokeKind::Inside);
}

/// A script's picture, as something to click.
pub(super) fn show(
    ui: &Ui,
    pass: &mut Pass<'_>,
    slot: Slot,
    script: Arc<str>,
    area: Rect,
    place: &str,
) -> Response {
    if ui.is_rect_visible(area) {
        let size = pictures::size_of(ui.ctx(), Rect::from_min_size(area.min, area.size().max(NODE)));
        pass.pictures.want(slot, Want::new(Subject::Script(script), size));
        paint(ui, pass, slot, area, theme::ROUNDING, Color32::WHITE);
    }
    let response = ui.interact(area, egui::Id::unique((place, slot)), Sense::CLICK);
    if response.hovered() {
        outline(ui, area, theme::TEXT);
    }
    response.on_hover_cursor(CursorIcon::PointingHand)
}

/// `place` tells apart the pictures of one node.
pub(super) fn show_node(ui: &Ui, pass: &mut Pass<'_>, node: &Node, area: Rect, place: &str) {
    let response = show(ui, pass, Slot::Node(node.id), Arc::clone(&node.script), area, place);
    if pass.studio.current == Some(node.id) {
        outline(ui, area, theme::ACCENT);
    }
    if node.is_favourite {
        icons::star(ui, area);
    }
    let origin = match node.origin {
        Origin::Bred => "bred",
        Origin::Married => "by marriage",
        Origin::Edited => "edited",
        Origin::Invented => "made at random",
        _ => "opened",
    };
    if response.on_hover_text(format!("{}, generation {}, {origin}", node.name, node.generation)).clicked() {
        pass.send(Command::Choose(node.id));
    }
}
