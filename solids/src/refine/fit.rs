//! Moves vertices so that the faces lie as much outside the true surface as inside it.
//!
//! Flat faces between points of a curved surface cut it short, and a wire two cells thick would
//! lose a sixth of its volume.

use glam::DVec3;
use rayon::prelude::*;

use super::Web;
use super::clash::Atlas;
use super::quadric::Quadric;
use crate::field::Field;
use crate::space::area;

/// A face further than this from the surface spans a gap too fine for the grid, and cannot be fitted.
const MOST_MOVE: f64 = 0.25;
const LEAST_MOVE: f64 = 0.003;

pub(super) fn straddle(web: &mut Web, atlas: &mut Atlas, field: &Field) {
    let wanted = |vertex: u32| {
        let home = web.position(vertex);
        let mut sum = Quadric::default();
        for (_, b, c) in web.fan(vertex) {
            let (b, c) = (web.position(b), web.position(c));
            // A face's three such points average any quadratic over it exactly.
            let height = field.probe((4.0 * home + b + c) / 6.0).0.clamp(-MOST_MOVE, MOST_MOVE);
            let area = area(&[home, b, c]);
            sum += Quadric::plane(area.normalize_or_zero(), -height, area.length());
        }
        home + sum.lowest_near(DVec3::ZERO, 0.08).clamp_length_max(MOST_MOVE)
    };
    let used: Vec<u32> =
        (0..).zip(&web.fans).filter(|(_, fan)| !fan.is_empty()).map(|(vertex, _)| vertex).collect();
    let places: Vec<DVec3> = used.par_iter().copied().map(wanted).collect();
    for (vertex, place) in used.into_iter().zip(places) {
        if place.distance(web.position(vertex)) > LEAST_MOVE
            && let Some(drafts) = web.moved(vertex, vertex, place)
            && atlas.has_room(web, &drafts, |face| face.contains(&vertex))
        {
            web.skin.vertices[vertex as usize].position = place;
            atlas.update(web, vertex);
        }
    }
}
