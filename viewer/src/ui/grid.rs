//! The nine forms.

use egui::{Align, Align2, Button, Color32, CursorIcon, FontId, Layout, Rect, Sense, Ui, UiBuilder, vec2};
use lifeform_mutator::Mark;

use super::{Pass, icons, is_pointing, theme, thumbnail};
use crate::pictures::{self, Slot, Want};
use crate::studio::{Act, Command, MIDDLE};

const GAP: f32 = 6.0;
/// Tints a form that is marked bad, or about to be replaced.
const FADED: Color32 = Color32::from_gray(120);

pub(super) fn show(ui: &mut Ui, pass: &mut Pass<'_>) {
    let room = ui.max_rect().shrink(GAP);
    let size = ((room.size() - vec2(GAP, GAP) * 2.0) / 3.0).floor().max(vec2(1.0, 1.0));
    let corner = (room.center() - size * 1.5 - vec2(GAP, GAP)).round();
    let area = |cell: usize| {
        Rect::from_min_size(
            corner + (size + vec2(GAP, GAP)) * vec2((cell % 3) as f32, (cell / 3) as f32),
            size,
        )
    };
    // Away from the grid, the menus act on the parent.
    let pointed =
        (0..9).find(|&cell| ui.rect_contains_pointer(area(cell).expand(GAP / 2.0))).unwrap_or(MIDDLE);
    if is_pointing(ui) && pointed != pass.studio.viewing.cell {
        pass.send(Command::Select(pointed));
    }
    // The parent is asked for first, so it is drawn first.
    for cell in std::iter::once(MIDDLE).chain((0..9).filter(|&cell| cell != MIDDLE)) {
        show_cell(ui, pass, cell, area(cell));
    }
}

fn show_cell(ui: &mut Ui, pass: &mut Pass<'_>, cell: usize, area: Rect) {
    let (studio, slot) = (pass.studio, Slot::Cell(cell));
    let Some(subject) = pass.subject(cell) else {
        match studio.brood.is_expecting() && studio.draft.errors.is_none() {
            true => thumbnail::paint(ui, pass, slot, area, theme::ROUNDING, FADED),
            false => drop(ui.painter().rect_filled(area, theme::ROUNDING, theme::CELL)),
        }
        return;
    };
    let is_ready = pass.pictures.want(slot, Want::new(subject, pictures::size_of(ui.ctx(), area)));
    let mark = studio.brood.child(cell).and_then(|child| child.mark);
    let is_faded = cell != MIDDLE && !is_ready || mark == Some(Mark::Bad);
    thumbnail::paint(ui, pass, slot, area, theme::ROUNDING, if is_faded { FADED } else { Color32::WHITE });

    let is_marrying = studio.brood.suitor.is_some();
    let is_selected = studio.viewing.cell == cell;
    let edge = match mark {
        _ if is_selected && is_marrying => Some(theme::ROSE),
        Some(Mark::Good) => Some(theme::GOOD),
        _ if cell == MIDDLE => Some(theme::ACCENT.gamma_multiply(if is_selected { 0.8 } else { 0.4 })),
        _ => is_selected.then_some(theme::QUIET),
    };
    edge.inspect(|&colour| thumbnail::outline(ui, area, colour));
    let is_favourite = studio.is_favourite(cell);
    let caption = if cell == MIDDLE { "Parent".into() } else { (cell + 1).to_string() };
    if is_favourite {
        icons::star(ui, area);
    }
    let colour = if cell == MIDDLE { theme::ACCENT } else { theme::QUIET };
    ui.painter().text(
        area.min + vec2(10.0, 8.0),
        Align2::LEFT_TOP,
        caption,
        FontId::proportional(12.0),
        colour,
    );

    let response =
        ui.interact(area, ui.scope_id().with(cell), Sense::CLICK).on_hover_cursor(CursorIcon::PointingHand);
    // The second half of a double click would choose a child that has not been seen.
    if response.clicked() && !response.double_clicked() && !pass.had_popup {
        pass.send(Command::Select(cell));
        pass.send(Command::Do(if cell == MIDDLE && !is_marrying { Act::Enlarge } else { Act::Pick(cell) }));
    }
    if is_selected && !is_marrying && (cell != MIDDLE || ui.rect_contains_pointer(area)) {
        let foot = area.shrink(8.0).with_min_y(area.bottom() - 34.0);
        let row =
            &mut ui.new_child(UiBuilder::new().max_rect(foot).layout(Layout::left_to_right(Align::Max)));
        row.set_clip_rect(area);
        (row.spacing_mut().item_spacing.x, row.spacing_mut().button_padding.x) = (3.0, 6.0);
        row.style_mut().override_text_style = Some(egui::TextStyle::Small);
        let marks = [(Act::Good, mark == Some(Mark::Good)), (Act::Bad, mark == Some(Mark::Bad))];
        let others = [(Act::Favourite, is_favourite), (Act::Marry, false), (Act::Enlarge, false)];
        for (act, is_on) in marks.into_iter().filter(|_| cell != MIDDLE).chain(others) {
            pass.control(row, act, Button::new(act.action().label).selected(is_on).sense(Sense::CLICK));
        }
    }
}
