//! Which loads and stores may meet. Integers are followed as sums of unknowns.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use lifeform_vu::DATA_QWORDS;
use lifeform_vu::isa::{Addressing, LowerOp, Slot};
use smallvec::{SmallVec, smallvec};

use super::function::{Block, BlockId, Function};
use super::liveness::Liveness;
use super::op::{Op, Role};
use crate::register::{Class, Register};
use crate::source::Value;

/// TOP and ITOP are followed like registers. They borrow numbers that no integer has.
const TOP: Register = Register::Q;
const ITOP: Register = Register::P;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Unknown {
    /// What a register holds as a block starts.
    AtStart(BlockId, Register),
    /// The nth result since a block started that is not a sum.
    Result(BlockId, u32),
    Symbol(Rc<str>),
}

/// A sum of multiples of unknowns, and a number, all modulo the size of memory.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Sum {
    terms: SmallVec<[(Unknown, i32); 2]>,
    number: i32,
}

/// Where an access goes.
#[derive(Clone, Debug)]
pub(super) struct Address {
    pointer: Sum,
    whole: Sum,
}

/// What is known of the integer registers at one point.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Integers {
    values: BTreeMap<Register, Sum>,
    block: BlockId,
    results: u32,
}

impl Sum {
    fn of(unknown: Unknown) -> Self {
        Self { terms: smallvec![(unknown, 1)], number: 0 }
    }

    fn of_value(value: &Value) -> Self {
        let number = |number| Self { terms: smallvec![], number };
        match value {
            Value::Number(it) => Self::default().plus(1, &number(*it)),
            Value::Label(text) => Self::of(Unknown::Symbol(text.clone())),
            Value::Text(text, it) => Self::of(Unknown::Symbol(text.clone())).plus(1, &number(*it)),
        }
    }

    fn plus(mut self, sign: i32, other: &Self) -> Self {
        let add = |a: i32, b: i32| a.wrapping_add(b.wrapping_mul(sign)).rem_euclid(DATA_QWORDS as i32);
        self.number = add(self.number, other.number);
        for (unknown, times) in &other.terms {
            match self.terms.binary_search_by(|(own, _)| own.cmp(unknown)) {
                Ok(at) => self.terms[at].1 = add(self.terms[at].1, *times),
                Err(at) => self.terms.insert(at, (unknown.clone(), add(0, *times))),
            }
        }
        self.terms.retain(|(_, times)| *times != 0);
        self
    }
}

impl Address {
    /// Whether the two are the same quadword, if that is known.
    pub(super) fn equals(&self, other: &Self) -> Option<bool> {
        (self.whole.terms == other.whole.terms).then_some(self.whole.number == other.whole.number)
    }

    /// Whether the second is as far from the first as the third is from the second.
    pub(super) fn are_evenly_spaced([a, b, c]: [&Self; 3]) -> bool {
        a.whole.clone().plus(-2, &b.whole).plus(1, &c.whole) == Sum::default()
    }

    /// Whether the two pointers are a known distance apart.
    pub(super) fn shares_pointer(&self, other: &Self) -> bool {
        self.pointer.terms == other.pointer.terms
    }
}

/// Whether the order of two accesses would matter, if they were to the same quadword.
pub(super) fn can_clash(a: &Op, b: &Op) -> bool {
    (a.is_store() || b.is_store()) && a.dest() & b.dest() != 0
}

pub(super) fn share_tag(a: &Op, b: &Op) -> bool {
    a.code.tags.iter().any(|tag| b.code.tags.contains(tag))
}

/// Whether two accesses of one pass through a block must keep their order.
pub(super) fn are_ordered((a, at): (&Op, &Address), (b, other): (&Op, &Address), is_cautious: bool) -> bool {
    let are_apart = a.region.is_none() || a.region != b.region;
    let is_doubtful = || is_cautious || are_apart || share_tag(a, b) || at.shares_pointer(other);
    can_clash(a, b) && at.equals(other).unwrap_or_else(is_doubtful)
}

impl Integers {
    /// The state at the start of each block.
    pub(super) fn at_starts(function: &Function, liveness: &Liveness) -> Vec<Self> {
        let mut starts: Vec<Option<Self>> = vec![None; function.blocks.len()];
        let mut predecessors = function.predecessors();
        let return_points: BTreeSet<BlockId> =
            function.in_order().filter_map(|(_, block)| block.returns_to).collect();
        return_points.iter().for_each(|&back| predecessors[back].truncate(1));
        let mut waiting = BTreeSet::new();
        for &(block, _) in &function.entries {
            starts[block] = Some(Self { block, ..Self::default() });
            predecessors[block].push(block);
            waiting.insert(block);
        }
        while let Some(id) = waiting.pop_first() {
            let block = &function.blocks[id];
            let mut state = starts[id].clone().unwrap_or_default();
            block.ops().for_each(|op| drop(state.run(op)));
            if block.stop.is_some() {
                [TOP, ITOP].into_iter().for_each(|register| state.forget(register));
            }
            // A return point takes its state from the call, not from the routine that others call too.
            let onward = block
                .successors()
                .filter(|next| !return_points.contains(next))
                .map(|next| (next, state.clone()));
            for (successor, state) in
                onward.chain(block.returns_to.map(|back| (back, state.after_call(function, block))))
            {
                let live = liveness.at_starts[successor].iter().map(|(register, _)| register);
                let integers = live.filter(|&it| function.registers.class(it) == Class::Integer);
                let mut values: BTreeMap<_, _> =
                    integers.chain([TOP, ITOP]).map(|it| (it, state.get(it))).collect();
                if let Some(known) = starts[successor].as_ref().filter(|_| predecessors[successor].len() > 1)
                {
                    values = known.in_common(&values);
                }
                let merged = Some(Self { values, block: successor, results: 0 });
                if merged != starts[successor] {
                    starts[successor] = merged;
                    waiting.insert(successor);
                }
            }
        }
        starts.into_iter().map(Option::unwrap_or_default).collect()
    }

    /// The state on the way into a loop's first block from outside the loop.
    pub(super) fn entering(function: &Function, starts: &[Self], blocks: &[BlockId]) -> Self {
        let ways_in = function
            .in_order()
            .filter(|(id, it)| !blocks.contains(id) && it.successors().any(|it| it == blocks[0]));
        match ways_in.collect::<Vec<_>>()[..] {
            [(id, block)] if block.stop.is_none() => {
                let mut state = starts[id].clone();
                block.ops().for_each(|op| drop(state.run(op)));
                state
            }
            _ => starts[blocks[0]].clone(),
        }
    }

    /// Follows one instruction, and gives its address if it has one.
    pub(super) fn run(&mut self, op: &Op) -> Option<Address> {
        let operation = op.lower_operation()?;
        let get = |slot| self.get(op.register(slot));
        let immediate = || Sum::of_value(&op.code.value);
        let stepped = |(register, amount)| self.get(register).plus(1, &Sum::of_value(&Value::Number(amount)));
        let address = op.memory().map(|access| {
            let early = op.step().filter(|_| access.addressing == Addressing::PreDecrement);
            let pointer = early.map_or_else(|| get(access.pointer), stepped);
            Address { whole: pointer.clone().plus(1, &immediate()), pointer }
        });
        let result = match operation {
            _ if op.role == Role::Guarded => None,
            LowerOp::Add => Some(get(Slot::S).plus(1, &get(Slot::T))),
            LowerOp::Sub => Some(get(Slot::S).plus(-1, &get(Slot::T))),
            LowerOp::AddImmediate => Some(get(Slot::S).plus(1, &immediate())),
            LowerOp::SubImmediate => Some(get(Slot::S).plus(-1, &immediate())),
            LowerOp::Top => Some(self.get(TOP)),
            LowerOp::Itop => Some(self.get(ITOP)),
            _ => op.step().map(stepped),
        };
        let is_integer =
            |register: &Register| !register.is_special() && Some(*register) != op.vector_result();
        if let Some(register) = op.writes().iter().map(|write| write.register).find(is_integer) {
            match result {
                Some(result) => drop(self.values.insert(register, result)),
                None => self.forget(register),
            }
        }
        address
    }

    fn after_call(&self, function: &Function, call: &Block) -> Self {
        let routine = function.routine(call, true);
        let blocks = || routine.iter().map(|&id| &function.blocks[id]).chain([call]);
        // A call through a register may be a coroutine's, and a stop lets TOP change.
        let is_opaque = |block: &Block| {
            let jumps = block.branch().is_some_and(|op| op.lower_operation() == Some(LowerOp::Jump));
            let may_not_return = || block.returns_to.is_some() && function.plain_routine(block).is_none();
            block.stop.is_some() || (jumps && may_not_return())
        };
        let mut after = self.clone();
        if blocks().any(is_opaque) {
            return Self { block: call.returns_to.unwrap_or(self.block), ..Self::default() };
        }
        let written = routine.iter().flat_map(|&id| function.blocks[id].ops()).flat_map(Op::writes);
        written.filter(|write| !write.register.is_special()).for_each(|write| after.forget(write.register));
        after
    }

    /// What holds at the start of this block by both ways in. Registers that differ between the ways,
    /// but keep their distance from each other, share an unknown.
    fn in_common(&self, others: &BTreeMap<Register, Sum>) -> BTreeMap<Register, Sum> {
        let mut leaders: Vec<(Register, Sum, Sum)> = Vec::new();
        let common = |(&register, other): (&Register, &Sum)| {
            let own = self.get(register);
            let change = other.clone().plus(-1, &own);
            let is_from_here = own
                .terms
                .iter()
                .any(|(it, _)| matches!(it, Unknown::AtStart(block, _) if *block == self.block));
            if change == Sum::default() && !is_from_here {
                return (register, own);
            }
            let found =
                leaders.iter().position(|(_, value, theirs)| value.terms == own.terms && *theirs == change);
            let (leader, value, _) = &match found {
                Some(at) => leaders[at].clone(),
                None => leaders.push_mut((register, own.clone(), change)).clone(),
            };
            (register, Sum::of(Unknown::AtStart(self.block, *leader)).plus(1, &own).plus(-1, value))
        };
        others.iter().map(common).collect()
    }

    fn get(&self, register: Register) -> Sum {
        match self.values.get(&register) {
            Some(sum) => sum.clone(),
            None if register.is_constant() => Sum::default(),
            None => Sum::of(Unknown::AtStart(self.block, register)),
        }
    }

    fn forget(&mut self, register: Register) {
        self.results += 1;
        self.values.insert(register, Sum::of(Unknown::Result(self.block, self.results)));
    }
}
