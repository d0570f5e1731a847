//! A sum of squared distances to planes and points, after Garland and Heckbert.

use std::ops::{Add, AddAssign};

use glam::{DMat3, DVec3, Vec3Swizzles};

/// `x·Ax - 2 pull·x + constant`, where A is symmetric.
#[derive(Clone, Copy, Default)]
pub(super) struct Quadric {
    diagonal: DVec3,
    /// A's xy, yz and zx.
    mixed: DVec3,
    pull: DVec3,
    constant: f64,
}

impl Quadric {
    /// The plane where `normal·x` is `offset`.
    pub(super) fn plane(normal: DVec3, offset: f64, weight: f64) -> Self {
        let weighted = normal * weight;
        Self {
            diagonal: weighted * normal,
            mixed: weighted * normal.yzx(),
            pull: weighted * offset,
            constant: weight * offset * offset,
        }
    }

    pub(super) fn point(point: DVec3, weight: f64) -> Self {
        Self {
            diagonal: DVec3::splat(weight),
            mixed: DVec3::ZERO,
            pull: point * weight,
            constant: weight * point.length_squared(),
        }
    }

    pub(super) fn at(&self, point: DVec3) -> f64 {
        point.dot(self.diagonal * point + 2.0 * (self.mixed * point.yzx() - self.pull)) + self.constant
    }

    /// Where it is least. A weak tie to `home` settles the directions in which it hardly changes.
    pub(super) fn lowest_near(&self, home: DVec3, tie: f64) -> DVec3 {
        let Self { diagonal, mixed, pull, .. } =
            *self + Self::point(home, tie * self.diagonal.element_sum() + 1e-9);
        let matrix = DMat3::from_cols(
            DVec3::new(diagonal.x, mixed.x, mixed.z),
            DVec3::new(mixed.x, diagonal.y, mixed.y),
            DVec3::new(mixed.z, mixed.y, diagonal.z),
        );
        home + matrix.inverse() * (pull - matrix * home)
    }
}

impl Add for Quadric {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            diagonal: self.diagonal + other.diagonal,
            mixed: self.mixed + other.mixed,
            pull: self.pull + other.pull,
            constant: self.constant + other.constant,
        }
    }
}

impl AddAssign for Quadric {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}
