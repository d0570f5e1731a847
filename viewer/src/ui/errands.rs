//! The files that are being made, and the last solid's report.

use std::time::Duration;

use egui::{Align, Align2, Area, Button, Id, Layout, ProgressBar, Rect, RichText, Ui, vec2};

use super::{Pass, theme};
use crate::saving::Command;
use crate::studio;

const BAR: egui::Vec2 = vec2(300.0, 8.0);
const MARGIN: f32 = 14.0;

/// They float over a corner of the pictures, which would otherwise change size and be drawn again.
pub(super) fn show(ui: &Ui, pass: &mut Pass<'_>, pictures: Rect) {
    let saving = &pass.studio.saving;
    if saving.queue.is_empty() && saving.report.is_none() {
        return;
    }
    let corner = pictures.right_bottom() - vec2(MARGIN, MARGIN);
    Area::new(Id::unique("errands")).pivot(Align2::RIGHT_BOTTOM).fixed_pos(corner).show(ui.ctx(), |ui| {
        theme::panel(14, 10).corner_radius(8).stroke((1.0, theme::LINE)).show(ui, |ui| {
            ui.set_width(if saving.report.is_some() { 430.0 } else { BAR.x });
            if let Some((file, report)) = &saving.report {
                if heading(ui, RichText::new(file).strong(), "Close", true) {
                    pass.send(studio::Command::Save(Command::CloseReport));
                }
                ui.label(report);
            }
            for errand in &saving.queue {
                if heading(ui, RichText::new(&errand.label), "Cancel", !errand.is_cancelled()) {
                    pass.send(studio::Command::Save(Command::Cancel(errand.number)));
                }
                ui.add(ProgressBar::new(errand.share).desired_height(BAR.y).fill(theme::ACCENT));
                let state = match errand.time_left {
                    _ if errand.is_cancelled() => "Stopping…".into(),
                    _ if !errand.has_started() => "Waiting".into(),
                    Some(left) => format!("{:.0}%, and about {} to go", 100.0 * errand.share, roughly(left)),
                    None => format!("{:.0}%", 100.0 * errand.share),
                };
                ui.label(RichText::new(state).small().weak());
            }
        });
    });
}

/// Says whether its button was clicked.
fn heading(ui: &mut Ui, text: RichText, button: &str, is_enabled: bool) -> bool {
    let layout = Layout::right_to_left(Align::Center);
    let row = ui.allocate_ui_with_layout(vec2(ui.available_width(), 26.0), layout, |ui| {
        let response = ui.add_enabled(is_enabled, Button::new(button));
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(egui::Label::new(text).truncate()));
        response.clicked()
    });
    row.inner
}

fn roughly(time: Duration) -> String {
    match time.as_secs() {
        seconds @ ..100 => format!("{} s", seconds + 1),
        seconds @ ..6000 => format!("{} min", seconds.div_ceil(60)),
        seconds => format!("{} hours", seconds.div_ceil(3600)),
    }
}
