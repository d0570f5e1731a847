//! The event clock: it visits only the bus cycles in which some chip can act, and lets VU1 and the
//! GIF work through the time between them. Its counts are those of the plain loop in `chips`.

use lifeform_vu::Cycles;

use crate::chips::Chips;
use crate::clock::{Edge, Tick};
use crate::dmac::Dmac;
use crate::runner::Stance;
use crate::watch::{Stop, Unwatched};
use crate::{Error, Limits};

impl Chips {
    /// Runs until all but the GS are idle. `first` is the first edge, with no observer.
    pub(crate) fn leap(&mut self, first: Edge, dmac: &mut Dmac, limits: &Limits) -> Result<(), Stop> {
        loop {
            let (now, next) = (self.now, self.now.next());
            match self.act_unless_fed(Edge { now, ..first }, dmac, limits) {
                Ok(false) => {}
                finished_or_stopped => {
                    self.runner.return_to(now);
                    return finished_or_stopped.map(drop);
                }
            }
            let stance = self.advance_vu(limits.program_cycles)?;
            if let Err(deadlock) = self.check_deadlock(stance == Stance::WaitsForKick) {
                self.runner.return_to(next);
                return Err(deadlock.into());
            }

            let mut due = self.due_apart_from_gif(stance, dmac);
            if let Stance::ActsAt(horizon) = stance
                && due < horizon
                && self.feed.until <= now
            {
                self.feed_ahead(Edge { now, ..first }, horizon, dmac);
                due = due.max(self.feed.until);
            }
            if due > next {
                self.gif.read_until(due, Edge { now: next, ..first }, &self.runner, limits.packet_cycles);
                due = due.min(self.gif.due(next, &self.runner.vu));
            }
            // With nothing due, the next cycle finds the run finished or stuck.
            self.now = if due == Tick::NEVER { next } else { due };
            if stance == Stance::WaitsForKick {
                self.runner.vu.wait_for_kick(self.now.since(next));
            }
        }
    }

    #[inline(always)]
    fn act_unless_fed(&mut self, edge: Edge, dmac: &mut Dmac, limits: &Limits) -> Result<bool, Stop> {
        if let Err(fault) = self.gif.step(edge, &mut self.runner, limits.packet_cycles) {
            self.unfeed();
            return Err(fault.into());
        }
        match &self.feed.fault {
            _ if edge.now < self.feed.until => Ok(false),
            Some(fault) => Err(fault.clone().into()),
            None => self.act_behind_gif(edge, dmac, &mut Unwatched),
        }
    }

    #[inline(always)]
    fn advance_vu(&mut self, limit: Cycles) -> Result<Stance, Error> {
        let busy_before = self.runner.busy;
        let deadline = Cycles(self.vif.latest_start.at.cycles().0.saturating_add(limit.0));
        let stance = self.runner.advance(self.now, deadline).map_err(Error::Vu)?;
        self.check_program_ends(busy_before, limit)?;
        Ok(stance)
    }

    /// The first later cycle in which another chip can act without the GIF having done so first.
    #[inline(always)]
    fn due_apart_from_gif(&self, stance: Stance, dmac: &Dmac) -> Tick {
        let next = self.now.next();
        let vu = match stance {
            Stance::ActsAt(tick) => tick,
            Stance::Idle | Stance::WaitsForKick => Tick::NEVER,
        };
        // PATH3 sends a quadword in nearly every cycle, so it is not worth foreseeing.
        if vu == next || self.gif.path3_has_more {
            return next;
        }
        if self.feed.until >= next {
            return vu.min(self.feed.until);
        }
        vu.min(dmac.due(next)).min(self.vif.due(next, &dmac.vif.fifo, &self.runner.vu, &self.gif))
    }
}
