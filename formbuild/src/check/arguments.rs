//! Holds a word's arguments to its parameters.

use super::Checker;
use crate::excerpt::quote;
use crate::graph::PartId;
use crate::source::{Source, Span};
use crate::syntax::{Call, Phrase, Term};
use crate::words::{Accepts, Parameter, Word};

/// Checked arguments, with defaults filled in.
#[derive(Default)]
pub(super) struct Values {
    pub(super) numbers: Vec<f64>,
    pub(super) forms: Vec<PartId>,
}

impl Checker<'_, '_> {
    /// `None` after an error.
    pub(super) fn arguments(&mut self, word: &Word, call: &Call) -> Option<Values> {
        let given = call.arguments.as_deref().unwrap_or_default();
        self.check_arity(word, call, given)?;
        let mut values = Values::default();
        let parameters = word.parameters.iter().chain(word.parameters.last().into_iter().cycle());
        for (argument, parameter) in given.iter().zip(parameters) {
            match (argument.terms.as_slice(), parameter.accepts) {
                ([Term::Number(number)], accepts) if accepts.allows(number.value) => {
                    values.numbers.push(number.value)
                }
                ([Term::Call(_), ..], accepts) if accepts.is_form() => {
                    let form = self.form_argument(argument);
                    values.forms.extend(form);
                    if accepts == Accepts::Backbone {
                        self.backbones.extend(form.map(|id| (id, argument.span)));
                    }
                }
                _ => self.wrong_argument(word, parameter, argument),
            }
        }
        let all_sound = values.numbers.len() + values.forms.len() == given.len();
        let left_out = word.parameters.iter().skip(given.len());
        values.numbers.extend(left_out.filter_map(|parameter| parameter.default));
        all_sound.then_some(values)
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
        } else {
            let wanted = match (*arity.start(), *arity.end()) {
                (1, 1) => "1 argument".to_owned(),
                (least, usize::MAX) => format!("{least} or more arguments"),
                (least, most) if least == most => format!("{least} arguments"),
                (least, most) => format!("{least} to {most} arguments"),
            };
            let cause = format!("`{name}` takes {wanted}, but has {}", given.len());
            let mended = with_decimal_points(given, self.report.source);
            let hint = if arity.contains(&mended.len()) {
                let call = quote(&format!("{name} ({})", mended.join(", ")));
                format!("this looks like a decimal comma; numbers take a point and no commas: {call}")
            } else {
                usage
            };
            self.report.add(call.span, cause, hint);
        }
        None
    }

    fn wrong_argument(&mut self, word: &Word, parameter: &Parameter, argument: &Phrase) {
        let Parameter { name, accepts, .. } = parameter;
        let found = self.quote(argument.span);
        let cause = format!("`{name}` in `{word}` must be {accepts}, not {found}");
        self.report.add(argument.span, cause, format!("`{}` {}", word.name, uncapitalised(word.help)));
    }
}

/// Whether a number stands straight before or after the argument's first term.
fn lacks_comma(argument: &Phrase) -> bool {
    matches!(argument.terms.as_slice(), [Term::Number(_), _, ..] | [_, Term::Number(_), ..])
}

/// The arguments' texts, with each pair such as `2,1` read as the one number `2.1`.
fn with_decimal_points(arguments: &[Phrase], source: &Source) -> Vec<String> {
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let mut texts = Vec::new();
    let mut arguments = arguments.iter().peekable();
    while let Some(argument) = arguments.next() {
        let text = source.slice(argument.span);
        let is_whole =
            matches!(argument.terms.as_slice(), [Term::Number(_)]) && !text.contains(['.', 'e', 'E']);
        let fraction = arguments.next_if(|next| {
            is_whole && next.span.start == argument.span.end + ",".len() && is_digits(source.slice(next.span))
        });
        texts.push(match fraction {
            Some(fraction) => format!("{text}.{}", source.slice(fraction.span)),
            None => text.to_owned(),
        });
    }
    texts
}

fn uncapitalised(sentence: &str) -> String {
    let mut characters = sentence.trim_end_matches('.').chars();
    let first = characters.next().map(|first| first.to_ascii_lowercase());
    first.into_iter().chain(characters).collect()
}
