//! Gives the syntax tree its meaning, by the table of words.

mod arguments;
mod forms;
mod lint;
mod order;
mod scope;

pub(crate) use lint::warnings;

use crate::graph::{Graph, Part, PartId, Shape};
use crate::report::Report;
use crate::source::Span;
use crate::syntax::Definition;
use scope::Scope;

/// The form graph. It is sound only if the report stays empty.
pub(crate) fn resolve(definitions: &[Definition], report: &mut Report) -> Graph {
    let Some(drawn) = definitions.len().checked_sub(1) else {
        return Graph::default();
    };
    let mut checker = Checker {
        scope: Scope::new(definitions, report),
        report,
        parts: vec![Part::default(); definitions.len()],
        definition: 0,
        name: Span::default(),
        backbones: Vec::new(),
    };
    for (id, definition) in definitions.iter().enumerate() {
        (checker.definition, checker.name) = (id, definition.name.span);
        checker.parts[id] = checker.form(&definition.body);
    }
    checker.check_backbones();
    let parts = checker.parts;
    let order = order::dependencies_first(&parts, drawn, report);
    Graph { parts, drawn, order }
}

struct Checker<'a, 'source> {
    scope: Scope<'a>,
    report: &'a mut Report<'source>,
    parts: Vec<Part>,
    /// The definition being checked, and its name.
    definition: usize,
    name: Span,
    /// The arguments that must be backbones. They may name forms that are defined further down.
    backbones: Vec<(PartId, Span)>,
}

impl Checker<'_, '_> {
    fn quote(&self, span: Span) -> String {
        self.report.source.quote(span)
    }

    fn check_backbones(&mut self) {
        let is_horn = |&id: &PartId| matches!(self.parts[id].shape, Shape::Horn(_));
        let faults: Vec<_> = self
            .parts
            .iter()
            .map(|part| match &part.shape {
                Shape::Horn(_) => None,
                Shape::Chain(links) if links.iter().all(is_horn) => None,
                Shape::Chain(_) => Some("it has a link that is not a horn"),
                Shape::Group(_) => Some("it is a group"),
                Shape::Branch(_) => Some("it is a branch"),
                Shape::Ribcage(_) => Some("it is a ribcage"),
            })
            .collect();
        for &(id, span) in &self.backbones {
            if let Some(fault) = faults[id] {
                let cause = format!("{} cannot be a backbone: {fault}", self.quote(span));
                self.report.add(span, cause, "a backbone is a horn, or a chain of horns");
            }
        }
    }
}
