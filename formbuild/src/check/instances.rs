//! Works a definition out, once for each set of arguments and each level of recursion.

use super::Checker;
use super::scope::Within;
use super::value::{Sort, Value};
use crate::graph::{Level, Shape};
use crate::syntax::{Call, Term, decimal};
use crate::words;

/// A definition, with everything that its value depends on.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Instance {
    pub(super) definition: Within,
    pub(super) arguments: Vec<Value>,
    /// The recursions that are under way.
    recursions: Vec<Recursion>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Recursion {
    definition: usize,
    /// With the level that is being worked out.
    levels_left: usize,
    has_smallest: bool,
}

impl<'a> Checker<'a, '_> {
    /// Checks a definition with its parameters unknown, so that an unused one is checked too.
    pub(super) fn check_definition(&mut self, id: usize) -> Value {
        let value = self.instance(id, vec![Value::Unknown; self.scope.definitions[id].parameters.len()]);
        self.mentions.clear();
        value
    }

    pub(super) fn use_definition(&mut self, id: usize, call: &'a Call) -> Value {
        let definition = &self.scope.definitions[id];
        let (wanted, given) = (definition.parameters.len(), call.given().len());
        if wanted != given || (wanted == 0 && call.arguments.is_some()) {
            self.wrong_count(id, call);
            return Value::Unknown;
        }
        let first_mention = self.mentions.len();
        let arguments = call.given().iter().map(|argument| self.value(argument)).collect();
        let value = if self.circular[id] { Value::Unknown } else { self.instance(id, arguments) };
        self.mentions.push(id);
        if let Value::Form(part) = value {
            self.parts[part].mentions.extend(self.mentions.drain(first_mention..));
        }
        value
    }

    fn wrong_count(&mut self, id: usize, call: &Call) {
        if !self.report.wants(call.span) {
            return;
        }
        let (name, parameters) = (self.quote(call.name.span), &self.scope.definitions[id].parameters);
        if let Some((first, last)) = parameters.first().zip(parameters.last()) {
            let noun = if parameters.len() == 1 { "argument" } else { "arguments" };
            let cause = format!("{name} takes {} {noun}, but has {}", parameters.len(), call.given().len());
            let hint = decimal::hint(call, &(parameters.len()..=parameters.len()), self.report.source);
            let usage = || format!("give it {}", self.quote(first.span.to(last.span)));
            self.report.add(call.span, cause, hint.unwrap_or_else(usage));
        } else {
            let cause = format!("{name} is a definition with no parameters, so it takes no brackets");
            self.report.add(call.span, cause, "write the name alone");
        }
    }

    fn instance(&mut self, id: usize, arguments: Vec<Value>) -> Value {
        let recursions =
            if self.links.may_recurse(id) { self.current.recursions.clone() } else { Vec::new() };
        self.terms_left = self.terms_left.saturating_sub(recursions.len());
        let instance = Instance { definition: Some(id), arguments, recursions };
        if let Some(&value) = self.instances.get(&instance) {
            return value;
        }
        let outer = std::mem::replace(&mut self.current, instance.clone());
        let first_mention = self.mentions.len();
        let value = self.body(id);
        self.mentions.truncate(first_mention);
        self.current = outer;
        self.instances.insert(instance, value);
        if value.sort() != Sort::Unknown {
            self.sorts[id] = value.sort();
        }
        value
    }

    fn body(&mut self, id: usize) -> Value {
        let body = &self.scope.definitions[id].body;
        let Some(Term::Call(depth)) = self.links.depth_clause(id).map(|index| &body.terms[index]) else {
            return self.value(body);
        };
        let (recursion, level) = match self.current.recursions.iter_mut().find(|r| r.definition == id) {
            Some(recursion) => {
                recursion.levels_left = recursion.levels_left.saturating_sub(1);
                (*recursion, Level::Deeper)
            }
            None => {
                let values = words::find_key(&depth.name.key).and_then(|word| self.arguments(word, depth));
                let [levels, smallest] = values.and_then(|v| v.numbers.try_into().ok()).unwrap_or([1.0, 0.0]);
                let recursion = Recursion {
                    definition: id,
                    levels_left: levels.ceil() as usize,
                    has_smallest: smallest > 0.0,
                };
                self.current.recursions.push(recursion);
                (recursion, Level::First { smallest })
            }
        };
        if recursion.levels_left == 0 {
            if matches!(level, Level::First { .. }) {
                // Nothing is drawn, but mistakes are still reported.
                self.value(body);
            }
            let mut nothing = self.blank_part(false);
            nothing.shape = Shape::Chain(Vec::new());
            return self.add_part(nothing);
        }
        let value = self.value(body);
        if let Value::Form(part) = value {
            self.parts[part].level = recursion.has_smallest.then_some(level);
        }
        value
    }
}
