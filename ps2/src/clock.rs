//! The shared clock, and each chip's place on it.

use lifeform_vu::Cycles;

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
    pub(crate) fn after(self, duration: BusCycles) -> Self {
        Self(self.0 + u64::from(duration.0))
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
}

impl Schedule {
    pub(crate) fn is_ready(&self, now: Tick) -> bool {
        self.ready_at <= now
    }

    pub(crate) fn ready_at(&self) -> Tick {
        self.ready_at
    }

    /// Books work that starts at `now`, or when the work booked before it ends.
    pub(crate) fn work(&mut self, now: Tick, cost: BusCycles) {
        let start = self.ready_at.max(now);
        self.ready_at = start.after(cost);
        self.busy += self.ready_at.since(start);
    }

    /// Holds the chip without counting it as busy.
    pub(crate) fn wait_until(&mut self, tick: Tick) {
        self.ready_at = self.ready_at.max(tick);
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
}
