//! VU1's place on the clock. It may run ahead of the other chips, and is taken back if one of them
//! then meets a quadword that it touched on the way.

use std::ops::Range;

use lifeform_vu::{Cycles, DATA_QWORDS, Qword, QwordAddress, RunError, Stall, Step, Vu};

use crate::clock::{Tick, VU_CYCLES_PER_BUS_CYCLE};

/// Bounds the work that is lost when a span is taken back.
const LONGEST_SPAN: u64 = 1 << 15;
/// How long VU1 keeps in step after a program's first span is taken back. It doubles each time.
const FIRST_CAUTION: u64 = 32;

#[derive(Default)]
pub(crate) struct Runner {
    pub(crate) vu: Vu,
    pub(crate) busy: Cycles,
    /// How many spans were run, and how many of them were taken back.
    pub(crate) spans: [u64; 2],
    /// The clocks that VU1 last ran ahead.
    span: Range<Cycles>,
    keeps_in_step_until: Cycles,
    caution: u64,
}

/// Where a bus cycle left VU1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stance {
    Idle,
    WaitsForKick,
    /// It next acts, or is next seen to have stopped, in this bus cycle.
    ActsAt(Tick),
}

impl Runner {
    /// Reads data memory as it is at `now`.
    #[inline]
    pub(crate) fn read(&mut self, at: QwordAddress, now: Tick) -> Qword {
        if self.is_ahead_of(now) && self.vu.stored_ahead(at) {
            self.return_to(now);
        }
        self.vu.data()[at.index()]
    }

    /// A quadword of data memory, to be written at `now`.
    #[inline]
    pub(crate) fn write(&mut self, at: QwordAddress, now: Tick) -> &mut Qword {
        if self.is_ahead_of(now) && (self.vu.stored_ahead(at) || self.vu.loaded_ahead(at)) {
            self.return_to(now);
        }
        self.vu.qword_mut(at)
    }

    /// Up to `most` quadwords from `at` on, which stay as they are at `now` until VU1 next acts.
    pub(crate) fn steady_from(&self, at: QwordAddress, most: usize, now: Tick) -> &[Qword] {
        let most = most.min(DATA_QWORDS - at.index());
        let count = if self.is_ahead_of(now) { self.vu.unstored_from(at, most) } else { most };
        &self.vu.data()[at.index()..][..count]
    }

    /// Called as each program starts.
    pub(crate) fn trust_again(&mut self) {
        (self.keeps_in_step_until, self.caution) = (Cycles(0), 0);
    }

    /// Runs the clocks of one bus cycle, and as many more before `deadline` as make a span.
    #[inline]
    pub(crate) fn advance(&mut self, now: Tick, deadline: Cycles) -> Result<Stance, RunError> {
        let end = now.next().cycles();
        let mut clock = now.cycles().max(self.span.end);
        if !self.vu.is_running() {
            return Ok(Stance::Idle);
        }
        let mut waits_for_kick = false;
        while clock < end && self.vu.is_running() {
            let ran = self.run_ahead(clock, deadline);
            waits_for_kick = ran == Cycles(0) && self.vu.step()? == Step::Stalled(Stall::Kick);
            let spent = ran.max(Cycles(1));
            self.busy += if waits_for_kick { Cycles(0) } else { spent };
            clock += spent;
        }
        Ok(if waits_for_kick { Stance::WaitsForKick } else { Stance::ActsAt(Tick::holding(clock.max(end))) })
    }

    /// Puts VU1 where plain stepping would have it at the start of a bus cycle.
    #[cold]
    pub(crate) fn return_to(&mut self, now: Tick) {
        if !self.is_ahead_of(now) {
            return;
        }
        let present = now.cycles();
        self.vu.take_back();
        for _ in self.span.start.0..present.0 {
            // These clocks have run once without a fault, and read nothing that has changed since.
            _ = self.vu.step();
        }
        self.busy.0 -= self.span.end.0 - present.0;
        self.span.end = present;
        self.spans[1] += 1;
        self.caution = (2 * self.caution).clamp(FIRST_CAUTION, LONGEST_SPAN);
        self.keeps_in_step_until = present + Cycles(self.caution);
    }

    #[inline]
    fn is_ahead_of(&self, now: Tick) -> bool {
        self.span.end > now.cycles()
    }

    #[inline]
    fn run_ahead(&mut self, clock: Cycles, deadline: Cycles) -> Cycles {
        let most = deadline.0.saturating_sub(clock.0).min(LONGEST_SPAN);
        if clock < self.keeps_in_step_until || most < VU_CYCLES_PER_BUS_CYCLE {
            return Cycles(0);
        }
        let ran = self.vu.run_ahead(Cycles(most));
        if ran > Cycles(0) {
            self.span = clock..clock + ran;
            self.spans[0] += 1;
        }
        ran
    }
}
