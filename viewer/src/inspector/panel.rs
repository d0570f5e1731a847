//! The side panel: which path is on show, and the figures.

use egui::{RichText, Ui};
use lifeform_horn::Detail;
use lifeform_picture::Agreement;
use thousands::Separable;

use super::mode::{Mode, Path};
use super::state::{Command, Inspector};
use super::switches::{show_dataflows, show_programs};

/// Finer detail can be asked for on the command line.
const FINEST_OFFERED: u32 = 96;

pub(crate) fn show(ui: &mut Ui, inspector: &Inspector, commands: &mut Vec<Command>) {
    ui.horizontal_wrapped(|ui| {
        for mode in Mode::ALL {
            if ui.selectable_label(inspector.mode() == mode, mode.label()).clicked() {
                commands.push(Command::SetMode(mode));
            }
        }
    });
    egui::ScrollArea::vertical().show(ui, |ui| {
        show_form(ui, inspector, commands);
        heading(ui, Path::Wgpu.label());
        show_path(ui, inspector, Path::Wgpu);
        if inspector.shades_pixels() {
            let note =
                "Figures and comparisons are of the look's lighting of vertices, which both paths can do.";
            ui.label(RichText::new(note).small().weak());
        }
        heading(ui, Path::Console.label());
        show_programs(ui, inspector, commands);
        show_dataflows(ui, inspector, commands);
        show_path(ui, inspector, Path::Console);
        if let Some(comparison) = inspector.comparison().filter(|_| inspector.mode().paths().len() > 1) {
            heading(ui, "Agreement");
            let share = comparison.agreement.share_within(Agreement::TOLERANCE);
            figure(ui, &format!("Within {} levels", Agreement::TOLERANCE), format!("{:.2}%", 100.0 * share));
        }
    });
}

fn show_form(ui: &mut Ui, inspector: &Inspector, commands: &mut Vec<Command>) {
    heading(ui, "Form");
    let census = inspector.census();
    figure(ui, "Ribs", census.ribs.separate_with_commas());
    figure(ui, "Vertices", census.vertices.separate_with_commas());
    figure(ui, "Triangles", census.triangles.separate_with_commas());
    let mut segments = [inspector.detail().around(), inspector.detail().across()];
    row(ui, "Detail", |ui| {
        for count in segments.iter_mut().rev() {
            ui.add(
                egui::DragValue::new(count)
                    .range(Detail::LEAST..=FINEST_OFFERED)
                    .clamp_existing_to_range(false)
                    .speed(0.1),
            );
        }
    });
    let chosen = Detail::new(segments[0], segments[1]).ok().filter(|&detail| detail != inspector.detail());
    commands.extend(chosen.map(Command::SetDetail));
    let mut is_smoothed = inspector.is_smoothed();
    let help = "Shows the wgpu picture as finely as it needs. The figures stay those of the detail above";
    if ui.checkbox(&mut is_smoothed, "Smooth").on_hover_text(help).changed() {
        commands.push(Command::SetSmoothed(is_smoothed));
    }
}

fn show_path(ui: &mut Ui, inspector: &Inspector, path: Path) {
    match inspector.drawn(path) {
        None => drop(ui.weak("not drawn")),
        Some(Err(error)) => drop(ui.colored_label(ui.visuals().warn_fg_color, error)),
        Some(Ok(drawn)) => {
            ui.label(RichText::new(format!("{}, {}", drawn.by, drawn.picture.size())).small());
            if let Some(engine) = &drawn.engine {
                ui.label(RichText::new(engine).small().weak());
            }
            if inspector.roughness(path).is_some() {
                return drop(ui.weak("Figures need the whole form."));
            }
            figure(
                ui,
                "Cycles per vertex",
                drawn.cycles_per_vertex.map_or("-".into(), |cycles| format!("{cycles:.2}")),
            );
            let rate = |time: std::time::Duration| format!("{:.1}", time.as_secs_f64().recip());
            figure(ui, "Frames a second", rate(drawn.time));
            let label = if path == Path::Console { "Emulated here" } else { "With upload and readback" };
            figure(ui, label, rate(drawn.host_time));
        }
    }
}

fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(6.0);
    ui.separator();
    ui.label(RichText::new(text).strong().size(15.0));
}

fn figure(ui: &mut Ui, label: &str, value: impl Into<String>) {
    row(ui, label, |ui| drop(ui.label(RichText::new(value).monospace().strong())));
}

fn row(ui: &mut Ui, label: &str, value: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        ui.label(label);
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), value);
    });
}
