//! How much work a picture in the window gets.

use lifeform_methods::Look;

/// What a picture is for, in the order that pictures are refined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Purpose {
    Preview,
    Enlarged,
    Cell,
    Thumbnail,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// One of many new forms, which had better all be seen soon than well.
    Glimpse,
    /// A form that is new or moving.
    Moving,
    /// The same, on a graphics card that has not kept up.
    Hurried,
    /// A form at rest, whose picture has this many samples so far.
    After(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Machine {
    Console,
    Software,
    Hardware,
}

#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub(super) samples: u32,
    pub(super) is_draft: bool,
    /// A form with more is thinned, if it cannot have levels of detail.
    pub(super) most_ribs: usize,
    /// Only where every rib has one detail.
    pub(super) most_triangles: u64,
    /// A larger picture is drawn at this size, and stretched.
    pub(super) most_pixels: usize,
    /// The share of its width and height that is drawn, at most.
    pub(super) scale: f64,
    /// What follows if the form is left at rest.
    pub(super) next: Option<Stage>,
}

const MOVING_SOFTWARE_PIXELS: usize = 200_000;
const GLIMPSE_SCALE: f64 = 0.5;
const FEW_SAMPLES: u32 = 4;
/// Depth of field needs this many times more samples.
const BLUR_FACTOR: u32 = 4;

impl Machine {
    /// The most ribs in a picture of a moving form.
    pub(super) fn moving_ribs(self) -> usize {
        if self == Self::Hardware { 250_000 } else { 12_000 }
    }

    pub(super) fn effort(self, purpose: Purpose, stage: Stage, look: &Look) -> Effort {
        match stage {
            Stage::After(samples) => self.at_rest(purpose, samples, look),
            Stage::Glimpse if self.shades_pixels(look) => Effort {
                scale: if self == Self::Hardware { 1.0 } else { GLIMPSE_SCALE },
                next: Some(Stage::Moving),
                ..self.effort(purpose, Stage::Hurried, look)
            },
            _ if self == Self::Hardware => {
                let is_draft = stage == Stage::Hurried;
                Effort {
                    samples: FEW_SAMPLES,
                    is_draft,
                    most_ribs: self.moving_ribs(),
                    most_triangles: 1_500_000,
                    most_pixels: usize::MAX,
                    scale: 1.0,
                    next: Some(Stage::After(if is_draft { 0 } else { FEW_SAMPLES })),
                }
            }
            _ if purpose == Purpose::Thumbnail => Effort {
                samples: FEW_SAMPLES,
                is_draft: true,
                most_ribs: 50_000,
                most_triangles: 200_000,
                most_pixels: usize::MAX,
                scale: 1.0,
                next: None,
            },
            _ => Effort {
                samples: 1,
                is_draft: true,
                most_ribs: self.moving_ribs(),
                most_triangles: if purpose == Purpose::Enlarged { 250_000 } else { 70_000 },
                most_pixels: if self.shades_pixels(look) { MOVING_SOFTWARE_PIXELS } else { usize::MAX },
                scale: 1.0,
                next: Some(Stage::After(0)),
            },
        }
    }

    fn at_rest(self, purpose: Purpose, taken: u32, look: &Look) -> Effort {
        let is_enlarged = purpose == Purpose::Enlarged;
        let usual = match (self, is_enlarged) {
            (Self::Hardware, true) => 256,
            (Self::Hardware, false) => 32,
            (Self::Software, true) if self.shades_pixels(look) => 32,
            (Self::Software, true) => 8,
            _ => FEW_SAMPLES,
        };
        let is_blurred = self.shades_pixels(look) && look.number("aperture").is_some_and(|width| width > 0.0);
        let last = if is_blurred { usual * BLUR_FACTOR } else { usual };
        // The renderer keeps one picture's samples, so only the enlarged form gains by going in steps.
        let samples = if is_enlarged && self != Self::Console { (taken * 2).clamp(1, last) } else { last };
        let is_fast = self == Self::Hardware;
        Effort {
            samples,
            is_draft: false,
            most_ribs: if is_fast { 2_000_000 } else { 250_000 },
            most_triangles: match (is_fast, is_enlarged) {
                (true, _) => 12_000_000,
                (false, true) => 1_500_000,
                (false, false) => 500_000,
            },
            most_pixels: usize::MAX,
            scale: 1.0,
            next: (samples < last).then_some(Stage::After(samples)),
        }
    }

    fn shades_pixels(self, look: &Look) -> bool {
        self != Self::Console && look.method().shades_pixels()
    }
}
