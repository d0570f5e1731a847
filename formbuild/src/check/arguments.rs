//! Holds a word's arguments to its parameters.

use super::Checker;
use super::value::Value;
use crate::GeneKind;
use crate::graph::{PartId, Shape};
use crate::source::Span;
use crate::syntax::{Call, Phrase, Term, decimal};
use crate::words::{Accepts, Parameter, Values, Word};

impl<'a> Checker<'a, '_> {
    /// `None` after an error, or if an argument is not known.
    pub(super) fn arguments(&mut self, word: &Word, call: &'a Call) -> Option<Values> {
        let given = call.given();
        // One colour may stand for its three channels.
        if let ([only @ Phrase { terms, .. }], [Parameter { kind: GeneKind::Channel(_), .. }, ..]) =
            (given, word.parameters)
            && matches!(terms[..], [Term::Call(_)])
        {
            match self.value(only) {
                Value::Colour(colour) => {
                    return Some(Values { numbers: colour.to_vec(), ..Values::default() });
                }
                Value::Unknown => return None,
                Value::Number(_) | Value::Form(_) => {}
            }
        }
        self.check_arity(word, call, given)?;
        let mut values = Values::default();
        for (argument, parameter) in given.iter().zip(word.places()) {
            if let ([Term::Path(span)], Accepts::Path) = (&argument.terms[..], parameter.accepts) {
                // A mesh that is not there has been reported.
                values.meshes.extend(self.meshes.binary_search_by_key(span, |mesh| mesh.span));
                continue;
            }
            match (self.value(argument), parameter.accepts) {
                (Value::Unknown, _) => {}
                (Value::Number(number), accepts) if accepts.allows(number) => values.numbers.push(number),
                (Value::Colour(colour), Accepts::Colour | Accepts::Colours) => values.colours.push(colour),
                (Value::Form(id), accepts) if accepts.is_form() => {
                    if accepts == Accepts::Backbone {
                        self.check_backbone(id, argument.span);
                    }
                    values.forms.push(id);
                }
                (value, _) => self.wrong_argument(call, word, parameter, argument, value),
            }
        }
        if values.numbers.len() + values.forms.len() + values.colours.len() + values.meshes.len()
            < given.len()
        {
            return None;
        }
        for parameter in word.parameters.iter().skip(given.len()) {
            let default = parameter.default.unwrap_or_else(|| values.numbers[0]);
            match parameter.accepts {
                Accepts::Colour => values.colours.push([default; 3]),
                _ => values.numbers.push(default),
            }
        }
        Some(values)
    }

    fn check_backbone(&mut self, id: PartId, span: Span) {
        let fault = match self.parts[id].shape {
            _ if self.facts[id].is_backbone => return,
            Shape::Horn(_) | Shape::Chain(_) => "it has a link that is not a horn",
            Shape::Group(_) => "it is a group",
            Shape::Branch(_) => "it is a branch",
            Shape::Ribcage(_) => "it is a ribcage",
            Shape::Mirror(_) => "it is a mirror",
            Shape::Radial(..) => "it is a radial",
            Shape::Solid(_) => "it is a single rib",
        };
        let cause = format!("{} cannot be a backbone: {fault}", self.quote(span));
        self.report.add(span, cause, "a backbone is a horn, or a chain of horns");
    }

    pub(super) fn missing_comma(&mut self, after: &Term) {
        let cause = format!("a comma is missing after {}", self.quote(after.span()));
        self.report.add(Span::at(after.span().end), cause, "put `,` between arguments");
    }

    fn check_arity(&mut self, word: &Word, call: &Call, given: &[Phrase]) -> Option<()> {
        let (name, arity) = (word.name, word.arity());
        let usage = format!("write `{word}`");
        if word.parameters.is_empty() && call.arguments.is_some() {
            self.report.add(
                call.span,
                format!("`{name}` takes no brackets"),
                "its clauses follow it directly",
            );
        } else if let Some(crowded) = given.iter().find(|argument| lacks_comma(argument)) {
            self.missing_comma(&crowded.terms[0]);
        } else if arity.contains(&given.len()) {
            return Some(());
        } else if call.arguments.is_none() {
            self.report.add(call.span, format!("`{name}` needs brackets after it"), usage);
        } else if self.report.wants(call.span) {
            let wanted = match (*arity.start(), *arity.end()) {
                (1, 1) => "1 argument".to_owned(),
                (least, usize::MAX) => format!("{least} or more arguments"),
                (least, most) if least == most => format!("{least} arguments"),
                (least, most) => format!("{least} to {most} arguments"),
            };
            let cause = format!("`{name}` takes {wanted}, but has {}", given.len());
            let hint = decimal::hint(call, &arity, self.report.source).unwrap_or(usage);
            self.report.add(call.span, cause, hint);
        }
        None
    }

    fn wrong_argument(
        &mut self,
        call: &Call,
        word: &Word,
        parameter: &Parameter,
        argument: &Phrase,
        value: Value,
    ) {
        let Parameter { name, accepts, .. } = parameter;
        let mut found = self.quote(argument.span);
        if !matches!(argument.terms.as_slice(), [Term::Number(_)]) {
            found += &format!(", which is {value}");
        }
        let cause = format!("`{name}` in `{word}` must be {accepts}, not {found}");
        let hint =
            if call.given().len() <= word.parameters.len() && decimal::is_uneven(call, self.report.source) {
                decimal::HINT.to_owned()
            } else {
                format!("`{}` {}", word.name, uncapitalised(word.help))
            };
        self.report.add(argument.span, cause, hint);
    }
}

/// Whether a number stands straight before or after the argument's first term.
fn lacks_comma(argument: &Phrase) -> bool {
    match argument.terms.as_slice() {
        [Term::Operator(_), ..] | [_, Term::Operator(_), ..] => false,
        terms => matches!(terms, [Term::Number(_), _, ..] | [_, Term::Number(_), ..]),
    }
}

fn uncapitalised(sentence: &str) -> String {
    let mut characters = sentence.trim_end_matches('.').chars();
    let first = characters.next().map(|first| first.to_ascii_lowercase());
    first.into_iter().chain(characters).collect()
}
