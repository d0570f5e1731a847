//! The star and the padlock.

use std::f32::consts::TAU;

use egui::{Pos2, Rect, Shape, Stroke, StrokeKind, Ui, Vec2, vec2};

use super::theme;

/// Marks a picture as a favourite, in its top right corner.
pub(super) fn star(ui: &Ui, picture: Rect) {
    let radius = (picture.height() / 12.0).clamp(5.0, 8.0);
    let centre = picture.right_top() + vec2(-radius - 5.0, radius + 5.0);
    let at = |turns: f32, reach: f32| centre + Vec2::angled(TAU * (turns - 0.25)) * radius * reach;
    // Each point is a triangle that reaches back to two inner corners, so together they overlap.
    for point in [0.0, 0.2, 0.4, 0.6, 0.8] {
        let corners = vec![at(point, 1.0), at(point + 0.3, 0.382), at(point - 0.3, 0.382)];
        ui.painter().add(Shape::convex_polygon(corners, theme::ACCENT, Stroke::NONE));
    }
}

pub(super) fn padlock(ui: &Ui, centre: Pos2, is_locked: bool) {
    let colour = if is_locked { theme::ACCENT } else { theme::LINE.lerp_to_gamma(theme::QUIET, 0.4) };
    let body = Rect::from_center_size(centre + vec2(0.0, 2.5), vec2(10.0, 7.0));
    let shackle =
        Rect::from_center_size(centre + vec2(if is_locked { 0.0 } else { 5.0 }, -1.0), vec2(7.0, 10.0));
    let above = ui.painter_at(Rect::everything_above(body.top()));
    above.rect_stroke(shackle, 4, Stroke::new(1.4, colour), StrokeKind::Inside);
    ui.painter().rect_filled(body, 1, colour);
}
