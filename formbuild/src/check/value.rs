//! Works a phrase out to a number, a colour or a form.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::Checker;
use super::scope::Binding;
use crate::graph::{Colour, PartId};
use crate::limits::{MAX_EXPANDED_TERMS, MAX_FORM_DEPTH};
use crate::syntax::{Call, Phrase, Term};
use crate::words::Meaning;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Value {
    /// Always finite.
    Number(f64),
    Colour(Colour),
    Form(PartId),
    /// What follows an error, or a parameter while its definition is checked alone. It is welcome
    /// anywhere.
    Unknown,
}

/// What a definition stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Number,
    Colour,
    Form,
    Unknown,
}

impl<'a> Checker<'a, '_> {
    pub(super) fn value(&mut self, phrase: &'a Phrase) -> Value {
        if !self.may_enter(phrase) {
            return Value::Unknown;
        }
        self.nesting += 1;
        let value = match phrase.terms.as_slice() {
            [] => Value::Unknown,
            [Term::Number(number)] => Value::Number(number.value),
            [Term::Call(call)] => self.call(call, phrase),
            [Term::Call(_), Term::Operator(_), ..] => self.arithmetic(phrase),
            [Term::Call(call), ..] => self.form(call, phrase),
            _ => self.arithmetic(phrase),
        };
        self.nesting -= 1;
        value
    }

    pub(super) fn look_up(&mut self, call: &Call) -> Option<Binding> {
        self.scope.look_up(call, self.current.definition, self.report)
    }

    /// The value of a definition, a parameter or `colour`. `None` for any other word.
    pub(super) fn named_value(&mut self, call: &'a Call) -> Option<Value> {
        Some(match self.look_up(call) {
            None => Value::Unknown,
            Some(Binding::Definition(id)) => self.use_definition(id, call),
            Some(Binding::Parameter(_)) if call.arguments.is_some() => {
                let cause = format!("{} is a parameter, so it takes no brackets", self.quote(call.name.span));
                self.report.add(call.span, cause, "write the name alone");
                Value::Unknown
            }
            Some(Binding::Parameter(index)) => self.current.arguments[index],
            Some(Binding::Word(word)) if matches!(word.meaning, Meaning::Colour) => {
                let colour = self.arguments(word, call).and_then(|values| values.numbers.try_into().ok());
                colour.map_or(Value::Unknown, Value::Colour)
            }
            Some(Binding::Word(_)) => return None,
        })
    }

    fn call(&mut self, call: &'a Call, phrase: &'a Phrase) -> Value {
        self.named_value(call).unwrap_or_else(|| self.form(call, phrase))
    }

    /// Holds the checker's time and stack to their limits.
    fn may_enter(&mut self, phrase: &Phrase) -> bool {
        if self.has_given_up {
            return false;
        }
        let (fault, hint) = if self.nesting > MAX_FORM_DEPTH {
            let fault = format!("lies inside brackets and definitions more than {MAX_FORM_DEPTH} deep");
            (fault, "use a smaller `depth`, or fewer definitions that pass arguments on")
        } else if let Some(left) = self.terms_left.checked_sub(phrase.terms.len()) {
            self.terms_left = left;
            return true;
        } else {
            let fault = format!("is used in so many ways that the script passes {MAX_EXPANDED_TERMS} terms");
            (fault, "use a smaller `depth`, or let more of the uses have the same arguments")
        };
        let place = self.current.definition.map_or(phrase.span, |id| self.scope.definitions[id].name.span);
        self.report.add(place, format!("{} {fault}", self.quote(place)), hint);
        self.has_given_up = true;
        false
    }
}

impl Value {
    pub(super) fn sort(self) -> Sort {
        match self {
            Self::Number(_) => Sort::Number,
            Self::Colour(_) => Sort::Colour,
            Self::Form(_) => Sort::Form,
            Self::Unknown => Sort::Unknown,
        }
    }
}

/// No value holds a NaN.
impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Adding zero turns minus zero into the zero that it equals.
        let bits = |number: f64| (number + 0.0).to_bits();
        match *self {
            Self::Number(number) => bits(number).hash(state),
            Self::Colour(colour) => colour.map(bits).hash(state),
            Self::Form(id) => id.hash(state),
            Self::Unknown => {}
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => f.write_str(&crate::rewrite::spell(*number)),
            Self::Colour(_) => f.write_str("a colour"),
            Self::Form(_) => f.write_str("a form"),
            Self::Unknown => f.write_str("not known"),
        }
    }
}
