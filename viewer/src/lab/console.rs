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
            let mut column = |name: &str, share: f32, add_contents: &dyn Fn(&mut Ui)| {
                ui.allocate_ui(egui::vec2(size.x * share, size.y), |ui| {
                    let area =
                        ScrollArea::both().id_salt(name).auto_shrink(false).stick_to_bottom(name == "log");
                    area.show(ui, |ui| ui.vertical(add_contents));
                });
            };
            column("code", 0.5, &|ui| show_code(ui, &debugger.listing(debugger.pc(), 2, 24)));
            let registers = debugger.pending() + &debugger.registers();
            column("registers", 0.47 - log_share, &|ui| drop(ui.add(fixed_width(&registers))));
            column("log", log_share, &|ui| drop(ui.add(fixed_width(&picked.log.join("\n")))));
        });
    }
}

/// There is no room for comments, so each shows when its line is pointed at.
fn show_code(ui: &mut Ui, listing: &str) {
    ui.spacing_mut().item_spacing.y = 0.0;
    for line in listing.lines() {
        let (code, comment) = line.split_once(';').unwrap_or((line, ""));
        let response = ui.add(fixed_width(code.trim_end()));
        if !comment.is_empty() {
            response.on_hover_text(RichText::new(comment.trim()).monospace());
        }
    }
}

fn fixed_width(text: &str) -> egui::Label {
    egui::Label::new(RichText::new(text).monospace().size(11.0)).extend()
}
