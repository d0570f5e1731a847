//! A region's blocks, with every stall worked out.
//!
//! A block is straight code from one [`Pipeline`]. It ends just after a branch, so the delay slot
//! starts the next block, and a branch in a delay slot is no special case.

use rustc_hash::FxHashMap;

use super::Code;
use super::pipeline::Pipeline;
use crate::PairAddress;
use crate::interpreter::decode::Pair;
use crate::interpreter::integers::WINDOW;
use crate::isa::{LowerOp, Unit};

/// No block is begun once a region has this many pairs or blocks. What is left gets other regions.
const MOST_PAIRS: usize = 768;
const MOST_BLOCKS: usize = 96;
const LONGEST_BLOCK: usize = 256;

#[derive(Default)]
pub(super) struct Graph {
    /// The entry is first.
    pub(super) blocks: Vec<Block>,
    pub(super) stores: bool,
    pub(super) divides: bool,
    pub(super) uses_efu: bool,
}

pub(super) struct Block {
    pub(super) entry: Pipeline,
    pub(super) issues: Vec<Issue>,
    pub(super) clocks: u32,
    /// Of two, the first is for a branch that is taken, or a jump that goes where it was guessed to.
    pub(super) edges: Vec<Edge>,
    /// The most clocks from its start to the next look at the time, or to an exit.
    pub(super) reach: u32,
}

pub(super) struct Issue {
    pub(super) at: PairAddress,
    pub(super) pair: Pair,
    pub(super) stalls: u8,
    /// As in [`Pipeline`], in the clock of the issue.
    pub(super) overwritten: [u8; WINDOW],
    /// What the pair links to, if it does.
    pub(super) link: PairAddress,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) pipeline: Pipeline,
    /// Whether `next_pc` is in a register, and not in the pipeline.
    pub(super) is_jump: bool,
    /// Without a block, it leaves the region.
    pub(super) to: Option<usize>,
    /// Such an edge leaves the region if the span has too few clocks left.
    pub(super) closes_loop: bool,
}

impl Graph {
    /// The pair at the entry must be one that a span can hold.
    pub(super) fn explore(entry: Pipeline, code: &Code, stop_bits: u32) -> Self {
        let mut blocks = vec![Block::new(entry, code, stop_bits)];
        let mut known = FxHashMap::from_iter([(entry, 0)]);
        let (mut from, mut pairs) = (0, blocks[0].issues.len());
        while from < blocks.len() {
            for n in 0..blocks[from].edges.len() {
                let Edge { pipeline, is_jump, .. } = blocks[from].edges[n];
                if is_jump || code[pipeline.pc.index()].plain_pair(stop_bits).is_none() {
                    continue;
                }
                if !known.contains_key(&pipeline) && pairs < MOST_PAIRS && blocks.len() < MOST_BLOCKS {
                    let block = Block::new(pipeline, code, stop_bits);
                    pairs += block.issues.len();
                    known.insert(pipeline, blocks.len());
                    blocks.push(block);
                }
                blocks[from].edges[n].to = known.get(&pipeline).copied();
            }
            from += 1;
        }

        let mut graph = Self { blocks, ..Self::default() };
        for lower in graph.blocks.iter().flat_map(|block| &block.issues).map(|issue| &issue.pair.lower) {
            graph.stores |= lower.row.is_some_and(|row| row.stores());
            graph.divides |= lower.unit == Unit::Divider;
            graph.uses_efu |= lower.unit == Unit::Efu;
        }
        graph.find_loops(0, &mut vec![false; known.len()]);
        graph
    }

    /// Goes depth first. A block that has been seen, and has no reach yet, is on the way here.
    fn find_loops(&mut self, from: usize, seen: &mut [bool]) {
        seen[from] = true;
        let mut furthest = 0;
        for n in 0..self.blocks[from].edges.len() {
            let Some(to) = self.blocks[from].edges[n].to else { continue };
            if !seen[to] {
                self.find_loops(to, seen);
            }
            self.blocks[from].edges[n].closes_loop = self.blocks[to].reach == 0;
            furthest = furthest.max(self.blocks[to].reach);
        }
        self.blocks[from].reach = self.blocks[from].clocks + furthest;
    }
}

impl Block {
    fn new(entry: Pipeline, code: &Code, stop_bits: u32) -> Self {
        let mut block = Self { entry, issues: Vec::new(), clocks: 0, edges: Vec::new(), reach: 0 };
        let mut pipeline = entry;
        while let Some(&pair) = code[pipeline.pc.index()].plain_pair(stop_bits)
            && block.issues.len() < LONGEST_BLOCK
        {
            let (at, stalls) = (pipeline.pc, pipeline.wait_for(&pair));
            let overwritten = pipeline.overwritten;
            pipeline.issue(&pair);
            block.issues.push(Issue { at, pair, stalls, overwritten, link: pipeline.next_pc });
            block.clocks += u32::from(stalls) + 1;
            if pair.lower.unit == Unit::Branch {
                block.edges = branch_edges(pipeline, &pair);
                return block;
            }
        }
        block.edges = vec![Edge::new(pipeline)];
        block
    }
}

impl Edge {
    fn new(pipeline: Pipeline) -> Self {
        Self { pipeline, is_jump: false, to: None, closes_loop: false }
    }
}

fn branch_edges(after: Pipeline, pair: &Pair) -> Vec<Edge> {
    let target = PairAddress::new(pair.lower.immediate as u16);
    let new_link = (pair.lower.vi_target != 0).then_some(after.next_pc);
    let to = |next_pc, link| Edge::new(after.branched(next_pc, link));
    match pair.lower.operation {
        LowerOp::BranchIf(_) => vec![to(target, after.link), Edge::new(after)],
        LowerOp::Jump => {
            let guess = after.link.map(|link| to(link, new_link));
            guess.into_iter().chain([Edge { is_jump: true, ..Edge::new(after) }]).collect()
        }
        _ => vec![to(target, new_link.or(after.link))],
    }
}
