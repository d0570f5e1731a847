//! Registers that keep their old value until a write lands: Q, P and the flags.

/// A reading of the VU's own clock. It only orders events, and jumps ahead between programs.
pub(crate) type Time = u64;

/// Room for two writes in each clock of the main pipeline.
pub(crate) const DEPTH: usize = 8;

/// The last few writes to a register. Nothing is done when one lands: a reader looks back instead.
#[derive(Clone, Default)]
pub(crate) struct Delayed<T> {
    pub(crate) writes: [Write<T>; DEPTH],
    pub(crate) newest: usize,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Write<T> {
    pub(crate) lands: Time,
    pub(crate) value: T,
}

impl<T> Delayed<T> {
    /// Writes must land in the order that they are made.
    #[inline(always)]
    pub(crate) fn write(&mut self, lands: Time, value: T) {
        self.newest = self.newest.wrapping_add(1) % DEPTH;
        self.writes[self.newest] = Write { lands, value };
    }

    #[inline(always)]
    pub(crate) fn read(&self, now: Time) -> &T {
        &self.writes[self.landed(now)].value
    }

    /// The value that a reader sees now, to change.
    pub(crate) fn landed_mut(&mut self, now: Time) -> &mut T {
        &mut self.writes[self.landed(now)].value
    }

    /// When the value that a reader sees now landed.
    pub(crate) fn landed_at(&self, now: Time) -> Time {
        self.writes[self.landed(now)].lands
    }

    /// When the writes in flight land, in no order.
    pub(crate) fn landings(&self, now: Time) -> impl Iterator<Item = Time> {
        self.writes.iter().map(|write| write.lands).filter(move |&lands| lands > now)
    }

    /// The value once everything has landed.
    #[inline(always)]
    pub(crate) fn newest(&self) -> &T {
        &self.writes[self.newest % DEPTH].value
    }

    /// When the newest write lands.
    #[inline(always)]
    pub(crate) fn settles(&self) -> Time {
        self.writes[self.newest % DEPTH].lands
    }

    #[inline(always)]
    fn landed(&self, now: Time) -> usize {
        let mut index = self.newest % DEPTH;
        // The ring is longer than anything in flight, so one write has always landed.
        while self.writes[index].lands > now {
            index = index.wrapping_sub(1) % DEPTH;
        }
        index
    }
}
