//! The shared clock, and each chip's place on it.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::ops::Range;

use lifeform_vu::Cycles;

use crate::{Activity, Cause, Control, Event, Work};

/// VU1's clock rate, in which all [`Cycles`] are counted.
pub const CLOCK_HZ: u64 = 294_912_000;

/// A duration on the clock of the bus, DMAC, VIF1, GIF and GS. One is two VU cycles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BusCycles(pub u32);

pub(crate) const VU_CYCLES_PER_BUS_CYCLE: u64 = 2;

/// An edge of the bus clock, counted from the console's reset.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tick(u64);

impl Tick {
    /// Later than every edge.
    pub(crate) const NEVER: Self = Self(u64::MAX);

    /// The bus cycle that a VU clock falls in.
    pub(crate) fn holding(clock: Cycles) -> Self {
        Self(clock.0 / VU_CYCLES_PER_BUS_CYCLE)
    }

    pub(crate) fn next(self) -> Self {
        self.after(BusCycles(1))
    }

    pub(crate) fn after(self, duration: BusCycles) -> Self {
        Self(self.0 + u64::from(duration.0))
    }

    pub(crate) fn cycles(self) -> Cycles {
        self.since(Self(0))
    }

    pub(crate) fn since(self, earlier: Self) -> Cycles {
        Cycles((self.0 - earlier.0) * VU_CYCLES_PER_BUS_CYCLE)
    }
}

/// When a chip can next act, and how long it has worked. All of a chip's work is booked here.
#[derive(Clone, Default)]
pub(crate) struct Schedule {
    ready_at: Tick,
    busy: Cycles,
    /// The work that has not yet ended, kept only for an observer.
    bookings: Option<VecDeque<(Range<Tick>, Work)>>,
}

impl Schedule {
    pub(crate) fn is_ready(&self, now: Tick) -> bool {
        self.ready_at <= now
    }

    pub(crate) fn ready_at(&self) -> Tick {
        self.ready_at
    }

    /// Books work that starts at `now`, or when the work booked before it ends.
    #[inline]
    pub(crate) fn work_on(&mut self, work: Work, now: Tick, cost: BusCycles) {
        let start = self.ready_at.max(now);
        self.ready_at = start.after(cost);
        self.busy += self.ready_at.since(start);
        if let Some(bookings) = &mut self.bookings {
            bookings.push_back((start..self.ready_at, work));
        }
    }

    /// Books the GS's work, which is all of one kind.
    #[inline]
    pub(crate) fn work(&mut self, now: Tick, cost: BusCycles) {
        self.work_on(Work::Draw, now, cost);
    }

    pub(crate) fn keep_bookings(&mut self, keeps: bool) {
        self.bookings = keeps.then(VecDeque::new);
    }

    /// The work booked for this cycle, or else what the chip waits for. `now` must not go back.
    pub(crate) fn activity(&mut self, now: Tick, cause: impl FnOnce() -> Option<Cause>) -> Activity {
        if let Some(bookings) = &mut self.bookings {
            while bookings.pop_front_if(|(time, _)| time.end <= now).is_some() {}
            if let Some((_, work)) = bookings.front().filter(|(time, _)| time.contains(&now)) {
                return Activity::Work(*work);
            }
        }
        cause().map_or(Activity::Idle, Activity::Wait)
    }

    /// Holds the chip without counting it as busy.
    pub(crate) fn wait_until(&mut self, tick: Tick) {
        self.ready_at = self.ready_at.max(tick);
    }

    /// Books many pieces of work and the waits between them at once, when no observer is watching.
    pub(crate) fn skip_to(&mut self, ready_at: Tick, busy: Cycles) {
        self.ready_at = ready_at;
        self.busy += busy;
    }

    pub(crate) fn take_busy(&mut self) -> Cycles {
        std::mem::take(&mut self.busy)
    }
}

/// The VU cycles that a chip has lost to VU1's loads and stores, and has still to wait out.
#[derive(Clone, Default)]
pub(crate) struct Contention {
    owed: u64,
}

impl Contention {
    /// Whether a chip that wants VU data memory must sit out this bus cycle.
    pub(crate) fn loses_cycle(&mut self, stolen: Cycles) -> bool {
        self.owed += stolen.0;
        let loses = self.owed >= VU_CYCLES_PER_BUS_CYCLE;
        if loses {
            self.owed -= VU_CYCLES_PER_BUS_CYCLE;
        }
        loses
    }
}

/// What every chip sees at one edge of the bus clock.
#[derive(Clone, Copy)]
pub(crate) struct Edge<'a> {
    pub(crate) now: Tick,
    pub(crate) timing: &'a crate::Timing,
    /// The time on VU data memory that VU1 took from the other chips in the cycle just ended.
    pub(crate) stolen: Cycles,
    pub(crate) control: Control,
    /// Where events wait until their chip has finished its step, if the run is observed.
    pub(crate) log: Option<&'a RefCell<Vec<Event>>>,
}

impl Edge<'_> {
    #[inline]
    pub(crate) fn tell(&self, event: impl FnOnce() -> Event) {
        if let Some(log) = self.log {
            log.borrow_mut().push(event());
        }
    }
}
