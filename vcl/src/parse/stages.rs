//! Writes out the prologue and epilogue of a `.vsmloop`, whose kernel the user has pipelined.

use lifeform_vu::CODE_PAIRS;
use lifeform_vu::isa::LowerOp;

use super::fault::{Fault, Parsed};
use super::raw::Row;
use crate::source::{Form, Statement, Value};

const MOST_STAGES: u8 = 16;

/// The digits of a prefix such as `2..`, and the rest.
pub(super) fn split_prefix(text: &str) -> (Option<&str>, &str) {
    let rest = text.trim_start_matches(|character: char| character.is_ascii_digit());
    match rest.strip_prefix("..") {
        Some(instruction) => (Some(&text[..text.len() - rest.len()]), instruction),
        None => (None, text),
    }
}

pub(super) fn number(digits: &str) -> Parsed<u8> {
    let stage = digits.parse().ok().filter(|stage| (1..=MOST_STAGES).contains(stage));
    stage.ok_or_else(|| Fault::new(format!("`{digits}..` is not a stage from 1 to {MOST_STAGES}")))
}

/// Each pass of the prologue adds a stage. The epilogue finishes the iterations that have passed
/// the branch. A row that loses both halves stays, so that the distances between rows do.
pub(super) fn expand(mut kernel: Vec<Row>) -> Parsed<Vec<Row>> {
    if kernel.len() > CODE_PAIRS {
        return Err(Fault::new(format!("this loop has more rows than the {CODE_PAIRS} of micro memory")));
    }
    let branch_stage = closing_branch_stage(&kernel).ok_or_else(|| {
        Fault::new(
            "a `.vsmloop` must start with a label, and end with a conditional branch to it and a delay slot",
        )
        .hint("it can hold no other label or branch")
    })?;
    let last_stage = kernel.iter().flat_map(|row| row.stages).max().unwrap_or(1);
    let mut rows: Vec<Row> = (1..last_stage).flat_map(|latest| pass(&kernel, 1, latest)).collect();
    let epilogue: Vec<Row> =
        (branch_stage + 1..=last_stage).flat_map(|earliest| pass(&kernel, earliest, last_stage)).collect();
    for row in &mut kernel {
        row.heading.retain(|(statement, _)| matches!(statement, Statement::Label(_)));
    }
    rows.extend(kernel.into_iter().chain(epilogue));
    Ok(rows)
}

fn closing_branch_stage(kernel: &[Row]) -> Option<u8> {
    let [body @ .., closing, _] = kernel else { return None };
    let branch = closing.branch()?;
    let (Form::Lower(row), Value::Label(target)) = (branch.form, &branch.value) else { return None };
    let mut later_headings = kernel[1..].iter().flat_map(|row| &row.heading);
    let is_simple = matches!(row.operation, LowerOp::BranchIf(_))
        && kernel[0]
            .heading
            .iter()
            .any(|(statement, _)| matches!(statement, Statement::Label(label) if label == target))
        && !later_headings.any(|(statement, _)| matches!(statement, Statement::Label(_)))
        && body.iter().all(|row| row.branch().is_none());
    is_simple.then_some(closing.stages[1])
}

/// The kernel with only some of its stages, and without its branch.
fn pass(kernel: &[Row], earliest: u8, latest: u8) -> impl Iterator<Item = Row> {
    kernel.iter().map(move |row| {
        let runs = |half: usize| {
            (earliest..=latest).contains(&row.stages[half]) && (half == 0 || row.branch().is_none())
        };
        let halves = [0, 1].map(|half| row.halves[half].clone().filter(|_| runs(half)));
        Row { heading: Vec::new(), halves, stages: row.stages, place: row.place.clone() }
    })
}
