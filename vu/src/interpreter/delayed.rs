//! Registers that keep their old value until a write lands: Q, P and the flags.

/// A reading of the VU's own clock. It only orders events, and jumps ahead between programs.
pub(super) type Time = u64;

/// Room for two writes in each clock of the main pipeline.
const DEPTH: usize = 8;

/// The last few writes to a register. Nothing is done when one lands: a reader looks back instead.
#[derive(Clone, Default)]
pub(super) struct Delayed<T> {
    writes: [(Time, T); DEPTH],
    newest: usize,
}

impl<T> Delayed<T> {
    /// Writes must land in the order that they are made.
    #[inline(always)]
    pub(super) fn write(&mut self, lands: Time, value: T) {
        self.newest = self.newest.wrapping_add(1) % DEPTH;
        self.writes[self.newest] = (lands, value);
    }

    #[inline(always)]
    pub(super) fn read(&self, now: Time) -> &T {
        &self.writes[self.landed(now)].1
    }

    /// The value that a reader sees now, to change.
    pub(super) fn landed_mut(&mut self, now: Time) -> &mut T {
        &mut self.writes[self.landed(now)].1
    }

    /// When the value that a reader sees now landed.
    pub(super) fn landed_at(&self, now: Time) -> Time {
        self.writes[self.landed(now)].0
    }

    /// When the writes in flight land, in no order.
    pub(super) fn landings(&self, now: Time) -> impl Iterator<Item = Time> {
        self.writes.iter().map(|write| write.0).filter(move |&lands| lands > now)
    }

    /// The value once everything has landed.
    #[inline(always)]
    pub(super) fn newest(&self) -> &T {
        &self.writes[self.newest % DEPTH].1
    }

    /// When the newest write lands.
    #[inline(always)]
    pub(super) fn settles(&self) -> Time {
        self.writes[self.newest % DEPTH].0
    }

    #[inline(always)]
    fn landed(&self, now: Time) -> usize {
        let mut index = self.newest % DEPTH;
        // The ring is longer than anything in flight, so one write has always landed.
        while self.writes[index].0 > now {
            index = index.wrapping_sub(1) % DEPTH;
        }
        index
    }
}
