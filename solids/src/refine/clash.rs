//! Stops a step from pushing faces through others, as it could across a fine gap or a thin neck.

use glam::DVec3;
use smallvec::SmallVec;

use super::Web;
use crate::space::{Bounds, BoxTree, Triangle, area};

/// A face as a step would leave it.
pub(super) type Draft = ([u32; 3], Triangle);
pub(super) type Drafts = SmallVec<[Draft; 16]>;

/// Where the faces are.
pub(super) struct Atlas {
    tree: BoxTree,
    /// The face of each of the tree's items.
    faces: Vec<u32>,
    /// The leaf that holds each face.
    leaves: Vec<u32>,
}

impl Atlas {
    pub(super) fn new(web: &Web) -> Self {
        let faces: Vec<u32> = web.living_faces().collect();
        let boxes: Vec<Bounds> = faces.iter().map(|&face| Bounds::of(&web.corners(face))).collect();
        let (tree, mut leaves) = (BoxTree::new(&boxes), vec![0; web.skin.faces.len()]);
        for node in tree.nodes().iter().filter(|node| node.is_leaf()) {
            for &item in tree.items_under(node) {
                leaves[faces[item as usize] as usize] = node.index as u32;
            }
        }
        Self { tree, faces, leaves }
    }

    /// Takes note of the faces round a vertex, which have changed.
    pub(super) fn update(&mut self, web: &Web, vertex: u32) {
        for &face in &web.fans[vertex as usize] {
            self.tree.stretch(self.leaves[face as usize] as usize, Bounds::of(&web.corners(face)));
        }
    }

    /// Whether the drafts would cross nothing, once the faces that `is_replaced` picks are gone.
    pub(super) fn has_room(
        &self,
        web: &Web,
        drafts: &[Draft],
        is_replaced: impl Fn([u32; 3]) -> bool,
    ) -> bool {
        let mut near: SmallVec<[Facet; 64]> = drafts.iter().map(|&draft| Facet::new(draft)).collect();
        let bounds = near.iter().map(|facet| facet.bounds).fold(Bounds::EMPTY, Bounds::union);
        self.tree.visit(
            |node| node.meets(&bounds),
            |item| {
                let face = self.faces[item as usize] as usize;
                let indices = web.skin.faces[face];
                if web.is_living[face] && !is_replaced(indices) {
                    let corners = web.skin.corners(indices);
                    if Bounds::of(&corners).meets(&bounds) {
                        near.push(Facet::new((indices, corners)));
                    }
                }
            },
        );
        let near = near.as_slice();
        // Faces that all look one way are a single sheet, which cannot cross itself.
        let up: DVec3 = near[..drafts.len()].iter().map(|facet| facet.normal).sum();
        near.iter().all(|facet| facet.normal.dot(up) > 0.0)
            || (0..drafts.len())
                .all(|index| !near[index + 1..].iter().any(|other| near[index].crosses(other)))
    }
}

struct Facet {
    indices: [u32; 3],
    corners: Triangle,
    bounds: Bounds,
    normal: DVec3,
}

impl Facet {
    fn new((indices, corners): Draft) -> Self {
        Self { indices, corners, bounds: Bounds::of(&corners), normal: area(&corners) }
    }

    fn crosses(&self, other: &Self) -> bool {
        self.bounds.meets(&other.bounds) && (self.pierces(other) || other.pierces(self))
    }

    /// Whether one of its edges goes through the target, away from any vertex that they share.
    fn pierces(&self, target: &Self) -> bool {
        let [a, b, c] = target.corners;
        let [first, second, third] = target.indices;
        let height = |corner: usize| {
            let index = self.indices[corner];
            let is_shared = index == first || index == second || index == third;
            if is_shared { 0.0 } else { (self.corners[corner] - a).dot(target.normal) }
        };
        let heights = [height(0), height(1), height(2)];
        if heights[0].min(heights[1]).min(heights[2]) >= 0.0
            || heights[0].max(heights[1]).max(heights[2]) <= 0.0
        {
            return false;
        }
        let goes_through = |from: usize, to: usize| {
            heights[from] * heights[to] < -1e-18 && {
                let point =
                    self.corners[from].lerp(self.corners[to], heights[from] / (heights[from] - heights[to]));
                let is_within = |start, end| area(&[start, end, point]).dot(target.normal) >= 0.0;
                is_within(a, b) && is_within(b, c) && is_within(c, a)
            }
        };
        goes_through(0, 1) || goes_through(1, 2) || goes_through(2, 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn faces_cross_only_where_one_goes_through_the_other() {
        let floor = Facet::new(([0, 1, 2], [DVec3::ZERO, DVec3::X * 4.0, DVec3::Y * 4.0]));
        let crosses =
            |indices, corners: [[f64; 3]; 3]| floor.crosses(&Facet::new((indices, corners.map(DVec3::from))));
        assert!(crosses([3, 4, 5], [[1.0, 1.0, -1.0], [1.0, 1.0, 1.0], [9.0, 9.0, 1.0]]));
        assert!(crosses([0, 4, 5], [[0.0, 0.0, 0.0], [1.0, 1.0, 1.0], [1.0, 1.0, -1.0]]));
        assert!(!crosses([3, 4, 5], [[3.0, 3.0, -1.0], [3.0, 3.0, 1.0], [9.0, 9.0, 1.0]]));
        assert!(!crosses([0, 4, 5], [[0.0, 0.0, 0.0], [-1.0, 1.0, 1.0], [-1.0, 1.0, -1.0]]));
    }
}
