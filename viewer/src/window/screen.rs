//! What shows the interface, and replacing it when its device is lost.

use std::collections::HashMap;
use std::sync::Arc;

use egui::epaint::ImageDelta;
use egui::{ClippedPrimitive, ColorImage, ImageData, TextureId, TextureOptions};
use winit::window::Window;

use super::gpu_surface::GpuSurface;
use super::software_surface::SoftwareSurface;
use crate::ViewerError;

pub(super) type Textures = HashMap<TextureId, (Arc<ColorImage>, TextureOptions)>;

/// One frame of the interface. Neither side of its size is zero.
pub(super) struct Shapes<'a> {
    pub(super) primitives: &'a [ClippedPrimitive],
    pub(super) size: [u32; 2],
    pub(super) pixels_per_point: f32,
}

/// Puts egui's triangles on the screen.
pub(super) trait Surface {
    fn update_texture(&mut self, id: TextureId, delta: &ImageDelta);
    fn free_texture(&mut self, _: TextureId) {}
    fn paint(&mut self, shapes: &Shapes<'_>, textures: &Textures) -> Result<(), ViewerError>;
}

pub(super) struct Screen {
    /// It is opened when it is first painted on.
    surface: Option<Box<dyn Surface>>,
    window: Arc<Window>,
    /// egui gives each texture only once, and a new surface needs them all.
    textures: Textures,
}

impl Screen {
    pub(super) fn new(window: &Arc<Window>) -> Self {
        Self { surface: None, window: Arc::clone(window), textures: Textures::new() }
    }

    pub(super) fn update_texture(&mut self, id: TextureId, delta: &ImageDelta) {
        self.surface.iter_mut().for_each(|surface| surface.update_texture(id, delta));
        let ImageData::Color(patch) = &delta.image;
        let (Some([left, top]), Some((texture, _))) = (delta.pos, self.textures.get_mut(&id)) else {
            self.textures.insert(id, (Arc::clone(patch), delta.options));
            return;
        };
        let width = texture.width();
        let rows = Arc::make_mut(texture).pixels.chunks_exact_mut(width).skip(top);
        for (row, source) in rows.zip(patch.pixels.chunks_exact(patch.width().max(1))) {
            row[left..left + source.len()].copy_from_slice(source);
        }
    }

    pub(super) fn free_texture(&mut self, id: TextureId) {
        self.surface.iter_mut().for_each(|surface| surface.free_texture(id));
        self.textures.remove(&id);
    }

    /// If the surface fails it tries a new device, and then the CPU.
    pub(super) fn paint(&mut self, shapes: &Shapes<'_>) -> Result<(), ViewerError> {
        if self.surface.as_mut().is_some_and(|surface| surface.paint(shapes, &self.textures).is_ok()) {
            return Ok(());
        }
        // A window can have only one surface at a time.
        self.surface = None;
        GpuSurface::new(&self.window)
            .and_then(|surface| self.adopt(surface, shapes))
            .or_else(|_| self.adopt(SoftwareSurface::new(&self.window)?, shapes))
    }

    fn adopt(&mut self, mut surface: impl Surface + 'static, shapes: &Shapes<'_>) -> Result<(), ViewerError> {
        for (&id, (image, options)) in &self.textures {
            surface.update_texture(id, &ImageDelta::full(ImageData::Color(Arc::clone(image)), *options));
        }
        surface.paint(shapes, &self.textures)?;
        self.surface = Some(Box::new(surface));
        Ok(())
    }
}
