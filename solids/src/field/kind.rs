//! The exact distances of the primitives, each in a space of its own.

use std::sync::Arc;

use glam::{DMat3, DVec2, DVec3, Vec3Swizzles};

use crate::space::{Surface, squared_distance_to_segment};

/// The round kinds are everything within 1 of a core.
pub(super) enum Kind {
    /// Its core runs from `-end` to `end`: a capsule, or a ball.
    Rod {
        end: DVec3,
    },
    /// Its core is an ellipse in the x-y plane, with the longer radius first: a torus.
    Ring {
        radii: DVec2,
    },
    /// Its core is that ellipse filled in: a flattened sphere, with a rim as thick as its middle.
    Lozenge {
        radii: DVec2,
    },
    Cube {
        corner: DVec3,
    },
    Cylinder {
        radius: f64,
        top: f64,
    },
    Cone {
        radius: f64,
        top: f64,
    },
    Mesh(Box<MeshKind>),
}

/// A file's triangles, stretched and then swollen.
pub(super) struct MeshKind {
    pub(super) surface: Arc<Surface>,
    pub(super) is_closed: bool,
    /// An uneven matrix and its inverse.
    pub(super) stretch: Option<(DMat3, DMat3)>,
    pub(super) swell: f64,
}

impl Kind {
    /// It is below zero inside.
    pub(super) fn distance(&self, point: DVec3) -> f64 {
        match *self {
            Self::Rod { end: DVec3::ZERO } => point.length() - 1.0,
            Self::Rod { end } => squared_distance_to_segment(point, -end, end).sqrt() - 1.0,
            Self::Ring { radii } => {
                DVec2::new(distance_to_ellipse(point.xy(), radii), point.z).length() - 1.0
            }
            Self::Lozenge { radii } => {
                let is_over_core = (point.xy() / radii).length_squared() <= 1.0;
                let beyond = if is_over_core { 0.0 } else { distance_to_ellipse(point.xy(), radii) };
                DVec2::new(beyond, point.z).length() - 1.0
            }
            Self::Cube { corner } => {
                let beyond = point.abs() - corner;
                beyond.max(DVec3::ZERO).length() + beyond.max_element().min(0.0)
            }
            Self::Cylinder { radius, top } => {
                let beyond = DVec2::new(point.xz().length() - radius, point.y.abs() - top);
                beyond.max(DVec2::ZERO).length() + beyond.max_element().min(0.0)
            }
            Self::Cone { radius, top } => {
                let flat = DVec3::new(point.xz().length(), point.y, 0.0);
                let (tip, rim) = (DVec3::Y * top, DVec3::new(radius, -top, 0.0));
                let [side, base] = [tip, -tip].map(|end| squared_distance_to_segment(flat, rim, end));
                let is_inside = flat.y > -top && flat.x * 2.0 * top < radius * (top - flat.y);
                side.min(base).sqrt() * if is_inside { -1.0 } else { 1.0 }
            }
            Self::Mesh(ref mesh) => mesh.distance(point),
        }
    }

    /// The greatest dot product of `direction` with a point of the solid.
    pub(super) fn reach(&self, direction: DVec3) -> f64 {
        match *self {
            Self::Rod { end } => end.dot(direction).abs() + direction.length(),
            Self::Ring { radii } | Self::Lozenge { radii } => {
                (radii * direction.xy()).length() + direction.length()
            }
            Self::Cube { corner } => corner.dot(direction.abs()),
            Self::Cylinder { radius, top } => radius * direction.xz().length() + top * direction.y.abs(),
            Self::Cone { radius, top } => {
                (radius * direction.xz().length() - top * direction.y).max(top * direction.y)
            }
            Self::Mesh(ref mesh) => {
                let own = mesh.stretch.map_or(direction, |(matrix, _)| matrix.transpose() * direction);
                mesh.surface.reach(own) + mesh.swell * direction.length()
            }
        }
    }
}

impl MeshKind {
    fn distance(&self, point: DVec3) -> f64 {
        let (distance, own) = match &self.stretch {
            None => (self.surface.distance(point), point),
            Some((matrix, inverse)) => (self.surface.distance_under(matrix, point), *inverse * point),
        };
        let is_inside = self.is_closed && self.surface.encloses(own);
        (if is_inside { -distance } else { distance }) - self.swell
    }
}

fn distance_to_ellipse(point: DVec2, radii: DVec2) -> f64 {
    if radii.x == radii.y {
        return (point.length() - radii.x).abs();
    }
    // The nearest point is radii * pull / (shift + offset), for the one shift that puts it on the
    // curve. Newton's method climbs to that from below, and never overshoots.
    let point = point.abs().max(DVec2::splat(1e-7));
    let (pull, offset) = (radii * point, DVec2::new(radii.x * radii.x - radii.y * radii.y, 0.0));
    let mut shift = (pull - offset).max_element();
    let mut on_circle = DVec2::X;
    for _ in 0..48 {
        let shares = (shift + offset).recip();
        let guess = pull * shares;
        let length = guess.length();
        on_circle = guess / length;
        if length - 1.0 < 1e-11 {
            break;
        }
        shift += (length - 1.0) / (on_circle * on_circle).dot(shares);
    }
    point.distance(radii * on_circle)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_distance_to_an_ellipse_is_that_to_its_nearest_sample() {
        for radii in [DVec2::new(5.0, 4.9), DVec2::new(9.0, 2.0), DVec2::new(7.0, 1e-3)] {
            let turns = (0..40_000).map(|step| f64::from(step) * std::f64::consts::TAU / 40_000.0);
            let samples: Vec<DVec2> = turns.map(|angle| DVec2::from_angle(angle) * radii).collect();
            for (x, y) in (-2..12).flat_map(|x| (-1..6).map(move |y| (x, y))) {
                let point = DVec2::new(x.into(), y.into());
                let sampled = samples.iter().map(|sample| sample.distance(point)).fold(f64::MAX, f64::min);
                assert!((distance_to_ellipse(point, radii) - sampled).abs() < 1e-3, "{point} {radii}");
            }
        }
    }
}
