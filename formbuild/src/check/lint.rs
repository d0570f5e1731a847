//! Warnings: what a sound script allows but its writer probably did not mean.

use super::{Checked, Sort};
use crate::diagnostic::{Diagnostic, Severity};
use crate::graph::{Graph, Horn, Shape};
use crate::report::Report;
use crate::source::Source;
use crate::syntax::{Definition, Script, decimal};

pub(crate) fn warnings(script: &Script, checked: &Checked, source: &Source) -> Vec<Diagnostic> {
    let mut report = Report::new(source, Severity::Warning);
    unused_definitions(&script.definitions, checked, &mut report);
    for doubt in decimal::doubts(script, source) {
        let Some(mended) = doubt.mended else { continue };
        let hint = format!("for one number write {mended}; for two, put a space after the comma");
        report.add(doubt.span, format!("{} may hold a decimal comma", source.quote(doubt.span)), hint);
    }
    empty_horns(&checked.graph, &mut report);
    report.into_list()
}

fn unused_definitions(definitions: &[Definition], checked: &Checked, report: &mut Report) {
    let used = checked.links.reached_from(checked.links.staged().chain([checked.drawn]));
    let drawn = report.source.quote(definitions[checked.drawn].name.span);
    for id in (0..checked.graph.own_definitions).filter(|&id| !used[id]) {
        let name = definitions[id].name.span;
        let quoted = report.source.quote(name);
        if checked.sorts[id] == Sort::Form {
            let hint = format!("only the last form, {drawn}, is drawn; use it there, or move it to the end");
            report.add(name, format!("{quoted} is never drawn"), hint);
        } else {
            report.add(name, format!("{quoted} is never used"), "use it or remove it");
        }
    }
}

/// A horn that serves only as a backbone is not drawn, so it needs no inform.
fn empty_horns(graph: &Graph, report: &mut Report) {
    let mut drawn = vec![false; graph.parts.len()];
    drawn[graph.drawn] = true;
    for &id in graph.order.iter().rev() {
        let part = &graph.parts[id];
        if drawn[id] {
            for member in part.shape.members() {
                drawn[member] = true;
            }
        }
        let (fault, hint) = match &part.shape {
            Shape::Horn(Horn { ribs: 0.0, .. }) => ("no ribs", "give it some, as in `ribs (20)`"),
            Shape::Horn(horn) if drawn[id] && horn.informs.is_empty() && part.shape.members().is_empty() => (
                "ribs but no inform, so it draws nothing",
                "add `sphere (1)`, `torus (2, 0.5)` or the name of a form",
            ),
            _ => continue,
        };
        let cause = format!("a horn in {} has {fault}", report.source.quote(part.name));
        report.add(part.name, cause, hint);
    }
}
