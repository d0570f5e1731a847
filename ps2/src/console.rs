//! The console as its users see it.

use std::ops::Range;

use lifeform_vu::{Cycles, Engine, Floats, NoJit, Qword, Vu};

use crate::chips::Chips;
use crate::gs::{DrawnArea, Frame, Zbuf};
use crate::watch::{Stop, Unwatched, Watch, Watched};
use crate::{Chain, Error, Observer, Report, Timing};

/// A PlayStation 2 from the DMAC to VRAM, with every memory and register zero at first.
pub struct Console {
    timing: Timing,
    limits: Limits,
    pub(crate) chips: Box<Chips>,
    halted_by: Option<Error>,
}

/// How long something may go on before it is taken to be endless. A run as a whole has no limit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// One microprogram, with its waits. Default 10 million, over two NTSC fields.
    pub program_cycles: Cycles,
    /// One kicked packet, with its waits for the GS. Default 10 million.
    pub packet_cycles: Cycles,
    /// The tags that one chain visits. Default 50 million. A loop is found whatever this is.
    pub chain_tags: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { program_cycles: Cycles(10_000_000), packet_cycles: Cycles(10_000_000), chain_tags: 50_000_000 }
    }
}

impl Console {
    /// A console just reset, with the default [`Limits`].
    pub fn new(timing: Timing) -> Self {
        Self::with_limits(timing, Limits::default())
    }

    /// A console just reset.
    pub fn with_limits(timing: Timing, limits: Limits) -> Self {
        Self { timing, limits, chips: Box::default(), halted_by: None }
    }

    /// Sends a chain, and runs until every chip is idle. Memories and registers carry over
    /// from earlier runs.
    ///
    /// An error halts the console. Its state can still be read, and further runs give that error.
    pub fn run(&mut self, chain: &Chain) -> Result<Report, Error> {
        self.run_with(chain, &mut Unwatched)
    }

    /// As [`run`](Self::run), and with the same cycles, but tells an observer all that happens.
    ///
    /// If the observer ends the run, the report is of the part that ran, and the console is halted.
    pub fn run_observed(&mut self, chain: &Chain, observer: &mut dyn Observer) -> Result<Report, Error> {
        self.run_with(chain, &mut Watched::by(observer))
    }

    /// Chooses VU1's arithmetic.
    pub fn set_floats(&mut self, floats: Floats) {
        self.chips.runner.vu.set_floats(floats);
    }

    /// Chooses how the host runs VU1, which changes no result and no count. An observed run, and one
    /// with [`Timing::memory_contention`], is always interpreted.
    ///
    /// # Errors
    ///
    /// If that engine cannot run here. The interpreter then stays.
    pub fn set_engine(&mut self, engine: Engine) -> Result<(), NoJit> {
        self.chips.runner.vu.set_engine(engine)
    }

    /// Visits every cycle from now on. This is the reference that the event clock is tested against.
    #[doc(hidden)]
    pub fn step_plainly(&mut self) {
        self.chips.steps_plainly = true;
    }

    /// How often VU1 has run ahead of the other chips, and how often it has been taken back.
    #[doc(hidden)]
    pub fn spans(&self) -> [u64; 2] {
        self.chips.runner.spans
    }

    /// VIF1's ROW register.
    pub fn vif_row(&self) -> Qword {
        self.chips.vif.row()
    }

    /// VU1, to be set up between runs.
    pub fn vu_mut(&mut self) -> &mut Vu {
        &mut self.chips.runner.vu
    }

    /// VU1, with its memories and its counts for each pair.
    pub fn vu(&self) -> &Vu {
        &self.chips.runner.vu
    }

    /// The frame buffer and the rectangle of it that have been drawn to, if any has.
    pub fn drawn_area(&self) -> Option<DrawnArea> {
        self.chips.gif.gs.drawn_area()
    }

    /// Reads a rectangle of a frame buffer, row by row, as bytes R, G, B, A. Alpha is the GS's,
    /// where 128 is 1.0; CT24 reads as 128. The rectangle is cut off at the largest window.
    pub fn read_rgba(&self, frame: Frame, columns: Range<u16>, rows: Range<u16>) -> Vec<u8> {
        self.chips.gif.gs.vram.read_rgba(frame, columns, rows)
    }

    /// Reads a rectangle of the Z buffer that was drawn with `frame`, in the same way.
    pub fn read_depth(&self, frame: Frame, zbuf: Zbuf, columns: Range<u16>, rows: Range<u16>) -> Vec<u32> {
        self.chips.gif.gs.vram.read_depth(frame, zbuf, columns, rows)
    }

    fn run_with(&mut self, chain: &Chain, watch: &mut impl Watch) -> Result<Report, Error> {
        if let Some(error) = &self.halted_by {
            return Err(error.clone());
        }
        let (report, outcome) = self.chips.run(chain, &self.timing, &self.limits, watch);
        match outcome {
            Ok(()) => {}
            Err(Stop::Break) => self.halted_by = Some(Error::Abandoned),
            Err(Stop::Fault(error)) => return Err(self.halted_by.insert(error).clone()),
        }
        Ok(report)
    }
}
