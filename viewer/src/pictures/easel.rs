//! Drawing a scene as well as the machine can afford.

use std::sync::Arc;

use lifeform_gpu::{GpuError, Renderer};
use lifeform_horn::{Detail, Scene};
use lifeform_methods::Look;
use lifeform_picture::{Picture, Size};

const FEWEST_SIDES: u32 = 6;
/// A form is thinned only when its coarsest ribs would pass the budget several times over, because
/// thinning changes its look the most.
const BUDGETED_TRIANGLES_PER_RIB: u64 = 6;
/// A frame and Z buffer of this size fit the GS's memory.
const LARGEST_CONSOLE_FRAME: [u32; 2] = [800, 608];
const LONGEST_SUPERSAMPLED_SIDE: u32 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

impl Quality {
    fn most_triangles(self, is_fast: bool) -> u64 {
        match (self, is_fast) {
            (Self::Quick, false) => 70_000,
            (Self::Thumbnail, false) => 600_000,
            (Self::Quick | Self::Thumbnail, true) | (Self::Fine, false) => 1_500_000,
            (Self::Fine, true) | (Self::Print, _) => 12_000_000,
        }
    }
}

impl Easel {
    /// Whether a quick picture would leave out so many ribs that the form had better stand still.
    pub(super) fn is_too_heavy_to_turn(&self, scene: &Scene) -> bool {
        let most_ribs = Quality::Quick.most_triangles(is_fast(&self.renderer)) / BUDGETED_TRIANGLES_PER_RIB;
        scene.form.ribs().len() as u64 > 2 * most_ribs
    }

    /// The picture is smaller than `size` if the PS2 draws it and cannot hold it.
    pub(crate) fn draw(
        &mut self,
        scene: &Scene,
        look: &Look,
        size: Size,
        quality: Quality,
    ) -> Result<Picture, String> {
        let mut renderer = self.open()?;
        let is_fast = is_fast(&renderer);
        let most_triangles = quality.most_triangles(is_fast);
        let mut scene = scene.clone();
        let most_ribs = (most_triangles / BUDGETED_TRIANGLES_PER_RIB) as usize;

        if scene.form.ribs().len() > most_ribs {
            scene.form = Arc::new(scene.form.thinned(most_ribs));
        }
        let around =
            (size.height() / if is_fast || quality != Quality::Quick { 10 } else { 20 }).clamp(16, 48);
        let best = Detail::new(around, around / 2).unwrap_or_default();
        let detail = Detail::within(&scene.form, best, most_triangles);
        // With fewer sides a ring no longer looks round, and the form seems to be another.
        let detail = Detail::new(detail.around().max(FEWEST_SIDES), detail.across()).unwrap_or(detail);

        let room = if renderer.is_some() { [LONGEST_SUPERSAMPLED_SIDE; 2] } else { LARGEST_CONSOLE_FRAME };
        let fit =
            (f64::from(room[0]) / f64::from(size.width())).min(f64::from(room[1]) / f64::from(size.height()));
        let is_hurried = quality == Quality::Quick && !is_fast;
        let samples = if is_hurried || fit < 2.0 { 1 } else { 2 };
        let scaled = |side: u32| (f64::from(side * samples) * fit.min(1.0)) as u32;
        let size = Size::clamped(scaled(size.width()), scaled(size.height()));
        let picture = match &mut renderer {
            Some(renderer) => {
                let mut options = lifeform_gpu::DrawOptions::default();
                (options.size, options.detail, options.look) = (size, detail, look.clone());
                renderer.draw(&scene, &options).map_err(|error| error.to_string())?.picture
            }
            None => {
                let mut options = lifeform_packets::DrawOptions::default();
                (options.size, options.detail, options.look) = (size, detail, look.clone());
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

fn is_fast(renderer: &Option<Renderer>) -> bool {
    renderer.as_ref().is_some_and(|renderer| !renderer.adapter().is_software)
}
