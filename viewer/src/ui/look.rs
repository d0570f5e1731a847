//! The look panel: the methods on offer, and a control for each parameter of the one in use.

use egui::{Align, Button, Label, Layout, RichText, Slider, SliderClamping, Ui, vec2};
use lifeform_methods::{Parameter, ParameterKind};

use super::genes::brief;
use super::{Pass, theme, tip};
use crate::looks::{Command, Looks, Source};
use crate::studio::{self, Act};

const METHODS_IN_A_ROW: f32 = 3.0;
const AXIS_WIDTH: f32 = 12.0;
/// The room beside a slider for its number.
const NUMBER_WIDTH: f32 = 72.0;

pub(super) fn show(ui: &mut Ui, pass: &mut Pass<'_>) {
    let (looks, mut commands) = (&pass.studio.looks, Vec::new());
    ui.weak("How every form is shaded.");
    show_methods(ui, looks, &mut commands);
    ui.vertical_centered_justified(|ui| pass.button(ui, Act::OpenMethod));
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        show_state(ui, looks);
        ui.add_space(4.0);
        ui.separator();
        show_parameters(ui, looks, &mut commands);
    });
    pass.commands.extend(commands.into_iter().map(studio::Command::Look));
}

fn show_methods(ui: &mut Ui, looks: &Looks, commands: &mut Vec<Command>) {
    let (whole, gap) = (ui.available_width(), ui.spacing().item_spacing.x);
    let narrow = ((whole + gap) / METHODS_IN_A_ROW - gap).floor();
    ui.horizontal_wrapped(|ui| {
        for source in looks.sources() {
            let (width, help) = match &source {
                Source::BuiltIn(_) => (narrow, tip(Act::NextLook)),
                Source::File(path) => (whole, path.display().to_string().into()),
            };
            let button = Button::new(source.label()).selected(looks.chosen.as_ref() == Some(&source));
            if ui.add_sized([width, 28.0], button.truncate()).on_hover_text(help).clicked() {
                commands.push(Command::Choose(source));
            }
        }
    });
}

fn show_state(ui: &mut Ui, looks: &Looks) {
    if looks.error.is_some() {
        ui.colored_label(theme::ROSE, "The file has a mistake to mend.");
    } else if matches!(looks.chosen, Some(Source::File(_))) {
        ui.weak("The look follows the file as you save it.");
    }
    if let Some(refusal) = &looks.refusal {
        ui.colored_label(theme::ACCENT, "Only wgpu can draw this method.");
        ui.label(RichText::new(refusal.trim_end()).small());
    }
}

fn show_parameters(ui: &mut Ui, looks: &Looks, commands: &mut Vec<Command>) {
    let (parameters, values) = (looks.look.method().parameters(), looks.look.values());
    if parameters.is_empty() {
        ui.weak("This method has no parameters.");
        return;
    }
    let is_changed = parameters.iter().zip(values).any(|(parameter, value)| parameter.default != *value);
    if show_heading(ui, RichText::new("Parameters").color(theme::ACCENT).size(15.0), "Reset all", is_changed)
    {
        commands.push(Command::Reset(None));
    }
    for (parameter, &before) in parameters.iter().zip(values) {
        ui.push_id(&parameter.name, |ui| {
            if show_heading(ui, RichText::new(&parameter.label), "Reset", before != parameter.default) {
                commands.push(Command::Reset(Some(parameter.name.clone())));
            }
            let mut value = before;
            ui.spacing_mut().button_padding = vec2(4.0, 1.0);
            match parameter.kind {
                ParameterKind::Colour => show_colour(ui, &mut value),
                ParameterKind::Vector => {
                    for (axis, number) in ["x", "y", "z"].into_iter().zip(&mut value) {
                        show_number(ui, parameter, Some(axis), number);
                    }
                }
                _ => show_number(ui, parameter, None, &mut value[0]),
            }
            commands.extend((value != before).then(|| Command::Set(parameter.name.clone(), value)));
        });
        ui.add_space(4.0);
    }
}

/// A label with a button at its right. Says whether the button was clicked.
fn show_heading(ui: &mut Ui, label: RichText, button: &str, is_enabled: bool) -> bool {
    let layout = Layout::right_to_left(Align::Center);
    let row = ui.allocate_ui_with_layout(vec2(ui.available_width(), 20.0), layout, |ui| {
        ui.spacing_mut().button_padding = vec2(6.0, 1.0);
        let response = ui.add_visible(is_enabled, Button::new(RichText::new(button).small()));
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(label).truncate()));
        response.clicked()
    });
    row.inner
}

fn show_number(ui: &mut Ui, parameter: &Parameter, axis: Option<&str>, number: &mut f32) {
    let [low, high] = parameter.range;
    ui.horizontal(|ui| {
        if let Some(axis) = axis {
            ui.add_sized([AXIS_WIDTH, 16.0], Label::new(RichText::new(axis).weak()));
        }
        ui.spacing_mut().slider_width = ui.available_width() - NUMBER_WIDTH;
        let slider = Slider::new(number, low..=high)
            .clamping(SliderClamping::Edits)
            .logarithmic(low > 0.0 && high / low > 15.0)
            .update_while_editing(false)
            .custom_formatter(|value, _| brief(value));
        ui.add(slider).on_hover_text(format!("{}: from {low} to {high}", parameter.name));
    });
}

fn show_colour(ui: &mut Ui, colour: &mut [f32; 3]) {
    let mut levels = colour.map(|channel| (channel * 255.0).round() as u8);
    ui.spacing_mut().interact_size = vec2(ui.available_width() - NUMBER_WIDTH, 18.0);
    if ui.color_edit_button_srgb(&mut levels).changed() {
        *colour = levels.map(|level| f32::from(level) / 255.0);
    }
}
