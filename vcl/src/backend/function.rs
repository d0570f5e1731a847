//! The program as a graph of blocks. Every pass takes one and leaves one that means the same.

use std::collections::BTreeSet;
use std::rc::Rc;

use lifeform_vu::isa::{LowerOp, Slot};
use smallvec::{SmallVec, smallvec};

use super::liveness::Live;
use super::op::Op;
use crate::diagnostic::Place;
use crate::register::{Register, Registers};
use crate::source::Licence;

/// The instructions of one cycle. Each reads what stood before the row.
pub(super) type Row = SmallVec<[Op; 2]>;

/// An index into [`Function::blocks`].
pub(super) type BlockId = usize;

#[derive(Clone, Debug, Default)]
pub(super) struct Function {
    pub(super) blocks: Vec<Block>,
    /// The blocks that are in use, as they will lie in memory.
    pub(super) order: Vec<BlockId>,
    /// With the hardware registers that each is said to be given.
    pub(super) entries: Vec<(BlockId, Live)>,
    pub(super) registers: Registers,
    pub(super) pool: Vec<Register>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Block {
    pub(super) labels: Vec<Rc<str>>,
    /// Where it starts in the source.
    pub(super) place: Rc<Place>,
    /// Whether its address is known to something that the graph does not show.
    pub(super) is_pinned: bool,
    pub(super) follows_barrier: bool,
    /// Whether it keeps one stretch of exact code apart from another, even when it is empty.
    pub(super) is_gate: bool,
    pub(super) licence: Option<Licence>,
    pub(super) kind: Kind,
    pub(super) rows: Vec<Row>,
    /// Where its branch can lead.
    pub(super) taken: Vec<BlockId>,
    /// Where control goes otherwise.
    pub(super) next: Option<BlockId>,
    /// After a call, the block that must lie next in memory.
    pub(super) returns_to: Option<BlockId>,
    pub(super) stop: Option<Stop>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    /// One instruction a row, with sequential meaning. Any branch is the last, and has no delay slot.
    #[default]
    Sequence,
    /// Rows whose meaning no stall can change. A branch has its delay slot.
    Paired,
    /// Rows that count on their timing: a pipelined loop, or a raw block.
    Exact,
}

#[derive(Clone, Debug)]
pub(super) enum Stop {
    Cont,
    Exit { outputs: Live, text: Option<String> },
}

impl Block {
    pub(super) fn at(place: &Rc<Place>) -> Self {
        Self { place: place.clone(), ..Self::default() }
    }

    pub(super) fn ops(&self) -> impl DoubleEndedIterator<Item = &Op> {
        self.rows.iter().flatten()
    }

    pub(super) fn ops_mut(&mut self) -> impl Iterator<Item = &mut Op> {
        self.rows.iter_mut().flatten()
    }

    pub(super) fn take_ops(&mut self) -> Vec<Op> {
        std::mem::take(&mut self.rows).into_iter().flatten().collect()
    }

    /// Adds instructions to a sequence.
    pub(super) fn extend(&mut self, ops: impl IntoIterator<Item = Op>) {
        self.rows.extend(ops.into_iter().map(|op| smallvec![op]));
    }

    pub(super) fn branch(&self) -> Option<&Op> {
        self.rows.iter().rev().take(2).flatten().find(|op| op.is_branch())
    }

    /// A sequence's conditional branch, where it leads when taken, and where otherwise.
    pub(super) fn fork(&self) -> Option<(&Op, BlockId, BlockId)> {
        let branch = self.branch().filter(|op| op.is_conditional() && self.kind == Kind::Sequence)?;
        Some((branch, *self.taken.first()?, self.next?))
    }

    /// Where a sequence with no branch and no stop runs on to.
    pub(super) fn runs_into(&self) -> Option<BlockId> {
        self.next.filter(|_| self.kind == Kind::Sequence && self.taken.is_empty() && self.stop.is_none())
    }

    /// Replaces a sequence's conditional branch by one of its outcomes.
    pub(super) fn resolve(&mut self, next: BlockId) {
        self.rows.pop();
        self.taken.clear();
        self.next = Some(next);
    }

    pub(super) fn successors(&self) -> impl Iterator<Item = BlockId> {
        self.taken.iter().copied().chain(self.next)
    }

    pub(super) fn retarget(&mut self, mut change: impl FnMut(BlockId) -> BlockId) {
        self.taken.iter_mut().chain(&mut self.next).for_each(|target| *target = change(*target));
    }
}

impl Function {
    /// Adds a block, without giving it a place in the order.
    pub(super) fn add(&mut self, block: Block) -> BlockId {
        self.blocks.push(block);
        self.blocks.len() - 1
    }

    pub(super) fn in_order(&self) -> impl DoubleEndedIterator<Item = (BlockId, &Block)> {
        self.order.iter().map(|&id| (id, &self.blocks[id]))
    }

    pub(super) fn position(&self, id: BlockId) -> Option<usize> {
        self.order.iter().position(|&other| other == id)
    }

    pub(super) fn predecessors(&self) -> Vec<Vec<BlockId>> {
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for (id, block) in self.in_order() {
            block.successors().for_each(|successor| predecessors[successor].push(id));
        }
        predecessors
    }

    /// The blocks that a call runs, with or without those of the calls that it makes in turn.
    pub(super) fn routine(&self, call: &Block, goes_deeper: bool) -> BTreeSet<BlockId> {
        let return_points: BTreeSet<BlockId> =
            self.in_order().filter_map(|(_, block)| block.returns_to).collect();
        let (mut blocks, mut waiting) = (BTreeSet::new(), call.taken.clone());
        while let Some(id) = waiting.pop() {
            let block = &self.blocks[id];
            if blocks.insert(id) {
                let is_followed = |next: &BlockId| {
                    !return_points.contains(next) && (goes_deeper || block.returns_to.is_none())
                };
                waiting.extend(block.successors().filter(is_followed).chain(block.returns_to));
            }
        }
        blocks
    }

    /// All the blocks that a call runs, if they are sure to return to it and to nowhere else.
    pub(super) fn plain_routine(&self, call: &Block) -> Option<BTreeSet<BlockId>> {
        let routine = self.routine(call, true);
        let blocks = || routine.iter().map(|&id| &self.blocks[id]);
        let calls = blocks().chain([call]).filter(|block| block.returns_to.is_some());
        let links: Vec<Register> =
            calls.filter_map(|block| Some(block.branch()?.register(Slot::T))).collect();
        let is_plain = |op: &Op| match op.lower_operation() {
            Some(LowerOp::Jump) => op.writes().is_empty() && links.contains(&op.register(Slot::S)),
            _ => op.is_branch() || op.writes().iter().all(|write| !links.contains(&write.register)),
        };
        let is_plain = blocks().flat_map(Block::ops).all(is_plain);
        is_plain.then_some(routine)
    }

    pub(super) fn rename(&mut self, new_name: impl Fn(Register) -> Register) {
        for &id in &self.order {
            for op in self.blocks[id].ops_mut() {
                op.code.registers = op.code.registers.map(&new_name);
            }
        }
    }

    pub(super) fn op_count(&self) -> usize {
        self.in_order().map(|(_, block)| block.ops().count()).sum()
    }
}
