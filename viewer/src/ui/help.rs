//! The list of keys.

use egui::{Context, Grid, Id, Modal, RichText, ScrollArea};

use super::{Pass, theme};
use crate::studio::{ACTIONS, Act, Command};

pub(super) fn show(context: &Context, pass: &mut Pass<'_>) {
    let frame = theme::panel(26, 18).corner_radius(10);
    let modal = Modal::new(Id::unique("help")).frame(frame).show(context, |ui| {
        let room = context.content_rect().size() * 0.85;
        ui.set_max_width(room.x);
        ScrollArea::both().max_height(room.y).min_scrolled_height(room.y).show(ui, |ui| {
            ui.horizontal_top(|ui| {
                for (column, groups) in [&ACTIONS[..2], &ACTIONS[2..]].into_iter().enumerate() {
                    Grid::new(column).spacing([18.0, 5.0]).min_col_width(70.0).show(ui, |ui| {
                        for (heading, actions) in groups {
                            ui.label(RichText::new(*heading).strong().size(16.0).line_height(Some(26.0)));
                            ui.end_row();
                            for action in *actions {
                                ui.label(RichText::new(action.keys()).monospace().color(theme::ACCENT));
                                ui.label(action.help);
                                ui.end_row();
                            }
                        }
                    });
                    ui.add_space(16.0);
                }
            });
        });
    });
    if modal.backdrop_response.clicked() {
        pass.send(Command::Do(Act::Help));
    }
}
