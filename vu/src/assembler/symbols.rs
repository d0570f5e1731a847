//! Labels and `.equ` names. Either may be used before it is defined.

use std::collections::BTreeMap;

use super::cursor::Place;
use super::diagnostic::Parsed;
use super::expression::Expression;

/// How many names may wait on each other at once. It keeps evaluation within its stack.
const MAX_CHAIN: usize = 200;

/// What a symbol came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Value {
    pub(super) number: i64,
    pub(super) is_label: bool,
}

#[derive(Default)]
pub(super) struct Symbols<'a> {
    definitions: BTreeMap<&'a str, Definition<'a>>,
    /// The names being evaluated, outermost first.
    chain: Vec<&'a str>,
}

struct Definition<'a> {
    place: Place<'a>,
    /// Replaced by its value once that is known.
    expression: Expression<'a>,
    is_label: bool,
}

impl<'a> Symbols<'a> {
    pub(super) fn define(
        &mut self,
        place: Place<'a>,
        name: &'a str,
        expression: Expression<'a>,
    ) -> Parsed<()> {
        self.insert(name, Definition { place, expression, is_label: false })
    }

    pub(super) fn define_label(&mut self, place: Place<'a>, name: &'a str, address: usize) -> Parsed<()> {
        let expression = Expression::constant(place, address as i64);
        self.insert(name, Definition { place, expression, is_label: true })
    }

    pub(super) fn evaluate(&mut self, expression: &Expression<'a>) -> Parsed<i64> {
        expression.evaluate(|place, name| self.value(place, name))
    }

    /// Works through the source in order, so that only forward references make a chain.
    pub(super) fn resolve_all(&mut self) -> Parsed<BTreeMap<String, Value>> {
        let mut names: Vec<_> =
            self.definitions.iter().map(|(&name, it)| (it.place, name, it.is_label)).collect();
        names.sort_by_key(|(place, ..)| place.line);
        let values = names.into_iter().map(|(place, name, is_label)| {
            Ok((name.to_owned(), Value { number: self.value(place, name)?, is_label }))
        });
        values.collect()
    }

    fn insert(&mut self, name: &'a str, definition: Definition<'a>) -> Parsed<()> {
        let place = definition.place;
        match self.definitions.insert(name, definition) {
            None => Ok(()),
            Some(first) => {
                Err(place.error(format!("`{name}` is already defined on line {}", first.place.line)))
            }
        }
    }

    fn value(&mut self, place: Place<'a>, name: &'a str) -> Parsed<i64> {
        let Some(definition) = self.definitions.get(name) else {
            return Err(place
                .error(format!("`{name}` is not defined"))
                .suggesting(name, self.definitions.keys()));
        };
        if let Some(start) = self.chain.iter().position(|&waiting| waiting == name) {
            let cycle = self.chain[start..].join(" -> ");
            return Err(place.error(format!("`{name}` is defined by itself: {cycle} -> {name}")));
        }
        if self.chain.len() == MAX_CHAIN {
            return Err(
                place.error(format!("more than {MAX_CHAIN} names in a row are used before they are defined"))
            );
        }
        let expression = definition.expression.clone();
        self.chain.push(name);
        let value = self.evaluate(&expression)?;
        self.chain.pop();
        self.definitions.entry(name).and_modify(|it| it.expression = Expression::constant(it.place, value));
        Ok(value)
    }
}
