//! Where each kind of form puts its members, relative to its own root.

use std::sync::OnceLock;

use glam::{DAffine3, DMat3};
use lifeform_formbuild::graph::{Graph, Horn, Part, PartId, Shape};

use super::member::{Member, Role, sole_member};
use super::transform::{
    BACKWARDS, FIRST_SIDE, MIRROR, SECOND_SIDE, along_horn, arm, bud, evaluate, rib_position, shares,
    turned_copy,
};

pub(super) struct Layout<'a> {
    parts: &'a [Part],
    /// Where the next link of a chain would be rooted.
    ends: Vec<DAffine3>,
    /// The length in ribs of a horn, or of the horns that a form puts end to end.
    lengths: Vec<f64>,
    links: Vec<OnceLock<Vec<Link>>>,
    buds_at_tips: bool,
}

/// One copy of one member.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    /// An index into the form's members.
    pub(super) member: usize,
    pub(super) matrix: DAffine3,
    /// Differs between the placements of one form, and stays the same when more are added.
    pub(super) identity: u64,
    pub(super) rank: Rank,
}

/// A place in a row, for colouring.
#[derive(Clone, Copy)]
pub(super) struct Rank {
    pub(super) turn: u64,
    /// 0 for the first, and 1 for the last.
    pub(super) along: f64,
}

/// A stretch of a backbone that has some length.
struct Link {
    part: PartId,
    begins: f64,
    root: DAffine3,
}

impl Rank {
    /// One of `count`, which may be fractional.
    pub(super) fn of(index: f64, count: f64) -> Self {
        Self { turn: index as u64, along: if index == 0.0 { 0.0 } else { (index / (count - 1.0)).min(1.0) } }
    }
}

impl<'a> Layout<'a> {
    pub(super) fn new(graph: &'a Graph, buds_at_tips: bool) -> Self {
        let parts = graph.parts.as_slice();
        let mut ends = vec![DAffine3::IDENTITY; parts.len()];
        let mut lengths = vec![0.0; parts.len()];
        for &id in &graph.order {
            let part = &parts[id];
            (ends[id], lengths[id]) = match &part.shape {
                Shape::Horn(horn) => (along_horn(horn, &part.transforms, horn.ribs), horn.ribs),
                Shape::Chain(links) => (links.iter()).fold((place(part), 0.0), |(end, length), &link| {
                    (end * ends[link], length + lengths[link])
                }),
                shape => (place(part), sole_member(shape).map_or(0.0, |only| lengths[only])),
            };
        }
        Self { parts, ends, lengths, links: parts.iter().map(|_| OnceLock::new()).collect(), buds_at_tips }
    }

    pub(super) fn part(&self, id: PartId) -> &'a Part {
        &self.parts[id]
    }

    pub(super) fn length(&self, id: PartId) -> f64 {
        self.lengths[id]
    }

    /// Every copy of the form's `members`, in drawing order.
    pub(super) fn placements<'s>(
        &'s self,
        id: PartId,
        members: &'s [Member],
    ) -> Box<dyn Iterator<Item = Placement> + 's> {
        self.placements_from(id, members, 0)
    }

    /// The same without the `first` so many, which cost nothing.
    pub(super) fn placements_from<'s>(
        &'s self,
        id: PartId,
        members: &'s [Member],
        first: u64,
    ) -> Box<dyn Iterator<Item = Placement> + 's> {
        let part = &self.parts[id];
        let root = place(part);
        let copy = |matrix, index: f64, count| Placement {
            member: 0,
            matrix,
            identity: index as u64,
            rank: Rank::of(index, count),
        };
        let listed = members.iter().filter_map(Member::slot).enumerate().skip(first as usize);
        match part.shape {
            _ if members.is_empty() => Box::new(std::iter::empty()),
            Shape::Horn(ref horn) => Box::new(self.along(id, horn, members, first)),
            Shape::Group(ref all) => Box::new(listed.map(move |(member, slot)| Placement {
                member,
                ..copy(root, slot as f64, all.len() as f64)
            })),
            Shape::Chain(ref links) => {
                let roots: Vec<_> = self.link_roots(root, links).collect();
                let count = links.len() as f64;
                Box::new(
                    listed.map(move |(member, slot)| Placement {
                        member,
                        ..copy(roots[slot], slot as f64, count)
                    }),
                )
            }
            Shape::Branch(ref branch) => Box::new(
                shares(branch.count, first)
                    .map(move |share| copy(root * arm(branch, &share), share.index, branch.count)),
            ),
            Shape::Radial(_, count) => Box::new(
                shares(count, first)
                    .map(move |share| copy(root * turned_copy(count, &share), share.index, count)),
            ),
            Shape::Mirror(_) => Box::new(
                [copy(root, 0.0, 2.0), copy(root * DAffine3::from_mat3(MIRROR), 1.0, 2.0)]
                    .into_iter()
                    .skip(first as usize),
            ),
            Shape::Solid(_) => Box::new(std::iter::once(copy(root, 0.0, 1.0)).skip(first as usize)),
            Shape::Ribcage(cage) => {
                let pairs = shares(cage.pairs, first / 2).flat_map(move |share| {
                    let joint = root * self.at(cage.backbone, share.along * self.lengths[cage.backbone]);
                    let side = |side: u64, turn: DMat3| {
                        let pair =
                            copy(joint * DAffine3::from_mat3(turn * share.scale), share.index, cage.pairs);
                        Placement { identity: 2 * pair.identity + side, ..pair }
                    };
                    [side(0, FIRST_SIDE), side(1, SECOND_SIDE)]
                });
                Box::new(pairs.skip(first as usize % 2))
            }
        }
    }

    /// B: the matrix of a backbone at a position along it, measured in ribs.
    pub(super) fn at(&self, id: PartId, position: f64) -> DAffine3 {
        let part = &self.parts[id];
        if let Shape::Horn(horn) = &part.shape {
            return along_horn(horn, &part.transforms, position);
        }
        let links = self.links[id].get_or_init(|| self.links_of(part));
        match links[..links.partition_point(|link| link.begins <= position)].last() {
            Some(link) => link.root * self.at(link.part, position - link.begins),
            None => place(part),
        }
    }

    /// A horn's ribs, and then its head and its tail.
    fn along<'s>(
        &'s self,
        id: PartId,
        horn: &'s Horn,
        members: &'s [Member],
        first: u64,
    ) -> impl Iterator<Item = Placement> + 's {
        let transforms = &self.parts[id].transforms;
        let informs = &members[..members.partition_point(|member| member.slot().is_some())];
        let copies = Member::copies_of(informs);
        let per_round = informs.len() as u64;
        let ribs = (first..copies).map(move |copy| {
            let (round, member) = (copy / per_round, (copy % per_round) as usize);
            let rib = round * horn.informs.len() as u64 + informs[member].slot().unwrap_or_default() as u64;
            let (position, scale) =
                if self.buds_at_tips { bud(horn, rib) } else { (rib_position(horn, rib), 1.0) };
            let mut matrix = along_horn(horn, transforms, position);
            matrix.matrix3 *= scale;
            let rank = Rank { turn: rib, ..Rank::of(position, horn.ribs) };
            Placement { member, matrix, identity: rib, rank }
        });
        let passed = informs.len() + first.saturating_sub(copies) as usize;
        let ends = members.iter().enumerate().skip(passed).map(move |(member, end)| match end.role {
            Role::Tail => {
                let matrix = along_horn(horn, transforms, 0.0) * DAffine3::from_mat3(BACKWARDS);
                Placement { member, matrix, identity: u64::MAX, rank: Rank { turn: 0, along: 0.0 } }
            }
            _ => {
                let rank = Rank { turn: horn.ribs.ceil() as u64, along: 1.0 };
                Placement { member, matrix: self.ends[id], identity: u64::MAX - 1, rank }
            }
        });
        ribs.chain(ends)
    }

    fn link_roots(&self, root: DAffine3, links: &[PartId]) -> impl Iterator<Item = DAffine3> {
        links.iter().scan(root, |next, &link| Some(std::mem::replace(next, *next * self.ends[link])))
    }

    fn links_of(&self, part: &Part) -> Vec<Link> {
        let members = part.shape.members();
        let mut length = 0.0;
        let rooted = members.iter().zip(self.link_roots(place(part), &members));
        (rooted.filter(|&(&id, _)| self.lengths[id] > 0.0))
            .map(|(&id, root)| {
                let begins = length;
                length += self.lengths[id];
                Link { part: id, begins, root }
            })
            .collect()
    }
}

/// P: the transforms written after a form that is not a horn, taken in full.
pub(super) fn place(part: &Part) -> DAffine3 {
    evaluate(&part.transforms, 1.0)
}
