//! Schedules every block that is still a sequence, as boldly as the registers allow.

use super::allocate::{Allocation, allocate};
use super::function::{BlockId, Function, Kind};
use super::list::{self, Reach};
use super::liveness::Liveness;
use super::memory::Integers;
use super::op::Op;
use super::order::{Successors, successors};
use crate::{CompileError, Options};

const BOLDEST: Reach = Reach::Within(256);
const REACHES: [Reach; 5] =
    [BOLDEST, Reach::Within(24), Reach::Within(8), Reach::Within(3), Reach::Within(1)];
/// How many allocations may be tried before the remaining blocks are left as they are.
const MOST_TRIALS: usize = 400;

pub(super) fn schedule_blocks(
    function: &mut Function,
    options: &Options,
) -> Result<Allocation, CompileError> {
    let liveness = Liveness::of(function);
    let integers = Integers::at_starts(function, &liveness);
    let sequences: Vec<(BlockId, Vec<Op>, Successors)> = (function.in_order())
        .filter(|(_, block)| block.kind == Kind::Sequence)
        .map(|(id, block)| {
            let ops: Vec<Op> = block.ops().cloned().collect();
            let order =
                successors(&ops, liveness.after(block), integers[id].clone(), options.cautious_memory);
            (id, ops, order)
        })
        .collect();
    let set = |function: &mut Function, (id, ops, order): &(BlockId, Vec<Op>, Successors), reach: Reach| {
        let block = &mut function.blocks[*id];
        (block.rows, block.kind) = (list::schedule(ops, order, reach).rows, Kind::Paired);
    };

    let reaches = if options.schedules { &REACHES[..] } else { &[] };
    let mut outcome = None;
    for (tried, &reach) in reaches.iter().chain([&Reach::Unpaired]).enumerate() {
        sequences.iter().for_each(|sequence| set(function, sequence, reach));
        let Ok(mut allocation) = outcome.insert(allocate(function)).clone() else { continue };
        // Some block is crowded, but the others need not suffer for it.
        let mut trials = 0;
        for sequence in sequences.iter().filter(|(_, ops, _)| ops.len() > 1) {
            for &bolder in reaches[..tried].iter().take(MOST_TRIALS - trials) {
                trials += 1;
                set(function, sequence, bolder);
                if let Ok(better) = allocate(function) {
                    allocation = better;
                    break;
                }
                set(function, sequence, reach);
            }
        }
        return Ok(allocation);
    }
    outcome.unwrap_or_else(|| allocate(function))
}

/// How long a block takes by itself.
pub(super) fn cycles(ops: &[Op], order: &Successors) -> i32 {
    list::schedule(ops, order, BOLDEST).cycles
}
