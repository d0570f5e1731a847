//! The registers as a debugger or a state file sees them, and what is on its way to them.

use super::Vu;
use super::decode::{ACC, I};
use super::delayed::Time;
use crate::Qword;
use crate::float::{Exact, Fast, Floats, MANTISSA, ONE};

/// Every register, as raw bits.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Registers {
    /// `vf00` to `vf31`. The first is a constant, and cannot be set.
    pub vf: [Qword; 32],
    /// `vi00` to `vi15`. The first is a constant, and cannot be set.
    pub vi: [u16; 16],
    /// The accumulator.
    pub acc: Qword,
    /// The divider's result.
    pub q: u32,
    /// The elementary function unit's result.
    pub p: u32,
    /// The immediate.
    pub i: u32,
    /// The random state, as a float from 1 to 2. Only its mantissa can be set.
    pub r: u32,
    /// Overflow, underflow, sign and zero, for each field of the last result.
    pub mac: u16,
    /// Twelve bits: zero, sign, underflow, overflow, invalid, divide by zero, and a sticky copy.
    pub status: u16,
    /// Twenty-four bits: the last four `clipw` tests.
    pub clip: u32,
}

/// A write that has not landed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pending {
    /// Where it lands.
    pub register: PendingRegister,
    /// What the register then holds.
    pub value: u32,
    /// How many more clocks pass before a pair sees it.
    pub clocks: u8,
}

/// A register that can be read while a write to it is in flight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PendingRegister {
    /// The divider's result.
    Q,
    /// The elementary function unit's result.
    P,
    /// The MAC flags.
    Mac,
    /// The status flags.
    Status,
    /// The clip flags.
    Clip,
}

impl Vu {
    /// The registers, with Q, P and the flags as a pair that issued now would see them.
    pub fn registers(&self) -> Registers {
        let state = &self.state;
        let now = |register| self.value_at(register, state.now);
        Registers {
            vf: std::array::from_fn(|register| state.vector(register as u8)),
            vi: std::array::from_fn(|register| state.integers.get(register as u8)),
            acc: state.vector(ACC),
            q: now(PendingRegister::Q),
            p: now(PendingRegister::P),
            i: state.field(I, 0),
            r: ONE | state.r,
            mac: now(PendingRegister::Mac) as u16,
            status: now(PendingRegister::Status) as u16,
            clip: now(PendingRegister::Clip),
        }
    }

    /// Sets every register, dropping the bits that it does not have. Writes in flight still land.
    pub fn set_registers(&mut self, registers: &Registers) {
        let before = self.registers();
        let state = &mut self.state;
        for (register, &value) in (0..).zip(&registers.vf).skip(1) {
            state.set_vector(register, value);
        }
        for (register, &value) in (0..).zip(&registers.vi) {
            state.integers.overrule(register, value);
        }
        state.set_vector(ACC, registers.acc);
        state.set_i(registers.i);
        state.r = registers.r & MANTISSA;
        *state.p.landed_mut(state.now) = registers.p;
        state.flags.overrule_q_and_clip(state.now, registers.q, registers.clip);
        if (before.mac, before.status) != (registers.mac, registers.status) {
            state.flags.overrule_mac_and_status(state.now, registers.mac, registers.status);
        }
    }

    /// The writes in flight to Q, P and the flags, soonest first.
    pub fn pending(&self) -> Vec<Pending> {
        let now = self.state.now;
        let to_p = self.state.p.landings(now).map(|lands| (lands, PendingRegister::P));
        let mut landings: Vec<_> = self.state.flags.landings(now).chain(to_p).collect();
        landings.sort_unstable();
        landings.dedup();
        let pending = |(lands, register)| Pending {
            register,
            value: self.value_at(register, lands),
            clocks: (lands - now) as u8,
        };
        landings.into_iter().map(pending).collect()
    }

    fn value_at(&self, register: PendingRegister, time: Time) -> u32 {
        let flags = &self.state.flags;
        match (register, self.floats) {
            (PendingRegister::Q, _) => flags.q(time),
            (PendingRegister::P, _) => *self.state.p.read(time),
            (PendingRegister::Mac, Floats::Fast) => flags.mac::<Fast>(time).into(),
            (PendingRegister::Mac, Floats::Exact) => flags.mac::<Exact>(time).into(),
            (PendingRegister::Status, Floats::Fast) => flags.status::<Fast>(time).into(),
            (PendingRegister::Status, Floats::Exact) => flags.status::<Exact>(time).into(),
            (PendingRegister::Clip, _) => flags.clip(time),
        }
    }
}
