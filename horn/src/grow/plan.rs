//! What every copy of a form has in common. It is worked out once, and shared by all threads.

use std::sync::OnceLock;

use lifeform_formbuild::graph::{Graph, Inform, Paint, PartId};

use super::count::{Budget, Count};
use super::layout::{Layout, Placement};
use super::member::{Member, sole_member};
use super::paint::Brush;
use super::primitives::Primitives;
use super::prune::{Node, NodeId};
use super::web::{THREAD, Thread};
use crate::Primitive;

/// A list of this many placements stays in the processor's cache.
const SHORT_LIST: u64 = 4096;

/// The most that the longer lists hold together, so that they never take much memory beside the ribs.
const MOST_LISTED: u64 = 1 << 21;

pub(super) struct Plan<'a> {
    pub(super) graph: &'a Graph,
    pub(super) layout: &'a Layout<'a>,
    pub(super) count: &'a Count,
    pub(super) parts: Vec<Prepared>,
    pub(super) primitives: Vec<Primitive>,
}

/// The lists are made when first needed, since a smallest size may cut off every copy of a form.
#[derive(Default)]
pub(super) struct Prepared {
    /// What each of its members is.
    pub(super) targets: Vec<Target>,
    /// The primitive of its web.
    pub(super) thread: Option<u32>,
    /// Unless its paint is one plain colour.
    pub(super) brush: Option<Brush>,
    /// Whether it does nothing but place one other form.
    pub(super) only_places: bool,
    /// Whether its members are all solids, and have no jitter.
    pub(super) is_row: bool,
    /// Where pruning starts, if it does here.
    pub(super) node: Option<NodeId>,
    /// Whether its placements are worth keeping.
    pub(super) is_repeated: bool,
    /// Whether every copy has the same web, and that is worth keeping.
    has_repeated_web: bool,
    placements: OnceLock<Vec<Placement>>,
    threads: OnceLock<Vec<Thread>>,
    swatches: OnceLock<Vec<[f32; 3]>>,
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    Part(PartId),
    Primitive(u32),
}

impl<'a> Plan<'a> {
    pub(super) fn new(graph: &'a Graph, layout: &'a Layout, count: &'a Count, threads: usize) -> Self {
        let mut primitives = Primitives::default();
        let mut parts: Vec<_> = graph.parts.iter().map(|_| Prepared::default()).collect();
        let mut drawn: Vec<_> = graph.order.iter().copied().filter(|&id| count.uses(id) > 0).collect();
        // Primitives are numbered in the order of the definitions.
        drawn.sort_by_key(|&id| (graph.parts[id].is_nested, graph.parts[id].definition));
        let mut room = Budget(MOST_LISTED);
        for id in drawn {
            let (part, members) = (&graph.parts[id], count.members(id));
            let target = |member: &Member| match member.inform {
                Inform::Part(inner) => Target::Part(inner),
                Inform::Solid(solid) => Target::Primitive(primitives.index(solid, &graph.meshes)),
            };
            // One thread makes a list while the others wait, and it is larger than the ribs of one
            // copy. So a long one pays only if there are more copies than threads.
            let mut pays = |length| match length {
                ..=SHORT_LIST => count.uses(id) > 1,
                _ => count.uses(id) > threads as u64 && room.spend(length).is_some(),
            };
            parts[id] = Prepared {
                targets: members.iter().map(target).collect(),
                thread: (count.threads(id) > 0).then(|| primitives.index(THREAD, &[])),
                brush: part.paint.as_ref().filter(|paint| !matches!(paint, Paint::Plain(_))).map(Brush::new),
                only_places: sole_member(&part.shape).is_some(),
                is_row: part.jitter.is_none() && members.iter().all(|member| member.part().is_none()),
                node: count.pruning.start(id),
                is_repeated: pays(Member::copies_of(members)),
                has_repeated_web: pays(count.threads(id)) && !count.webs.is_shaken(id),
                ..Prepared::default()
            };
        }
        Self { graph, layout, count, parts, primitives: primitives.distinct }
    }

    /// Whether a smallest size may have left some primitives with no ribs.
    pub(super) fn is_pruned(&self) -> bool {
        self.parts.iter().any(|part| part.node.is_some())
    }

    pub(super) fn placements(&self, id: PartId) -> &[Placement] {
        self.parts[id].placements.get_or_init(|| {
            let members = self.count.members(id);
            let mut placements = Vec::with_capacity(Member::copies_of(members) as usize);
            placements.extend(self.layout.placements(id, members));
            placements
        })
    }

    /// The pieces of a form's web, if they are kept.
    pub(super) fn threads(&self, id: PartId) -> Option<&[Thread]> {
        let list = || {
            let mut threads = Vec::with_capacity(self.count.threads(id) as usize);
            threads.extend(self.count.webs.threads(id, None, self.layout, 0));
            threads
        };
        self.parts[id].has_repeated_web.then(|| self.parts[id].threads.get_or_init(list).as_slice())
    }

    /// The colours that a form's brush gives to some placements, or none if they are not kept. A
    /// brush is handed on only by forms with one member, so it always ends at the same placements.
    pub(super) fn swatches(&self, painter: PartId, placements: &[Placement]) -> &[[f32; 3]] {
        let Prepared { brush, swatches, .. } = &self.parts[painter];
        match brush {
            Some(brush) if self.count.uses(painter) > 1 => {
                swatches.get_or_init(|| placements.iter().map(|placed| brush.colour(placed.rank)).collect())
            }
            _ => &[],
        }
    }

    /// Passes over as many whole placements of a form as fit in `skip` ribs, and takes their ribs
    /// from it. Gives how many they are. With a node, only its live placements count.
    pub(super) fn seek(&self, id: PartId, node: Option<&Node>, skip: &mut u64) -> u64 {
        let members = self.count.members(id);
        let ribs_of = |member: &Member| member.part().map_or(1, |inner| self.count.ribs(inner));
        if let Some(node) = node {
            let placements = self.placements(id);
            let sizes = node.live.iter().map(|&(index, inner)| match inner {
                Some(inner) => self.count.pruning.node(inner).ribs,
                None => ribs_of(&members[placements[index].member]),
            });
            return pass(sizes, skip);
        }
        // The listed members take turns, round after round. A head and a tail follow them.
        let (listed, ends) = members.split_at(members.partition_point(|member| member.slot().is_some()));
        let listed_ribs: u64 = listed.iter().map(|member| member.copies * ribs_of(member)).sum();
        if let Some(rest) = skip.checked_sub(listed_ribs) {
            *skip = rest;
            return Member::copies_of(listed) + pass(ends.iter().map(ribs_of), skip);
        }
        let round: u64 = listed.iter().map(ribs_of).sum();
        let rounds = *skip / round;
        *skip %= round;
        rounds * listed.len() as u64 + pass(listed.iter().map(ribs_of), skip)
    }
}

/// Takes sizes from `skip` while they fit, and counts them.
fn pass(sizes: impl Iterator<Item = u64>, skip: &mut u64) -> u64 {
    sizes.take_while(|&size| skip.checked_sub(size).map(|rest| *skip = rest).is_some()).count() as u64
}
