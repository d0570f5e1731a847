//! The workbench's panel: the timeline above, and the debugger below.

use egui::{RichText, Ui};

use super::console::Console;
use super::lanes;
use super::state::Lab;
use crate::inspector::{Inspector, show_dataflows, show_programs};
use crate::studio::Command;

#[derive(Default)]
pub(crate) struct LabView {
    console: Console,
}

impl LabView {
    pub(crate) fn show(&mut self, ui: &mut Ui, lab: &Lab, inspector: &Inspector, outbox: &mut Vec<Command>) {
        let (mut switches, mut commands) = (Vec::new(), Vec::new());
        ui.horizontal(|ui| {
            ui.label(RichText::new("Timeline").strong());
            show_programs(ui, inspector, &mut switches);
            show_dataflows(ui, inspector, &mut switches);
            ui.add_space(6.0);
            let status = match &lab.timeline {
                _ if lab.is_busy() => "running the frame…".into(),
                Some(Ok(timeline)) => timeline.summary().lines().next().unwrap_or_default().into(),
                Some(Err(error)) => error.clone(),
                None => String::new(),
            };
            ui.add(egui::Label::new(RichText::new(status).weak()).truncate());
        });
        if let Some(Ok(timeline)) = &lab.timeline {
            let mark = lab.picked.iter().flatten().map(|picked| picked.started).next();
            lanes::show(ui, timeline, &lab.view, mark, &mut commands);
        }
        ui.separator();
        match &lab.picked {
            None => drop(ui.weak("Click the PS2 picture to debug the rib that drew a pixel.")),
            Some(Err(reason)) => drop(ui.label(reason)),
            Some(Ok(picked)) => {
                ui.label(&picked.description);
                self.console.show(ui, picked, &mut commands);
            }
        }
        outbox
            .extend(switches.into_iter().map(Command::Inspect).chain(commands.into_iter().map(Command::Lab)));
    }
}
