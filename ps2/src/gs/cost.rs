//! How long a primitive holds the GS, worked out without drawing it.

use super::Primitive;
use super::footprint::Footprint;
use super::raster::{Point, Rasteriser};
use super::spans::Spans;
use super::state::DrawState;
use super::vertex::Vertex;
use crate::clock::{Schedule, Tick};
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
        if self.page_break > 0 { 0 } else { self.setup.0 / self.block.max(1) }
    }

    /// Page breaks are counted only if they cost something.
    pub(super) fn fill(self, state: &DrawState, vertices: &[Vertex; 3], footprint: &mut Footprint) -> Fill {
        if state.draws_triangles() {
            return self.triangle_fill(state, vertices.map(|it| state.place(it.position.xy())), footprint);
        }
        Rasteriser { state, target: footprint }.draw(vertices);
        footprint.take_fill()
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
        if self.page_break == 0 {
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
    /// When there is room for another write.
    pub(super) accepts_at: Tick,
}

impl Default for Backlog {
    fn default() -> Self {
        Self { done_at: [Tick::default(); _], newest: 0, accepts_at: Tick::default() }
    }
}

impl Backlog {
    /// Takes a primitive or a piece of an upload.
    #[inline(always)]
    pub(super) fn book(&mut self, schedule: &mut Schedule, now: Tick, cost: BusCycles, timing: &Timing) {
        schedule.work(now, cost);
        self.newest = self.newest.wrapping_add(1);
        self.done_at[usize::from(self.newest)] = schedule.ready_at();
        let blocking = self.newest.wrapping_sub(timing.gs_queue_primitives);
        self.accepts_at = self.done_at[usize::from(blocking)];
    }
}
