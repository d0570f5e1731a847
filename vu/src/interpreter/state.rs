//! The registers and data memory, and what is in flight towards them.

use super::Stall;
use super::decode::{I, Pair, Target};
use super::delayed::{Delayed, Time};
use super::flags::Flags;
use super::integers::Integers;
use super::kick::Kicks;
use super::marks::{Blocks, Marks};
use crate::float::{FloatModel, ONE};
use crate::isa::{PIPELINE_LATENCY, RegisterSet, Unit};
use crate::{DATA_QWORDS, PairAddress, Qword, QwordAddress};

/// Room for the VF registers, ACC and I. A power of two needs no bounds checks.
const VECTORS: usize = (I as usize + 1).next_power_of_two();
/// The clocks after its issue during which a write holds its register.
pub(crate) const HELD_CLOCKS: usize = PIPELINE_LATENCY as usize - 1;
/// How many clocks after the last pair Q can land without keeping the unit busy.
const Q_GRACE: Time = 5;
/// The same for P.
const P_GRACE: Time = 6;
/// No latency is longer than this.
const SETTLING_TIME: Time = u8::MAX as Time;

/// VF and VI registers are written at issue, because every reader waits for them anyway.
#[derive(Clone)]
#[repr(C, align(64))]
pub(crate) struct State {
    pub(crate) data: [Qword; DATA_QWORDS],
    pub(crate) vectors: [Qword; VECTORS],
    /// Here, so that compiled code reaches them through the same pointer as the data.
    pub(crate) marks: Marks,
    /// Where the data may differ from the journal's copy, besides the marked stores.
    pub(super) changed: Blocks,
    /// The registers that cannot be read now, in the next clock, and in the one after.
    pub(crate) held: [RegisterSet; HELD_CLOCKS],
    pub(crate) now: Time,
    pub(crate) flags: Flags,
    pub(crate) integers: Integers,
    pub(crate) p: Delayed<u32>,
    /// The 23 bits of random state.
    pub(crate) r: u32,
    pub(super) kicks: Kicks,
    pub(crate) top: QwordAddress,
    pub(crate) itop: QwordAddress,
    pub(crate) pc: PairAddress,
    /// The pair after the one at `pc`. A branch changes only this, which gives it its delay slot.
    pub(crate) next_pc: PairAddress,
}

impl State {
    /// What keeps this pair from issuing now, if anything does.
    #[inline(always)]
    pub(crate) fn hazard(&self, pair: &Pair) -> Option<Stall> {
        if self.kicks.holds_next_pair() {
            return Some(Stall::Kick);
        }
        if pair.reads.overlaps(&self.held[0]) {
            return Some(Stall::Register);
        }
        match pair.lower.unit {
            Unit::Divider if self.now < self.flags.q_lands() => Some(Stall::Divider),
            Unit::Efu if self.now + 1 < self.p.settles() => Some(Stall::Efu),
            _ => None,
        }
    }

    #[inline(always)]
    pub(crate) fn stall(&mut self) {
        self.tick(RegisterSet::default());
    }

    #[inline(always)]
    pub(crate) fn execute<F: FloatModel>(&mut self, pair: &Pair) {
        self.kicks.release();
        self.pc = self.next_pc;
        self.next_pc = self.pc.offset(1);
        // Each half must see what the other writes as it was before.
        let lower_source = [self.vector(pair.lower.s), self.vector(pair.lower.t)];
        self.upper::<F>(&pair.upper);
        self.lower::<F>(&pair.lower, &lower_source);
        self.tick(pair.holds);
    }

    /// Called after the last pair. Lands every result, and says how long the unit stays busy.
    pub(crate) fn stop(&mut self) -> u64 {
        let last_pair = self.now - 1;
        let for_q = self.flags.q_lands().saturating_sub(last_pair + Q_GRACE);
        let for_p = self.p.settles().saturating_sub(last_pair + P_GRACE);
        self.restart(self.pc);
        for_q.max(for_p)
    }

    /// Lands every result, and forgets any branch.
    pub(crate) fn restart(&mut self, at: PairAddress) {
        self.now += SETTLING_TIME;
        self.held = Default::default();
        self.pc = at;
        self.next_pc = at.offset(1);
    }

    /// Copies all that a span can change, but for data memory.
    pub(super) fn copy_registers(&mut self, from: &Self) {
        self.vectors[..=usize::from(I)].copy_from_slice(&from.vectors[..=usize::from(I)]);
        self.flags.clone_from(&from.flags);
        self.integers.clone_from(&from.integers);
        self.p.clone_from(&from.p);
        (self.held, self.now, self.r) = (from.held, from.now, from.r);
        (self.pc, self.next_pc) = (from.pc, from.next_pc);
    }

    #[inline(always)]
    pub(super) fn qword_mut(&mut self, at: QwordAddress) -> &mut Qword {
        self.changed.add(at);
        &mut self.data[at.index()]
    }

    #[inline(always)]
    pub(crate) fn vector(&self, register: u8) -> Qword {
        self.vectors[usize::from(register) % VECTORS]
    }

    #[inline(always)]
    pub(crate) fn field(&self, register: u8, field: u8) -> u32 {
        self.vectors[usize::from(register) % VECTORS][usize::from(field) % 4]
    }

    #[inline(always)]
    pub(crate) fn write_vector(&mut self, target: &Target, value: Qword) {
        target.merge(&mut self.vectors[usize::from(target.register) % VECTORS], value);
    }

    pub(crate) fn set_vector(&mut self, register: u8, value: Qword) {
        self.vectors[usize::from(register) % VECTORS] = value;
    }

    #[inline(always)]
    pub(crate) fn set_i(&mut self, value: u32) {
        self.vectors[usize::from(I)] = [value; 4];
    }

    #[inline(always)]
    fn tick(&mut self, written: RegisterSet) {
        let [_, next, after] = self.held;
        self.held = [next | written, after | written, written];
        self.now = self.now.wrapping_add(1);
    }
}

impl Default for State {
    fn default() -> Self {
        let mut vectors = [[0; 4]; VECTORS];
        vectors[0] = [0, 0, 0, ONE];
        Self {
            data: [[0; 4]; DATA_QWORDS],
            vectors,
            marks: Marks::default(),
            changed: Blocks::ALL,
            held: Default::default(),
            now: 0,
            flags: Flags::default(),
            integers: Integers::default(),
            p: Delayed::default(),
            r: 0,
            kicks: Kicks::default(),
            top: QwordAddress::default(),
            itop: QwordAddress::default(),
            pc: PairAddress::default(),
            next_pc: PairAddress::default(),
        }
    }
}
