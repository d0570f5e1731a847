//! What each kind of form draws, and how often.

use lifeform_formbuild::graph::{Horn, Inform, PartId, Shape};

/// Something that a form draws.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub(super) role: Role,
    pub(super) inform: Inform,
    /// How often one copy of the form draws it.
    pub(super) copies: u64,
}

#[derive(Clone, Copy)]
pub(super) enum Role {
    /// Its place among the form's informs, links or members as written.
    Listed(usize),
    Head,
    Tail,
}

impl Member {
    /// How many placements these members come to.
    pub(super) fn copies_of(members: &[Self]) -> u64 {
        members.iter().map(|member| member.copies).fold(0, u64::saturating_add)
    }

    /// Its place in the form's list. A head and a tail have none.
    pub(super) fn slot(&self) -> Option<usize> {
        match self.role {
            Role::Listed(slot) => Some(slot),
            Role::Head | Role::Tail => None,
        }
    }

    pub(super) fn part(&self) -> Option<PartId> {
        match self.inform {
            Inform::Part(id) => Some(id),
            Inform::Solid(_) => None,
        }
    }
}

/// The members that are drawn at least once.
pub(super) fn members(shape: &Shape) -> Vec<Member> {
    let form = |role, id, copies| Member { role, inform: Inform::Part(id), copies };
    let only = |id, copies: f64| vec![form(Role::Listed(0), id, copies as u64)];
    let mut members = match *shape {
        Shape::Horn(ref horn) => {
            let ends = [(Role::Head, horn.head), (Role::Tail, horn.tail)];
            informs(horn).chain(ends.into_iter().filter_map(|(role, id)| Some(form(role, id?, 1)))).collect()
        }
        Shape::Group(ref ids) | Shape::Chain(ref ids) => {
            ids.iter().enumerate().map(|(slot, &id)| form(Role::Listed(slot), id, 1)).collect()
        }
        Shape::Branch(branch) => only(branch.arm, branch.count.ceil()),
        Shape::Ribcage(cage) => only(cage.rib, 2.0 * cage.pairs.ceil()),
        Shape::Mirror(id) => only(id, 2.0),
        Shape::Radial(id, count) => only(id, count.ceil()),
        Shape::Solid(solid) => {
            vec![Member { role: Role::Listed(0), inform: Inform::Solid(solid), copies: 1 }]
        }
    };
    members.retain(|member| member.copies > 0);
    members
}

/// The one form that a group or a chain does nothing but place.
pub(super) fn sole_member(shape: &Shape) -> Option<PartId> {
    match shape {
        Shape::Group(ids) | Shape::Chain(ids) if ids.len() == 1 => Some(ids[0]),
        _ => None,
    }
}

/// The ribs are dealt out to the informs in turn.
fn informs(horn: &Horn) -> impl Iterator<Item = Member> {
    let ribs = horn.ribs.ceil() as u128;
    horn.informs.iter().enumerate().map(move |(slot, &inform)| {
        let share = ribs.saturating_sub(slot as u128).div_ceil(horn.informs.len() as u128);
        Member { role: Role::Listed(slot), inform, copies: share.try_into().unwrap_or(u64::MAX) }
    })
}
