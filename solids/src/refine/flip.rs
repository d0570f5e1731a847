//! Swaps the diagonal of two triangles where the other one follows the surface better, or mends a sliver.

use rayon::prelude::*;

use super::clash::Atlas;
use super::{LEAST_PLUMPNESS, Web};
use crate::field::Field;
use crate::space::{area, plumpness};

/// An edge whose middle is closer than this to the surface is good enough.
const CLOSE: f64 = 0.02;

/// Two faces, `[a, b, left]` and `[b, a, right]`.
#[derive(Clone, Copy, PartialEq)]
struct Quad {
    faces: [u32; 2],
    ends: [u32; 2],
    tips: [u32; 2],
}

pub(super) fn follow_curves(web: &mut Web, atlas: &mut Atlas, field: &Field) {
    let stray = |web: &Web, [a, b]: [u32; 2]| field.probe(web.position(a).midpoint(web.position(b))).0.abs();
    let is_better = |quad: &Quad| {
        can_flip(web, quad) && {
            let now = stray(web, quad.ends);
            let ([a, b], [left, right]) = (quad.ends, quad.tips);
            let worst = |faces: [[u32; 3]; 2]| {
                faces.map(|face| plumpness(&web.skin.corners(face))).into_iter().fold(1.0, f64::min)
            };
            let is_plumper =
                worst([[a, right, left], [b, left, right]]) > 2.5 * worst([[a, b, left], [b, a, right]]);
            let allowed = if is_plumper {
                now + CLOSE
            } else if now > CLOSE {
                0.6 * now
            } else {
                0.0
            };
            allowed > 0.0 && stray(web, quad.tips) < allowed
        }
    };
    let wanted: Vec<Quad> = (0..web.fans.len() as u32)
        .into_par_iter()
        .flat_map_iter(|a| {
            let web = &*web;
            web.neighbours(a).filter(move |&b| a < b).filter_map(move |b| quad_on(web, [a, b]))
        })
        .filter(is_better)
        .collect();
    for quad in wanted {
        let Quad { faces: [first, second], ends: [a, b], tips: [left, right] } = quad;
        let drafts = [[a, right, left], [b, left, right]].map(|face| (face, web.skin.corners(face)));
        if quad_on(web, quad.ends) == Some(quad)
            && can_flip(web, &quad)
            && atlas.has_room(web, &drafts, |face| face.contains(&a) && face.contains(&b))
        {
            web.skin.faces[first as usize] = drafts[0].0;
            web.skin.faces[second as usize] = drafts[1].0;
            web.unlink(b, first);
            web.unlink(a, second);
            web.fans[right as usize].push(first);
            web.fans[left as usize].push(second);
            atlas.update(web, left);
        }
    }
}

fn quad_on(web: &Web, [a, b]: [u32; 2]) -> Option<Quad> {
    let (first, _, left) = web.fan(a).find(|&(_, next, _)| next == b)?;
    let (second, right, _) = web.fan(a).find(|&(_, _, last)| last == b)?;
    Some(Quad { faces: [first, second], ends: [a, b], tips: [left, right] })
}

fn can_flip(web: &Web, &Quad { ends: [a, b], tips: [left, right], .. }: &Quad) -> bool {
    let [first, second] = [[a, right, left], [b, left, right]].map(|face| web.skin.corners(face));
    let before = area(&web.skin.corners([a, b, left])) + area(&web.skin.corners([b, a, right]));
    let is_sound = |triangle, tip: u32| {
        let facing = area(triangle).normalize_or_zero();
        plumpness(triangle) >= LEAST_PLUMPNESS
            && facing.dot(before) > 0.0
            && facing.dot(web.outward(&[tip, left, right]).normalize_or_zero()) > 0.4
    };
    is_sound(&first, a) && is_sound(&second, b) && web.neighbours(left).all(|other| other != right)
}
