//! The chips joined together, and the loop that clocks them.

use std::ops::Range;

use lifeform_vu::{Cycles, Stall, Step, Vu};

use crate::chain::tag::check_ends;
use crate::clock::{Edge, Tick, VU_CYCLES_PER_BUS_CYCLE};
use crate::dmac::Dmac;
use crate::fifo::Fifo;
use crate::gif::Gif;
use crate::gs::{Frame, Zbuf};
use crate::vif::{Vif, Wait};
use crate::{BusCycles, Chain, Error, GifFault, GifSource, Report, Timing};

/// A PlayStation 2 from the DMAC to VRAM, with every memory and register zero at first.
pub struct Console {
    timing: Timing,
    limits: Limits,
    chips: Box<Chips>,
    halted_by: Option<Error>,
}

/// How long something may go on before it is taken to be endless. A run as a whole has no limit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// One microprogram, with its waits. Default 16 million, over three NTSC fields.
    pub program_cycles: Cycles,
    /// One kicked packet, with its waits for the GS. Default 16 million.
    pub packet_cycles: Cycles,
    /// The tags that one chain visits. Default 50 million. A loop is found whatever this is.
    pub chain_tags: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { program_cycles: Cycles(16_000_000), packet_cycles: Cycles(16_000_000), chain_tags: 50_000_000 }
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

    /// Sends a chain to VIF1, and runs until every chip is idle. Memories and registers carry over
    /// from earlier runs.
    ///
    /// An error halts the console. Its state can still be read, and further runs give that error.
    pub fn run(&mut self, chain: &Chain) -> Result<Report, Error> {
        if let Some(error) = &self.halted_by {
            return Err(error.clone());
        }
        let outcome = self.chips.run(chain, &self.timing, &self.limits);
        outcome.inspect_err(|error| self.halted_by = Some(error.clone()))
    }

    /// VU1, with its memories and its counts for each pair.
    pub fn vu(&self) -> &Vu {
        &self.chips.vu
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
}

#[derive(Default)]
struct Chips {
    now: Tick,
    vif: Vif,
    vu: Vu,
    gif: Gif,
}

/// What VU1 did in one bus cycle.
#[derive(Default)]
struct VuActivity {
    busy: Cycles,
    memory_accesses: u64,
    waits_for_kick: bool,
}

impl Chips {
    fn run(&mut self, chain: &Chain, timing: &Timing, limits: &Limits) -> Result<Report, Error> {
        check_ends(chain, limits.chain_tags)?;
        let start = self.now;
        let mut dmac = Dmac::new(chain);
        let mut fifo = Fifo::new(timing.vif_decoder_qwords);
        let mut vu_busy = Cycles(0);
        let mut stolen = Cycles(0);
        loop {
            // Each chip acts before the one that feeds it, so data moves one chip in a cycle.
            let edge = Edge { now: self.now, timing, stolen };
            self.gif.step(edge, &mut self.vu, limits.packet_cycles)?;
            self.vif.step(edge, &mut fifo, &mut self.vu, &mut self.gif)?;
            dmac.step(edge, &mut fifo)?;
            if dmac.is_done() && self.have_finished(&fifo)? {
                break;
            }
            let activity = self.step_vu(limits.program_cycles)?;
            self.check_deadlock(activity.waits_for_kick)?;
            vu_busy += activity.busy;
            stolen = Cycles(activity.memory_accesses * u64::from(timing.memory_contention));
            self.now = self.now.after(BusCycles(1));
        }
        self.now = self.now.max(self.gif.gs.schedule.ready_at());

        let mut report = self.gif.gs.end_run();
        report.cycles = self.now.since(start);
        report.busy.dmac = dmac.schedule.take_busy();
        report.busy.vif = self.vif.schedule.take_busy();
        report.busy.vu = vu_busy;
        report.busy.gif = self.gif.schedule.take_busy();
        report.programs = std::mem::take(&mut self.vif.programs);
        report.kicks = std::mem::take(&mut self.gif.kicks);
        Ok(report)
    }

    #[inline]
    fn step_vu(&mut self, limit: Cycles) -> Result<VuActivity, Error> {
        let mut activity = VuActivity::default();
        for _ in 0..VU_CYCLES_PER_BUS_CYCLE {
            if !self.vu.is_running() {
                break;
            }
            let step = self.vu.step().map_err(Error::Vu)?;
            activity.waits_for_kick = matches!(step, Step::Stalled(Stall::Kick));
            activity.busy.0 += u64::from(!activity.waits_for_kick);
            activity.memory_accesses += u64::from(matches!(step, Step::Issued { accessed_memory: true }));
        }
        // A program that only waits is not to blame: the packet that it waits for has a limit too.
        let (started_by, since) = self.vif.latest_start;
        if activity.busy.0 > 0 && self.now.since(since) > limit {
            return Err(Error::EndlessProgram { started_by, pc: self.vu.pc(), limit });
        }
        Ok(activity)
    }

    /// Only an unfinished DIRECT packet can hold the GIF for good, since only VIF1 can finish it.
    #[inline]
    fn check_deadlock(&self, vu_waits_for_kick: bool) -> Result<(), Error> {
        if let Some(packet) = self.gif.open_direct_packet()
            && let Some((code, wait)) = self.vif.waiting()
            && (wait == Wait::ProgramAndGif || vu_waits_for_kick)
        {
            return Err(Error::Deadlock { code, packet });
        }
        Ok(())
    }

    /// Whether all but the GS are idle, once the DMAC has sent the whole chain.
    fn have_finished(&self, fifo: &Fifo) -> Result<bool, Error> {
        if !self.vif.has_finished(self.now, fifo)? {
            return Ok(false);
        }
        if let Some(packet) = self.gif.open_direct_packet() {
            return Err(Error::Gif { at: GifSource::Path2(packet), fault: GifFault::Truncated });
        }
        Ok(!self.vu.is_running() && self.gif.is_idle(&self.vu))
    }
}
