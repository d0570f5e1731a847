//! The view frustum.

use glam::{DMat4, DVec2, DVec3, DVec4};
use lifeform_horn::{Ball, Form};

/// Pixels round the rectangle, for samples that stray from their centres.
const MARGIN: f64 = 2.0;
/// Nothing is taken to be nearer than this when its size in pixels is judged.
const NEAREST: f64 = 0.05;

/// What can be seen in a rectangle of a picture.
pub(crate) struct Sight {
    sides: [DVec4; 4],
    depth: DVec4,
    focal_length: f64,
    lens_radius: f64,
    in_focus: f64,
}

pub(crate) fn unit_to_world(form: &Form) -> DMat4 {
    let bounds = form.bounds();
    DMat4::from_translation(bounds.centre) * DMat4::from_scale(DVec3::splat(bounds.radius))
}

impl Sight {
    /// `to_raster` starts from unit space, and `right` is the eye's x axis.
    pub(crate) fn new(to_raster: DMat4, right: DVec3, [low, high]: [DVec2; 2]) -> Self {
        let [x, y, _, depth] = [0, 1, 2, 3].map(|row| to_raster.row(row));
        let (low, high) = (low - MARGIN, high + MARGIN);
        let sides = [x - depth * low.x, depth * high.x - x, y - depth * low.y, depth * high.y - y]
            .map(|side| side / side.truncate().length());
        Self { sides, depth, focal_length: x.truncate().dot(right), lens_radius: 0.0, in_focus: 1.0 }
    }

    /// Adds what can be seen from any part of a lens.
    pub(crate) fn through_lens(self, lens_radius: f64, in_focus: f64) -> Self {
        Self { lens_radius, in_focus, ..self }
    }

    /// A ball's distance along the line of sight, if any of it may be seen.
    pub(super) fn distance(&self, ball: Ball) -> Option<f64> {
        let centre = ball.centre.extend(1.0);
        let distance = self.depth.dot(centre);
        let blur = self.lens_radius * ((distance - self.in_focus).abs() + ball.radius) / self.in_focus;
        let reach = ball.radius + blur;
        let is_seen = distance > -ball.radius && self.sides.iter().all(|side| side.dot(centre) > -reach);
        is_seen.then_some(distance)
    }

    /// The pixels in a unit of length at a ball's near side.
    pub(super) fn scale(&self, ball: Ball) -> f64 {
        self.focal_length / (self.depth.dot(ball.centre.extend(1.0)) - ball.radius).max(NEAREST)
    }
}
