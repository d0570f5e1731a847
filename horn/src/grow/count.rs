//! Counts ribs without building them. Each form is visited once, and sums stop at `u64::MAX`.

use lifeform_formbuild::graph::{Graph, Horn, Inform, PartId, Shape};

pub(super) struct Count {
    parts: Vec<PartCount>,
}

/// Something that a form draws, and that comes to at least one rib.
#[derive(Clone, Copy)]
pub(super) struct Member {
    /// Its place among the form's informs, links or members as written.
    pub(super) slot: usize,
    pub(super) inform: Inform,
    /// How often one copy of the form draws it.
    pub(super) copies: u64,
}

#[derive(Clone, Default)]
struct PartCount {
    members: Vec<Member>,
    ribs: u64,
    /// How often the whole genome draws this form.
    uses: u64,
}

impl Count {
    pub(super) fn new(graph: &Graph) -> Self {
        let mut count = Self { parts: vec![PartCount::default(); graph.parts.len()] };
        for &id in &graph.order {
            let mut members = members(&graph.parts[id].shape);
            // With these gone, no time is spent on what draws nothing, however often it repeats.
            members.retain(|member| count.ribs_from(member) > 0);
            let ribs = members.iter().map(|member| count.ribs_from(member)).fold(0, u64::saturating_add);
            count.parts[id] = PartCount { members, ribs, uses: 0 };
        }
        count.parts[graph.drawn].uses = 1;
        for &id in graph.order.iter().rev() {
            let PartCount { members, uses, .. } = count.parts[id].clone();
            for member in members {
                if let Inform::Part(inner) = member.inform {
                    let inner = &mut count.parts[inner];
                    inner.uses = inner.uses.saturating_add(uses.saturating_mul(member.copies));
                }
            }
        }
        count
    }

    pub(super) fn ribs(&self, id: PartId) -> u64 {
        self.parts[id].ribs
    }

    pub(super) fn uses(&self, id: PartId) -> u64 {
        self.parts[id].uses
    }

    pub(super) fn members(&self, id: PartId) -> &[Member] {
        &self.parts[id].members
    }

    /// The form inside `id`, or `id` itself, at which the count passes `limit`.
    pub(super) fn innermost_over(&self, id: PartId, limit: u64) -> PartId {
        let over = self.members(id).iter().find_map(|member| match member.inform {
            Inform::Part(inner) if self.ribs(inner) > limit => Some(inner),
            _ => None,
        });
        over.map_or(id, |inner| self.innermost_over(inner, limit))
    }

    fn ribs_from(&self, member: &Member) -> u64 {
        match member.inform {
            Inform::Part(id) => member.copies.saturating_mul(self.ribs(id)),
            Inform::Torus { .. } | Inform::Sphere(_) => member.copies,
        }
    }
}

fn members(shape: &Shape) -> Vec<Member> {
    let form = |slot, id, copies| Member { slot, inform: Inform::Part(id), copies };
    match shape {
        Shape::Horn(horn) => informs(horn),
        Shape::Group(ids) | Shape::Chain(ids) => {
            ids.iter().enumerate().map(|(slot, &id)| form(slot, id, 1)).collect()
        }
        Shape::Branch(branch) => vec![form(0, branch.arm, branch.count.ceil() as u64)],
        Shape::Ribcage(cage) => vec![form(0, cage.rib, (2.0 * cage.pairs.ceil()) as u64)],
    }
}

/// The ribs are dealt out to the informs in turn.
fn informs(horn: &Horn) -> Vec<Member> {
    let ribs = horn.ribs.ceil() as u128;
    let member = |(slot, &inform): (usize, &Inform)| {
        let share = ribs.saturating_sub(slot as u128).div_ceil(horn.informs.len() as u128);
        Member { slot, inform, copies: share.try_into().unwrap_or(u64::MAX) }
    };
    horn.informs.iter().enumerate().map(member).collect()
}
