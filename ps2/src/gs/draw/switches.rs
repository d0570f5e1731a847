//! How a console draws. None of this changes a pixel or a cycle.

use std::num::NonZeroUsize;
use std::ops::AddAssign;

use super::Instructions;
use crate::Console;

/// Which pixel pipelines may be used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pipelines {
    /// The prebuilt ones, and compiled ones for other states if compiling will repay itself.
    #[default]
    Best,
    /// Only the prebuilt ones and the unspecialised one, as where nothing can be compiled.
    Prebuilt,
    /// One compiled at once for every state.
    Compiled,
    /// Only the one that draws quads of any shape.
    Unspecialised,
    /// Only the general one, which draws a pixel at a time.
    General,
    /// None of them: each primitive is timed and drawn as it is kicked, in the plainest way.
    Reference,
}

/// The ways that tests and benchmarks can force.
#[derive(Clone, Copy, Debug, Default)]
pub struct Drawing {
    /// For pixels.
    pub pipelines: Pipelines,
    /// For all that is not compiled at run time.
    pub instructions: Instructions,
}

/// Which ways were taken since the console was reset.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Pixels drawn by the reference.
    pub reference: u64,
    /// Pixels drawn row by row, by the general pipeline.
    pub in_order: u64,
    /// Pixels drawn from quads, by the general pipeline.
    pub general: u64,
    /// Pixels drawn by the unspecialised pipeline.
    pub unspecialised: u64,
    /// Pixels drawn by prebuilt pipelines.
    pub prebuilt: u64,
    /// Pixels drawn by compiled pipelines.
    pub compiled: u64,
    /// Pixels stored a block at a time.
    pub cleared: u64,
    /// Triangles that were covered by spans, and not several at once.
    pub large_triangles: u64,
    /// Quads of the other triangles.
    pub small_quads: u64,
    /// Vertices that were read many at a time.
    pub vertices_in_bursts: u64,
    /// Batches drawn by another thread than the clock's.
    pub batches_elsewhere: u64,
}

impl Tally {
    /// All the pixels.
    pub fn pixels(&self) -> u64 {
        let in_quads = self.general + self.unspecialised + self.prebuilt + self.compiled;
        self.reference + self.in_order + self.cleared + in_quads
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.reference += other.reference;
        self.in_order += other.in_order;
        self.general += other.general;
        self.unspecialised += other.unspecialised;
        self.prebuilt += other.prebuilt;
        self.compiled += other.compiled;
        self.cleared += other.cleared;
        self.large_triangles += other.large_triangles;
        self.small_quads += other.small_quads;
        self.vertices_in_bursts += other.vertices_in_bursts;
        self.batches_elsewhere += other.batches_elsewhere;
    }
}

impl Console {
    /// The most threads that a run uses, the caller's included. The default is one for each core, up
    /// to four. No pixel or count depends on it.
    pub fn set_threads(&mut self, threads: NonZeroUsize) {
        self.chips.gif.gs.vram.set_threads(threads);
    }

    /// Forces a way of drawing. It is meant for a console just reset.
    #[doc(hidden)]
    pub fn set_drawing(&mut self, drawing: Drawing) {
        self.chips.gif.gs.vram.drawing = drawing;
    }

    #[doc(hidden)]
    pub fn tally(&self) -> Tally {
        self.chips.gif.gs.vram.tally
    }
}
