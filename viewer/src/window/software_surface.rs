//! Showing the interface with no graphics card. That is many times faster than a software adapter is.

use std::num::NonZeroU32;
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::epaint::{ImageDelta, Primitive, Vertex};
use egui::{Mesh, Pos2, Rect, TextureId, vec2};
use winit::window::Window;

use super::fill::fill;
use super::screen::{Shapes, Surface, Textures};
use crate::ViewerError;

/// Nothing here waits for the display, so this keeps an animation from taking a whole core.
const SHORTEST_FRAME: Duration = Duration::from_millis(16);

pub(super) struct SoftwareSurface {
    surface: softbuffer::Surface<Arc<Window>, Arc<Window>>,
    /// What the last frame showed, unless a texture has changed since.
    last: Option<Drawing>,
    presented: Instant,
}

#[derive(PartialEq)]
struct Drawing {
    size: [u32; 2],
    pixels_per_point: f32,
    /// Each with its clipping rectangle.
    meshes: Vec<(Rect, Mesh)>,
}

impl SoftwareSurface {
    pub(super) fn new(window: &Arc<Window>) -> Result<Self, ViewerError> {
        let context = softbuffer::Context::new(Arc::clone(window)).map_err(ViewerError::window)?;
        let surface = softbuffer::Surface::new(&context, Arc::clone(window)).map_err(ViewerError::window)?;
        Ok(Self { surface, last: None, presented: Instant::now() })
    }
}

impl Surface for SoftwareSurface {
    fn update_texture(&mut self, _: TextureId, _: &ImageDelta) {
        self.last = None;
    }

    fn paint(&mut self, shapes: &Shapes<'_>, textures: &Textures) -> Result<(), ViewerError> {
        let &Shapes { primitives, size, pixels_per_point } = shapes;
        let [Some(width), Some(height)] = size.map(NonZeroU32::new) else { return Ok(()) };
        self.surface.resize(width, height).map_err(ViewerError::window)?;
        let mut buffer = self.surface.buffer_mut().map_err(ViewerError::window)?;
        let meshes = primitives.iter().filter_map(|shape| match &shape.primitive {
            Primitive::Mesh(mesh) => Some((shape.clip_rect, mesh.clone())),
            Primitive::Callback(_) => None,
        });
        let drawing = Drawing { size, pixels_per_point, meshes: meshes.collect() };
        // Most frames of a drag are only waiting for the next picture.
        if buffer.age() != 1 || self.last.as_ref() != Some(&drawing) {
            drawing.fill(&mut buffer, textures);
        }
        self.last = Some(drawing);
        std::thread::sleep(SHORTEST_FRAME.saturating_sub(self.presented.elapsed()));
        self.presented = Instant::now();
        buffer.present().map_err(ViewerError::window)
    }
}

impl Drawing {
    fn fill(&self, pixels: &mut [u32], textures: &Textures) {
        let Self { size: [width, height], pixels_per_point, .. } = *self;
        pixels.fill(0);
        let screen = Rect::from_min_size(Pos2::ZERO, vec2(width as f32, height as f32));
        for (clip, mesh) in &self.meshes {
            let Some((texture, _)) = textures.get(&mesh.texture_id) else { continue };
            let clip = (*clip * pixels_per_point).intersect(screen);
            for triangle in mesh.triangles() {
                let corners = triangle.map(|index| mesh.vertices[index as usize]);
                let corners = corners.map(|corner| Vertex { pos: corner.pos * pixels_per_point, ..corner });
                fill(pixels, width as usize, clip, corners, texture);
            }
        }
    }
}
