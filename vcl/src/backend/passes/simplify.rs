//! Makes blocks as few and as long as they can be.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::backend::function::{Block, BlockId, Function, Kind};

pub(in crate::backend) fn simplify(function: &mut Function) {
    loop {
        let before = (function.order.len(), function.op_count());
        drop_unreachable(function);
        bypass_empty_blocks(function);
        drop_unreachable(function);
        merge(function);
        if before == (function.order.len(), function.op_count()) {
            return;
        }
    }
}

/// A pinned block keeps its label, whose address some other code may hold.
fn drop_unreachable(function: &mut Function) {
    let mut reached = BTreeSet::new();
    let mut waiting: Vec<BlockId> = function.entries.iter().map(|&(id, _)| id).collect();
    while let Some(id) = waiting.pop() {
        if reached.insert(id) {
            waiting.extend(function.blocks[id].successors());
        }
    }
    let Function { blocks, order, .. } = function;
    order.retain(|id| reached.contains(id) || blocks[*id].is_pinned);
    for &id in order.iter().filter(|id| !reached.contains(id)) {
        let Block { labels, place, .. } = std::mem::take(&mut blocks[id]);
        blocks[id] = Block { labels, place, is_pinned: true, ..Block::default() };
    }
}

fn bypass_empty_blocks(function: &mut Function) {
    let predecessors = function.predecessors();
    let mut replacement: Vec<BlockId> = (0..function.blocks.len()).collect();
    let resolve = |replacement: &[BlockId], mut id: BlockId| {
        while replacement[id] != id {
            id = replacement[id];
        }
        id
    };
    for &id in function.order.iter().rev() {
        let block = &function.blocks[id];
        let matters = block.is_pinned || block.follows_barrier || block.licence.is_some();
        if let Some(next) = block.runs_into().filter(|_| block.rows.is_empty() && !matters) {
            let target = resolve(&replacement, next);
            if block.is_gate && function.blocks[target].kind == Kind::Exact {
                continue;
            }
            replacement[id] = target;
            let labels = std::mem::take(&mut function.blocks[id].labels);
            let is_join = predecessors[id].len() > 1 && predecessors[target].len() == 1;
            function.blocks[target].labels = joined(&labels, &function.blocks[target].labels, is_join);
        }
    }
    for &id in &function.order {
        let block = &mut function.blocks[id];
        block.retarget(|target| resolve(&replacement, target));
        if let Some((_, _, next)) = block.fork().filter(|(_, taken, next)| taken == next) {
            block.resolve(next);
        }
    }
}

fn merge(function: &mut Function) {
    let predecessors = function.predecessors();
    let mut merged = BTreeSet::new();
    for &id in &function.order {
        while let Some(next) = function.blocks[id].runs_into() {
            let second = &function.blocks[next];
            let stands_alone = second.is_pinned || second.follows_barrier || second.kind != Kind::Sequence;
            if next == id || stands_alone || predecessors[next].len() > 1 {
                break;
            }
            let second = std::mem::take(&mut function.blocks[next]);
            let first = &mut function.blocks[id];
            if first.rows.is_empty() {
                first.labels = joined(&first.labels, &second.labels, predecessors[id].len() > 1);
            }
            first.rows.extend(second.rows);
            first.is_gate |= second.is_gate;
            first.licence = first.licence.or(second.licence);
            (first.taken, first.next) = (second.taken, second.next);
            (first.returns_to, first.stop) = (second.returns_to, second.stop);
            merged.insert(next);
        }
    }
    function.order.retain(|id| !merged.contains(id));
}

/// A block's last label names its loop, so that is the one at which paths join.
fn joined(first: &[Rc<str>], second: &[Rc<str>], paths_join_at_first: bool) -> Vec<Rc<str>> {
    if paths_join_at_first { [second, first] } else { [first, second] }.concat()
}
