//! Marching cubes with no table: where the surface cuts one cell's faces, joined into loops.
//!
//! Two cells cut their common face alike, so every edge of the mesh has exactly two triangles, and
//! the four cells round a grid edge close a fan round its vertex.

use glam::IVec3;
use smallvec::SmallVec;

/// Each face's corners, anticlockwise from outside the cell. A corner's bits are its x, y and z.
const FACES: [[usize; 4]; 6] =
    [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];

/// One of a cell's twelve edges.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Edge {
    /// Its lower end.
    pub(super) corner: usize,
    pub(super) axis: usize,
}

/// The edges that one patch of surface crosses, anticlockwise from outside the solid.
pub(super) type Loop = SmallVec<[Edge; 12]>;

pub(super) fn offset(corner: usize) -> IVec3 {
    IVec3::from([0, 1, 2].map(|axis| (corner >> axis & 1) as i32))
}

/// `is_bridged` is asked about a face whose inside corners are opposite, and is given those two.
pub(super) fn loops(
    is_inside: [bool; 8],
    is_bridged: impl Fn(usize, usize) -> bool,
    mut visit: impl FnMut(&Loop),
) {
    let mut cuts: SmallVec<[(Edge, Edge); 12]> = SmallVec::new();
    for face in FACES {
        let corner = |step: usize| face[step % 4];
        let inside = |step: usize| is_inside[corner(step)];
        let edge = |step: usize| Edge::between(corner(step), corner(step + 1));
        for entry in (0..4).filter(|&step| !inside(step) && inside(step + 1)) {
            let exit = match (inside(entry + 2), inside(entry + 3)) {
                (true, true) => 3,
                (true, false) => 2,
                (false, true) if is_bridged(corner(entry + 1), corner(entry + 3)) => 3,
                (false, _) => 1,
            };
            cuts.push((edge(entry), edge(entry + exit)));
        }
    }
    while let Some((first, mut next)) = cuts.pop() {
        let mut edges = Loop::from_slice(&[first]);
        while let Some(found) = cuts.iter().position(|cut| cut.0 == next) {
            edges.push(next);
            next = cuts.swap_remove(found).1;
        }
        visit(&edges);
    }
}

/// Whether a fan from the first vertex would lay a diagonal in a face, where the next cell's might lie.
pub(super) fn needs_a_centre(edges: &Loop) -> bool {
    edges[2..edges.len() - 1].iter().any(|edge| edge.shares_a_face(edges[0]))
}

impl Edge {
    fn between(from: usize, to: usize) -> Self {
        Self { corner: from.min(to), axis: (from ^ to).trailing_zeros() as usize }
    }

    fn shares_a_face(self, other: Self) -> bool {
        (0..3).any(|axis| {
            axis != self.axis && axis != other.axis && (self.corner ^ other.corner) >> axis & 1 == 0
        })
    }
}
