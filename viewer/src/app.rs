//! Joins the state to its threads and its panels.

use std::sync::mpsc::Receiver;

use lifeform_horn::{Scene, grow};

use crate::inspector::{Command, Inspector, InspectorView, Painters};
use crate::worker::Worker;
use crate::{Options, Script};

pub(crate) struct App {
    name: String,
    inspector: Inspector,
    view: InspectorView,
    painters: Painters,
    saves: Receiver<Result<String, String>>,
    grower: Worker<Result<String, String>, Result<Scene, String>>,
}

impl App {
    pub(crate) fn new(context: &egui::Context, script: Script, options: Options) -> Self {
        context.set_theme(egui::Theme::Dark);
        let name = script.name.clone();
        let grower = Worker::spawn(context, move |text: Result<String, String>| {
            let form =
                lifeform_formbuild::parse(&name, &text?).and_then(|genome| grow(&genome, &options.grow));
            let mut scene = Scene::new(form.map_err(|errors| errors.to_string())?);
            options.staging.apply(&mut scene);
            Ok(scene)
        });
        grower.send(Ok(script.text.clone()));
        Self {
            inspector: Inspector::new(options.console),
            view: InspectorView::default(),
            painters: Painters::new(context),
            saves: script.watch(context),
            name: script.name,
            grower,
        }
    }

    pub(crate) fn title(&self) -> String {
        format!("{} - {} - Lifeform", self.name, self.inspector.mode().label())
    }

    pub(crate) fn show(&mut self, ui: &mut egui::Ui) {
        if let Some(text) = self.saves.try_iter().last() {
            self.grower.send(text);
        }
        for command in self.grower.finished().map(Command::Load).chain(self.painters.finished()) {
            self.inspector.apply(command);
        }
        for command in self.view.show(ui, &self.inspector) {
            self.inspector.apply(command);
            ui.ctx().request_repaint();
        }
        for job in self.inspector.take_jobs() {
            self.painters.send(job);
        }
    }
}
