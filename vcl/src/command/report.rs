//! `--report` and `--json`.

use serde_json::{Value, json};

use crate::{Compiled, Diagnostic, LoopReport, Verification};

pub(super) fn text(compiled: Option<&Compiled>, verification: Option<&Verification>) -> String {
    let mut lines = Vec::new();
    if let Some(compiled) = compiled {
        lines.extend(compiled.loops().iter().map(LoopReport::to_string));
        lines.push(format!("{} of {} pairs", compiled.pairs(), lifeform_vu::CODE_PAIRS));
    }
    lines.extend(verification.map(Verification::to_string));
    lines.into_iter().map(|line| line + "\n").collect()
}

pub(super) fn json(compiled: &Compiled, verification: Option<&Verification>, holds_program: bool) -> String {
    let mut report = json!({
        "pairs": compiled.pairs(),
        "loops": compiled.loops().iter().map(of_loop).collect::<Value>(),
        "warnings": compiled.warnings().iter().map(of_diagnostic).collect::<Value>(),
        "verification": verification.map(of_verification),
    });
    if holds_program {
        report["vsm"] = compiled.vsm().into();
    }
    format!("{report:#}\n")
}

fn of_loop(report: &LoopReport) -> Value {
    json!({
        "label": report.label,
        "file": report.file,
        "line": report.line,
        "cycles": report.cycles,
        "bound": report.bound,
        "bound_by": report.bound_by,
        "stages": report.stages,
        "unrolled": report.unrolled,
        "notes": report.notes,
    })
}

fn of_verification(verification: &Verification) -> Value {
    json!({
        "runs": verification.runs,
        "counted": verification.counted,
        "unreached_loops": verification.unreached_loops.iter().map(of_diagnostic).collect::<Value>(),
    })
}

fn of_diagnostic(diagnostic: &Diagnostic) -> Value {
    json!({ "file": diagnostic.file, "line": diagnostic.line, "cause": diagnostic.cause })
}
