//! Stores to the [`State`], which is where the interpreter looks after an exit.
//!
//! A block stores what it wrote, on each edge from which an exit can be reached without that being
//! overwritten. So the back edge of a plain loop stores nothing.

use std::mem::offset_of;

use lifeform_native::ir::types::{I8, I64};
use lifeform_native::ir::{InstBuilder, Value};

use super::lanes::Lane;
use super::path::{INTEGERS, Path, R, VECTORS, integer_offset, vector_offset};
use super::{Emitter, MEMORY};
use crate::interpreter::delayed::{DEPTH, Delayed, Write};
use crate::interpreter::flags::{Calculation, Sticky};
use crate::interpreter::state::State;
use crate::isa::FieldMask;
use crate::jit::frame::Channel;
use crate::jit::graph::Graph;

/// The flags whose last few writes the state keeps.
const HISTORIES: [Channel; 3] = [Channel::Mac, Channel::Sticky, Channel::Clip];
const FIRST_INTEGER: usize = VECTORS;
const FIRST_HISTORY: usize = FIRST_INTEGER + INTEGERS;

/// Parts of the state: a mask of fields for each vector, then the integers, then the histories.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Parts([u8; FIRST_HISTORY + HISTORIES.len()]);

impl Parts {
    pub(super) const ALL: Self = Self([u8::MAX; _]);
    const NONE: Self = Self([0; _]);

    /// For each block, what an exit may show of the state that the block finds.
    pub(super) fn shown(graph: &Graph, ends: &[Path]) -> Vec<Self> {
        let replaced: Vec<_> = ends.iter().map(Self::replaced).collect();
        let (mut shown, mut is_settled) = (vec![Self::NONE; ends.len()], false);
        while !std::mem::replace(&mut is_settled, true) {
            for (index, block) in graph.blocks.iter().enumerate().rev() {
                let after = block.edges.iter().fold(Self::NONE, |all, edge| {
                    let to = edge.to.filter(|_| !edge.closes_loop);
                    all.zip(to.map_or(Self::ALL, |to| shown[to]), |a, b| a | b)
                });
                let before = after.zip(replaced[index], |shown, replaced| shown & !replaced);
                is_settled &= std::mem::replace(&mut shown[index], before) == before;
            }
        }
        shown
    }

    /// What a block leaves no trace of. For a history, it takes a write that has landed.
    fn replaced(end: &Path) -> Self {
        Self(std::array::from_fn(|part| match part {
            ..FIRST_INTEGER => end.written_fields(part as u8).bits() as u8,
            FIRST_INTEGER..FIRST_HISTORY if end.integers[part - FIRST_INTEGER].is_none() => 0,
            FIRST_HISTORY.. if end.landings(HISTORIES[part - FIRST_HISTORY]).all(|at| at > end.clock) => 0,
            _ => u8::MAX,
        }))
    }

    fn zip(self, other: Self, combine: impl Fn(u8, u8) -> u8) -> Self {
        Self(std::array::from_fn(|part| combine(self.0[part], other.0[part])))
    }
}

impl Path {
    fn written_fields(&self, register: u8) -> FieldMask {
        let (now, before) = (self.vectors[usize::from(register)], Lane::unchanged(register));
        let written = (0..4).filter(|&field| register != 0 && now[field] != before[field]);
        FieldMask::from_bits(written.map(|field| FieldMask::only(field).bits() as u8).sum())
    }

    fn landings(&self, channel: Channel) -> impl Iterator<Item = u32> {
        let calculations = self.calculations.iter().filter(move |_| channel == Channel::Mac);
        let writes = self.writes.iter().filter(move |write| write.0 == channel);
        calculations.map(|made| made.lands).chain(writes.map(|write| write.1))
    }
}

impl Emitter<'_> {
    /// Stores what the block has written of these parts.
    pub(super) fn store_parts(&mut self, Parts(parts): Parts) {
        let state = self.state;
        for (register, &shown) in (0..).zip(&parts[..VECTORS]) {
            let fields = FieldMask::from_bits(self.path.written_fields(register).bits() as u8 & shown);
            self.store_lanes(self.lanes(register), fields, state, vector_offset(register));
        }
        for (register, value) in (0..).zip(self.path.integers) {
            match value.filter(|_| parts[FIRST_INTEGER + usize::from(register)] != 0) {
                Some(value) if register == R => self.store(value, state, offset_of!(State, r)),
                Some(value) => _ = self.ins().istore16(MEMORY, value, state, integer_offset(register) as i32),
                None => {}
            }
        }
        for (channel, _) in HISTORIES.into_iter().zip(&parts[FIRST_HISTORY..]).filter(|part| *part.1 != 0) {
            let mut landings: Vec<_> = self.path.landings(channel).collect();
            landings.dedup();
            let last_landed = landings.iter().rposition(|&lands| lands <= self.path.clock);
            for &lands in &landings[last_landed.unwrap_or(0)..] {
                self.store_write(channel, lands);
            }
        }
    }

    fn store_write(&mut self, channel: Channel, lands: u32) {
        if channel == Channel::Clip {
            let (base, at) = self.append::<u32>(offset_of!(State, flags.clip), lands);
            let clip = self.read(channel, lands);
            self.store(clip, base, at);
        } else if channel == Channel::Sticky {
            let (base, at) = self.append::<Sticky>(offset_of!(State, flags.sticky), lands);
            let (bits, last_set) = (self.read(channel, lands), self.read(Channel::StickySet, lands));
            self.store(bits, base, at + offset_of!(Sticky, bits));
            self.store(last_set, base, at + offset_of!(Sticky, last_set));
        } else if let Some(&made) = self.path.calculations.iter().rfind(|made| made.lands == lands) {
            // The interpreter works out the flags from the operands, if they are ever read.
            let (base, at) = self.append::<Calculation>(offset_of!(State, flags.calculation), lands);
            let fields =
                [offset_of!(Calculation, acc), offset_of!(Calculation, s), offset_of!(Calculation, t)];
            for (operand, field) in self.operands(&made).into_iter().zip(fields) {
                operand.into_iter().for_each(|operand| self.store(operand, base, at + field));
            }
            for (byte, field) in [
                (made.operation as u32, offset_of!(Calculation, operation)),
                (made.dest.bits(), offset_of!(Calculation, dest)),
            ] {
                let byte = self.ins().iconst(I8, i64::from(byte));
                self.store(byte, base, at + field);
            }
        }
    }

    /// Does as [`Delayed::write`] does, and gives the address for the value as a base and an offset.
    fn append<T>(&mut self, history: usize, lands: u32) -> (Value, usize) {
        let (state, newest) = (self.state, history + offset_of!(Delayed<T>, newest));
        let index = self.load(I64, state, newest);
        let index = self.ins().iadd_imm_u(index, 1);
        let index = self.mask(index, DEPTH as u32 - 1);
        self.store(index, state, newest);
        let distance = self.ins().imul_imm_u(index, size_of::<Write<T>>() as i64);
        let (base, write) = (self.ins().iadd(state, distance), history + offset_of!(Delayed<T>, writes));
        let time = self.time(lands);
        self.store(time, base, write + offset_of!(Write<T>, lands));
        (base, write + offset_of!(Write<T>, value))
    }
}
