//! The buttons that choose the PS2's program and dataflow.

use egui::{Button, RichText, Ui, vec2};
use lifeform_packets::{Dataflow, Program};

use super::state::{Command, Inspector};
use crate::studio::Act;

pub(crate) fn show_programs(ui: &mut Ui, inspector: &Inspector, commands: &mut Vec<Command>) {
    let chosen = show_choices(ui, Act::NextProgram, Program::ALL, inspector.console().program);
    commands.extend(chosen.map(Command::SetProgram));
}

pub(crate) fn show_dataflows(ui: &mut Ui, inspector: &Inspector, commands: &mut Vec<Command>) {
    let chosen = show_choices(ui, Act::NextDataflow, Dataflow::ALL, inspector.console().dataflow);
    commands.extend(chosen.map(Command::SetDataflow));
}

fn show_choices<T: Copy + PartialEq + ToString>(ui: &mut Ui, act: Act, all: &[T], current: T) -> Option<T> {
    let (action, mut chosen) = (act.action(), None);
    ui.horizontal(|ui| {
        (ui.spacing_mut().button_padding, ui.spacing_mut().item_spacing.x) = (vec2(5.0, 2.0), 2.0);
        ui.add_sized([56.0, 18.0], egui::Label::new(RichText::new(action.label).small().weak()));
        for &choice in all {
            let button = Button::new(RichText::new(choice.to_string()).small()).selected(choice == current);
            if ui.add(button).on_hover_text(format!("{}  ({})", action.help, action.keys())).clicked() {
                chosen = Some(choice);
            }
        }
    });
    chosen
}
