//! Geometry that knows nothing of ribs.

mod axes;
mod bounds;
mod surface;
mod tree;

use glam::DVec3;

pub(crate) use axes::Axes;
pub(crate) use bounds::Bounds;
pub(crate) use surface::Surface;
pub(crate) use tree::{BoxTree, Node};

/// Three corners, anticlockwise from outside.
pub(crate) type Triangle = [DVec3; 3];

/// The outward normal, as long as the triangle's area.
pub(crate) fn area(&[a, b, c]: &Triangle) -> DVec3 {
    (b - a).cross(c - a) / 2.0
}

/// The signed volume between a triangle and a point. A closed surface's add up to its own.
pub(crate) fn volume_from(apex: DVec3, triangle: &Triangle) -> f64 {
    area(triangle).dot(triangle[0] - apex) / 3.0
}

/// A triangle's height over its longest side: 0 for a sliver, and 0.87 at best.
pub(crate) fn plumpness(triangle: &Triangle) -> f64 {
    let [a, b, c] = *triangle;
    let longest = a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
    2.0 * area(triangle).length() / longest.max(f64::MIN_POSITIVE)
}

/// The distance from a point to the nearest point of a line segment, squared.
pub(crate) fn squared_distance_to_segment(point: DVec3, from: DVec3, to: DVec3) -> f64 {
    let along = to - from;
    let share = (point - from).dot(along) / along.length_squared().max(f64::MIN_POSITIVE);
    point.distance_squared(from + along * share.clamp(0.0, 1.0))
}
