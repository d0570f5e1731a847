//! How long a primitive holds the GS, worked out without drawing it.

use std::ops::Range;

use super::Primitive;
use super::footprint::Footprint;
use super::raster::{Point, Rasteriser};
use super::spans::Spans;
use super::state::DrawState;
use super::vertex::Vertex;
use crate::clock::Tick;
use crate::{BusCycles, Timing};

/// The times of one state's primitives.
#[derive(Clone, Copy)]
pub(super) struct Rates {
    pub(super) setup: BusCycles,
    block: u32,
    page_break: u32,
}

/// What filling a primitive takes.
#[derive(Clone, Copy, Default)]
pub(super) struct Fill {
    pub(super) blocks: u32,
    pub(super) page_breaks: u32,
}

impl Rates {
    #[inline]
    pub(super) fn new(state: &DrawState, timing: &Timing) -> Self {
        let setup = match state.primitive {
            Primitive::Point => timing.point_setup,
            Primitive::Line | Primitive::LineStrip => timing.line_setup,
            Primitive::Sprite => timing.sprite_setup,
            _ if state.pixels.texture.is_some() => timing.textured_setup,
            _ if state.is_gouraud => timing.gouraud_setup,
            _ => timing.flat_setup,
        };
        let block = if state.pixels.fog.is_some() { timing.fogged_block.0 } else { 1 };
        Self { setup, block, page_break: timing.page_break.0 }
    }

    /// Set-up overlaps filling, so the slower of the two sets the pace.
    #[inline]
    pub(super) fn time(self, fill: Fill) -> BusCycles {
        let breaks = fill.page_breaks.saturating_mul(self.page_break);
        self.setup.max(BusCycles(fill.blocks.saturating_mul(self.block).saturating_add(breaks)))
    }

    /// A primitive within this many blocks takes just its set-up time.
    #[inline]
    pub(super) fn free_blocks(self) -> u32 {
        if self.counts_page_breaks() { 0 } else { self.setup.0 / self.block.max(1) }
    }

    /// They are counted only if they cost something.
    #[inline]
    pub(super) fn counts_page_breaks(self) -> bool {
        self.page_break > 0
    }

    /// For a triangle that takes just its set-up time, this may give more blocks than it covers.
    #[inline]
    pub(super) fn fill(self, state: &DrawState, vertices: &[Vertex; 3], footprint: &mut Footprint) -> Fill {
        if !state.draws_triangles() {
            Rasteriser { state, target: footprint }.draw(vertices);
            return footprint.take_fill();
        }
        let place = |index: usize| state.place(vertices[index].position.xy());
        let points = [place(0), place(1), place(2)];
        let (columns, rows) = state.bounds(points);
        let cells = |side: Range<i32>, log2: u32| {
            (((side.end - 1) >> log2) - (side.start >> log2) + 1) as u32 * u32::from(!side.is_empty())
        };
        let most =
            Fill { blocks: cells(columns, state.block_width.ilog2()) * cells(rows, 1), page_breaks: 0 };
        if self.counts_page_breaks() || self.time(most) > self.setup {
            return self.triangle_fill(state, points, footprint);
        }
        most
    }

    #[inline(never)]
    pub(super) fn triangle_fill(
        self,
        state: &DrawState,
        points: [Point; 3],
        footprint: &mut Footprint,
    ) -> Fill {
        let (columns, rows) = state.bounds(points);
        if columns.is_empty() || rows.is_empty() {
            return Fill::default();
        }
        let spans = Spans::new(points, &state.columns);
        if !self.counts_page_breaks() {
            return Fill { blocks: spans.blocks(rows, state.block_width.ilog2()), page_breaks: 0 };
        }
        for (y, columns) in rows.map(|y| (y, spans.columns(y))).filter(|(_, columns)| !columns.is_empty()) {
            footprint.add_row(y, &columns, state.block_width);
        }
        footprint.take_fill()
    }
}

/// The GS's input queue.
pub(super) struct Backlog {
    /// When the latest primitives are done, in a ring that `newest` goes round.
    done_at: [Tick; 256],
    newest: u8,
    latest: Tick,
}

impl Default for Backlog {
    fn default() -> Self {
        Self { done_at: [Tick::default(); _], newest: 0, latest: Tick::default() }
    }
}

impl Backlog {
    /// Takes a primitive or a piece of an upload, and says when a queue of some depth next has room.
    #[inline(always)]
    pub(super) fn push(&mut self, done_at: Tick, depth: u8) -> Tick {
        let before = std::mem::replace(&mut self.latest, done_at);
        self.newest = self.newest.wrapping_add(1);
        self.done_at[usize::from(self.newest)] = done_at;
        // The usual depth need not wait for the ring's memory.
        if depth == 1 { before } else { self.done_at[usize::from(self.newest.wrapping_sub(depth))] }
    }
}
