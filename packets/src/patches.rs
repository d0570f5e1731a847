//! The order in which strips go into batches. A vertex can be shared only within a batch, so the
//! `shared` program wants each batch to be a patch of short strips that lie side by side.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use lifeform_horn::{Strip, StripKind};
use rustc_hash::FxHashMap;

/// About six pieces of this many triangles make a batch. Each cut repeats two vertices.
const LONGEST_PIECE: usize = 32;

#[derive(Clone)]
pub(crate) struct Piece {
    pub(crate) kind: StripKind,
    pub(crate) indices: Vec<u32>,
}

#[derive(Default)]
pub(crate) struct Patches {
    /// Those that are not yet taken, by their place in the mesh.
    pieces: BTreeMap<usize, Piece>,
    /// The pieces that use each vertex.
    users: FxHashMap<u32, Vec<usize>>,
    /// How many vertices each piece has in common with the patch so far.
    in_common: BTreeMap<usize, usize>,
}

impl Patches {
    pub(crate) fn in_order(strips: &[Strip]) -> Self {
        let pieces = strips.iter().map(|strip| Piece { kind: strip.kind, indices: strip.indices.clone() });
        Self { pieces: pieces.enumerate().collect(), ..Self::default() }
    }

    pub(crate) fn of_short_pieces(strips: &[Strip]) -> Self {
        let mut patches =
            Self { pieces: strips.iter().flat_map(cut).enumerate().collect(), ..Self::default() };
        for (&place, piece) in &patches.pieces {
            piece.indices.iter().for_each(|&index| patches.users.entry(index).or_default().push(place));
        }
        patches
    }

    /// The piece that has most in common with the patch, or else the first.
    pub(crate) fn next(&mut self) -> Option<Piece> {
        self.in_common.retain(|place, _| self.pieces.contains_key(place));
        match self.in_common.iter().min_by_key(|&(_, &count)| Reverse(count)) {
            Some((place, _)) => self.pieces.remove(place),
            None => self.pieces.pop_first().map(|(_, piece)| piece),
        }
    }

    pub(crate) fn start_patch(&mut self) {
        self.in_common.clear();
    }

    /// Takes note that these vertices are now in the patch.
    pub(crate) fn favour_neighbours(&mut self, indices: &[u32]) {
        // A vertex at the hub of thousands of strips says nothing about which are near.
        let users = indices
            .iter()
            .filter_map(|index| self.users.get(index))
            .flat_map(|it| it.iter().take(LONGEST_PIECE));
        users.for_each(|&place| *self.in_common.entry(place).or_default() += 1);
    }
}

/// Into pieces of about equal length.
fn cut(strip: &Strip) -> impl Iterator<Item = Piece> {
    let triangles = strip.indices.len().saturating_sub(2);
    let each = triangles.div_ceil(triangles.div_ceil(LONGEST_PIECE).max(1)).next_multiple_of(2).max(2);
    (0..triangles).step_by(each).map(move |first| {
        let mut indices = strip.indices[first..triangles.min(first + each) + 2].to_vec();
        if strip.kind == StripKind::Fan {
            indices[0] = strip.indices[0];
        }
        Piece { kind: strip.kind, indices }
    })
}
