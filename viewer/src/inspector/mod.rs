//! One form on both paths: its state, the threads that draw it, and the panels that show it.

mod canvas;
mod painters;
mod panel;
mod state;
#[cfg(test)]
mod tests;

pub(crate) use painters::Painters;
pub(crate) use state::{Command, Inspector};

/// Shows an [`Inspector`], and turns what the user does into commands.
#[derive(Default)]
pub(crate) struct InspectorView {
    canvas: canvas::Canvas,
}

impl InspectorView {
    pub(crate) fn show(&mut self, ui: &mut egui::Ui, inspector: &Inspector) -> Vec<Command> {
        let mut commands = Vec::new();
        egui::Panel::right("figures").resizable(false).exact_size(panel::WIDTH).show(ui, |ui| {
            panel::show(ui, inspector, &mut commands);
        });
        egui::CentralPanel::default().frame(egui::Frame::NONE).show(ui, |ui| {
            self.canvas.show(ui, inspector, &mut commands);
        });
        commands
    }
}
