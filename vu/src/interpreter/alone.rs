//! Pairs run outside program memory, for a caller that keeps its own registers and control flow.

use super::Vu;
use super::decode::Pair;
use crate::float::Exact;
use crate::isa::Unit;
use crate::{PairAddress, Qword};

/// A decoded pair with no address. It should not branch.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct LonePair(Pair);

impl LonePair {
    /// Gives nothing for an undefined pair.
    pub fn new(pair: u64) -> Option<Self> {
        Pair::decode(pair, PairAddress::default()).ok().map(Self)
    }
}

#[doc(hidden)]
impl Vu {
    /// Issues a pair with exact floats, no earlier than the clock `earliest`, and gives the clock
    /// at which it issued. It waits for the divider and the EFU, but not for registers or kicks.
    ///
    /// `vf` and `vi` stand for the registers numbered from 1.
    pub fn issue_alone(&mut self, pair: &LonePair, earliest: u64, vf: &mut [Qword], vi: &mut [u16]) -> u64 {
        let state = &mut self.state;
        let unit_is_free = match pair.0.lower.unit {
            Unit::Divider => state.flags.q_lands(),
            Unit::Efu => state.p.settles().saturating_sub(1),
            _ => 0,
        };
        let issued = state.now.max(earliest).max(unit_is_free);
        state.now = issued;
        (1..).zip(&*vf).for_each(|(register, &value)| state.set_vector(register, value));
        (1..).zip(&*vi).for_each(|(register, &value)| state.integers.set_promptly(register, value));
        state.execute::<Exact>(&pair.0);
        (1..).zip(vf).for_each(|(register, value)| *value = state.vector(register));
        (1..).zip(vi).for_each(|(register, value)| *value = state.integers.get(register));
        issued
    }

    /// Lands every result that is in flight.
    pub fn settle(&mut self) {
        self.state.restart(self.state.pc);
    }
}
