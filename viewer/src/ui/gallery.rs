//! The built-in genomes, to start from or to marry.

use egui::{Align2, FontId, RichText, Ui, vec2};

use super::{Pass, theme, thumbnail};
use crate::pictures::Slot;
use crate::studio::{Command, Source};

pub(super) fn show(ui: &mut Ui, pass: &mut Pass<'_>) {
    ui.label(RichText::new("Start from any of these").strong());
    ui.weak("What you have bred stays in the family tree.");
    ui.add_space(4.0);
    let width = ((ui.available_width() - ui.spacing().item_spacing.x) / 2.0).floor();
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for pair in lifeform_genomes::ALL.chunks(2) {
            ui.horizontal(|ui| {
                for genome in pair {
                    let (_, place) = ui.allocate_space(vec2(width, 132.0));
                    let area = place.with_max_y(place.bottom() - 20.0);
                    let response = thumbnail::show(
                        ui,
                        pass,
                        Slot::Gallery(genome.name),
                        genome.text.into(),
                        area,
                        "gallery",
                    );
                    let (foot, font) = (area.center_bottom() + vec2(0.0, 3.0), FontId::proportional(12.0));
                    ui.painter().text(foot, Align2::CENTER_TOP, genome.name, font, theme::TEXT);
                    if response.on_hover_text(genome.summary()).clicked() {
                        pass.send(Command::Open(Source::Gallery(genome)));
                    }
                }
            });
        }
    });
}
