//! Threads between neighbouring horns, which are the web's spokes.

use std::collections::HashMap;

use glam::{DAffine3, DVec3};
use lifeform_formbuild::graph::{Graph, PartId, Shape, Solid, Web};

use super::count::Budget;
use super::layout::{Layout, Rank, place};
use super::member::{Member, members, sole_member};
use super::noise::Place;
use super::transform::{shares, size};

/// Every thread is this one primitive, stretched.
pub(super) const THREAD: Solid = Solid::Cylinder(1.0, 1.0);

const PIECES_OF_A_SAGGING_THREAD: u64 = 6;
/// How far back in a branch a spoke looks for neighbours. It is enough for some thousands of arms.
const NEIGHBOURS_SEARCHED: usize = 144;
/// A second thread is left out if it runs within about 40° of the first.
const PARALLEL_COSINE: f64 = 0.77;

pub(super) struct Webs {
    /// For each form, the members that are spokes or hold some. Empty if there is no web.
    holders: Vec<Vec<Member>>,
    /// For each form with a web, the pairs of spokes that it joins.
    joins: HashMap<PartId, Vec<[usize; 2]>>,
}

/// One straight piece of thread.
pub(super) struct Thread {
    pub(super) matrix: DAffine3,
    /// Which strand it belongs to.
    pub(super) rank: Rank,
}

struct Spoke {
    part: PartId,
    root: DAffine3,
    /// The identity of the web's member in which it lies.
    member: u64,
}

/// A search for the spokes of one web.
struct Search<'a> {
    holders: &'a [Vec<Member>],
    layout: &'a Layout<'a>,
    budget: &'a mut Budget,
    spokes: Vec<Spoke>,
}

impl Webs {
    pub(super) fn new(graph: &Graph, layout: &Layout) -> Self {
        let mut holders: Vec<Vec<Member>> = Vec::new();
        if graph.order.iter().any(|&id| graph.parts[id].web.is_some()) {
            holders.resize(graph.parts.len(), Vec::new());
            for &id in &graph.order {
                let mut members = members(&graph.parts[id].shape);
                let holds = |inner: PartId| is_spoke(inner, layout) || !holders[inner].is_empty();
                members.retain(|member| member.slot().is_some() && member.part().is_some_and(holds));
                holders[id] = members;
            }
        }
        Self { holders, joins: HashMap::new() }
    }

    /// Chooses the spokes to join, and counts the ribs. `None` if the budget runs out.
    pub(super) fn plan(&mut self, id: PartId, layout: &Layout, budget: &mut Budget) -> Option<u64> {
        let Some(web) = layout.part(id).web.filter(|web| web.strands > 0.0) else {
            return Some(0);
        };
        let spokes = self.spokes(id, None, layout, budget)?;
        let count = spokes.len();
        let joins: Vec<_> = match layout.part(arranger(id, layout)).shape {
            Shape::Radial(..) if count > 2 => (0..count).map(|spoke| [spoke, (spoke + 1) % count]).collect(),
            Shape::Branch(_) => {
                budget.spend(2 * count as u64)?;
                let middle = |spoke: &Spoke| point(spoke, 0.5, layout);
                nearest_pairs(&spokes.iter().map(middle).collect::<Vec<_>>())
            }
            Shape::Ribcage(_) => {
                let side =
                    |side| (0..count).filter(|&spoke| spokes[spoke].member % 2 == side).collect::<Vec<_>>();
                [side(0), side(1)].iter().flat_map(|row| row.array_windows().copied()).collect()
            }
            _ => (1..count).map(|spoke| [spoke - 1, spoke]).collect(),
        };
        let threads = (joins.len() as u64).saturating_mul(web.strands.ceil() as u64);
        self.joins.insert(id, joins);
        Some(threads.saturating_mul(pieces(&web)))
    }

    /// Every piece of a form's web, relative to its root. The threads follow any jitter of the
    /// spokes, which depends on the `place` at which the form is drawn.
    pub(super) fn threads(&self, id: PartId, at: Place, layout: &Layout, mut draw: impl FnMut(Thread)) {
        let part = layout.part(id);
        let (Some(web), Some(joins)) = (part.web, self.joins.get(&id)) else { return };
        let spokes = self.spokes(id, Some(at), layout, &mut Budget(u64::MAX)).unwrap_or_default();
        let radius = web.radius * if matches!(part.shape, Shape::Horn(_)) { 1.0 } else { size(&place(part)) };
        let pieces = pieces(&web);
        let roots: Vec<_> = spokes.iter().map(|spoke| point(spoke, 0.0, layout)).collect();
        for strand in shares(web.strands) {
            let fraction = ((strand.index + 1.0) / web.strands).min(1.0);
            let points: Vec<_> = spokes.iter().map(|spoke| point(spoke, fraction, layout)).collect();
            let rank = Rank { turn: strand.index as u64, along: fraction };
            for &[first, second] in joins {
                let (from, to) = (points[first], points[second]);
                let inwards = (roots[first] + roots[second] - from - to).normalize_or_zero();
                let droop = inwards * (web.sag * from.distance(to));
                let on_parabola = |piece: u64| {
                    let t = piece as f64 / pieces as f64;
                    from.lerp(to, t) + droop * (4.0 * t * (1.0 - t))
                };
                for piece in 0..pieces {
                    draw(Thread {
                        matrix: rod(on_parabola(piece), on_parabola(piece + 1), radius * strand.scale),
                        rank,
                    });
                }
            }
        }
    }

    /// With no `place`, they are found as they would lie without jitter.
    fn spokes(
        &self,
        id: PartId,
        place: Option<Place>,
        layout: &Layout,
        budget: &mut Budget,
    ) -> Option<Vec<Spoke>> {
        let mut search = Search { holders: &self.holders, layout, budget, spokes: Vec::new() };
        search.inside(id, &DAffine3::IDENTITY, place, None)?;
        Some(search.spokes)
    }
}

impl Search<'_> {
    /// `member` is `None` until the search has passed the form that arranges the spokes.
    fn inside(
        &mut self,
        id: PartId,
        root: &DAffine3,
        place: Option<Place>,
        member: Option<u64>,
    ) -> Option<()> {
        let (part, holders) = (self.layout.part(id), &self.holders[id]);
        let only_places = sole_member(&part.shape).is_some();
        for placement in self.layout.placements(id, holders) {
            self.budget.spend(1)?;
            let inner = holders[placement.member].part()?;
            let place = place.map(|place| place.inner(placement.identity));
            let mut root = *root * placement.matrix;
            if let Some((place, jitter)) = place.zip(part.jitter) {
                root.matrix3 *= place.jitter(jitter);
            }
            match member.or((!only_places).then_some(placement.identity)) {
                Some(member) if is_spoke(inner, self.layout) => {
                    self.spokes.push(Spoke { part: inner, root, member })
                }
                member => self.inside(inner, &root, place, member)?,
            }
        }
        Some(())
    }
}

/// A horn of one rib has no length for threads to hold on to.
fn is_spoke(id: PartId, layout: &Layout) -> bool {
    layout.length(id) > 1.0
}

/// The form that arranges a web's spokes: the first one inwards that does more than place another.
fn arranger(id: PartId, layout: &Layout) -> PartId {
    sole_member(&layout.part(id).shape).map_or(id, |only| arranger(only, layout))
}

/// A fraction of the way from a spoke's first rib to its last.
fn point(spoke: &Spoke, fraction: f64, layout: &Layout) -> DVec3 {
    let position = fraction * (layout.length(spoke.part) - 1.0);
    spoke.root.transform_point3(layout.at(spoke.part, position).translation)
}

fn pieces(web: &Web) -> u64 {
    if web.sag == 0.0 { 1 } else { PIECES_OF_A_SAGGING_THREAD }
}

/// Joins each point to the nearest two before it. In a spiral those are its neighbours inwards.
fn nearest_pairs(points: &[DVec3]) -> Vec<[usize; 2]> {
    let mut pairs = Vec::new();
    for (index, &point) in points.iter().enumerate().skip(1) {
        let mut nearest = [(f64::INFINITY, index - 1); 2];
        for (other, earlier) in
            points[..index].iter().enumerate().skip(index.saturating_sub(NEIGHBOURS_SEARCHED))
        {
            let candidate = (point.distance_squared(*earlier), other);
            if candidate.0 < nearest[0].0 {
                nearest = [candidate, nearest[0]];
            } else if candidate.0 < nearest[1].0 {
                nearest[1] = candidate;
            }
        }
        let [first, second] = nearest.map(|(_, other)| other);
        let towards = |other: usize| (points[other] - point).normalize_or_zero();
        pairs.push([first, index]);
        if second != first && towards(first).dot(towards(second)) < PARALLEL_COSINE {
            pairs.push([second, index]);
        }
    }
    pairs
}

/// Stretches [`THREAD`] between two points.
fn rod(from: DVec3, to: DVec3, radius: f64) -> DAffine3 {
    let along = (to - from).try_normalize().unwrap_or(DVec3::Y);
    let across = along.any_orthonormal_vector();
    // A rod with no length would have no normals.
    let length = from.distance(to).max(radius / 100.0);
    DAffine3::from_cols(across * radius, along * length, across.cross(along) * radius, from.midpoint(to))
}
