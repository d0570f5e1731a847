//! How a finished picture is to be made.

use lifeform_horn::{Detail, Form};
use lifeform_methods::Look;
use lifeform_picture::Size;

use crate::device::Gpu;
use crate::ribs::{self, Allowance, Purpose, Ribs};

/// How far a mesh may stray from the true surface, in pixels.
const TOLERANCE: f64 = 0.12;
/// The triangles in a draft of a crowd, on a software adapter and on a graphics card.
const CROWD_DRAFT_TRIANGLES: [u64; 2] = [160_000, 4_000_000];
/// A draft of a crowd is thinned as far as its budget needs, up to one rib in this many pixels across.
const DRAFT_CELL: f64 = 128.0;

/// How to paint a scene.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PaintOptions {
    /// The picture's size.
    pub size: Size,
    /// How the form is shaded and finished. The default is `studio`.
    pub look: Look,
    /// How finely primitives are cut. With none, it follows their size in the picture.
    pub detail: Option<Detail>,
    /// How many samples each pixel averages. With none, as many as the look needs.
    pub samples: Option<u32>,
    /// Whether to leave out the background and the ground.
    pub is_transparent: bool,
    /// Whether to save time, as for a form that is moving: one coarse shadow, no occlusion or bloom, and
    /// only a sample of a large form's ribs.
    pub is_draft: bool,
    /// The picture is drawn in tiles of at most this size.
    pub tile: Size,
}

impl Default for PaintOptions {
    fn default() -> Self {
        Self {
            size: Size::CONSOLE,
            look: Look::studio(),
            detail: None,
            samples: None,
            is_transparent: false,
            is_draft: false,
            tile: Size::clamped(2048, 1152),
        }
    }
}

impl PaintOptions {
    /// More samples than this change nothing that eight bits can show.
    pub const MOST_SAMPLES: u32 = 4096;

    /// A form with more ribs has levels of detail in any look, so long as it is given no `detail`.
    #[doc(hidden)]
    pub const MOST_RIBS_APART: usize = ribs::MOST_RIBS_APART;

    /// The number of samples that will be taken.
    pub fn sample_count(&self) -> u32 {
        let usual = match self.look.method().shades_pixels() {
            true if self.aperture() > 0.0 => 64,
            true => 16,
            false if self.is_transparent => 16,
            false => 1,
        };
        self.samples.unwrap_or(usual).clamp(1, Self::MOST_SAMPLES)
    }

    pub(super) fn aperture(&self) -> f64 {
        self.setting("aperture", 0.0..=1.0)
    }

    /// A parameter that the passes read, if the method declares it.
    pub(super) fn setting(&self, name: &str, range: std::ops::RangeInclusive<f64>) -> f64 {
        let value = self.look.number(name).filter(|_| self.look.method().shades_pixels());
        f64::from(value.unwrap_or(0.0)).clamp(*range.start(), *range.end())
    }

    /// What one sample of the whole picture may do to save time.
    pub(super) fn allowance(&self, gpu: &Gpu, ribs: &Ribs) -> Allowance {
        let purpose = if self.look.method().shades_pixels() { Purpose::Surface } else { Purpose::Vertices };
        let (most_triangles, widest_cell) = match self.is_draft && ribs.is_crowd() {
            true => (CROWD_DRAFT_TRIANGLES[usize::from(!gpu.adapter.is_software)], DRAFT_CELL),
            false => (self.most_triangles(), 0.0),
        };
        Allowance { purpose, best: TOLERANCE, most_triangles, widest_cell }
    }

    /// The triangles that one sample of the whole picture should keep to.
    fn most_triangles(&self) -> u64 {
        if self.is_draft { 100_000 } else { (self.size.area() as u64 / 8).max(5_000_000) }
    }

    /// The one detail of every rib, if there is one. Shading at vertices needs more than a rib's outline does.
    pub(super) fn even_detail(&self, form: &Form) -> Option<Detail> {
        if self.detail.is_some() || self.look.method().shades_pixels() || ribs::is_crowd(form, None) {
            return self.detail;
        }
        let around = (self.size.width().max(self.size.height()) / 64).clamp(36, 192);
        let best = Detail::new(around, around / 2).unwrap_or_default();
        Some(Detail::within(form, best, self.most_triangles()))
    }
}
