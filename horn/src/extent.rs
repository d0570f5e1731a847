//! How far a form reaches.
//!
//! One pass puts a box round each run of ribs. A search for the furthest rib in any sense then
//! opens only the few boxes that could hold it, and finds just what a visit to every rib would.

use glam::DVec3;

use crate::{Ball, Form, Rib, threads};

const RIBS_IN_A_RUN: usize = 128;
/// A share of a length that is far more than rounding could change it by.
pub(crate) const SLACK: f64 = 1e-9;

/// The least box that holds the balls of some ribs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    low: DVec3,
    high: DVec3,
}

impl Extent {
    const EMPTY: Self = Self { low: DVec3::MAX, high: DVec3::MIN };

    /// One for each run of the form's ribs.
    pub(crate) fn of_runs(form: &Form) -> Vec<Self> {
        let reaches: Vec<_> = form.primitives().iter().map(|primitive| primitive.reach()).collect();
        let of_rib = |rib: &Rib| {
            let centre = rib.matrix.translation.as_dvec3();
            let radius = reaches[rib.primitive as usize] * rib.largest_scale();
            Self { low: centre - radius, high: centre + radius }
        };
        let of_run = |ribs: &[Rib]| ribs.iter().map(of_rib).fold(Self::EMPTY, Self::union);
        let threads = threads::worth(form.ribs().len(), None);
        let length = threads::piece_length(form.ribs().len(), threads).next_multiple_of(RIBS_IN_A_RUN);
        let of_piece = |ribs: &[Rib]| ribs.chunks(RIBS_IN_A_RUN).map(of_run).collect::<Vec<_>>();
        threads::share(threads, form.ribs().chunks(length), of_piece).concat()
    }

    /// A ball that holds the box, with room to spare for rounding.
    pub(crate) fn ball(self) -> Ball {
        let (centre, radius) = (self.centre(), self.low.distance(self.high) / 2.0);
        Ball { centre, radius: radius + SLACK * (radius + centre.length()) }
    }

    fn centre(self) -> DVec3 {
        (self.low + self.high) / 2.0
    }

    fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }
}

/// Each run of ribs, with its box. None is empty.
pub(crate) fn runs(form: &Form) -> impl Iterator<Item = (&[Rib], Extent)> {
    form.ribs().chunks(RIBS_IN_A_RUN).zip(form.extents().iter().copied())
}

pub(crate) fn bounds(form: &Form) -> Ball {
    let centre = form.extents().iter().copied().fold(Extent::EMPTY, Extent::union).centre();
    let reach = |ball: Ball| ball.centre.distance(centre) + ball.radius;
    let widen = |radius: f64, rib: &Rib| radius.max(reach(form.rib_bounds(rib)));
    // One rib from each run comes close to the answer, and so rules most runs out.
    let mut radius = runs(form).map(|(ribs, _)| &ribs[0]).fold(0.0, widen);
    for (ribs, extent) in runs(form) {
        let is_inside = reach(extent.ball()) * (1.0 + SLACK) < radius;
        if !is_inside {
            radius = ribs.iter().fold(radius, widen);
        }
    }
    Ball { centre, radius: if radius > 0.0 { radius } else { 1.0 } }
}

pub(crate) fn floor(form: &Form) -> f64 {
    let lower = |lowest: f64, rib: &Rib| {
        let Ball { centre, radius } = form.rib_bounds(rib);
        // Most ribs are ruled out here, which matters when each is a large mesh.
        if centre.y - radius >= lowest {
            return lowest;
        }
        lowest.min(centre.y - form.primitive(rib).support(-rib.matrix.matrix3.as_dmat3().row(1)))
    };
    let lower_in_run = |lowest: f64, (ribs, extent): (&[Rib], Extent)| {
        if extent.low.y >= lowest { lowest } else { ribs.iter().fold(lowest, lower) }
    };
    if form.ribs().is_empty() { 0.0 } else { runs(form).fold(f64::INFINITY, lower_in_run) }
}
