//! Showing the interface with no graphics adapter, by filling egui's triangles on the CPU.

use std::collections::HashMap;
use std::num::NonZeroU32;
use std::sync::Arc;

use egui::epaint::{ImageDelta, Primitive, Vertex};
use egui::{Color32, ColorImage, ImageData, Pos2, Rect, TextureId, pos2, vec2};
use winit::window::Window;

use super::Surface;
use crate::ViewerError;

pub(super) struct SoftwareSurface {
    surface: softbuffer::Surface<Arc<Window>, Arc<Window>>,
    textures: HashMap<TextureId, Arc<ColorImage>>,
}

impl SoftwareSurface {
    pub(super) fn new(window: &Arc<Window>) -> Result<Self, ViewerError> {
        let context = softbuffer::Context::new(Arc::clone(window)).map_err(ViewerError::window)?;
        let surface = softbuffer::Surface::new(&context, Arc::clone(window)).map_err(ViewerError::window)?;
        Ok(Self { surface, textures: HashMap::new() })
    }
}

impl Surface for SoftwareSurface {
    fn update_texture(&mut self, id: TextureId, delta: &ImageDelta) {
        let ImageData::Color(patch) = &delta.image;
        let (Some([left, top]), Some(texture)) = (delta.pos, self.textures.get_mut(&id)) else {
            self.textures.insert(id, Arc::clone(patch));
            return;
        };
        let width = texture.width();
        let rows = Arc::make_mut(texture).pixels.chunks_exact_mut(width).skip(top);
        for (row, source) in rows.zip(patch.pixels.chunks_exact(patch.width().max(1))) {
            row[left..left + source.len()].copy_from_slice(source);
        }
    }

    fn free_texture(&mut self, id: TextureId) {
        self.textures.remove(&id);
    }

    fn paint(
        &mut self,
        shapes: &[egui::ClippedPrimitive],
        size: [u32; 2],
        pixels_per_point: f32,
    ) -> Result<(), ViewerError> {
        let [Some(width), Some(height)] = size.map(NonZeroU32::new) else { return Ok(()) };
        self.surface.resize(width, height).map_err(ViewerError::window)?;
        let mut buffer = self.surface.buffer_mut().map_err(ViewerError::window)?;
        buffer.fill(0);
        let screen = Rect::from_min_size(Pos2::ZERO, vec2(size[0] as f32, size[1] as f32));
        for shape in shapes {
            let Primitive::Mesh(mesh) = &shape.primitive else { continue };
            let Some(texture) = self.textures.get(&mesh.texture_id) else { continue };
            let clip = (shape.clip_rect * pixels_per_point).intersect(screen);
            for triangle in mesh.triangles() {
                let corners = triangle.map(|index| mesh.vertices[index as usize]);
                let corners = corners.map(|corner| Vertex { pos: corner.pos * pixels_per_point, ..corner });
                fill(&mut buffer, size[0] as usize, clip, corners, texture);
            }
        }
        buffer.present().map_err(ViewerError::window)
    }
}

/// Blends one triangle over `0RGB` pixels, row by row.
fn fill(pixels: &mut [u32], width: usize, clip: Rect, mut corners: [Vertex; 3], texture: &ColorImage) {
    corners.sort_by(|a, b| a.pos.y.total_cmp(&b.pos.y));
    let [top, middle, bottom] = corners.map(|corner| corner.pos);
    let area = |a: Pos2, b: Pos2, c: Pos2| (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    let whole = area(top, middle, bottom);
    let is_even = corners.iter().all(|corner| corner.color == corners[0].color);
    // The pixels whose centres lie from `low` up to, but not at, `high`.
    let covered = |low: f32, high: f32| (low - 0.5).ceil() as usize..(high - 0.5).ceil() as usize;

    for row in covered(top.y.max(clip.top()), bottom.y.min(clip.bottom())) {
        let y = row as f32 + 0.5;
        let crossing = |from: Pos2, to: Pos2| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
        let long = crossing(top, bottom);
        let short = if y < middle.y { crossing(top, middle) } else { crossing(middle, bottom) };
        for column in covered(long.min(short).max(clip.left()), long.max(short).min(clip.right())) {
            let at = pos2(column as f32 + 0.5, y);
            let weights = [area(at, middle, bottom), area(top, at, bottom), area(top, middle, at)]
                .map(|part| part / whole);
            let mix =
                |value: &dyn Fn(&Vertex) -> f32| (0..3).map(|n| weights[n] * value(&corners[n])).sum::<f32>();
            let texel = |value: f32, side: usize| ((value * side as f32) as usize).min(side - 1);
            let tint = if is_even {
                corners[0].color
            } else {
                let [r, g, b, a] =
                    [0, 1, 2, 3].map(|channel| mix(&|corner| f32::from(corner.color[channel])).round() as u8);
                Color32::from_rgba_premultiplied(r, g, b, a)
            };
            let place = (
                texel(mix(&|corner| corner.uv.x), texture.width()),
                texel(mix(&|corner| corner.uv.y), texture.height()),
            );
            let pixel = &mut pixels[row * width + column];
            let [_, red, green, blue] = pixel.to_be_bytes();
            let blended = Color32::from_rgb(red, green, blue).blend(texture[place] * tint);
            *pixel = u32::from_be_bytes([0, blended.r(), blended.g(), blended.b()]);
        }
    }
}
