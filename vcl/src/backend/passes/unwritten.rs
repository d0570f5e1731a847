//! Finds reads of fields that some path has not written.

use std::collections::{BTreeMap, BTreeSet};

use crate::backend::function::{BlockId, Function};
use crate::backend::liveness::{Live, Liveness};
use crate::diagnostic::{CompileError, Diagnostic};
use crate::register::Register;

const MOST_ERRORS: usize = 20;
/// These start in a state that programs count on, or that they shift out before they look.
const ALWAYS_WRITTEN: [Register; 5] =
    [Register::R, Register::MAC, Register::CLIP, Register::DIVIDER_FLAGS, Register::STICKY];

/// A name is an error. A hardware register may have been left by another program, and only warns.
pub(in crate::backend) fn check(function: &Function) -> Result<Vec<Diagnostic>, CompileError> {
    let (mut errors, mut warnings, mut reported) = (Vec::new(), Vec::new(), Vec::new());
    let at_starts = unwritten_at_starts(function);
    for (id, block) in function.in_order() {
        let mut unwritten = at_starts[id].clone();
        for row in &block.rows {
            for (op, read) in row.iter().flat_map(|op| op.reads().into_iter().map(move |read| (op, read))) {
                let lanes = unwritten.lanes(read.register) & read.lanes;
                if lanes == 0 || reported.contains(&read.register) || errors.len() == MOST_ERRORS {
                    continue;
                }
                reported.push(read.register);
                let name = function.registers.describe(read.register, lanes);
                let remark =
                    op.place.diagnostic(format!("`{name}` is read here, but may not have been written"));
                match read.register.is_named() {
                    true => errors.push(remark),
                    false => warnings.push(remark.with_hint("if it is an input, declare it after `--enter`")),
                }
            }
            row.iter().flat_map(|op| op.writes()).for_each(|it| unwritten.remove(it.register, it.lanes));
        }
    }
    if errors.is_empty() { Ok(warnings) } else { Err(CompileError { diagnostics: errors }) }
}

fn unwritten_at_starts(function: &Function) -> Vec<Live> {
    let liveness = Liveness::of(function);
    let mut starts = vec![Live::default(); function.blocks.len()];
    for (id, given) in &function.entries {
        starts[*id] = liveness.at_starts[*id].iter().filter(|(it, _)| !ALWAYS_WRITTEN.contains(it)).collect();
        given.iter().for_each(|(register, lanes)| starts[*id].remove(register, lanes));
    }
    let calls: BTreeMap<BlockId, (BlockId, BTreeSet<BlockId>)> = function
        .in_order()
        .filter_map(|(id, block)| Some((block.returns_to?, (id, function.routine(block, false)))))
        .collect();
    let mut ends = starts.clone();
    loop {
        let before = starts.clone();
        for (id, block) in function.in_order() {
            let mut unwritten = starts[id].clone();
            block.ops().flat_map(|op| op.writes()).for_each(|it| unwritten.remove(it.register, it.lanes));
            for successor in block.successors() {
                // What was written before a call is still written after it, whatever other callers did.
                let at_call = |register| match calls.get(&successor) {
                    Some((call, routine)) if routine.contains(&id) => ends[*call].lanes(register),
                    Some(_) => 0,
                    None => !0,
                };
                starts[successor].extend(unwritten.iter().map(|(it, lanes)| (it, lanes & at_call(it))));
            }
            ends[id] = unwritten;
        }
        if starts == before {
            return starts;
        }
    }
}
