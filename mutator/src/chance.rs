//! Seeded chance. Every draw is made here from ChaCha's raw output, so that no machine and no
//! release of another crate changes what a seed means.

use std::f64::consts::TAU;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

pub(crate) struct Chance(ChaCha8Rng);

impl Chance {
    pub(crate) fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// From 0 up to, but not including, 1.
    pub(crate) fn unit(&mut self) -> f64 {
        f64::from(self.0.next_u32()) / (f64::from(u32::MAX) + 1.0)
    }

    pub(crate) fn happens(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    pub(crate) fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.unit()
    }

    /// Evenly on a log scale. Both bounds are above zero.
    pub(crate) fn scaled(&mut self, low: f64, high: f64) -> f64 {
        low * libm::pow(high / low, self.unit())
    }

    pub(crate) fn sign(&mut self) -> f64 {
        if self.happens(0.5) { 1.0 } else { -1.0 }
    }

    /// From the standard normal distribution.
    pub(crate) fn normal(&mut self) -> f64 {
        libm::sqrt(-2.0 * libm::log(1.0 - self.unit())) * libm::cos(TAU * self.unit())
    }

    /// From 0 up to, but not including, `count`.
    pub(crate) fn below(&mut self, count: usize) -> usize {
        (self.unit() * count as f64) as usize
    }

    pub(crate) fn pick<T>(&mut self, items: impl IntoIterator<Item = T>) -> Option<T> {
        self.weighted(items.into_iter().map(|item| (1.0, item)))
    }

    /// One item, with a chance in proportion to its weight.
    pub(crate) fn weighted<T>(&mut self, items: impl IntoIterator<Item = (f64, T)>) -> Option<T> {
        let items: Vec<_> = items.into_iter().filter(|(weight, _)| *weight > 0.0).collect();
        let mut left = self.unit() * items.iter().map(|(weight, _)| weight).sum::<f64>();
        let chosen = items.into_iter().find(|(weight, _)| {
            left -= weight;
            left < 0.0
        });
        chosen.map(|(_, item)| item)
    }
}
