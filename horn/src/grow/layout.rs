//! Where each kind of form puts its members, relative to its own root.

use std::cell::OnceCell;

use glam::DAffine3;
use lifeform_formbuild::graph::{Graph, Part, PartId, Shape};

use super::count::Member;
use super::transform::{FIRST_SIDE, SECOND_SIDE, along_horn, arm, evaluate, rib_position, shares};

pub(super) struct Layout<'a> {
    parts: &'a [Part],
    /// Where the next link of a chain would be rooted.
    ends: Vec<DAffine3>,
    backbones: Vec<OnceCell<Backbone>>,
}

/// One copy of one member.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    /// An index into the form's members.
    pub(super) member: usize,
    pub(super) matrix: DAffine3,
}

/// A horn or a chain of horns, measured in ribs.
struct Backbone {
    root: DAffine3,
    /// Only those with some length.
    links: Vec<Link>,
    length: f64,
}

struct Link {
    horn: PartId,
    begins: f64,
    root: DAffine3,
}

impl<'a> Layout<'a> {
    pub(super) fn new(graph: &'a Graph) -> Self {
        let parts = graph.parts.as_slice();
        let mut ends = vec![DAffine3::IDENTITY; parts.len()];
        for &id in &graph.order {
            let part = &parts[id];
            ends[id] = match &part.shape {
                Shape::Horn(horn) => along_horn(horn, &part.transforms, horn.ribs),
                Shape::Chain(links) => links.iter().fold(place(part), |end, &link| end * ends[link]),
                Shape::Group(_) | Shape::Branch(_) | Shape::Ribcage(_) => place(part),
            };
        }
        Self { parts, ends, backbones: parts.iter().map(|_| OnceCell::new()).collect() }
    }

    /// Every copy of the form's `members`, in drawing order. There must be at least one member.
    pub(super) fn placements(
        &self,
        id: PartId,
        members: &'a [Member],
    ) -> Box<dyn Iterator<Item = Placement> + '_> {
        let part = &self.parts[id];
        let root = place(part);
        let only = |matrix| Placement { member: 0, matrix };
        match &part.shape {
            Shape::Horn(horn) => {
                let copies = members.iter().map(|member| member.copies).sum();
                let per_round = members.len() as u64;
                Box::new((0..copies).map(move |copy: u64| {
                    let (round, member) = (copy / per_round, (copy % per_round) as usize);
                    let rib = round * horn.informs.len() as u64 + members[member].slot as u64;
                    Placement { member, matrix: along_horn(horn, &part.transforms, rib_position(horn, rib)) }
                }))
            }
            Shape::Group(_) => {
                Box::new((0..members.len()).map(move |member| Placement { member, matrix: root }))
            }
            Shape::Chain(links) => {
                let roots: Vec<_> = self.link_roots(root, links).collect();
                let members = members.iter().enumerate();
                Box::new(members.map(move |(member, link)| Placement { member, matrix: roots[link.slot] }))
            }
            Shape::Branch(branch) => {
                Box::new(shares(branch.count).map(move |share| only(root * arm(branch, &share))))
            }
            Shape::Ribcage(cage) => Box::new(shares(cage.pairs).flat_map(move |share| {
                let joint = root * self.along_backbone(cage.backbone, share.along);
                [FIRST_SIDE, SECOND_SIDE].map(|side| only(joint * DAffine3::from_mat3(side * share.scale)))
            })),
        }
    }

    fn link_roots(&self, root: DAffine3, links: &[PartId]) -> impl Iterator<Item = DAffine3> {
        links.iter().scan(root, |next, &link| Some(std::mem::replace(next, *next * self.ends[link])))
    }

    /// B(u): the backbone's matrix at `fraction` of its length.
    fn along_backbone(&self, id: PartId, fraction: f64) -> DAffine3 {
        let backbone = self.backbones[id].get_or_init(|| self.backbone(id));
        let position = fraction * backbone.length;
        let begun = backbone.links.partition_point(|link| link.begins <= position);
        if let Some(link) = backbone.links[..begun].last()
            && let Part { shape: Shape::Horn(horn), transforms, .. } = &self.parts[link.horn]
        {
            link.root * along_horn(horn, transforms, position - link.begins)
        } else {
            backbone.root
        }
    }

    fn backbone(&self, id: PartId) -> Backbone {
        let part = &self.parts[id];
        let (root, horns) = match &part.shape {
            Shape::Chain(links) => (place(part), links.as_slice()),
            _ => (DAffine3::IDENTITY, std::slice::from_ref(&id)),
        };
        let mut backbone = Backbone { root, links: Vec::new(), length: 0.0 };
        for (&id, root) in horns.iter().zip(self.link_roots(root, horns)) {
            if let Shape::Horn(horn) = &self.parts[id].shape
                && horn.ribs > 0.0
            {
                backbone.links.push(Link { horn: id, begins: backbone.length, root });
                backbone.length += horn.ribs;
            }
        }
        backbone
    }
}

/// P: the transforms written after a composite form, taken in full.
fn place(part: &Part) -> DAffine3 {
    evaluate(&part.transforms, 1.0)
}
