//! One primitive, placed on the grid.

use glam::{DMat3, DVec3};

use super::kind::Kind;
use super::slope;
use crate::space::{Axes, Bounds};

/// Its lengths are in cells.
pub(crate) struct Shape {
    pub(crate) bounds: Bounds,
    /// The rib that it belongs to, or takes its colour from.
    pub(crate) rib: u32,
    centre: DVec3,
    to_local: DMat3,
    /// The least and the most that one local unit measures.
    scales: (f64, f64),
    kind: Kind,
}

impl Shape {
    /// `frame` takes the kind's own space to the grid's.
    pub(super) fn new(kind: Kind, frame: DMat3, centre: DVec3, rib: u32) -> Self {
        let rows = [0, 1, 2].map(|axis| frame.row(axis));
        let bounds = Bounds {
            low: centre - DVec3::from(rows.map(|row| kind.reach(-row))),
            high: centre + DVec3::from(rows.map(|row| kind.reach(row))),
        };
        let radii = Axes::of(frame).radii;
        let scales = (radii.z, if is_even(radii.x, radii.z) { radii.z } else { radii.x });
        Self { bounds, rib, centre, to_local: frame.inverse(), scales, kind }
    }

    pub(crate) fn rod(from: DVec3, to: DVec3, radius: f64, rib: u32) -> Self {
        let kind = Kind::Rod { end: (to - from) / (2.0 * radius) };
        Self::new(kind, DMat3::IDENTITY * radius, from.midpoint(to), rib)
    }

    pub(super) fn contains(&self, point: DVec3) -> bool {
        self.bounds.meets(&Bounds::at(point)) && self.local_distance(point) < 0.0
    }

    /// Signed, and exact if the shape is evenly scaled. Otherwise it is exact only at the surface.
    pub(super) fn distance(&self, point: DVec3) -> f64 {
        let (local, (least, most)) = (self.local_distance(point), self.scales);
        if least == most {
            return local * least;
        }
        let steepness = slope(point, local, |near| self.local_distance(near)).length();
        let distance = local * steepness.recip().clamp(least, most);
        if local > 0.0 { distance.max(self.bounds.squared_distance(point).sqrt()) } else { distance }
    }

    /// Limits on [`distance`](Self::distance) within a ball, unless it is all beyond `far`.
    pub(super) fn range(&self, centre: DVec3, radius: f64, far: f64) -> Option<(f64, f64)> {
        let to_box = self.bounds.squared_distance(centre);
        if to_box > (radius + far) * (radius + far) {
            return None;
        }
        let (local, (least, most)) = (self.local_distance(centre), self.scales);
        let (low, high) = (local - radius / least, local + radius / least);
        let low = low * if low > 0.0 { least } else { most };
        let high = if high > 0.0 { high * most } else { high * least };
        (low <= far).then_some((low, high))
    }

    fn local_distance(&self, point: DVec3) -> f64 {
        self.kind.distance(self.to_local * (point - self.centre))
    }
}

/// Whether two lengths differ by no more than a rib's rounding.
pub(super) fn is_even(longer: f64, shorter: f64) -> bool {
    longer <= shorter * (1.0 + 1e-5)
}
