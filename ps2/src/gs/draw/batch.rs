//! Primitives that have been timed, and wait to be drawn.

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::prelude::*;
use fearless_simd::{mask32x8, u32x8};

use super::{Drawing, GROUP};
use crate::gs::Xyz2;
use crate::gs::raster::Point;
use crate::gs::state::{Coordinates, DrawState};
use crate::gs::vertex::Vertex;

/// Marks a vertex that ends a primitive, whose other vertices are those before it.
pub(in crate::gs) const KICK: u32 = 0x8000;

/// A batch is handed over at about this many vertices, or blocks to fill, or changes of state.
/// Each is some tens of microseconds of drawing.
const VERTICES: usize = 2048;
const BLOCKS: usize = 2048;
const RUNS: usize = 128;
/// A group may be read from the last vertex on.
const ROOM: usize = VERTICES + 2 * GROUP;

/// An array for each part of a vertex. Parts that its state does not use hold anything.
pub(in crate::gs) struct Columns {
    pub(in crate::gs) xy: [u32; ROOM],
    pub(in crate::gs) z: [u32; ROOM],
    pub(in crate::gs) rgba: [u32; ROOM],
    /// Fog in the low byte, and [`KICK`].
    pub(in crate::gs) marks: [u32; ROOM],
    /// S, T and Q, or UV first.
    pub(in crate::gs) texture: [[u32; 3]; ROOM],
}

impl Columns {
    /// Which of a group of vertices kick.
    #[inline(always)]
    pub(in crate::gs) fn kicks<S: Simd>(&self, simd: S, first: usize) -> mask32x8<S> {
        (u32x8::from_slice(simd, &self.marks[first..][..GROUP]) & KICK).simd_eq(KICK)
    }

    /// The triangle that ends at a vertex.
    #[inline(always)]
    pub(in crate::gs) fn triangle(&self, last: usize, state: &DrawState) -> [Point; 3] {
        let [a, b, c] = three(&self.xy, last);
        [state.place(a), state.place(b), state.place(c)]
    }

    #[inline(always)]
    pub(super) fn vertex(&self, at: usize) -> Vertex {
        Vertex {
            position: Xyz2 { x: self.xy[at] as u16, y: (self.xy[at] >> 16) as u16, z: self.z[at] },
            rgba: self.rgba[at],
            stq: self.texture[at],
            uv: self.texture[at][0],
            fog: self.marks[at] as u8,
        }
    }

    /// Makes a triangle of each of a fan's vertices, from `first` on. They lie in the last third of that
    /// space, and the centre and the vertex before them lie just before it.
    #[inline(always)]
    pub(in crate::gs) fn spread_fan(&mut self, first: usize, count: usize, state: &DrawState) {
        #[inline(always)]
        fn spread<T: Copy>(column: &mut [T], first: usize, count: usize) {
            let (centre, mut before) = (column[first - 2], column[first - 1]);
            for index in 0..count {
                let vertex = column[first + 2 * count + index];
                column[first + 3 * index..][..3].copy_from_slice(&[centre, before, vertex]);
                before = vertex;
            }
        }
        for column in [&mut self.xy, &mut self.z, &mut self.rgba, &mut self.marks] {
            spread(column, first, count);
        }
        if state.pixels.texture.is_some() {
            spread(&mut self.texture, first, count);
        }
        for [_, before, _] in self.marks[first..][..3 * count].as_chunks_mut().0 {
            *before &= !KICK;
        }
    }

    pub(super) fn vertices(&self, last: usize) -> [Vertex; 3] {
        [last - 2, last - 1, last].map(|at| self.vertex(at))
    }
}

/// One part of the three vertices that end at `last`.
#[inline(always)]
pub(super) fn three<T: Copy>(column: &[T; ROOM], last: usize) -> [T; 3] {
    let part = &column[last - 2..][..3];
    [part[0], part[1], part[2]]
}

pub(in crate::gs) struct Batch {
    pub(in crate::gs) columns: Box<Columns>,
    pub(in crate::gs) len: usize,
    /// The blocks to fill, as far as they have been counted.
    pub(in crate::gs) blocks: usize,
    /// Each state, and its first vertex. The first two vertices of a run never kick.
    runs: Vec<(Arc<DrawState>, usize)>,
    /// Its place in the order of drawing.
    pub(super) number: u64,
    pub(super) drawing: Drawing,
}

impl Default for Batch {
    fn default() -> Self {
        let columns = Columns { xy: [0; _], z: [0; _], rgba: [0; _], marks: [0; _], texture: [[0; 3]; _] };
        Self {
            columns: Box::new(columns),
            len: 0,
            blocks: 0,
            runs: Vec::new(),
            number: 0,
            drawing: Drawing::default(),
        }
    }
}

impl Batch {
    /// Says how the vertices that follow are drawn.
    #[inline]
    pub(super) fn set_state(&mut self, state: &Arc<DrawState>) {
        if !self.runs.last().is_some_and(|(last, _)| Arc::ptr_eq(last, state)) {
            self.runs.push((state.clone(), self.len));
        }
    }

    #[inline(always)]
    pub(in crate::gs) fn push(&mut self, vertex: &Vertex, state: &DrawState, kick: u32) {
        let (columns, at) = (&mut *self.columns, self.len);
        (columns.xy[at], columns.z[at]) = (vertex.position.xy(), vertex.position.z);
        (columns.rgba[at], columns.marks[at]) = (vertex.rgba, u32::from(vertex.fog) | kick);
        if state.pixels.texture.is_some() {
            columns.texture[at] = match state.coordinates {
                Coordinates::Uv => [vertex.uv, 0, 0],
                Coordinates::Stq { .. } => vertex.stq,
            };
        }
        self.len += 1;
    }

    pub(in crate::gs) fn room(&self) -> usize {
        VERTICES - self.len
    }

    /// One that is not full has room for a primitive, and the two vertices that lead up to it.
    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.room() < 5 || self.blocks >= BLOCKS || self.runs.len() >= RUNS
    }

    /// Each state, and those of its vertices that may kick.
    pub(super) fn runs(&self) -> impl Iterator<Item = (&DrawState, Range<usize>)> {
        let ends = self.runs.iter().skip(1).map(|&(_, first)| first).chain([self.len]);
        self.runs.iter().zip(ends).map(|((state, first), end)| (&**state, first + 2..end))
    }

    pub(super) fn clear(&mut self) {
        (self.len, self.blocks) = (0, 0);
        self.runs.clear();
    }
}
