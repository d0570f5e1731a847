//! The doubts of a register that keeps its old value until a write lands: Q, P and the flags.

use std::collections::VecDeque;

use super::doubt::Doubt;

/// A write that changes nothing is left out, so most of the time nothing is in flight.
pub(super) struct Delayed<const N: usize> {
    landed: [Doubt; N],
    in_flight: VecDeque<(u64, [Doubt; N])>,
}

impl<const N: usize> Delayed<N> {
    pub(super) fn new(doubt: Doubt) -> Self {
        Self { landed: std::array::from_fn(|_| doubt.clone()), in_flight: VecDeque::new() }
    }

    /// Whether a reader could meet a doubt, now or later.
    #[inline]
    pub(super) fn has_doubt(&self) -> bool {
        !self.in_flight.is_empty() || self.landed.iter().any(Doubt::is_some)
    }

    pub(super) fn newest(&self) -> &[Doubt; N] {
        self.in_flight.back().map_or(&self.landed, |(_, doubts)| doubts)
    }

    #[inline]
    pub(super) fn read(&mut self, now: u64) -> &[Doubt; N] {
        while self.in_flight.front().is_some_and(|&(lands, _)| lands <= now)
            && let Some((_, doubts)) = self.in_flight.pop_front()
        {
            self.landed = doubts;
        }
        &self.landed
    }

    #[inline]
    pub(super) fn write(&mut self, now: u64, lands: u64, doubts: [Doubt; N]) {
        self.read(now);
        if self.newest().iter().chain(&doubts).any(Doubt::is_some) {
            self.in_flight.push_back((lands, doubts));
        }
    }
}
