//! What is in flight between two clocks, without the values. It decides every stall that follows.

use crate::PairAddress;
use crate::float::{Fast, FloatModel};
use crate::interpreter::decode::{Lower, Pair};
use crate::interpreter::integers::WINDOW;
use crate::interpreter::state::{HELD_CLOCKS, State};
use crate::isa::{LowerOp, RegisterSet, Slot, Unit};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Pipeline {
    pub(super) held: [RegisterSet; HELD_CLOCKS],
    pub(super) pc: PairAddress,
    pub(super) next_pc: PairAddress,
    /// The clocks until Q lands.
    pub(super) q_wait: u8,
    pub(super) p_wait: u8,
    /// The integer register whose old value a branch can see, for each of the last clocks, latest
    /// first; 0 for none.
    pub(super) overwritten: [u8; WINDOW],
    /// Where the last call returns to. It is the guess at where `jr` goes.
    pub(super) link: Option<PairAddress>,
    /// Whether I is known to be finite and not negative.
    pub(super) i_is_plain: bool,
}

impl Pipeline {
    #[inline]
    pub(super) fn of(state: &State) -> Self {
        let overwritten = |n| state.integers.overwritten(state.now, n + 1).map_or(0, |old| old.0);
        Self {
            held: state.held,
            pc: state.pc,
            next_pc: state.next_pc,
            q_wait: state.flags.q_lands().saturating_sub(state.now) as u8,
            p_wait: state.p.settles().saturating_sub(state.now) as u8,
            overwritten: std::array::from_fn(overwritten),
            link: None,
            i_is_plain: false,
        }
    }

    /// Stalls until the pair can issue, and says for how long.
    pub(super) fn wait_for(&mut self, pair: &Pair) -> u8 {
        let mut stalls = 0;
        while pair.reads.overlaps(&self.held[0])
            || pair.lower.unit == Unit::Divider && self.q_wait > 0
            || pair.lower.unit == Unit::Efu && self.p_wait > 1
        {
            self.tick(RegisterSet::default(), 0);
            stalls += 1;
        }
        stalls
    }

    /// Issues the pair, as if it did not branch.
    pub(super) fn issue(&mut self, pair: &Pair) {
        let lower = &pair.lower;
        (self.pc, self.next_pc) = (self.next_pc, self.next_pc.offset(1));
        match lower.operation {
            LowerOp::LoadI => self.i_is_plain = lower.immediate <= Fast::MAX,
            LowerOp::Divide | LowerOp::Root | LowerOp::DivideByRoot => self.q_wait = lower.latency,
            LowerOp::Efu(_) => self.p_wait = lower.latency,
            _ if lower.unit == Unit::Branch => self.overwritten = [0; WINDOW],
            _ => {}
        }
        self.tick(pair.holds, overwritten_by(lower));
    }

    pub(super) fn branched(self, next_pc: PairAddress, link: Option<PairAddress>) -> Self {
        Self { next_pc, link, ..self }
    }

    fn tick(&mut self, written: RegisterSet, overwritten: u8) {
        let [_, next, after] = self.held;
        self.held = [next | written, after | written, written];
        self.overwritten.rotate_right(1);
        self.overwritten[0] = overwritten;
        self.q_wait = self.q_wait.saturating_sub(1);
        self.p_wait = self.p_wait.saturating_sub(1);
    }
}

/// The integer register whose new value a branch in the next clock misses; 0 for none.
fn overwritten_by(lower: &Lower) -> u8 {
    match lower.operation {
        LowerOp::LoadIncrement | LowerOp::LoadDecrement => lower.s % Slot::VI_COUNT,
        LowerOp::StoreIncrement | LowerOp::StoreDecrement => lower.t % Slot::VI_COUNT,
        _ if matches!(lower.unit, Unit::LoadStore | Unit::Flags) => 0,
        _ => lower.vi_target,
    }
}
