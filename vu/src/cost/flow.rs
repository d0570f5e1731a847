//! Which pair can follow which, through delay slots, calls and stops.

use std::collections::HashMap;

use crate::isa::{self, Condition, DecodedPair, LowerOp, RegisterSet, bits};
use crate::{CODE_PAIRS, PairAddress};

/// Calls are followed this deep, and while the graph has fewer nodes than this.
const DEEPEST_CALL: usize = 8;
const MOST_NODES: usize = 8 * CODE_PAIRS;

/// An index into [`Flow`]'s nodes.
pub(super) type NodeId = usize;

/// A pair of the program, with its hazards.
pub(super) struct Slot {
    pub(super) at: PairAddress,
    pub(super) pair: DecodedPair,
    pub(super) reads: RegisterSet,
    pub(super) holds: RegisterSet,
}

/// A pair has a node for each way of reaching it that changes what comes after.
pub(super) struct Flow {
    slots: Vec<Option<Slot>>,
    nodes: Vec<Node>,
    ids: HashMap<Control, NodeId>,
    /// Address 0, then each lowest address that nothing earlier reaches.
    pub(super) entries: Vec<NodeId>,
}

struct Node {
    control: Control,
    successors: Vec<NodeId>,
    skips_call: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Control {
    at: PairAddress,
    /// The pair after it, or none if the program stops or jumps to an unknown place.
    next: Option<PairAddress>,
    /// Where each open call returns to.
    returns: Vec<PairAddress>,
    /// What `returns` becomes after this pair, since a delay slot belongs with its branch.
    next_returns: Vec<PairAddress>,
}

impl Flow {
    pub(super) fn new(pairs: &[u64]) -> Self {
        let slot = |(at, &pair)| {
            let pair = DecodedPair::new(pair).ok()?;
            Some(Slot { at: PairAddress::new(at), pair, reads: pair.reads(), holds: pair.holds() })
        };
        let slots = (0..CODE_PAIRS as u16).zip(pairs).map(slot).collect();
        let mut flow = Self { slots, nodes: Vec::new(), ids: HashMap::new(), entries: Vec::new() };
        let mut reached = vec![false; flow.slots.len()];
        for at in (0..flow.slots.len() as u16).map(PairAddress::new) {
            if reached[at.index()] {
                continue;
            }
            let mut node = flow.len();
            let entry =
                flow.intern(Control { at, next: Some(at.offset(1)), returns: vec![], next_returns: vec![] });
            flow.entries.extend(entry);
            while node < flow.len() {
                reached[flow.at(node).index()] = true;
                flow.link(node);
                node += 1;
            }
        }
        flow
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn at(&self, node: NodeId) -> PairAddress {
        self.nodes[node].control.at
    }

    pub(super) fn slot(&self, node: NodeId) -> &Slot {
        self.slots[self.at(node).index()].as_ref().expect("only instructions have nodes")
    }

    pub(super) fn successors(&self, node: NodeId) -> &[NodeId] {
        &self.nodes[node].successors
    }

    /// How many calls are open.
    pub(super) fn depth(&self, node: NodeId) -> usize {
        self.nodes[node].control.returns.len()
    }

    /// Whether the pair is a call that is taken to return at once.
    pub(super) fn skips_call(&self, node: NodeId) -> bool {
        self.nodes[node].skips_call
    }

    pub(super) fn undefined(&self) -> Vec<PairAddress> {
        (0..)
            .zip(&self.slots)
            .filter(|(_, slot)| slot.is_none())
            .map(|(at, _)| PairAddress::new(at))
            .collect()
    }

    /// Gives nothing beyond the program, or at an undefined pair.
    fn intern(&mut self, control: Control) -> Option<NodeId> {
        self.slots.get(control.at.index())?.as_ref()?;
        Some(*self.ids.entry(control).or_insert_with_key(|control| {
            self.nodes.push(Node { control: control.clone(), successors: Vec::new(), skips_call: false });
            self.nodes.len() - 1
        }))
    }

    fn link(&mut self, node: NodeId) {
        let Control { at, next: Some(next), next_returns: returns, .. } = self.nodes[node].control.clone()
        else {
            return;
        };
        let DecodedPair { upper_word, lower, lower_word: word, .. } = self.slot(node).pair;
        let onward = next.offset(1);
        let target = at.offset(1).offset(lower.map_or(0, |row| row.immediate_of(word)) as u16);
        let links = lower.and_then(|row| row.vi_written(word)).is_some_and(|register| register != 0);
        let may_call = returns.len() < DEEPEST_CALL && self.len() < MOST_NODES;

        let mut next_returns = returns.clone();
        let after_next = match lower.map(|row| row.operation) {
            _ if bits::E_BIT.is_full(upper_word) => vec![None],
            Some(LowerOp::Branch) if !links => vec![Some(target)],
            Some(LowerOp::Branch) if may_call => {
                next_returns.push(onward);
                vec![Some(target)]
            }
            Some(LowerOp::Jump) if !links => vec![next_returns.pop()],
            Some(LowerOp::Branch | LowerOp::Jump) => {
                self.nodes[node].skips_call = true;
                vec![Some(onward)]
            }
            Some(LowerOp::BranchIf(condition)) => match fixed_outcome(condition, word) {
                Some(taken) => vec![Some(if taken { target } else { onward })],
                None => vec![Some(onward), Some(target)],
            },
            _ => vec![Some(onward)],
        };
        let control = |after| Control {
            at: next,
            next: after,
            returns: returns.clone(),
            next_returns: next_returns.clone(),
        };
        let mut successors: Vec<_> =
            after_next.into_iter().filter_map(|after| self.intern(control(after))).collect();
        successors.dedup();
        self.nodes[node].successors = successors;
    }
}

/// Whether a branch is taken, if it compares a register with itself or tests `vi00`.
fn fixed_outcome(condition: Condition, word: u32) -> Option<bool> {
    let other = match condition {
        Condition::Equal | Condition::NotEqual => isa::Slot::T.vi(word),
        _ => 0,
    };
    let holds_for_zero =
        matches!(condition, Condition::Equal | Condition::NotPositive | Condition::NotNegative);
    (isa::Slot::S.vi(word) == other).then_some(holds_for_zero)
}
