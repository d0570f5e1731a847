//! The settings for saving a picture, exporting a model or recording a film.

use std::ops::RangeInclusive;
use std::sync::Arc;

use egui::{Align, Button, Color32, Context, DragValue, Grid, Id, Layout, Modal, Rect, RichText, Ui, vec2};
use lifeform_export::Format;
use lifeform_films::{Film, Motion};
use lifeform_gpu::PaintOptions;
use lifeform_picture::Size;
use lifeform_solids::Pieces;

use super::{Pass, theme, thumbnail};
use crate::pictures::{self, Slot, Subject, Want};
use crate::saving::{Canvas, Command, FilmFormat, FilmSettings, Kind, ModelSettings, Sitter};
use crate::studio::{self, Act};

const PREVIEW: f32 = 220.0;
const SETTINGS_WIDTH: f32 = 470.0;
/// The sheet hangs from this share of the window's height, so that its rows stay put as others come and go.
const TOP: f32 = 0.14;

#[rustfmt::skip]
const MODEL_FORMATS: [(Format, &str, &str); 6] = [
    (Format::Glb, "glTF", "Named parts and materials, for Blender, game engines and the web."),
    (Format::Obj, "OBJ", "Read by almost everything. Its colours go in an MTL file beside it."),
    (Format::Ply, "PLY", "One mesh, with colours."),
    (Format::Stl, "STL", "For printing in one colour."),
    (Format::ThreeMf, "3MF", "For printing in colour."),
    (Format::Pov, "POV-Ray", "True tori and spheres, with the camera and the lights."),
];

#[rustfmt::skip]
const FILM_FORMATS: [(FilmFormat, &str, &str); 5] = [
    (FilmFormat::Gif, "GIF", "Plays anywhere, in 256 colours."),
    (FilmFormat::Apng, "APNG", "Plays in browsers, and loses nothing."),
    (FilmFormat::Mp4, "MP4", "Small, and plays anywhere. It needs ffmpeg."),
    (FilmFormat::WebM, "WebM", "Small, and can be transparent. It needs ffmpeg."),
    (FilmFormat::Frames, "Frames", "A new folder of numbered PNGs."),
];

pub(super) fn show(context: &Context, pass: &mut Pass<'_>, kind: Kind, sitter: &Sitter) {
    let before = &pass.studio.saving.settings;
    let (mut settings, id, room) = (before.clone(), Id::unique("sheet"), context.content_rect().size());
    let area = Modal::default_area(id).anchor(egui::Align2::CENTER_TOP, [0.0, (room.y * TOP).round()]);
    let modal = Modal::new(id).area(area).frame(theme::panel(22, 18).corner_radius(10)).show(context, |ui| {
        let action = Act::Save(kind).action();
        ui.label(RichText::new(action.label.trim_end_matches('…')).strong().size(17.0));
        ui.add_space(8.0);
        let row = ui.horizontal_top(|ui| {
            if room.x > PREVIEW + SETTINGS_WIDTH + 80.0 {
                let shape = match kind {
                    Kind::Picture => settings.picture.size,
                    Kind::Model => Size::clamped(1, 1),
                    Kind::Film => settings.film.canvas.size,
                };
                show_preview(ui, pass, sitter, shape);
            }
            ui.vertical(|ui| {
                ui.set_width(SETTINGS_WIDTH);
                let height = room.y * (1.0 - TOP) - 140.0;
                let scroll = egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height);
                scroll.auto_shrink([false, true]).show(ui, |ui| {
                    let grid = Grid::new(kind as u8).num_columns(2).min_col_width(84.0).spacing([10.0, 7.0]);
                    grid.show(ui, |ui| match kind {
                        Kind::Picture => {
                            show_canvas(ui, &mut settings.picture, sitter, &[1920, 3840, 7680], true)
                        }
                        Kind::Model => show_model(ui, &mut settings.model),
                        Kind::Film => show_film(ui, &mut settings.film, sitter),
                    });
                });
            });
        });
        ui.add_space(12.0);
        ui.allocate_ui_with_layout(
            vec2(row.response.rect.width(), 28.0),
            Layout::right_to_left(Align::Center),
            |ui| {
                let accept = Button::new(["Save…", "Export…", "Record…"][kind as usize]).selected(true);
                let accepted = ui.add(accept).on_hover_text("Enter").clicked().then_some(Command::Confirm);
                accepted.or(ui
                    .button("Cancel")
                    .on_hover_text("Escape")
                    .clicked()
                    .then_some(Command::CloseSheet))
            },
        )
        .inner
    });
    let change = (settings != *before).then_some(Command::Change(settings));
    let closing = modal.inner.or(modal.backdrop_response.clicked().then_some(Command::CloseSheet));
    pass.commands.extend(change.into_iter().chain(closing).map(studio::Command::Save));
}

fn show_preview(ui: &mut Ui, pass: &mut Pass<'_>, sitter: &Sitter, shape: Size) {
    let (_, room) = ui.allocate_space(vec2(PREVIEW + 12.0, PREVIEW));
    let size = Canvas::sized(shape, PREVIEW as u32);
    let area = Rect::from_min_size(room.min, vec2(size.width() as f32, size.height() as f32));
    let subject = Subject::Grown { specimen: Arc::clone(&sitter.specimen), part: None };
    let mut want = Want::new(subject, pictures::size_of(ui.ctx(), area));
    (want.camera, want.lights_held_at) = (Some(sitter.scene.camera), sitter.scene.lights.held_at);
    pass.pictures.want(Slot::Preview, want);
    thumbnail::paint(ui, pass, Slot::Preview, area, theme::ROUNDING, Color32::WHITE);
    thumbnail::outline(ui, area, theme::LINE);
}

fn show_canvas(ui: &mut Ui, canvas: &mut Canvas, sitter: &Sitter, lengths: &[u32], can_be_transparent: bool) {
    row(ui, "Size", |ui| {
        let [mut width, mut height] = [canvas.size.width(), canvas.size.height()];
        number(ui, &mut width, 1..=Size::LONGEST_SIDE, 4.0, "");
        ui.label("×");
        number(ui, &mut height, 1..=Size::LONGEST_SIDE, 4.0, "");
        canvas.size = Size::clamped(width, height);
        ui.add_space(8.0);
        for &length in lengths {
            let button = ui.selectable_label(width.max(height) == length, length.to_string());
            if button.on_hover_text("The same shape, this many pixels long").clicked() {
                canvas.size = Canvas::sized(canvas.size, length);
            }
        }
    });
    row(ui, "Samples", |ui| {
        let mut samples = canvas.paint_options(&sitter.look).sample_count();
        if number(ui, &mut samples, 1..=PaintOptions::MOST_SAMPLES, 0.25, "") {
            canvas.samples = Some(samples);
        }
        ui.weak("More are smoother, and slower.");
    });
    row(ui, "Background", |ui| {
        ui.add_enabled(can_be_transparent, egui::Checkbox::new(&mut canvas.is_transparent, "Transparent"));
    });
}

fn show_model(ui: &mut Ui, model: &mut ModelSettings) {
    show_formats(ui, &mut model.format, &MODEL_FORMATS);
    if model.format != Format::Pov {
        row(ui, "Solid", |ui| drop(ui.checkbox(&mut model.is_solid, "One watertight mesh, for printing")));
    }
    if !model.is_solid {
        if model.format == Format::Glb {
            row(ui, "Flatten", |ui| {
                drop(ui.checkbox(&mut model.flatten, "A mesh for each part, not each rib"))
            });
        }
        return;
    }
    let solid = &mut model.solid;
    let (most_blend, most_wall) = (ModelSettings::most_blend(solid), ModelSettings::most_wall(solid));
    row(ui, "Size", |ui| {
        number(ui, &mut solid.size_mm, 1.0..=10_000.0, 1.0, " mm");
        ui.weak("on the longest side");
    });
    row(ui, "Resolution", |ui| {
        number(ui, &mut solid.resolution, 16..=2048, 2.0, "");
        ui.weak(format!("cells of {:.2} mm", solid.size_mm / f64::from(solid.resolution)));
    });
    row(ui, "Least wall", |ui| {
        number(ui, &mut solid.least_wall_mm, 0.0..=most_wall, 0.02, " mm");
        ui.weak("Thinner ribs are thickened.");
    });
    row(ui, "Blend", |ui| {
        number(ui, &mut solid.blend_mm, 0.0..=most_blend, 0.02, " mm");
        ui.weak("Fills the creases where ribs meet.");
    });
    row(ui, "Loose pieces", |ui| {
        for (pieces, name) in [(Pieces::Keep, "Keep"), (Pieces::Join, "Join"), (Pieces::Drop, "Drop")] {
            ui.selectable_value(&mut solid.pieces, pieces, name);
        }
    });
    if model.format != Format::Stl {
        row(ui, "Colours", |ui| {
            let (mut is_limited, mut count) = (solid.colours.is_some(), solid.colours.unwrap_or(4));
            ui.checkbox(&mut is_limited, "At most");
            ui.add_enabled_ui(is_limited, |ui| number(ui, &mut count, 1..=256, 0.05, ""));
            solid.colours = is_limited.then_some(count);
        });
    }
}

fn show_film(ui: &mut Ui, film: &mut FilmSettings, sitter: &Sitter) {
    let ancestors = sitter.ancestors.len();
    row(ui, "Film", |ui| {
        ui.selectable_value(&mut film.motion, Motion::Turntable, "Turntable");
        ui.selectable_value(&mut film.motion, Motion::Growth, "Growth");
        ui.add_enabled_ui(ancestors > 0, |ui| {
            ui.selectable_value(&mut film.motion, Motion::MorphOnce, "Morph")
                .on_hover_text("From its oldest ancestor down to this form")
                .on_disabled_hover_text("This form has no ancestors. Breed from it first");
        });
    });
    if film.motion == Motion::MorphOnce {
        row(ui, "From", |ui| {
            let mut back = film.generations.unwrap_or(ancestors).min(ancestors);
            if number(ui, &mut back, 1..=ancestors, 0.05, "") {
                film.generations = (back < ancestors).then_some(back);
            }
            ui.weak(if back == 1 { "generation back" } else { "generations back" });
        });
    }
    if film.motion != Motion::Turntable {
        row(ui, "", |ui| {
            ui.checkbox(&mut film.turns, "Turn as well");
            ui.checkbox(&mut film.bounces, "There and back");
        });
    }
    row(ui, "Frames", |ui| {
        number(ui, &mut film.frames, 1..=Film::MOST_FRAMES, 1.0, "");
        ui.label("at");
        number(ui, &mut film.fps, 1.0..=film.format.most_fps(), 1.0, "");
        ui.label("a second");
        ui.weak(format!("{:.1} s", f64::from(film.frames) / film.fps));
    });
    show_formats(ui, &mut film.format, &FILM_FORMATS);
    show_canvas(ui, &mut film.canvas, sitter, &[640, 1280, 1920], film.format != FilmFormat::Mp4);
}

fn show_formats<T: Copy + PartialEq>(ui: &mut Ui, chosen: &mut T, formats: &[(T, &str, &str)]) {
    row(ui, "Format", |ui| {
        for &(format, name, _) in formats {
            ui.selectable_value(chosen, format, name);
        }
    });
    let help = formats.iter().find(|(format, ..)| format == chosen).map_or("", |(.., help)| help);
    row(ui, "", |ui| drop(ui.label(RichText::new(help).small().weak())));
}

fn row(ui: &mut Ui, label: &str, controls: impl FnOnce(&mut Ui)) {
    ui.label(label);
    ui.horizontal(controls);
    ui.end_row();
}

/// Says whether it was changed.
fn number<T: egui::emath::Numeric>(
    ui: &mut Ui,
    value: &mut T,
    range: RangeInclusive<T>,
    speed: f64,
    unit: &str,
) -> bool {
    // A half-typed number would pull in the limits of those that depend on it.
    let field = DragValue::new(value).range(range).speed(speed).suffix(unit).update_while_editing(false);
    ui.add(field.min_size(vec2(56.0, 0.0))).changed()
}
