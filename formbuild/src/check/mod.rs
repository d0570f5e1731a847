//! Gives the syntax tree its meaning, by the table of words.
//!
//! `scope` says what each name stands for, and `links` which definitions use which. The checker
//! then works every definition out to a number, a colour or a form. One with parameters or with
//! `depth` is worked out once for each way in which it is used, so the graph needs neither.

mod arguments;
mod arithmetic;
mod forms;
mod genes;
mod instances;
mod links;
mod lint;
mod scope;
mod value;

use std::collections::HashMap;
use std::sync::Arc;

pub(crate) use links::Links;
pub(crate) use lint::warnings;
pub(crate) use value::Sort;

use crate::gene::Gene;
use crate::graph::{Graph, MeshUse, Part, PartId, Stage};
use crate::limits::MAX_EXPANDED_TERMS;
use crate::report::Report;
use crate::source::Span;
use crate::syntax::{EXAMPLE_HINT, Script, Statement};
use crate::words::{self, Meaning};
use forms::Facts;
use instances::Instance;
use scope::Scope;
use value::Value;

const MAX_LIGHTS: usize = 3;

/// What a script means. It is sound only if the report stayed empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Checked {
    pub(crate) graph: Arc<Graph>,
    pub(crate) links: Links,
    /// What each definition stands for.
    pub(crate) sorts: Vec<Sort>,
    /// The definition that is drawn.
    pub(crate) drawn: usize,
    pub(crate) genes: Vec<Gene>,
}

pub(crate) fn resolve(
    script: &Script,
    own_definitions: usize,
    meshes: Vec<MeshUse>,
    report: &mut Report,
) -> Checked {
    let scope = Scope::new(&script.definitions, report);
    let links = Links::new(&scope, &script.statements);
    let (order, circular) = links.dependencies_first(&script.definitions, own_definitions, report);
    let mut checker = Checker {
        scope: &scope,
        links: &links,
        meshes: &meshes,
        terms_left: report.source.code_length() + MAX_EXPANDED_TERMS,
        report,
        circular,
        parts: Vec::new(),
        facts: Vec::new(),
        instances: HashMap::new(),
        current: Instance::default(),
        sorts: vec![Sort::Unknown; script.definitions.len()],
        mentions: Vec::new(),
        nesting: 0,
        has_given_up: false,
    };
    let mut values = vec![Value::Unknown; script.definitions.len()];
    // In this order each name is known by the time it is met, however long the chain of names.
    for id in order {
        values[id] = checker.check_definition(id);
    }
    let stage = checker.stage(&script.statements);
    let Checker { parts, sorts, .. } = checker;

    let drawn = (0..own_definitions).rev().find_map(|id| match values[id] {
        Value::Form(part) if script.definitions[id].parameters.is_empty() => Some((id, part)),
        _ => None,
    });
    let Some((drawn, part)) = drawn.filter(|_| report.is_empty()) else {
        if report.is_empty() {
            let place = script.definitions[..own_definitions].last().map(|last| last.name.span);
            let cause = "there is nothing to draw: no definition is a form without parameters";
            report.add(place.unwrap_or_default(), cause, EXAMPLE_HINT);
        }
        return Checked::default();
    };
    let genes = genes::find(&scope, script, own_definitions, &links.reached_from([drawn]), report.source);
    let graph = Graph { order: needed_by(part, &parts), parts, drawn: part, own_definitions, stage, meshes };
    Checked { graph: graph.into(), links, sorts, drawn, genes }
}

struct Checker<'a, 'source> {
    scope: &'a Scope<'a>,
    links: &'a Links,
    meshes: &'a [MeshUse],
    report: &'a mut Report<'source>,
    /// The definitions at which a cycle has been reported.
    circular: Vec<bool>,
    parts: Vec<Part>,
    /// One for each part.
    facts: Vec<Facts>,
    instances: HashMap<Instance, Value>,
    /// What is being worked out.
    current: Instance,
    sorts: Vec<Sort>,
    /// The named numbers and colours met so far in the forms that are being built.
    mentions: Vec<usize>,
    /// How many phrases are being worked out, one inside another.
    nesting: usize,
    terms_left: usize,
    /// Set on passing a limit. From then on every value is unknown.
    has_given_up: bool,
}

impl<'a> Checker<'a, '_> {
    fn quote(&self, span: Span) -> String {
        self.report.source.quote(span)
    }

    fn stage(&mut self, statements: &'a [Statement]) -> Stage {
        let mut stage = Stage::default();
        for Statement { call, .. } in statements {
            if let Some(word) = words::find_key(&call.name.key)
                && let Meaning::Stage(set) = word.meaning
                && let Some(values) = self.arguments(word, call)
            {
                set(&mut stage, values);
            }
            if stage.lights.len() > MAX_LIGHTS {
                stage.lights.pop();
                self.report.add(call.span, format!("there are more than {MAX_LIGHTS} lights"), "remove one");
            }
        }
        stage
    }
}

/// `drawn` and all that it needs, each after the parts that it uses.
fn needed_by(drawn: PartId, parts: &[Part]) -> Vec<PartId> {
    let mut is_needed = vec![false; parts.len()];
    is_needed[drawn] = true;
    for id in (0..=drawn).rev() {
        if is_needed[id] {
            parts[id].shape.dependencies().into_iter().for_each(|inner| is_needed[inner] = true);
        }
    }
    (0..=drawn).filter(|&id| is_needed[id]).collect()
}
