//! Reports on the loops that were not pipelined, by costing the finished code.

use lifeform_vu::cost::Cost;

use super::emit::Emitter;
use super::listing::Item;
use super::loops::Outcome;
use super::op::Op;
use crate::LoopReport;

/// Every innermost loop, in the order of the output.
pub(super) fn report_loops(emitter: &Emitter, items: &[Item], outcomes: &[Outcome]) -> Vec<LoopReport> {
    let Ok(program) = lifeform_vu::assemble(&emitter.bare_code(items)) else { return Vec::new() };
    let address = |outcome: &Outcome| program.label(&emitter.label(&outcome.report.label));
    let mut reports: Vec<_> = (outcomes.iter().filter(|outcome| outcome.is_pipelined))
        .map(|it| (address(it), LoopReport { label: emitter.label(&it.report.label), ..it.report.clone() }))
        .collect();
    let rows: Vec<&[Op]> = items
        .iter()
        .filter_map(|item| match item {
            Item::Pair { row, .. } => Some(&row[..]),
            _ => None,
        })
        .collect();

    for found in Cost::of(&program).loops.iter().filter(|found| found.inner_loops == 0) {
        let outcome = outcomes.iter().find(|it| address(it).is_some_and(|at| found.path.contains(&at)));
        let mut ops = found.path.iter().filter_map(|at| rows.get(at.index())).flat_map(|row| row.iter());
        let (Some(branch), false) =
            (ops.rfind(|op| op.is_branch()), outcome.is_some_and(|it| it.is_pipelined))
        else {
            continue;
        };
        let units: Vec<&str> = found.bound.limits().into_iter().map(limit_name).collect();
        let own = || LoopReport {
            label: found.label.clone().unwrap_or_default(),
            file: branch.place.file.to_string(),
            line: branch.place.line,
            cycles: 0.0,
            bound: found.bound.cycles() as u32,
            bound_by: units.join(" and "),
            stages: 1,
            unrolled: 1,
            notes: vec!["not pipelined, as it has several exits, a call, a barrier or raw rows".to_owned()],
        };
        let known =
            outcome.map(|it| LoopReport { label: emitter.label(&it.report.label), ..it.report.clone() });
        let mut report = LoopReport { cycles: found.cycles, ..known.unwrap_or_else(own) };
        if report.bound == 0 {
            (report.bound, report.bound_by) = (own().bound, own().bound_by);
        }
        reports.push((Some(found.at), report));
    }
    reports.sort_by_key(|&(at, _)| at);
    reports.into_iter().map(|(_, report)| report).collect()
}

fn limit_name(limit: lifeform_vu::cost::Limit) -> &'static str {
    use lifeform_vu::cost::Limit;
    match limit {
        Limit::Upper => super::loops::UPPER,
        Limit::Lower => super::loops::LOWER,
        Limit::Divider => super::loops::DIVIDER,
        _ => super::loops::EFU,
    }
}
