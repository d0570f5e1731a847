//! Turns loops of several blocks into loops of one, by copying code.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::simplify::simplify;
use crate::backend::function::{Block, BlockId, Function};
use crate::backend::loops::innermost;
use crate::backend::op::Op;

/// The longest test at the top of a loop that is copied to its bottom.
const LONGEST_TEST: usize = 24;
/// The most instructions that unswitching one loop may add.
const MOST_COPIED: usize = 600;

pub(in crate::backend) fn reshape_loops(function: &mut Function) {
    move_tests_down(function);
    simplify(function);
    // Two rounds make up to four copies of a loop.
    for _ in 0..2 {
        innermost(function).iter().for_each(|blocks| unswitch(function, blocks));
        simplify(function);
    }
}

/// `top: test; body; b top` becomes `test; again: body; test`.
fn move_tests_down(function: &mut Function) {
    let predecessors = function.predecessors();
    for id in function.order.clone() {
        let Some(top) = function.blocks[id].runs_into().filter(|&top| predecessors[id] == [top]) else {
            continue;
        };
        let test = function.blocks[top].clone();
        let has_barrier = test.follows_barrier || function.blocks[id].follows_barrier;
        if test.fork().is_some() && test.rows.len() <= LONGEST_TEST && !has_barrier {
            let labels =
                if test.is_pinned { vec![] } else { std::mem::take(&mut function.blocks[top].labels) };
            let body = &mut function.blocks[id];
            body.rows.extend(test.rows);
            body.labels.splice(0..0, labels);
            (body.taken, body.next, body.licence) = (test.taken, test.next, None);
        }
    }
}

/// Makes a loop for each outcome of a branch whose registers the loop never changes.
fn unswitch(function: &mut Function, blocks: &[BlockId]) {
    let ops = || blocks.iter().flat_map(|&id| function.blocks[id].ops());
    let written: BTreeSet<_> = ops().flat_map(Op::writes).map(|write| write.register).collect();
    let fixed_fork = |&id: &BlockId| {
        let (branch, taken, next) = function.blocks[id].fork()?;
        branch
            .reads()
            .iter()
            .all(|read| !written.contains(&read.register))
            .then(|| (id, branch.clone(), taken, next))
    };
    let Some((fork, branch, taken, next)) = blocks[..blocks.len() - 1].iter().find_map(fixed_fork) else {
        return;
    };
    let (Some(start), true) = (function.position(blocks[0]), ops().count() <= MOST_COPIED) else { return };

    let twins: BTreeMap<BlockId, BlockId> =
        blocks.iter().map(|&id| (id, function.add(function.blocks[id].clone()))).collect();
    let twin = |id: BlockId| twins.get(&id).copied().unwrap_or(id);
    let taken_labels: BTreeSet<_> = function.in_order().flat_map(|(_, block)| block.labels.clone()).collect();
    let numbered = |label: &Rc<str>| {
        (2..).map(|it| format!("{label}__{it}").into()).find(|it| !taken_labels.contains(it))
    };
    for &id in twins.values() {
        let block = &mut function.blocks[id];
        block.retarget(twin);
        block.labels = block.labels.iter().filter_map(numbered).collect();
    }
    function.blocks[fork].resolve(next);
    function.blocks[twin(fork)].resolve(twin(taken));

    let top = blocks[0];
    let mut choice = Block { taken: vec![twin(top)], next: Some(top), ..Block::at(&branch.place) };
    choice.extend([branch]);
    let choice = function.add(choice);
    for &id in function.order.iter().filter(|id| !blocks.contains(id)) {
        function.blocks[id].retarget(|target| if target == top { choice } else { target });
    }
    let both = blocks.iter().copied().chain(blocks.iter().map(|&id| twin(id)));
    function.order.splice(start..start + blocks.len(), [choice].into_iter().chain(both));
}
