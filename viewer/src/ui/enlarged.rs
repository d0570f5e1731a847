//! One form, filling the window.

use egui::{Button, Color32, Rect, Ui};

use super::{Pass, thumbnail};
use crate::inspector::{self, Canvas, Mode};
use crate::lab;
use crate::pictures::{self, Slot, Subject, Want};
use crate::studio::{Act, Command, MIDDLE};

pub(super) fn show(ui: &mut Ui, pass: &mut Pass<'_>, canvas: &mut Canvas) {
    let (inspector, cell) = (&pass.studio.inspector, pass.studio.viewing.cell);
    let area = pass.inspect(|commands| canvas.show(ui, inspector, commands)).rect;
    pass.commands.extend(canvas.clicked.map(|pixel| Command::Lab(lab::Command::Pick(pixel))));
    let is_highlighted = |subject: &Subject| matches!(subject, Subject::Grown { part: Some(_), .. });
    let subject = (pass.subject(cell)).filter(|subject| {
        inspector.is_painted() || inspector.mode() == Mode::Wgpu && is_highlighted(subject)
    });
    if let (Some(subject), Some(scene)) = (subject, inspector.scene_as_painted()) {
        let mut want = Want::new(subject, pictures::size_of(ui.ctx(), area));
        (want.camera, want.lights_held_at) = (Some(scene.camera), scene.lights.held_at);
        want.detail = (!inspector.is_smoothed()).then(|| inspector.detail());
        pass.pictures.want(Slot::Enlarged, want);
        paint(ui, pass, area);
        inspector::show_caption(ui, area, Mode::Wgpu.label());
    }
    let mut row = ui.new_child(egui::UiBuilder::new().max_rect(area.shrink(10.0)));
    row.horizontal(|ui| {
        pass.control(ui, Act::Enlarge, Button::new("Back to the nine"));
        if cell != MIDDLE {
            pass.button(ui, Act::PickSelected);
        }
        pass.control(
            ui,
            Act::Favourite,
            Button::new(Act::Favourite.action().label).selected(pass.studio.is_favourite(cell)),
        );
        pass.button(ui, Act::FirstView);
        pass.button(ui, Act::KeepView);
        pass.switch(ui, Act::Workbench, pass.studio.lab.is_open);
    });
}

/// A picture from before the view changed its shape is not stretched.
fn paint(ui: &Ui, pass: &Pass<'_>, area: Rect) {
    let place = match pass.pictures.get(Slot::Enlarged) {
        None => return,
        Some(Err(_)) => area,
        Some(Ok(texture)) => {
            let fitted = texture.size_vec2() * (area.size() / texture.size_vec2()).min_elem();
            let is_rounding = (area.size() - fitted).max_elem() < 4.0;
            if is_rounding { area } else { Rect::from_center_size(area.center(), fitted) }
        }
    };
    thumbnail::paint(ui, pass, Slot::Enlarged, place, 0, Color32::WHITE);
}
