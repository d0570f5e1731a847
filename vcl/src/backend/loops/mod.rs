//! Software pipelining: a loop's iterations overlap, and a new one starts every *period*.

mod aliases;
mod body;
mod bound;
mod copies;
mod distances;
mod expand;
mod graph;
mod hoist;
mod plan;
mod region;
mod search;
mod shape;

pub(super) use bound::{DIVIDER, EFU, LOWER, UPPER};
pub(super) use shape::innermost;

use super::function::Function;
use super::liveness::Liveness;
use super::memory::Integers;
use crate::{LoopReport, Options};
use shape::Loop;

/// The most iterations that may be under way at once.
const MOST_STAGES: i32 = 24;

pub(super) struct Outcome {
    /// If the loop is not pipelined, its cycles are left to be measured.
    pub(super) report: LoopReport,
    pub(super) is_pipelined: bool,
}

/// All the loops together may grow by `room` rows.
pub(super) fn pipeline_loops(function: &mut Function, options: &Options, mut room: usize) -> Vec<Outcome> {
    // What is live round a loop is clearest before any other loop has changed.
    let liveness = Liveness::of(function);
    let integers = Integers::at_starts(function, &liveness);
    let found = innermost(function).into_iter();
    let loops: Vec<_> =
        found.map(|it| (Loop::of(function, &it, &liveness, &integers, options), it)).collect();

    let mut outcomes = Vec::new();
    for (done, (shape, blocks)) in loops.iter().enumerate() {
        let labels = &mut function.blocks[blocks[0]].labels;
        if labels.is_empty() {
            labels.push(format!("__loop__{}", blocks[0]).into());
        }
        let label = labels[labels.len() - 1].to_string();
        let latch = &function.blocks[blocks[blocks.len() - 1]];
        let place = latch.branch().map_or(&latch.place, |branch| &branch.place);
        let mut report = LoopReport {
            label,
            file: place.file.to_string(),
            line: place.line,
            cycles: 0.0,
            bound: 0,
            bound_by: String::new(),
            stages: 1,
            unrolled: 1,
            notes: Vec::new(),
        };
        let share = if room < lifeform_vu::CODE_PAIRS { room / (loops.len() - done) } else { room };
        let outcome = shape
            .as_ref()
            .map_err(|why| *why)
            .and_then(|it| plan::pipeline(function, it, options, share, &mut report));
        match outcome {
            Ok(growth) if room < lifeform_vu::CODE_PAIRS => room -= growth,
            Ok(_) => {}
            Err(why) => report.notes.push(format!("not pipelined, as {why}")),
        }
        outcomes.push(Outcome { report, is_pipelined: outcome.is_ok() });
    }
    outcomes
}
