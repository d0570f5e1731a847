//! The colour that a form gives to each of its members.

use glam::DVec3;
use lifeform_formbuild::graph::{Colour, Paint};

use super::layout::Rank;
use crate::oklab;

/// The colour of a rib that no form paints.
pub(super) const LIGHT_GREY: [f32; 3] = [0.8; 3];

/// A form's paint, made ready to use.
pub(super) enum Brush {
    /// One colour, or several in turn.
    Turns(Vec<[f32; 3]>),
    /// Two or more evenly spaced colours, in Oklab.
    Blend(Vec<DVec3>),
}

impl Brush {
    pub(super) fn new(paint: &Paint) -> Self {
        match paint {
            Paint::Plain(colour) => Self::Turns(vec![single(*colour)]),
            Paint::Palette(colours) => Self::Turns(colours.iter().copied().map(single).collect()),
            Paint::Gradient(colours) => Self::Blend(colours.iter().copied().map(oklab::from_srgb).collect()),
        }
    }

    pub(super) fn colour(&self, rank: Rank) -> [f32; 3] {
        match self {
            Self::Turns(colours) => colours[(rank.turn % colours.len() as u64) as usize],
            Self::Blend(stops) => {
                let position = rank.along * (stops.len() - 1) as f64;
                let before = (position as usize).min(stops.len() - 2);
                single(oklab::to_srgb(stops[before].lerp(stops[before + 1], position - before as f64)))
            }
        }
    }
}

pub(super) fn single(colour: Colour) -> [f32; 3] {
    colour.map(|channel| channel as f32)
}
