//! Orders the forms, and finds those that contain themselves or lie too deep.
//!
//! The search keeps its own stack, because its input has not yet been held to any depth.

use crate::graph::{Part, PartId};
use crate::limits::MAX_FORM_DEPTH;
use crate::report::Report;

const MAX_NAMED_MEMBERS: usize = 12;

/// `drawn` and all that it needs, each after the parts it uses. Every other part is checked too.
pub(super) fn dependencies_first(parts: &[Part], drawn: PartId, report: &mut Report) -> Vec<PartId> {
    let mut search = Search { parts, states: vec![State::Unseen; parts.len()], path: Vec::new() };
    let order = search.explore(drawn, report);
    for id in 0..parts.len() {
        search.explore(id, report);
    }
    order
}

struct Search<'a> {
    parts: &'a [Part],
    states: Vec<State>,
    path: Vec<Step>,
}

#[derive(Clone, Copy)]
enum State {
    Unseen,
    OnPath { index: usize },
    Done { depth: usize },
}

struct Step {
    id: PartId,
    unexplored: Vec<PartId>,
    deepest_dependency: usize,
}

impl Search<'_> {
    /// The parts first reached from `root`, in the order in which they are finished.
    fn explore(&mut self, root: PartId, report: &mut Report) -> Vec<PartId> {
        let mut finished = Vec::new();
        self.visit(root, report);
        while let Some(step) = self.path.last_mut() {
            if let Some(next) = step.unexplored.pop() {
                self.visit(next, report);
                continue;
            }
            let (id, depth) = (step.id, step.deepest_dependency + 1);
            if depth == MAX_FORM_DEPTH + 1 {
                let name = self.parts[id].name;
                let cause = format!(
                    "{} has forms within forms more than {MAX_FORM_DEPTH} deep",
                    report.source.quote(name)
                );
                report.add(name, cause, "list forms side by side in one `chain` or `group`");
            }
            self.path.pop();
            self.states[id] = State::Done { depth };
            finished.push(id);
            // The second visit hands its depth to the part that uses it.
            self.visit(id, report);
        }
        finished
    }

    fn visit(&mut self, id: PartId, report: &mut Report) {
        match self.states[id] {
            State::Unseen => {
                self.states[id] = State::OnPath { index: self.path.len() };
                let unexplored = self.parts[id].shape.dependencies();
                self.path.push(Step { id, unexplored, deepest_dependency: 0 });
            }
            State::OnPath { index } => self.report_cycle(&self.path[index..], report),
            State::Done { depth } => {
                if let Some(user) = self.path.last_mut() {
                    user.deepest_dependency = user.deepest_dependency.max(depth);
                }
            }
        }
    }

    fn report_cycle(&self, cycle: &[Step], report: &mut Report) {
        let name = |step: &Step| self.parts[step.id].name;
        // A form written in brackets goes by the name of its definition.
        let mut members = cycle.chunk_by(|a, b| name(a) == name(b));
        let mut names: Vec<_> = members
            .by_ref()
            .take(MAX_NAMED_MEMBERS)
            .map(|steps| report.source.quote(name(&steps[0])))
            .collect();
        if members.next().is_some() {
            names.push("...".to_owned());
        }
        let first = &names[0];
        let cause = format!("{first} is made from itself: {} -> {first}", names.join(" -> "));
        report.add(name(&cycle[0]), cause, "it would never end, so remove one of these uses");
    }
}
