//! The integer registers, and the stale values of them that a conditional branch can see.

use super::delayed::Time;
use crate::isa::Slot;

const COUNT: usize = Slot::VI_COUNT as usize;
/// How many clocks back a branch's view can lag.
pub(crate) const WINDOW: usize = 4;

#[derive(Clone, Default)]
pub(crate) struct Integers {
    pub(crate) values: [u16; COUNT],
    /// Indexed by time, as a pair makes one such write at most.
    recent: [Overwritten; WINDOW],
    last_branch: Time,
}

impl Integers {
    #[inline(always)]
    pub(crate) fn get(&self, register: u8) -> u16 {
        self.values[usize::from(register) % COUNT]
    }

    /// A write that a branch in the next clock misses.
    #[inline(always)]
    pub(crate) fn set(&mut self, now: Time, register: u8, value: u16) {
        let register = register % Slot::VI_COUNT;
        self.remember(now, register, self.get(register));
        self.set_promptly(register, value);
    }

    /// A write that branches see as soon as they can issue: a flag test or a load.
    #[inline(always)]
    pub(crate) fn set_promptly(&mut self, register: u8, value: u16) {
        self.values[usize::from(register) % COUNT] = value;
        self.values[0] = 0;
    }

    /// A change from outside the program, which even the next branch sees.
    pub(crate) fn overrule(&mut self, register: u8, value: u16) {
        if value != self.get(register) {
            self.set_promptly(register, value);
            for write in self.recent.iter_mut().filter(|write| write.register == register) {
                *write = Overwritten::default();
            }
        }
    }

    /// If the last clock wrote the register, a branch sees it as it was before the earliest write
    /// in the window. The window does not reach back past another branch.
    #[inline]
    pub(crate) fn seen_by_branch(&self, now: Time, register: u8) -> u16 {
        let register = register % Slot::VI_COUNT;
        let overwritten =
            |age| self.overwritten(now, age).filter(|old| old.0 == register).map(|(_, value)| value);
        let stale = overwritten(1).and_then(|_| (1..=WINDOW).rev().find_map(overwritten));
        stale.unwrap_or(self.get(register))
    }

    /// The register that was written `age` clocks ago and its value before, if a branch can see it.
    #[inline(always)]
    pub(crate) fn overwritten(&self, now: Time, age: usize) -> Option<(u8, u16)> {
        let at = now.wrapping_sub(age as Time);
        let write = self.recent[at as usize % WINDOW];
        (write.at == at && at >= self.last_branch).then_some((write.register, write.value))
    }

    /// Puts back what [`overwritten`](Self::overwritten) gives, for the clock `at`.
    #[inline(always)]
    pub(crate) fn remember(&mut self, at: Time, register: u8, value: u16) {
        self.recent[at as usize % WINDOW] = Overwritten { at, register, value };
    }

    #[inline(always)]
    pub(crate) fn note_branch(&mut self, now: Time) {
        self.last_branch = now;
    }
}

#[derive(Clone, Copy, Default)]
struct Overwritten {
    at: Time,
    register: u8,
    value: u16,
}
