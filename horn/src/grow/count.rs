//! Counts ribs without building them. Each form is visited once, and sums stop at `u64::MAX`.

use lifeform_formbuild::graph::{Graph, PartId};

use super::layout::Layout;
use super::member::{Member, members};
use super::prune::Pruning;
use super::web::Webs;

/// Webs and smallest sizes depend on where things lie, so counting must place some members.
pub(super) const MAX_STEPS: u64 = 1_000_000;

pub(super) struct Count {
    parts: Vec<PartCount>,
    pub(super) webs: Webs,
    pub(super) pruning: Pruning,
}

#[derive(Clone, Default)]
pub(super) struct PartCount {
    /// Those that come to at least one rib.
    pub(super) members: Vec<Member>,
    /// With the threads. Where the number depends on the size of the form's root, it is the most
    /// there could be.
    pub(super) ribs: u64,
    /// The ribs of its own web.
    pub(super) threads: u64,
    /// How often the whole genome draws this form, at most.
    uses: u64,
}

/// The steps that are left.
pub(super) struct Budget(pub(super) u64);

impl Budget {
    /// `None` if there are not that many.
    pub(super) fn spend(&mut self, steps: u64) -> Option<()> {
        self.0 = self.0.checked_sub(steps)?;
        Some(())
    }
}

impl Count {
    /// The error is the form at which [`MAX_STEPS`] is passed.
    pub(super) fn new(graph: &Graph, layout: &Layout) -> Result<Self, PartId> {
        let mut parts = vec![PartCount::default(); graph.parts.len()];
        let (mut webs, mut pruning) = (Webs::new(graph, layout), Pruning::new(graph));
        let mut budget = Budget(MAX_STEPS);
        for &id in &graph.order {
            let ribs_from =
                |member: &Member| member.copies.saturating_mul(member.part().map_or(1, |id| parts[id].ribs));
            let mut members = members(&graph.parts[id].shape);
            // With these gone, no time is spent on what draws nothing, however often it repeats.
            members.retain(|member| ribs_from(member) > 0);
            let threads = webs.plan(id, layout, &mut budget).ok_or(id)?;
            let ribs = members.iter().map(ribs_from).fold(threads, u64::saturating_add);
            parts[id] = PartCount { members, ribs, threads, uses: 0 };
            parts[id].ribs = pruning.settle(id, layout, &parts, &mut budget).ok_or(id)?;
        }
        parts[graph.drawn].uses = 1;
        for &id in graph.order.iter().rev() {
            let (earlier, later) = parts.split_at_mut(id);
            for member in &later[0].members {
                if let Some(inner) = member.part().map(|inner| &mut earlier[inner]) {
                    inner.uses = inner.uses.saturating_add(later[0].uses.saturating_mul(member.copies));
                }
            }
        }
        Ok(Self { parts, webs, pruning })
    }

    pub(super) fn ribs(&self, id: PartId) -> u64 {
        self.parts[id].ribs
    }

    pub(super) fn threads(&self, id: PartId) -> u64 {
        self.parts[id].threads
    }

    pub(super) fn uses(&self, id: PartId) -> u64 {
        self.parts[id].uses
    }

    pub(super) fn members(&self, id: PartId) -> &[Member] {
        &self.parts[id].members
    }

    /// The form inside `id`, or `id` itself, at which the count passes `limit`.
    pub(super) fn innermost_over(&self, id: PartId, limit: u64) -> PartId {
        let mut inner = self.members(id).iter().filter_map(Member::part);
        let over = inner.find(|&inner| self.ribs(inner) > limit && !self.pruning.depends_on_size(inner));
        over.map_or(id, |inner| self.innermost_over(inner, limit))
    }
}
