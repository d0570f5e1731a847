//! Threads between neighbouring horns, which are the web's spokes.

use std::collections::HashMap;
use std::rc::Rc;

use glam::{DAffine3, DVec3};
use lifeform_formbuild::graph::{Graph, Part, PartId, Shape, Solid, Web};

use super::count::Budget;
use super::layout::{Layout, Rank, place};
use super::member::{Member, members, sole_member};
use super::noise::Place;
use super::transform::{Share, shares, size};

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
    /// For each form, whether jitter moves any spoke inside it.
    shaken: Vec<bool>,
    /// For each form with a web, the pairs of spokes that it joins.
    joins: HashMap<PartId, Vec<[usize; 2]>>,
}

/// One straight piece of thread.
#[derive(Clone, Copy)]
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
        let mut shaken = vec![false; graph.parts.len()];
        if graph.order.iter().any(|&id| graph.parts[id].web.is_some()) {
            holders.resize(graph.parts.len(), Vec::new());
            for &id in &graph.order {
                let mut members = members(&graph.parts[id].shape);
                let holds = |inner: PartId| is_spoke(inner, layout) || !holders[inner].is_empty();
                members.retain(|member| member.slot().is_some() && member.part().is_some_and(holds));
                shaken[id] = graph.parts[id].jitter.is_some()
                    || members.iter().filter_map(Member::part).any(|inner| shaken[inner]);
                holders[id] = members;
            }
        }
        Self { holders, shaken, joins: HashMap::new() }
    }

    /// Whether copies of the form may have different webs.
    pub(super) fn is_shaken(&self, id: PartId) -> bool {
        self.shaken[id]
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

    /// The pieces of a form's web from number `first` on, relative to its root. The threads follow
    /// any jitter of the spokes, which depends on the `place` at which the form is drawn.
    pub(super) fn threads<'a>(
        &'a self,
        id: PartId,
        place: Option<Place>,
        layout: &'a Layout<'a>,
        first: u64,
    ) -> impl Iterator<Item = Thread> + 'a {
        let joins = self.joins.get(&id).filter(|joins| !joins.is_empty());
        layout.part(id).web.zip(joins).into_iter().flat_map(move |(web, joins)| {
            let spokes = self.spokes(id, place, layout, &mut Budget(u64::MAX)).unwrap_or_default();
            let points =
                move |fraction| spokes.iter().map(|it| point(it, fraction, layout)).collect::<Vec<_>>();
            let roots = Rc::new(points(0.0));
            let (radius, in_a_strand) = (radius(&web, layout.part(id)), joins.len() as u64 * pieces(&web));
            let strands =
                shares(web.strands, first / in_a_strand).flat_map(move |Share { index, scale, .. }| {
                    let rank = Rank { turn: index as u64, along: ((index + 1.0) / web.strands).min(1.0) };
                    let (points, roots) = (points(rank.along), Rc::clone(&roots));
                    let passed = first.saturating_sub(rank.turn * in_a_strand) / pieces(&web);
                    let thread = move |join: &[usize; 2]| {
                        sagging(web, join.map(|it| points[it]), join.map(|it| roots[it]), radius * scale)
                    };
                    joins[passed as usize..]
                        .iter()
                        .flat_map(thread)
                        .map(move |matrix| Thread { matrix, rank })
                });
            strands.skip((first % pieces(&web)) as usize)
        })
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

/// The identity of a web's piece. These keep clear of the members' identities.
pub(super) fn thread_identity(index: u64) -> u64 {
    u64::MAX / 2 - index
}

fn radius(web: &Web, part: &Part) -> f64 {
    web.radius * if matches!(part.shape, Shape::Horn(_)) { 1.0 } else { size(&place(part)) }
}

/// The pieces of one thread, which sags towards the roots of its two spokes.
fn sagging(
    web: Web,
    [from, to]: [DVec3; 2],
    roots: [DVec3; 2],
    radius: f64,
) -> impl Iterator<Item = DAffine3> {
    let inwards = (roots[0] + roots[1] - from - to).normalize_or_zero();
    let (droop, pieces) = (inwards * (web.sag * from.distance(to)), pieces(&web));
    let on_parabola = move |piece: u64| {
        let t = piece as f64 / pieces as f64;
        from.lerp(to, t) + droop * (4.0 * t * (1.0 - t))
    };
    (0..pieces).map(move |piece| rod(on_parabola(piece), on_parabola(piece + 1), radius))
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
