//! The pictures, and the mouse on them.

use std::sync::Arc;

use egui::{Align2, Color32, FontId, PointerButton, Pos2, Rect, Response, Sense, TextureHandle, Ui, vec2};
use lifeform_picture::Picture;
use thousands::Separable;

use super::mode::{Mode, Path};
use super::state::{Command, Inspector};

const DEGREES_PER_POINT: f64 = 0.4;
const ZOOM_PER_SCROLLED_POINT: f64 = 0.003;
const CAPTION_FONT: FontId = FontId::proportional(14.0);

#[derive(Default)]
pub(crate) struct Canvas {
    screens: [Screen; 2],
    /// The pixel of the PS2 picture that was clicked in this frame.
    pub(crate) clicked: Option<[u16; 2]>,
}

impl Canvas {
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        inspector: &Inspector,
        commands: &mut Vec<Command>,
    ) -> Response {
        let (area, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        let click = response.interact_pointer_pos().filter(|_| response.clicked());
        self.clicked = None;
        let size = crate::pictures::size_of(ui.ctx(), area);
        commands.extend((size != inspector.canvas()).then_some(Command::ResizeCanvas(size)));
        read_mouse(ui, &response, commands);

        let [red, green, blue] = inspector.scene().map_or([0; 3], |scene| scene.background);
        ui.painter().rect_filled(area, 0.0, Color32::from_rgb(red, green, blue));
        let paths = inspector.shown();
        match inspector.comparison().filter(|_| inspector.mode() == Mode::Difference) {
            Some(comparison) => {
                self.clicked = self.screens[0].show(
                    ui,
                    area,
                    Ok(&comparison.difference),
                    &caption(inspector, Path::Console, "difference"),
                    click,
                );
            }
            None => {
                let share = vec2(area.width() / paths.len() as f32, area.height());
                for (place, (&path, screen)) in paths.iter().zip(&mut self.screens).enumerate() {
                    let part = Rect::from_min_size(area.min + vec2(share.x * place as f32, 0.0), share);
                    let drawn = inspector.drawn(path).unwrap_or(Err(if inspector.is_drawing() {
                        "drawing…"
                    } else {
                        ""
                    }));
                    let click = click.filter(|_| path == Path::Console);
                    let caption = caption(inspector, path, path.label());
                    let pixel = screen.show(ui, part, drawn.map(|drawn| &drawn.picture), &caption, click);
                    self.clicked = self.clicked.or(pixel);
                }
            }
        }
        response
    }
}

/// A picture as a texture, uploaded only when it changes.
#[derive(Default)]
struct Screen(Option<(Arc<Picture>, TextureHandle)>);

impl Screen {
    /// Gives the pixel under `click`, if there is one.
    fn show(
        &mut self,
        ui: &Ui,
        area: Rect,
        picture: Result<&Arc<Picture>, &str>,
        caption: &str,
        click: Option<Pos2>,
    ) -> Option<[u16; 2]> {
        let mut pixel = None;
        let painter = ui.painter_at(area);
        match picture {
            Err(reason) => {
                let text = painter.layout(reason.into(), CAPTION_FONT, Color32::GRAY, area.width() * 0.85);
                painter.galley(area.center() - text.size() / 2.0, text, Color32::GRAY);
            }
            Ok(picture) => {
                let texture = self.texture(ui.ctx(), picture);
                let fitted = texture.size_vec2() * (area.size() / texture.size_vec2()).min_elem();
                let whole = Rect::from_x_y_ranges(0.0..=1.0, 0.0..=1.0);
                let place = Rect::from_center_size(area.center(), fitted);
                painter.image(texture.id(), place, whole, Color32::WHITE);
                pixel = click
                    .filter(|&at| place.contains(at))
                    .map(|at| (at - place.min) / fitted * texture.size_vec2());
            }
        }
        show_caption(ui, area, caption);
        pixel.map(|pixel| [pixel.x as u16, pixel.y as u16])
    }

    fn texture(&mut self, context: &egui::Context, picture: &Arc<Picture>) -> &TextureHandle {
        self.0.take_if(|(shown, _)| !Arc::ptr_eq(shown, picture));
        let (_, texture) = self.0.get_or_insert_with(|| {
            let image = crate::pictures::image(picture);
            (Arc::clone(picture), context.load_texture("picture", image, egui::TextureOptions::LINEAR))
        });
        texture
    }
}

fn caption(inspector: &Inspector, path: Path, label: &str) -> String {
    inspector.roughness(path).map_or(label.into(), |rough| {
        format!("{label}, rough: {} ribs at {}", rough.ribs.separate_with_commas(), rough.detail)
    })
}

pub(crate) fn show_caption(ui: &Ui, area: Rect, caption: &str) {
    let place = area.left_bottom() + vec2(10.0, -8.0);
    ui.painter_at(area).text(place, Align2::LEFT_BOTTOM, caption, CAPTION_FONT, Color32::GRAY);
}

fn read_mouse(ui: &Ui, response: &Response, commands: &mut Vec<Command>) {
    let drag = response.drag_delta();
    if drag != egui::Vec2::ZERO {
        let [right, down] = [drag.x, drag.y].map(f64::from);
        let is_orbit =
            response.dragged_by(PointerButton::Primary) && !ui.input(|input| input.modifiers.shift);
        commands.push(match is_orbit {
            true => Command::Orbit([-right * DEGREES_PER_POINT, down * DEGREES_PER_POINT]),
            false => Command::Pan([right, down].map(|points| points / f64::from(response.rect.height()))),
        });
    }
    let (scrolled, pinched) = ui.input(|input| (input.smooth_scroll_delta().y, input.zoom_delta()));
    if response.hovered() && (scrolled != 0.0 || pinched != 1.0) {
        commands
            .push(Command::Zoom((f64::from(scrolled) * ZOOM_PER_SCROLLED_POINT).exp() * f64::from(pinched)));
    }
}
