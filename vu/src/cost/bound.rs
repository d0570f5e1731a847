//! The fewest cycles in which the units can get through a loop's work.

use std::fmt;

use super::pipeline::busy_clocks;
use crate::isa::{DecodedPair, Unit, UpperOp};

/// The work that one turn of a loop gives each unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bound {
    /// Upper instructions, without `nop`.
    pub upper: u64,
    /// Lower instructions and `loi`, without those that only pad or wait.
    pub lower: u64,
    /// The cycles for which the divider is busy.
    pub divider: u64,
    /// The cycles for which the elementary function unit is busy.
    pub efu: u64,
}

/// A unit that can set a loop's lower bound. It displays as `upper`, `lower`, `divider` or `efu`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The upper slots.
    Upper,
    /// The lower slots.
    Lower,
    /// The divider.
    Divider,
    /// The elementary function unit.
    Efu,
}

impl Bound {
    /// The work of the busiest unit. A chain of results that feeds itself can keep a loop above it.
    pub fn cycles(&self) -> u64 {
        self.upper.max(self.lower).max(self.divider).max(self.efu)
    }

    /// The busiest unit, or those that tie.
    pub fn limits(&self) -> Vec<Limit> {
        let work = [
            (Limit::Upper, self.upper),
            (Limit::Lower, self.lower),
            (Limit::Divider, self.divider),
            (Limit::Efu, self.efu),
        ];
        work.into_iter().filter(|&(_, cycles)| cycles == self.cycles()).map(|(limit, _)| limit).collect()
    }

    pub(super) fn of<'a>(pairs: impl Iterator<Item = &'a DecodedPair>) -> Self {
        pairs.fold(Self::default(), |sum, pair| Self {
            upper: sum.upper + u64::from(pair.upper.operation != UpperOp::Nop),
            lower: sum.lower + u64::from(!pair.lower_is_idle()),
            divider: sum.divider + u64::from(busy_clocks(pair, Unit::Divider)),
            efu: sum.efu + u64::from(busy_clocks(pair, Unit::Efu)),
        })
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Upper => "upper",
            Self::Lower => "lower",
            Self::Divider => "divider",
            Self::Efu => "efu",
        })
    }
}
