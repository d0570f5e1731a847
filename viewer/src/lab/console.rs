//! The debugger: its code, its registers, and a line for commands.

use egui::{Key, RichText, ScrollArea, TextEdit, Ui};

use super::state::{Command, Picked};

const BUTTONS: [(&str, &str); 5] =
    [("Step", "step"), ("Back", "back"), ("Continue", "continue"), ("Restart", "restart"), ("Help", "help")];

#[derive(Default)]
pub(super) struct Console {
    typed: String,
}

impl Console {
    pub(super) fn show(&mut self, ui: &mut Ui, picked: &Picked, commands: &mut Vec<Command>) {
        let debugger = &picked.debugger;
        ui.horizontal(|ui| {
            for (label, line) in BUTTONS {
                commands.extend(ui.button(label).clicked().then(|| Command::Debug(line.into())));
            }
            let field = TextEdit::singleline(&mut self.typed).code_editor().lock_focus(false);
            let field = ui.add(field.desired_width(240.0).hint_text("break, watch, print/4 vf27"));
            if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
                commands.push(Command::Debug(std::mem::take(&mut self.typed)));
                field.request_focus();
            }
            ui.add(egui::Label::new(debugger.status().lines().next().unwrap_or_default()).truncate());
        });
        let size = ui.available_size();
        ui.horizontal_top(|ui| {
            let log_share = if picked.log.is_empty() { 0.0 } else { 0.24 };
            let texts = [
                (0.52, debugger.listing(debugger.pc(), 2, 24), false),
                (0.45 - log_share, debugger.pending() + &debugger.registers(), false),
                (log_share, picked.log.join("\n"), true),
            ];
            for (column, (share, text, follows)) in texts.into_iter().enumerate() {
                ui.allocate_ui(egui::vec2(size.x * share, size.y), |ui| {
                    let area = ScrollArea::both().id_salt(column).auto_shrink(false).stick_to_bottom(follows);
                    area.show(ui, |ui| {
                        ui.add(egui::Label::new(RichText::new(text).monospace().size(11.0)).extend());
                    });
                });
            }
        });
    }
}
