//! Labels and `.equ` names. Either may be used before it is defined, and a name may be set again.

use std::collections::BTreeMap;

use super::diagnostic::{AssembleError, Parsed};
use super::expression::Expression;
use super::source::Place;
use super::value::Value;

/// How many names may wait on each other at once. It keeps evaluation within its stack.
const MAX_CHAIN: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct SymbolId(usize);

#[derive(Default)]
pub(super) struct Symbols<'a> {
    /// In the order of the source.
    definitions: Vec<Definition<'a>>,
    by_name: BTreeMap<&'a str, Vec<SymbolId>>,
    /// The definitions being evaluated, outermost first.
    chain: Vec<SymbolId>,
    /// Whether the whole source has been read.
    is_complete: bool,
}

pub(super) struct Definition<'a> {
    pub(super) name: &'a str,
    pub(super) place: Place<'a>,
    pub(super) value: Option<Value>,
    /// A label has none.
    expression: Option<Expression<'a>>,
}

impl Definition<'_> {
    pub(super) fn is_label(&self) -> bool {
        self.expression.is_none()
    }
}

/// Whether it is a label such as `1`, which may be defined again, or a use of one, such as `1b`.
pub(super) fn is_numbered(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_digit())
}

impl<'a> Symbols<'a> {
    pub(super) fn set(&mut self, place: Place<'a>, name: &'a str, expression: Expression<'a>) -> Parsed<()> {
        let value = self.known(expression)?;
        self.insert(Definition { name, place, value, expression: Some(expression) }).map(drop)
    }

    pub(super) fn define_label(&mut self, place: Place<'a>, name: &'a str, value: Value) -> Parsed<SymbolId> {
        self.insert(Definition { name, place, value: Some(value), expression: None })
    }

    pub(super) fn move_label(&mut self, label: SymbolId, value: Value) {
        self.definitions[label.0].value = Some(value);
    }

    pub(super) fn is_defined(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    pub(super) fn check_is_new(&self, place: Place<'a>, name: &str) -> Parsed<()> {
        self.by_name.get(name).map_or(Ok(()), |all| {
            let first = self.definitions[all[0].0].place.line_name();
            Err(place.error(format!("`{name}` is already defined on {first}")))
        })
    }

    /// The value, if every name in it has one already.
    pub(super) fn known(&self, expression: Expression<'a>) -> Parsed<Option<Value>> {
        expression.evaluate(&mut |place, name| {
            Ok(self.find(place, name).and_then(|id| self.definitions[id.0].value))
        })
    }

    pub(super) fn evaluate(&mut self, expression: Expression<'a>) -> Parsed<Value> {
        let value = expression.evaluate(&mut |place, name| {
            let id = self.find(place, name).ok_or_else(|| self.undefined(place, name))?;
            self.resolve(place, id).map(Some)
        })?;
        Ok(value.unwrap_or(Value::plain(0)))
    }

    /// Says that no more will be defined, and gives every definition in the order of the source.
    pub(super) fn complete(&mut self) -> impl Iterator<Item = (Place<'a>, SymbolId)> + use<'a> {
        self.is_complete = true;
        let places: Vec<_> = self.definitions.iter().map(|definition| definition.place).collect();
        places.into_iter().zip((0..).map(SymbolId))
    }

    /// The last definition of each name, in the order of the source. Numbered labels are left out.
    pub(super) fn last_definitions(&self) -> impl Iterator<Item = &Definition<'a>> {
        let is_last = |index, name| self.by_name[name].last() == Some(&SymbolId(index));
        let all = self.definitions.iter().enumerate();
        all.filter(move |(index, it)| !is_numbered(it.name) && is_last(*index, it.name)).map(|(_, it)| it)
    }

    /// The value of a definition, which is used at `place`.
    pub(super) fn resolve(&mut self, place: Place<'a>, id: SymbolId) -> Parsed<Value> {
        let Definition { name, value: None, expression: Some(expression), .. } = self.definitions[id.0]
        else {
            return Ok(self.definitions[id.0].value.unwrap_or(Value::plain(0)));
        };
        if let Some(start) = self.chain.iter().position(|&waiting| waiting == id) {
            let cycle: Vec<_> = self.chain[start..].iter().map(|id| self.definitions[id.0].name).collect();
            return Err(place
                .error(format!("`{name}` is defined by itself: {} -> {name}", cycle.join(" -> ")))
                .fatal());
        }
        if self.chain.len() == MAX_CHAIN {
            let cause = format!("more than {MAX_CHAIN} names in a row are used before they are defined");
            return Err(place.error(cause).fatal());
        }
        self.chain.push(id);
        let value = self.evaluate(expression);
        self.chain.pop();
        value.inspect(|&value| self.definitions[id.0].value = Some(value))
    }

    fn insert(&mut self, definition: Definition<'a>) -> Parsed<SymbolId> {
        let Definition { name, place, .. } = definition;
        let was_label = self.by_name.get(name).is_some_and(|all| self.definitions[all[0].0].is_label());
        if (was_label || definition.is_label()) && !is_numbered(name) {
            self.check_is_new(place, name)?;
        }
        let id = SymbolId(self.definitions.len());
        self.by_name.entry(name).or_default().push(id);
        self.definitions.push(definition);
        Ok(id)
    }

    /// The latest definition before `place`, or failing that the first.
    fn find(&self, place: Place<'a>, name: &str) -> Option<SymbolId> {
        let (stem, direction) = name.split_at(name.len() - usize::from(is_numbered(name)));
        let all = self.by_name.get(stem)?;
        let earlier = all.partition_point(|id| {
            let definition = &self.definitions[id.0];
            definition.place.statement.order < place.statement.order + usize::from(definition.is_label())
        });
        match direction {
            "f" => all.get(earlier).copied(),
            "b" => all[..earlier].last().copied(),
            _ => Some(all[earlier.saturating_sub(1)]),
        }
    }

    fn undefined(&self, place: Place<'a>, name: &str) -> AssembleError {
        let error = if self.is_complete {
            place.error(format!("`{name}` is not defined"))
        } else {
            place.error(format!("`{name}` must be defined before this line, which needs its value at once"))
        };
        error.suggesting(name, self.by_name.keys().filter(|known| !is_numbered(known)))
    }
}
