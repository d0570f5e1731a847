//! Drawing, apart from the clock. `docs/rasteriser.md` gives the whole picture.
//!
//! Primitives are gathered in batches. Any thread may turn a batch into quads of 2 x 2 pixels, which
//! needs no VRAM. The quads then go down a pixel pipeline one batch at a time, in the batches' order.

mod batch;
mod blocks;
mod boxes;
mod cover;
mod crew;
mod easel;
mod fill;
mod hire;
mod instructions;
mod planes;
mod switches;

use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Arc;

pub(super) use batch::{Batch, Columns, KICK};
pub(super) use blocks::blocks_covered;
pub(super) use boxes::{Boxes, GROUP, Limits};
use crew::Crew;
pub use instructions::Instructions;
pub(super) use instructions::Kernel;
pub use switches::{Drawing, Pipelines, Tally};

use super::state::DrawState;
use super::vertex::Vertex;
use super::vram::Vram;
use super::{Frame, Zbuf};

/// VRAM, and the drawing that is still owed to it.
#[derive(Default)]
pub(crate) struct Canvas {
    crew: Crew,
    open: Batch,
    drawing: Drawing,
    pub(super) draws_at_once: bool,
    /// Whole only when all is drawn.
    pub(super) tally: Tally,
}

impl Canvas {
    /// Nothing may be owed, as between runs or when drawing at once.
    pub(crate) fn read_rgba(&self, frame: Frame, columns: Range<u16>, rows: Range<u16>) -> Vec<u8> {
        self.crew.sheet().vram.read_rgba(frame, columns, rows)
    }

    pub(crate) fn read_depth(
        &self,
        frame: Frame,
        zbuf: Zbuf,
        columns: Range<u16>,
        rows: Range<u16>,
    ) -> Vec<u32> {
        self.crew.sheet().vram.read_depth(frame, zbuf, columns, rows)
    }

    pub(super) fn is_reference(&self) -> bool {
        self.drawing.pipelines == Pipelines::Reference
    }

    pub(super) fn instructions(&self) -> Instructions {
        self.drawing.instructions
    }

    /// Draws all that is owed, and then lends VRAM.
    pub(super) fn with_vram<T>(&mut self, visit: impl FnOnce(&mut Vram) -> T) -> T {
        self.finish();
        visit(&mut self.crew.sheet().vram)
    }

    /// Draws all that is owed.
    pub(super) fn finish(&mut self) {
        self.open.drawing = self.drawing;
        if let Some(tally) = self.crew.finish(&mut self.open) {
            self.tally += tally;
        }
    }

    /// Owes a primitive, whose newest vertex is last.
    pub(super) fn add(&mut self, state: &Arc<DrawState>, vertices: &[Vertex; 3], blocks: u32) {
        let batch = self.batch(state);
        batch.push(&vertices[0], state, 0);
        batch.push(&vertices[1], state, 0);
        batch.push(&vertices[2], state, KICK);
        batch.blocks += blocks as usize;
        if self.draws_at_once { self.finish() } else { self.hand_over_if_full() }
    }

    /// The batch to add to, which has room for a primitive.
    #[inline]
    pub(super) fn batch(&mut self, state: &Arc<DrawState>) -> &mut Batch {
        self.open.set_state(state);
        &mut self.open
    }

    #[inline]
    pub(super) fn hand_over_if_full(&mut self) {
        if self.open.is_full() {
            self.open.drawing = self.drawing;
            self.crew.hand_over(&mut self.open);
        }
    }

    fn set_threads(&mut self, threads: NonZeroUsize) {
        self.crew.set_helpers(threads.get() - 1);
    }
}
