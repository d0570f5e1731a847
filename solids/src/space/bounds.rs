//! Boxes that lie along the axes.

use glam::{DMat3, DVec3};

use super::Triangle;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub(crate) low: DVec3,
    pub(crate) high: DVec3,
}

impl Bounds {
    pub(crate) const EMPTY: Self = Self { low: DVec3::INFINITY, high: DVec3::NEG_INFINITY };

    pub(crate) fn at(point: DVec3) -> Self {
        Self { low: point, high: point }
    }

    pub(crate) fn of(&[a, b, c]: &Triangle) -> Self {
        Self { low: a.min(b).min(c), high: a.max(b).max(c) }
    }

    pub(crate) fn around(points: impl IntoIterator<Item = DVec3>) -> Self {
        points.into_iter().map(Self::at).fold(Self::EMPTY, Self::union)
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub(crate) fn widened(self, margin: f64) -> Self {
        Self { low: self.low - margin, high: self.high + margin }
    }

    /// A box that holds this one's image.
    pub(crate) fn transformed(self, matrix: &DMat3) -> Self {
        let (centre, half) = (*matrix * self.centre(), matrix.abs() * self.sides() / 2.0);
        Self { low: centre - half, high: centre + half }
    }

    pub(crate) fn centre(self) -> DVec3 {
        (self.low + self.high) / 2.0
    }

    pub(crate) fn sides(self) -> DVec3 {
        self.high - self.low
    }

    pub(crate) fn longest_side(self) -> f64 {
        self.sides().max_element()
    }

    pub(crate) fn area(self) -> f64 {
        let sides = self.sides();
        2.0 * (sides.x * sides.y + sides.y * sides.z + sides.z * sides.x)
    }

    #[inline]
    pub(crate) fn meets(&self, other: &Self) -> bool {
        (self.low - other.high).max(other.low - self.high).max_element() <= 0.0
    }

    pub(crate) fn holds(&self, other: &Self) -> bool {
        self.low.cmple(other.low).all() && other.high.cmple(self.high).all()
    }

    /// It is 0 inside.
    pub(crate) fn squared_distance(&self, point: DVec3) -> f64 {
        (self.low - point).max(point - self.high).max(DVec3::ZERO).length_squared()
    }
}
