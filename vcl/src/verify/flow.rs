//! The source's basic blocks and loops. A call counts as falling through to its return point.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use lifeform_vu::isa::LowerOp;

use super::row::Row;
use crate::register::Register;
use crate::source::{Licence, Source, Statement};

pub(super) struct Flow {
    /// The block of each statement.
    pub(super) block_of: Vec<usize>,
    pub(super) blocks: Vec<Block>,
    /// In source order.
    pub(super) loops: Vec<Loop>,
}

#[derive(Default)]
pub(super) struct Block {
    pub(super) start: usize,
    pub(super) successors: Vec<usize>,
    /// The loops that hold it, from the innermost.
    pub(super) loops: Vec<usize>,
}

pub(super) struct Loop {
    /// Its first statement.
    pub(super) head: usize,
    pub(super) licence: Option<Licence>,
    pub(super) is_innermost: bool,
    /// What the constant steps of each register add up to, leaving out inner loops.
    pub(super) strides: BTreeMap<Register, u16>,
}

impl Flow {
    pub(super) fn new(
        source: &Source,
        rows: &[Option<Row>],
        targets: &[Option<usize>],
        labels: &HashMap<Rc<str>, usize>,
    ) -> Self {
        // For each statement that ends a block, the statements that can follow it.
        let mut ends: Vec<Option<Vec<usize>>> = vec![None; rows.len()];
        let mut starts = vec![false; rows.len() + 2];
        for (at, (statement, _)) in source.statements.iter().enumerate() {
            match (statement, rows[at].as_ref().and_then(Row::branch)) {
                (Statement::Exit(..), _) => ends[at] = Some(Vec::new()),
                (Statement::Enter(_), _) => starts[at] = true,
                (_, Some(branch)) => {
                    let last = (at + usize::from(matches!(statement, Statement::Raw(_)))).min(rows.len() - 1);
                    ends[last] = Some(match branch.operation {
                        _ if branch.is_call() => vec![last + 1],
                        LowerOp::BranchIf(_) => [last + 1].into_iter().chain(targets[at]).collect(),
                        LowerOp::Jump => {
                            branch.tags.iter().filter_map(|it| labels.get(it)).copied().collect()
                        }
                        _ => targets[at].into_iter().collect(),
                    });
                }
                _ => {}
            }
        }
        targets.iter().flatten().chain(ends.iter().flatten().flatten()).for_each(|&at| starts[at] = true);

        let mut flow = Self { block_of: Vec::new(), blocks: Vec::new(), loops: Vec::new() };
        for start in 0..rows.len() {
            if start == 0 || starts[start] || ends[start - 1].is_some() {
                flow.blocks.push(Block { start, ..Block::default() });
            }
            flow.block_of.push(flow.blocks.len() - 1);
        }
        for (at, end) in ends.into_iter().enumerate() {
            let block = flow.block_of[at];
            if flow.block_of.get(at + 1) != Some(&block) {
                let next = end.unwrap_or_else(|| vec![at + 1]);
                flow.blocks[block].successors =
                    next.iter().filter_map(|&at| flow.block_of.get(at)).copied().collect();
            }
        }
        flow.find_loops(source);
        for (at, row) in rows.iter().enumerate() {
            let step = row.as_ref().and_then(|row| row.lower.as_ref()?.step());
            if let (Some((register, step)), Some(index)) = (step, flow.loop_around(at)) {
                let stride = flow.loops[index].strides.entry(register).or_default();
                *stride = stride.wrapping_add(step);
            }
        }
        flow
    }

    /// The innermost loop that holds a statement.
    pub(super) fn loop_around(&self, at: usize) -> Option<usize> {
        self.blocks[*self.block_of.get(at)?].loops.first().copied()
    }

    fn find_loops(&mut self, source: &Source) {
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for (from, block) in self.blocks.iter().enumerate() {
            block.successors.iter().for_each(|&to| predecessors[to].push(from));
        }
        let search = self.search(source);
        let mut sizes = Vec::new();
        for (head, before) in predecessors.iter().enumerate() {
            let is_below_head = |block: &usize| search[head].contains(&search[*block].start);
            let mut waiting: Vec<usize> = before.iter().copied().filter(is_below_head).collect();
            if waiting.is_empty() {
                continue;
            }
            let (index, mut size) = (self.loops.len(), 1);
            self.blocks[head].loops.push(index);
            while let Some(block) = waiting.pop() {
                if self.blocks[block].loops.last() != Some(&index) {
                    self.blocks[block].loops.push(index);
                    size += 1;
                    waiting.extend(predecessors[block].iter().copied().filter(is_below_head));
                }
            }
            sizes.push(size);
            self.loops.push(Loop {
                head: self.blocks[head].start,
                licence: None,
                is_innermost: true,
                strides: BTreeMap::new(),
            });
        }
        for block in &mut self.blocks {
            block.loops.sort_by_key(|&index| sizes[index]);
            block.loops.iter().skip(1).for_each(|&index| self.loops[index].is_innermost = false);
        }
        for (at, (statement, _)) in source.statements.iter().enumerate() {
            if let (Statement::Licence(licence), Some(index)) = (statement, self.loop_around(at)) {
                self.loops[index].licence = Some(*licence);
            }
        }
    }

    /// Numbers the blocks depth first, from the entries. Each gets the range of the blocks below it.
    fn search(&self, source: &Source) -> Vec<std::ops::Range<usize>> {
        let is_entry =
            |block: &usize| matches!(source.statements[self.blocks[*block].start].0, Statement::Enter(_));
        let all = 0..self.blocks.len();
        let (mut ranges, mut count) = (vec![0..0; self.blocks.len()], 0);
        for root in all.clone().filter(is_entry).chain(all) {
            let mut path = if ranges[root].start == 0 { vec![(root, 0)] } else { Vec::new() };
            while let Some((block, tried)) = path.pop() {
                if tried == 0 {
                    count += 1;
                    ranges[block].start = count;
                }
                match self.blocks[block].successors.get(tried) {
                    Some(&next) => {
                        path.push((block, tried + 1));
                        path.extend((ranges[next].start == 0).then_some((next, 0)));
                    }
                    None => ranges[block].end = count + 1,
                }
            }
        }
        ranges
    }
}
