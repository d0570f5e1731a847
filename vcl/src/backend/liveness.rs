//! Which fields of which registers may still be read.

use std::collections::BTreeMap;

use super::effects::Touch;
use super::function::{Block, BlockId, Function, Stop};
use super::op::Op;
use crate::register::{Lanes, Register};

/// A set of fields, sorted by register.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Live(Vec<(Register, Lanes)>);

impl Live {
    pub(super) fn lanes(&self, register: Register) -> Lanes {
        self.find(register).map_or(0, |index| self.0[index].1)
    }

    pub(super) fn meets(&self, touch: &Touch) -> bool {
        self.lanes(touch.register) & touch.lanes != 0
    }

    pub(super) fn add(&mut self, register: Register, lanes: Lanes) {
        match self.find(register) {
            Ok(index) => self.0[index].1 |= lanes,
            Err(index) if lanes != 0 => self.0.insert(index, (register, lanes)),
            Err(_) => {}
        }
    }

    pub(super) fn remove(&mut self, register: Register, lanes: Lanes) {
        if let Ok(index) = self.find(register) {
            self.0[index].1 &= !lanes;
            if self.0[index].1 == 0 {
                self.0.remove(index);
            }
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Register, Lanes)> {
        self.0.iter().copied()
    }

    /// Turns what is live after a row into what is live before it.
    pub(super) fn step_back(&mut self, row: &[Op]) {
        for op in row {
            for write in op.writes().iter().filter(|write| op.replaces(write)) {
                self.remove(write.register, write.lanes);
            }
        }
        self.extend(row.iter().flat_map(Op::reads).map(|read| (read.register, read.lanes)));
    }

    fn find(&self, register: Register) -> Result<usize, usize> {
        self.0.binary_search_by_key(&register, |&(register, _)| register)
    }
}

impl Extend<(Register, Lanes)> for Live {
    fn extend<I: IntoIterator<Item = (Register, Lanes)>>(&mut self, fields: I) {
        fields.into_iter().for_each(|(register, lanes)| self.add(register, lanes));
    }
}

impl FromIterator<(Register, Lanes)> for Live {
    fn from_iter<I: IntoIterator<Item = (Register, Lanes)>>(fields: I) -> Self {
        let mut live = Self::default();
        live.extend(fields);
        live
    }
}

pub(super) struct Liveness {
    /// What is live at the start of each block.
    pub(super) at_starts: Vec<Live>,
    /// By its return point, what each call's routine reads, if it is sure to return there.
    read_by_calls: BTreeMap<BlockId, Live>,
}

impl Liveness {
    pub(super) fn of(function: &Function) -> Self {
        Self::solve(function, |block, live| block.rows.iter().rev().for_each(|row| live.step_back(row)))
    }

    /// `step_back` takes what is live from the end of a block to its start.
    pub(super) fn solve(function: &Function, step_back: impl Fn(&Block, &mut Live)) -> Self {
        let mut predecessors = function.predecessors();
        let calls = || function.in_order().filter_map(|(id, block)| Some((id, block, block.returns_to?)));
        calls().for_each(|(id, _, back)| predecessors[back].push(id));
        let read_by_calls =
            calls().filter_map(|(_, call, back)| Some((back, read_by_call(function, call)?))).collect();
        let mut liveness = Self { at_starts: vec![Live::default(); function.blocks.len()], read_by_calls };
        let mut is_waiting = vec![true; function.blocks.len()];
        let mut waiting = function.order.clone();
        while let Some(id) = waiting.pop() {
            is_waiting[id] = false;
            let mut live = liveness.after(&function.blocks[id]);
            step_back(&function.blocks[id], &mut live);
            if live != liveness.at_starts[id] {
                liveness.at_starts[id] = live;
                let woken =
                    predecessors[id].iter().filter(|&&it| !std::mem::replace(&mut is_waiting[it], true));
                waiting.extend(woken);
            }
        }
        liveness
    }

    pub(super) fn after(&self, block: &Block) -> Live {
        if let Some(Stop::Exit { outputs, .. }) = &block.stop {
            return outputs.clone();
        }
        // What only other callers need after a routine is not live before this call of it.
        let call =
            block.returns_to.and_then(|back| Some((&self.at_starts[back], self.read_by_calls.get(&back)?)));
        let wanted = |register| call.map_or(!0, |(later, read)| later.lanes(register) | read.lanes(register));
        let live = block.successors().flat_map(|successor| self.at_starts[successor].iter());
        live.map(|(register, lanes)| (register, lanes & wanted(register))).collect()
    }
}

fn read_by_call(function: &Function, call: &Block) -> Option<Live> {
    let routine = function.plain_routine(call)?;
    let blocks = || routine.iter().map(|&id| &function.blocks[id]);
    let outputs = blocks().flat_map(|block| match &block.stop {
        Some(Stop::Exit { outputs, .. }) => outputs.iter().collect(),
        _ => Vec::new(),
    });
    Some(
        blocks()
            .flat_map(Block::ops)
            .flat_map(Op::reads)
            .map(|it| (it.register, it.lanes))
            .chain(outputs)
            .collect(),
    )
}
