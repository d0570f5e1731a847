//! Merges vertices while they stay close to the true surface's tangent planes.
//!
//! Two vertices on either side of a crease merge where their planes meet, so the same step that
//! thins out gentle regions brings back the sharp edges that the grid cut off.

use glam::{DVec3, Vec3};
use rayon::prelude::*;

use super::clash::Atlas;
use super::quadric::Quadric;
use super::{SHORT, Web};
use crate::SolidError;
use crate::field::Field;
use crate::progress::Stage;

/// The most that a vertex's squared distances to its planes may add up to, in square cells.
const MOST_ERROR: f64 = 0.006;
/// How far a merged vertex may lie from the true surface.
const MOST_STRAY: f64 = 0.07;
/// How far the middle of an edge or a face may come to lie from it.
const MOST_SAG: f64 = 0.16;
/// The cost of moving a border between very unlike colours by one cell.
const BORDER_WEIGHT: f64 = 0.002;
const MOST_NEIGHBOURS: usize = 14;
const MOST_PASSES: usize = 64;

struct Merger {
    /// Lower ones go first.
    rank: f32,
    ends: [u32; 2],
}

pub(super) fn simplify(
    web: &mut Web,
    field: &Field,
    colour: impl Fn(u32) -> Vec3,
    mut stage: Stage,
) -> Result<(), SolidError> {
    let count = web.skin.vertices.len();
    let mut quadrics: Vec<Quadric> = (0..count as u32).map(|vertex| quadric(web, vertex, &colour)).collect();
    let mut is_unsettled = vec![true; count];
    let mut left = 1.0;
    let (mut atlas, mut mapped, mut living) = (Atlas::new(web), count, count);
    for _ in 0..MOST_PASSES {
        // Its boxes only ever grow, so it slows as the faces do.
        if living < mapped / 2 {
            (atlas, mapped) = (Atlas::new(web), living);
        }
        let mergers = mergers(web, &quadrics, &is_unsettled);
        is_unsettled.fill(false);
        let mut has_moved = vec![false; count];
        for (done, &Merger { ends: [a, b], .. }) in mergers.iter().enumerate() {
            if done % (1 << 16) == 0 {
                stage.report(1.0 - left * (1.0 - 0.3 * done as f64 / mergers.len() as f64))?;
            }
            if has_moved[a as usize] || has_moved[b as usize] || !keeps_manifold(web, a, b) {
                continue;
            }
            let sum = quadrics[a as usize] + quadrics[b as usize];
            let place = meeting_place(web, &sum, a, b);
            if let Some(drafts) = web.moved(a, b, place)
                && stays_true(web, field, a, b, place)
                && atlas.has_room(web, &drafts, |face| face.contains(&a) || face.contains(&b))
            {
                merge(web, a, b, place);
                atlas.update(web, a);
                living -= 1;
                quadrics[a as usize] = sum;
                (has_moved[a as usize], has_moved[b as usize]) = (true, true);
                web.neighbours(a).for_each(|neighbour| is_unsettled[neighbour as usize] = true);
            }
        }
        if !has_moved.contains(&true) {
            break;
        }
        left *= 0.7;
    }
    Ok(())
}

fn quadric(web: &Web, index: u32, colour: impl Fn(u32) -> Vec3) -> Quadric {
    let vertex = &web.skin.vertices[index as usize];
    let own = colour(vertex.shape);
    let others = web.neighbours(index).map(|other| web.skin.vertices[other as usize].shape);
    let contrasts = others.filter(|&shape| shape != vertex.shape).map(|shape| colour(shape).distance(own));
    let border = f64::from(contrasts.fold(0.0, f32::max) / 0.15).min(1.0);
    let tie = Quadric::point(vertex.position, BORDER_WEIGHT * border * border);
    let normal = vertex.normal.as_dvec3();
    let plane = |height: f32| Quadric::plane(normal, normal.dot(vertex.position) - f64::from(height), 1.0);
    tie + vertex.height.map(plane).unwrap_or_default()
}

/// The edges that are cheap enough to lose: those across creases first, and then the shortest.
fn mergers(web: &Web, quadrics: &[Quadric], is_unsettled: &[bool]) -> Vec<Merger> {
    let from = |a: u32| {
        let is_due = move |&b: &u32| a < b && (is_unsettled[a as usize] || is_unsettled[b as usize]);
        web.neighbours(a).filter(is_due).filter_map(move |b| {
            let sum = quadrics[a as usize] + quadrics[b as usize];
            let error = sum.at(meeting_place(web, &sum, a, b));
            let length = web.position(a).distance(web.position(b));
            let rank = length * (1.1 + agreement(web, a, b)).min(2.0)
                + 2.0 * (error / MOST_ERROR).min(length / SHORT).min(1.0);
            (error <= MOST_ERROR || length < SHORT).then_some(Merger { rank: rank as f32, ends: [a, b] })
        })
    };
    let mut mergers: Vec<Merger> = (0..quadrics.len() as u32).into_par_iter().flat_map_iter(from).collect();
    // Sorting each run by itself keeps the merging in one part of memory at a time.
    mergers.par_chunks_mut(1 << 13).for_each(|run| run.sort_by(|a, b| a.rank.total_cmp(&b.rank)));
    mergers
}

/// The cosine of the angle between the true surface's normals.
fn agreement(web: &Web, a: u32, b: u32) -> f64 {
    web.outward(&[a]).dot(web.outward(&[b]))
}

fn meeting_place(web: &Web, sum: &Quadric, a: u32, b: u32) -> DVec3 {
    let (a, b) = (web.position(a), web.position(b));
    let middle = a.midpoint(b);
    let length = a.distance(b);
    middle
        + (sum.lowest_near(middle, 0.002) - middle).clamp_length_max((length / 2.0 + 1.0).min(4.0 * length))
}

/// The link condition: the ends have no common neighbour but the tips of the edge's two faces.
fn keeps_manifold(web: &Web, a: u32, b: u32) -> bool {
    let valence = |vertex: u32| web.fans[vertex as usize].len();
    let around: smallvec::SmallVec<[u32; 16]> = web.neighbours(a).collect();
    let common = web.neighbours(b).filter(|other| around.contains(other));
    // A tip with three faces would be left with two, back to back.
    (7..=MOST_NEIGHBOURS + 4).contains(&(valence(a) + valence(b)))
        && common.map(|tip| if valence(tip) > 3 { 1 } else { 3 }).sum::<u32>() == 2
}

/// Planes also meet where the surface does not, as beside a thin wire. And two vertices can slide
/// apart along their planes until what lies between them cuts off a corner.
fn stays_true(web: &Web, field: &Field, a: u32, b: u32, place: DVec3) -> bool {
    let stray = |point: DVec3| field.probe(point).0.abs();
    let keeps_close = |end: u32, next: u32, last: u32| {
        let (from, far) = (web.position(end), web.position(next));
        let is_gentle = far.distance_squared(place) < 9.0 && agreement(web, end, next) > 0.95;
        // The middles of an edge and of a face, as the place is weighed against the rest of each.
        let middles = [(far, 1.0 / 2.0), (far.midpoint(web.position(last)), 1.0 / 3.0)];
        let count = if last == a || last == b { 1 } else { 2 };
        next == a
            || next == b
            || is_gentle
            || middles[..count].iter().all(|&(rest, share)| {
                let sag = stray(rest.lerp(place, share));
                sag <= MOST_SAG || sag <= stray(rest.lerp(from, share)).min(3.0 * MOST_SAG)
            })
    };
    (agreement(web, a, b) > 0.97 || stray(place) <= MOST_STRAY)
        && [a, b].into_iter().all(|end| web.fan(end).all(|(_, next, last)| keeps_close(end, next, last)))
}

fn merge(web: &mut Web, kept: u32, lost: u32, place: DVec3) {
    for face in std::mem::take(&mut web.fans[lost as usize]) {
        let corners = web.skin.faces[face as usize];
        if corners.contains(&kept) {
            web.is_living[face as usize] = false;
            corners.into_iter().for_each(|corner| web.unlink(corner, face));
        } else {
            web.skin.faces[face as usize] = corners.map(|corner| if corner == lost { kept } else { corner });
            web.fans[kept as usize].push(face);
        }
    }
    let normal = web.outward(&[kept, lost]).as_vec3();
    let vertex = &mut web.skin.vertices[kept as usize];
    (vertex.position, vertex.normal) = (place, normal.normalize_or(vertex.normal));
}
