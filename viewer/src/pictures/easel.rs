//! Drawing a scene as well as the machine can afford.

use std::sync::Arc;

use lifeform_gpu::{GpuError, Renderer};
use lifeform_horn::{Detail, Scene};
use lifeform_picture::{Picture, Size};

/// About the triangles of one rib at the coarsest detail.
const TRIANGLES_PER_COARSE_RIB: u64 = 18;
/// A frame and Z buffer of this size fit the GS's memory.
const LARGEST_CONSOLE_FRAME: [u32; 2] = [800, 608];
const LONGEST_SUPERSAMPLED_SIDE: u32 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Quality {
    /// For a form that is moving.
    Quick,
    Thumbnail,
    /// For a form at rest.
    Fine,
    Print,
}

/// Draws with wgpu, or on the PS2 path where there is no adapter.
#[derive(Default)]
pub(crate) struct Easel {
    renderer: Option<Renderer>,
    has_no_adapter: bool,
}

impl Easel {
    /// The picture is smaller than `size` if the PS2 draws it and cannot hold it.
    pub(crate) fn draw(&mut self, scene: &Scene, size: Size, quality: Quality) -> Result<Picture, String> {
        let mut renderer = self.open()?;
        let is_fast = renderer.as_ref().is_some_and(|renderer| !renderer.adapter().is_software);
        let (most_triangles, mut samples) = match (quality, is_fast) {
            (Quality::Quick, false) => (70_000, 1),
            (Quality::Thumbnail, false) => (150_000, 2),
            (Quality::Quick | Quality::Thumbnail, true) => (1_500_000, 2),
            (Quality::Fine, false) => (700_000, 2),
            (Quality::Fine, true) | (Quality::Print, _) => (12_000_000, 2),
        };
        let mut scene = scene.clone();
        let most_ribs = (most_triangles / TRIANGLES_PER_COARSE_RIB) as usize;
        // Thinning changes a form's look more than coarse ribs do, so it waits for a heavier form.
        if scene.form.ribs().len() > 3 * most_ribs {
            scene.form = Arc::new(scene.form.thinned(3 * most_ribs));
        }
        let around =
            (size.height() / if is_fast || quality != Quality::Quick { 10 } else { 20 }).clamp(10, 48);
        let best = Detail::new(around, around / 2).unwrap_or_default();
        let detail = Detail::within(&scene.form, best, most_triangles);

        let room = if renderer.is_some() { [LONGEST_SUPERSAMPLED_SIDE; 2] } else { LARGEST_CONSOLE_FRAME };
        let fit =
            (f64::from(room[0]) / f64::from(size.width())).min(f64::from(room[1]) / f64::from(size.height()));
        samples = u32::min(samples, fit as u32).max(1);
        let scaled = |side: u32| (f64::from(side * samples) * fit.min(1.0)) as u32;
        let size = Size::clamped(scaled(size.width()), scaled(size.height()));
        let picture = match &mut renderer {
            Some(renderer) => {
                let mut options = lifeform_gpu::DrawOptions::default();
                (options.size, options.detail) = (size, detail);
                renderer.draw(&scene, &options).map_err(|error| error.to_string())?.picture
            }
            None => {
                let mut options = lifeform_packets::DrawOptions::default();
                (options.size, options.detail) = (size, detail);
                lifeform_packets::draw(&scene, &options).map_err(|error| error.to_string())?.picture
            }
        };
        // A renderer that has failed is not put back, so a lost device is opened again.
        self.renderer = renderer;
        Ok(if samples > 1 { picture.reduced(samples) } else { picture })
    }

    fn open(&mut self) -> Result<Option<Renderer>, String> {
        if self.has_no_adapter {
            return Ok(None);
        }
        match self.renderer.take().map_or_else(Renderer::new, Ok) {
            Err(GpuError::NoAdapter) => {
                self.has_no_adapter = true;
                Ok(None)
            }
            opened => opened.map(Some).map_err(|error| error.to_string()),
        }
    }
}
