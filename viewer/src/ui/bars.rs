//! The bars above and below the pictures.

use egui::{Align, Button, Layout, RichText, Slider, Ui, vec2};

use super::{Pass, theme, thumbnail, tip};
use crate::saving::Kind;
use crate::studio::{Act, Command, Pairing, Panel, Screen};

const ANCESTOR: egui::Vec2 = vec2(56.0, 44.0);

pub(super) fn show(ui: &mut Ui, pass: &mut Pass<'_>) {
    let studio = pass.studio;
    egui::Panel::top("tools").frame(theme::panel(10, 8)).show(ui, |ui| show_tools(ui, pass));
    if studio.history_error.is_some() || !studio.warnings.is_empty() {
        let frame = theme::panel(12, 6).fill(theme::ACCENT_FILL);
        egui::Panel::top("warnings").frame(frame).show(ui, |ui| {
            egui::ScrollArea::vertical().max_height(100.0).show(ui, |ui| {
                for warning in studio.history_error.iter().chain(&studio.warnings) {
                    ui.label(format!("Warning: {warning}"));
                }
            });
            if !studio.warnings.is_empty() && ui.button("Dismiss").clicked() {
                pass.send(Command::DismissWarnings);
            }
        });
    }
    let foot = egui::Panel::bottom("lineage").exact_size(ANCESTOR.y + 14.0).frame(theme::panel(10, 6));
    foot.show(ui, |ui| {
        ui.horizontal_centered(|ui| match studio.brood.suitor {
            Some(suitor) => show_proposal(ui, pass, suitor),
            None => show_lineage(ui, pass),
        });
    });
}

fn show_tools(ui: &mut Ui, pass: &mut Pass<'_>) {
    let (studio, viewing) = (pass.studio, &pass.studio.viewing);
    ui.horizontal_wrapped(|ui| {
        ui.menu_button("File", |ui| {
            let [picture, model, film] = [Kind::Picture, Kind::Model, Kind::Film].map(Act::Save);
            for act in [Act::Open, Act::SaveScript, picture, model, film, Act::Quit] {
                pass.control(ui, act, Button::new(act.action().label).shortcut_text(act.action().keys()));
            }
        });
        ui.add_enabled_ui(studio.can_undo(), |ui| pass.button(ui, Act::Undo));
        ui.add_enabled_ui(studio.can_redo(), |ui| pass.button(ui, Act::Redo));
        ui.add_space(14.0);
        pass.button(ui, Act::AnotherLitter);
        pass.button(ui, Act::Invent);
        ui.add_space(14.0);
        ui.label(Act::Rate(1).action().label);
        let mut rate = studio.brood.options.rate;
        if ui
            .add(Slider::new(&mut rate, 0.0..=1.0).show_value(false))
            .on_hover_text(tip(Act::Rate(1)))
            .changed()
        {
            pass.send(Command::SetRate(rate));
        }
        ui.add_space(6.0);
        for (act, mut is_on) in
            [(Act::Structure, studio.brood.options.structure), (Act::Turn, viewing.is_turning)]
        {
            pass.control(ui, act, egui::Checkbox::new(&mut is_on, act.action().label));
        }
        let has_paths = viewing.screen == Screen::Enlarged;
        // The width of the buttons that follow, which go at the right.
        let needed = if has_paths { 420.0 } else { 362.0 };
        ui.add_space((ui.available_size_before_wrap().x - needed).max(0.0));
        let panels = has_paths.then_some(Panel::Paths).into_iter().chain([
            Panel::Genes,
            Panel::Script,
            Panel::Look,
            Panel::Gallery,
        ]);
        for panel in panels {
            pass.switch(ui, Act::Show(panel), viewing.panel() == Some(panel));
        }
        pass.switch(ui, Act::Tree, viewing.screen == Screen::Tree);
        pass.switch(ui, Act::Help, viewing.shows_help);
    });
}

/// The latest ancestors, and a line on what to do next.
fn show_lineage(ui: &mut Ui, pass: &mut Pass<'_>) {
    let studio = pass.studio;
    let room = (ui.available_width() * 0.45 / (ANCESTOR.x + ui.spacing().item_spacing.x)) as usize;
    let lineage: Vec<_> = studio.current.iter().flat_map(|&id| studio.tree.lineage(id)).take(room).collect();
    for node in lineage.into_iter().rev() {
        let (_, area) = ui.allocate_space(ANCESTOR);
        thumbnail::show_node(ui, pass, node, area, "lineage");
    }
    let hint = match studio.viewing.screen {
        Screen::Grid if studio.brood.is_expecting() && studio.draft.errors.is_none() => "Breeding…",
        Screen::Grid => {
            "Click the form you like best, and it has eight children. All that you choose is kept."
        }
        Screen::Enlarged => "Drag to turn, right-drag to move, and turn the wheel to zoom.",
        Screen::Tree => "Click any form to go back to it and branch from there.",
    };
    let text = studio
        .notice
        .as_ref()
        .map_or(RichText::new(hint).weak(), |notice| RichText::new(notice).color(theme::ACCENT));
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.add(egui::Label::new(text).wrap()));
}

fn show_proposal(ui: &mut Ui, pass: &mut Pass<'_>, suitor: lifeform_history::Id) {
    let (_, area) = ui.allocate_space(ANCESTOR);
    pass.studio.tree.get(suitor).inspect(|node| thumbnail::show_node(ui, pass, node, area, "suitor"));
    ui.label(
        RichText::new("Now click its mate: in the grid, the gallery or the family tree.").color(theme::ROSE),
    );
    ui.add_space(14.0);
    for (pairing, name, help) in Pairing::ALL {
        let help = format!("{help}  ({})", Act::NextPairing.action().keys());
        if ui.selectable_label(pass.studio.brood.pairing == pairing, name).on_hover_text(help).clicked() {
            pass.send(Command::SetPairing(pairing));
        }
    }
    ui.add_space(14.0);
    pass.control(ui, Act::Back, Button::new("Cancel"));
}
