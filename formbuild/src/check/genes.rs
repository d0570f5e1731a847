//! Finds a script's genes, and follows each through names and parameters to the word it serves.

use std::collections::{HashMap, VecDeque};
use std::ops::RangeInclusive;

use super::scope::{Binding, Scope, Within};
use crate::gene::{Gene, GeneKind};
use crate::source::Source;
use crate::syntax::{Call, Number, Phrase, Script, Term};
use crate::words::{self, Accepts, Parameter, Word};

/// How far a number with no range of its own may move, as a factor either way.
const LEEWAY: f64 = 2.0;
/// A name may be very long, and every number in its definition carries it.
const MAX_LABEL_CHARS: usize = 80;

/// `is_drawn` marks the definitions that the drawn form uses.
pub(super) fn find(
    scope: &Scope,
    script: &Script,
    own_definitions: usize,
    is_drawn: &[bool],
    source: &Source,
) -> Vec<Gene> {
    let mut survey = Survey { scope, numbers: Vec::new(), flows: Vec::new() };
    for (id, definition) in script.definitions.iter().enumerate() {
        survey.phrase(&definition.body, Some(id), Destination::exactly(Target::Slot(Slot::Named(id))));
    }
    for statement in &script.statements {
        if let Some(word) = words::find_key(&statement.call.name.key) {
            survey.word(word, &statement.call, None);
        }
    }
    let purposes = survey.purposes();
    let own = survey.numbers.iter().filter(|(_, within, _)| within.is_none_or(|id| id < own_definitions));
    let mut genes: Vec<_> = own
        .map(|&(number, definition, destination)| {
            // A number inside a sum is a factor or a step, whatever the sum measures.
            let purpose = match destination.target {
                _ if !destination.is_exact => None,
                Target::Word(_, parameter, kind) => Some(Purpose { parameter, kind, is_exact: true }),
                Target::Slot(slot) => purposes.get(&slot).copied(),
            };
            let kind = purpose.map_or(GeneKind::Plain, |purpose| purpose.kind);
            Gene {
                span: number.span,
                value: number.value,
                kind,
                range: range(number, purpose.filter(|it| it.is_exact).map(|it| it.parameter)),
                is_whole: matches!(kind, GeneKind::Count | GeneKind::Seed) && number.value.fract() == 0.0,
                is_fixed: number.annotation.is_some_and(|note| note.is_fixed),
                affects_form: definition.is_some_and(|id| is_drawn[id]),
                definition,
                label: label(destination.target, scope, source),
            }
        })
        .collect();
    genes.sort_by_key(|gene| gene.span);
    genes
}

/// Something that holds a value and hands it on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot {
    Named(usize),
    Parameter(usize, usize),
}

#[derive(Clone, Copy)]
enum Target {
    Word(&'static Word, &'static Parameter, GeneKind),
    Slot(Slot),
}

/// Where a value goes.
#[derive(Clone, Copy)]
struct Destination {
    target: Target,
    /// Whether it arrives unchanged by arithmetic.
    is_exact: bool,
}

/// The parameter of a word at which a value ends up.
#[derive(Clone, Copy)]
struct Purpose {
    parameter: &'static Parameter,
    kind: GeneKind,
    is_exact: bool,
}

struct Survey<'a> {
    scope: &'a Scope<'a>,
    numbers: Vec<(Number, Within, Destination)>,
    flows: Vec<(Slot, Destination)>,
}

impl Destination {
    fn exactly(target: Target) -> Self {
        Self { target, is_exact: true }
    }
}

impl Survey<'_> {
    fn phrase(&mut self, phrase: &Phrase, within: Within, mut destination: Destination) {
        destination.is_exact &= phrase.terms.len() == 1;
        for term in &phrase.terms {
            match term {
                Term::Number(number) => self.numbers.push((*number, within, destination)),
                Term::Brackets(brackets) => self.phrase(&brackets.inner, within, destination),
                Term::Call(call) => self.call(call, within, destination),
                Term::Operator(_) | Term::Path(_) => {}
            }
        }
    }

    fn call(&mut self, call: &Call, within: Within, destination: Destination) {
        match (self.scope.find(call, within), within) {
            (Some(Binding::Word(word)), _) => self.word(word, call, within),
            (Some(Binding::Parameter(index)), Some(id)) => {
                self.flows.push((Slot::Parameter(id, index), destination));
            }
            (Some(Binding::Definition(id)), _) => {
                self.flows.push((Slot::Named(id), destination));
                for (index, argument) in call.given().iter().enumerate() {
                    let target = Target::Slot(Slot::Parameter(id, index));
                    self.phrase(argument, within, Destination::exactly(target));
                }
            }
            _ => {}
        }
    }

    fn word(&mut self, word: &'static Word, call: &Call, within: Within) {
        let is_written_out = call.given().iter().all(|it| matches!(it.terms[..], [Term::Number(_)]));
        for (argument, parameter) in call.given().iter().zip(word.places()) {
            let kind = match parameter.kind {
                // Channels mutate as one colour, which they can do only when all three are here.
                GeneKind::Channel(_) if !is_written_out => GeneKind::Fraction,
                kind => kind,
            };
            self.phrase(argument, within, Destination::exactly(Target::Word(word, parameter, kind)));
        }
    }

    /// Each slot's first purpose, or its first exact one if it has any.
    fn purposes(&self) -> HashMap<Slot, Purpose> {
        let mut feeders: HashMap<Slot, Vec<(Slot, bool)>> = HashMap::new();
        let mut pending = VecDeque::new();
        for &(slot, Destination { target, is_exact }) in &self.flows {
            match target {
                Target::Word(_, parameter, kind) => {
                    pending.push_back((slot, Purpose { parameter, kind, is_exact }))
                }
                Target::Slot(next) => feeders.entry(next).or_default().push((slot, is_exact)),
            }
        }
        let mut purposes: HashMap<Slot, Purpose> = HashMap::new();
        while let Some((slot, purpose)) = pending.pop_front() {
            if purposes.get(&slot).is_none_or(|known| purpose.is_exact && !known.is_exact) {
                purposes.insert(slot, purpose);
                for &(feeder, is_exact) in feeders.get(&slot).into_iter().flatten() {
                    pending
                        .push_back((feeder, Purpose { is_exact: is_exact && purpose.is_exact, ..purpose }));
                }
            }
        }
        purposes
    }
}

/// `parameter` is the one that takes the number as it stands, if any does.
fn range(number: Number, parameter: Option<&Parameter>) -> RangeInclusive<f64> {
    let value = number.value;
    let accepts = parameter.map_or(Accepts::Number, |parameter| parameter.accepts);
    let allowed_or = |wanted: f64, otherwise: f64| if accepts.allows(wanted) { wanted } else { otherwise };
    let [near, far] = [value / LEEWAY, value * LEEWAY].map(|end| allowed_or(end, value));
    let around = [near.min(far), near.max(far)];
    let [low, high] = match parameter.map(|parameter| parameter.range.clone().into_inner()) {
        Some((low, high)) => {
            [if value < low { around[0] } else { low }, if value > high { around[1] } else { high }]
        }
        None if value == 0.0 => [-1.0, 1.0],
        None => around,
    };
    match number.annotation.and_then(|note| note.range) {
        Some([least, most]) => allowed_or(least, low).min(value)..=allowed_or(most, high).max(value),
        None => low..=high,
    }
}

fn label(target: Target, scope: &Scope, source: &Source) -> String {
    let name = |id: usize| source.slice(scope.definitions[id].name.span);
    match target {
        Target::Word(word, parameter, _) => format!("{} {}", word.name, parameter.name),
        Target::Slot(Slot::Named(id)) => name(id).chars().take(MAX_LABEL_CHARS).collect(),
        Target::Slot(Slot::Parameter(id, index)) => {
            let parameter = source.slice(scope.definitions[id].parameters[index].span);
            name(id).chars().chain([' ']).chain(parameter.chars()).take(MAX_LABEL_CHARS).collect()
        }
    }
}
