//! The chips joined together, and the plain loop that clocks them one cycle at a time.

use std::cell::RefCell;

use lifeform_vu::{Cycles, Stall, Step};

use crate::clock::{Edge, Tick, VU_CYCLES_PER_BUS_CYCLE};
use crate::dmac::Dmac;
use crate::feed::Feed;
use crate::gif::Gif;
use crate::runner::Runner;
use crate::vif::{Vif, Wait};
use crate::watch::{Stop, Watch};
use crate::{
    Activity, Cause, Chain, Channel, Error, Event, GifFault, GifSource, Limits, Probe, Report, Timing, Unit,
    Work,
};

#[derive(Default)]
pub(crate) struct Chips {
    pub(crate) vif: Vif,
    pub(crate) runner: Runner,
    pub(crate) gif: Gif,
    pub(crate) feed: Feed,
    pub(crate) now: Tick,
    /// Whether even an unobserved run visits every cycle.
    pub(crate) steps_plainly: bool,
}

/// What VU1 did in one bus cycle.
#[derive(Default)]
struct VuActivity {
    memory_accesses: u64,
    waits_for_kick: bool,
}

impl Chips {
    /// Gives the counts so far, however the run ended.
    pub(crate) fn run<W: Watch>(
        &mut self,
        chain: &Chain,
        timing: &Timing,
        limits: &Limits,
        watch: &mut W,
    ) -> (Report, Result<(), Stop>) {
        let start = self.now;
        let mut dmac = Dmac::new(chain, timing);
        for schedule in
            [&mut dmac.schedule, &mut self.vif.schedule, &mut self.gif.schedule, &mut self.gif.gs.schedule]
        {
            schedule.keep_bookings(W::IS_ON);
        }
        self.gif.gs.draw_at_once(W::IS_ON);
        let outcome = self.clock(chain, &mut dmac, timing, limits, watch);

        let mut report = self.gif.gs.end_run();
        report.cycles = self.now.since(start);
        report.busy.dmac = dmac.schedule.take_busy();
        report.busy.vif = self.vif.schedule.take_busy();
        report.busy.vu = std::mem::take(&mut self.runner.busy);
        report.busy.gif = self.gif.schedule.take_busy();
        report.programs = std::mem::take(&mut self.vif.programs);
        report.kicks = std::mem::take(&mut self.gif.kicks);
        report.interrupts = self.vif.end_run() + dmac.vif.interrupts + dmac.gif.interrupts;
        report.stopped_at = dmac.vif.stopped_at.or(dmac.gif.stopped_at);
        (report, outcome)
    }

    fn clock<W: Watch>(
        &mut self,
        chain: &Chain,
        dmac: &mut Dmac,
        timing: &Timing,
        limits: &Limits,
        watch: &mut W,
    ) -> Result<(), Stop> {
        chain.check_ends(limits.chain_tags)?;
        let events = RefCell::default();
        let (log, control) = (W::IS_ON.then_some(&events), chain.control());
        self.gif.path3_has_more = chain.start_of(Channel::Gif).is_some();
        let mut edge = Edge { now: self.now, timing, stolen: Cycles(0), control, log };
        // Observers and contention both need to know the cycle of each load and store.
        if !(W::IS_ON || self.steps_plainly || timing.memory_contention > 0) {
            self.leap(edge, dmac, limits)?;
            self.now = self.now.max(self.gif.gs.schedule.ready_at());
            return Ok(());
        }
        watch.tell(self.now.cycles(), Event::ChainStart, &self.probe())?;
        while !self.act(edge, dmac, limits, watch)? {
            self.show_activities(dmac, watch)?;
            let activity = self.step_vu(limits.program_cycles, watch)?;
            self.check_deadlock(activity.waits_for_kick)?;
            self.now = self.now.next();
            edge.now = self.now;
            edge.stolen = Cycles(activity.memory_accesses * u64::from(timing.memory_contention));
        }
        self.finish_drawing(dmac, watch)
    }

    /// Lets each chip but VU1 act on one edge, and says whether all but the GS have finished.
    #[inline(always)]
    fn act(
        &mut self,
        edge: Edge,
        dmac: &mut Dmac,
        limits: &Limits,
        watch: &mut impl Watch,
    ) -> Result<bool, Stop> {
        // Each chip acts before the one that feeds it, so data moves one chip in a cycle.
        let outcome = self.gif.step(edge, &mut self.runner, limits.packet_cycles);
        self.relay(edge, outcome, watch)?;
        self.act_behind_gif(edge, dmac, watch)
    }

    #[inline(always)]
    pub(crate) fn act_behind_gif(
        &mut self,
        edge: Edge,
        dmac: &mut Dmac,
        watch: &mut impl Watch,
    ) -> Result<bool, Stop> {
        let outcome = self.vif.step(edge, &mut dmac.vif.fifo, &mut self.runner, &mut self.gif);
        self.relay(edge, outcome, watch)?;
        if dmac.gif.is_used {
            let outcome = self.gif.step_path3(edge, &mut dmac.gif);
            self.relay(edge, outcome, watch)?;
        }
        self.relay(edge, dmac.step(edge), watch)?;
        Ok(dmac.vif.is_done() && self.have_finished(dmac)?)
    }

    fn finish_drawing(&mut self, dmac: &mut Dmac, watch: &mut impl Watch) -> Result<(), Stop> {
        watch.show(self.now.cycles(), Unit::Vu, Activity::Idle, &self.probe())?;
        loop {
            self.show_activities(dmac, watch)?;
            if self.gif.gs.schedule.is_ready(self.now) {
                return watch.tell(self.now.cycles(), Event::ChainEnd, &self.probe());
            }
            self.now = self.now.next();
        }
    }

    #[inline(always)]
    fn step_vu<W: Watch>(&mut self, limit: Cycles, watch: &mut W) -> Result<VuActivity, Stop> {
        let mut activity = VuActivity::default();
        let busy_before = self.runner.busy;
        for clock in 0..VU_CYCLES_PER_BUS_CYCLE {
            let now = self.now.cycles() + Cycles(clock);
            if !self.runner.vu.is_running() {
                watch.show(now, Unit::Vu, Activity::Idle, &self.probe())?;
                break;
            }
            let issue = W::IS_ON.then(|| self.runner.vu.next_issue());
            let step = self.runner.vu.step().map_err(Error::Vu)?;
            activity.waits_for_kick = matches!(step, Step::Stalled(Stall::Kick));
            self.runner.busy.0 += u64::from(!activity.waits_for_kick);
            activity.memory_accesses += u64::from(matches!(step, Step::Issued { accessed_memory: true, .. }));
            if let Some(issue) = issue {
                let state = match activity.waits_for_kick {
                    true => Activity::Wait(Cause::Kick),
                    false => Activity::Work(Work::Program(self.vif.latest_start.entry)),
                };
                watch.show(now, Unit::Vu, state, &self.probe())?;
                if matches!(step, Step::Issued { .. }) {
                    watch.tell(now, Event::Issued(issue), &self.probe())?;
                }
                if !self.runner.vu.is_running() {
                    watch.tell(now, Event::ProgramEnd, &self.probe())?;
                }
            }
        }
        self.check_program_ends(busy_before, limit)?;
        Ok(activity)
    }

    /// A program that only waits is not to blame: the packet that it waits for has a limit too.
    #[inline(always)]
    pub(crate) fn check_program_ends(&self, busy_before: Cycles, limit: Cycles) -> Result<(), Error> {
        let start = self.vif.latest_start;
        if self.runner.busy > busy_before && self.now.since(start.at) > limit {
            return Err(Error::EndlessProgram { started_by: start.code, pc: self.runner.vu.pc(), limit });
        }
        Ok(())
    }

    /// Only an unfinished DIRECT packet can hold the GIF for good, since only VIF1 can finish it.
    #[inline]
    pub(crate) fn check_deadlock(&self, vu_waits_for_kick: bool) -> Result<(), Error> {
        if let Some(packet) = self.gif.open_direct_packet()
            && let Some((code, wait)) = self.vif.waiting()
            && (wait != Wait::Program || vu_waits_for_kick)
        {
            return Err(Error::Deadlock { code, packet });
        }
        Ok(())
    }

    /// Whether all but the GS are idle, once the DMAC has sent VIF1's whole chain.
    fn have_finished(&self, dmac: &Dmac) -> Result<bool, Error> {
        if !self.vif.has_finished(self.now, &dmac.vif.fifo)? {
            return Ok(false);
        }
        if let Some(packet) = self.gif.open_direct_packet() {
            return Err(Error::Gif { at: GifSource::Path2(packet), fault: GifFault::Truncated });
        }
        if self.runner.vu.is_running() || !self.gif.is_idle(&self.runner.vu) || !self.gif.is_path3_idle() {
            return Ok(false);
        }
        match dmac.gif.fifo.next_address() {
            Some(at) => Err(Error::Gif { at: GifSource::Path3(at), fault: GifFault::Masked }),
            None => Ok(dmac.gif.is_done()),
        }
    }

    /// Passes on what a chip has just done, even if it ended in a fault.
    #[inline(always)]
    fn relay<W: Watch>(&self, edge: Edge, outcome: Result<(), Error>, watch: &mut W) -> Result<(), Stop> {
        if let Some(log) = edge.log.filter(|_| W::IS_ON) {
            for event in log.borrow_mut().drain(..) {
                watch.tell(self.now.cycles(), event, &self.probe())?;
            }
        }
        Ok(outcome?)
    }

    #[inline(always)]
    fn show_activities<W: Watch>(&mut self, dmac: &mut Dmac, watch: &mut W) -> Result<(), Stop> {
        if W::IS_ON {
            let states = [
                (Unit::Dmac, dmac.activity(self.now)),
                (Unit::Vif, self.vif.activity(self.now, &dmac.vif, &self.runner.vu)),
                (Unit::Gif, self.gif.activity(self.now)),
                (Unit::Gs, self.gif.gs.schedule.activity(self.now, || None)),
            ];
            for (unit, state) in states {
                watch.show(self.now.cycles(), unit, state, &self.probe())?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn probe(&self) -> Probe<'_> {
        Probe { vu: &self.runner.vu, gs: &self.gif.gs }
    }
}
