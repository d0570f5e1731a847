//! A region: the pairs that it was made from, and its code once that is compiled.

use std::sync::OnceLock;

use lifeform_native::Tuning;

use super::frame::{Frame, Interface};
use super::graph::Graph;
use super::{Code, Key, call, emit};
use crate::interpreter::delayed::Time;
use crate::interpreter::state::State;
use crate::{CODE_PAIRS, PairAddress};

/// A block's ways in and out cost about as much time and memory as this many pairs.
const BLOCK_COST: usize = 8;
/// So does having a function at all.
const FUNCTION_COST: usize = 32;

pub(super) struct Region {
    key: Key,
    /// Each pair that it runs or stops short of.
    pairs: Vec<(PairAddress, u64)>,
    pub(super) covered: Addresses,
    pub(super) graph: Graph,
    cost: u64,
    /// Holds nothing if the system refused the code. The interpreter then runs the region.
    compiled: OnceLock<Option<Compiled>>,
}

pub(super) struct Compiled {
    code: lifeform_native::Code,
    interface: Interface,
}

impl Region {
    pub(super) fn new(key: Key, code: &Code) -> Self {
        let graph = Graph::explore(key.pipeline, code, key.settings.stop_bits);
        let (mut pairs, mut covered, mut cost) = (Vec::new(), Addresses::default(), FUNCTION_COST);
        for block in &graph.blocks {
            cost += BLOCK_COST + block.issues.len();
            let next = block.edges.iter().map(|edge| edge.pipeline.pc);
            for at in block.issues.iter().map(|issue| issue.at).chain(next) {
                if !covered.contains(at) {
                    covered.insert(at);
                    pairs.push((at, code[at.index()].encoded));
                }
            }
        }
        Self { key, pairs, covered, graph, cost: cost as u64, compiled: OnceLock::new() }
    }

    pub(super) fn matches(&self, key: &Key, code: &Code) -> bool {
        self.key.pipeline.pc == key.pipeline.pc
            && self.key == *key
            && self.pairs.iter().all(|&(at, pair)| code[at.index()].encoded == pair)
    }

    /// Its size, in pairs.
    pub(super) fn cost(&self) -> u64 {
        self.cost
    }

    #[inline]
    pub(super) fn compiled(&self) -> Option<&Compiled> {
        self.compiled.get()?.as_ref()
    }

    /// Compiles it, or waits for the thread that is doing so.
    pub(super) fn compile(&self) -> Option<&Compiled> {
        let compile = || {
            let mut interface = Interface::default();
            // Cranelift's optimiser would fold constants with the wrong rounding.
            let code = lifeform_native::Code::compile(Tuning::AsWritten, |builder| {
                interface = emit::function(builder.func, &self.graph, self.key.settings);
            });
            #[cfg(test)]
            code.as_ref().unwrap();
            code.ok().map(|code| Compiled { code, interface })
        };
        self.compiled.get_or_init(compile).as_ref()
    }

    pub(super) fn run(&self, compiled: &Compiled, state: &mut State, counts: &mut [u64], end: Time) {
        assert_eq!(counts.len(), self.graph.blocks.len());
        let floats = self.key.settings.floats;
        let mut frame = Frame::new(&compiled.interface, state, floats, end);
        let exit = call::call(&compiled.code, floats, state, &mut frame, counts);
        frame.leave(&self.graph, &compiled.interface.exits[exit], state);
    }
}

/// A set of places in program memory.
#[derive(Clone, Default)]
pub(super) struct Addresses([u64; CODE_PAIRS / 64]);

impl Addresses {
    #[inline]
    pub(super) fn contains(&self, at: PairAddress) -> bool {
        self.0[at.index() / 64] >> (at.index() % 64) & 1 != 0
    }

    pub(super) fn extend(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(word, more)| *word |= more);
    }

    fn insert(&mut self, at: PairAddress) {
        self.0[at.index() / 64] |= 1 << (at.index() % 64);
    }
}
