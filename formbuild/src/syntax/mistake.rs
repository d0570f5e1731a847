//! Explains the mistakes that the grammar lets through.

use lifeform_files::as_typed;
use pest::iterators::Pair;

use super::decimal;
use super::grammar::{Rule, span_of};
use super::scan::EXAMPLE_HINT;
use crate::excerpt::quote;
use crate::report::Report;
use crate::source::Span;
use crate::words::{self, Kind};

/// A syntax error. Only the first in a definition is reported, as the others tend to follow from it.
pub(super) struct Mistake {
    span: Span,
    cause: String,
    hint: String,
}

impl Mistake {
    pub(super) fn new(span: Span, cause: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { span, cause: cause.into(), hint: hint.into() }
    }

    pub(super) fn add_to(self, report: &mut Report) {
        report.add(self.span, self.cause, self.hint);
    }
}

pub(super) fn explain_stray(pair: &Pair<Rule>) -> Mistake {
    let (span, text) = (span_of(pair), pair.as_str());
    if pair.as_rule() == Rule::bad_number {
        let hint = "numbers look like `8`, `-0.4` or `1e3`, with no units; a name begins with a letter";
        return Mistake::new(span, format!("{} is not a number", quote(text)), hint);
    }
    let typed = as_typed(text);
    let hint = match typed.as_str() {
        ")" => {
            return Mistake::new(
                span,
                "this bracket closes nothing",
                "remove it, or add the `(` that is missing",
            );
        }
        "," if is_between_digits(pair) => decimal::HINT,
        "," => "commas go only between brackets, as in `torus (2, 0.5)`",
        "{" | "}" | "<" | ">" => "only round brackets are used",
        _ if typed.starts_with(['[', ']']) => {
            "arguments go in round brackets; square ones follow a number, as in `12 [8 to 20]`"
        }
        _ if typed.starts_with('"') => {
            "quotes go only round a path, as in `include \"parts.form\";` or `mesh (\"shell.obj\")`"
        }
        "=" | ":" => "a word's arguments follow it in brackets, as in `ribs (18)`",
        ":=" => "a definition begins `name :=` or `name (parameter, ...) :=`",
        "'" => "a path goes between double quotes",
        "`" => "if this was copied from Markdown, leave out the lines of backticks",
        "°" => "angles are always in degrees, so leave the sign out",
        _ => "remove it, or put `#` before it to make the rest of the line a comment",
    };
    let code_point = match text.chars().next() {
        Some(odd) if !odd.is_ascii_graphic() => format!(" (U+{:04X})", u32::from(odd)),
        _ => String::new(),
    };
    Mistake::new(span, format!("{}{code_point} does not belong here", quote(text)), hint)
}

fn is_between_digits(pair: &Pair<Rule>) -> bool {
    let (text, span) = (pair.get_input(), span_of(pair));
    text[..span.start].ends_with(char::is_numeric) && text[span.end..].starts_with(char::is_numeric)
}

/// For the arguments of `name`, which have no closing bracket.
pub(super) fn explain_unclosed(name: &str, open: Span, brackets: &Pair<Rule>) -> Mistake {
    let rest = brackets.get_input()[span_of(brackets).end..].trim_start();
    let goes_on = rest.strip_prefix(';').is_some_and(|rest| rest.trim_start().starts_with(char::is_numeric));
    let hint = match goes_on {
        true if decimal::is_in(brackets.as_str()) => format!("{}, and commas part arguments", decimal::HINT),
        true => "commas part arguments, not semicolons".to_owned(),
        false => format!("put `)` after the arguments of {}", quote(name)),
    };
    Mistake::new(open, "this bracket is never closed", hint)
}

pub(super) fn explain_headless(statement: Pair<Rule>, follows_definition: bool) -> Mistake {
    let first = statement.clone().into_inner().next().unwrap_or(statement);
    let Some(word) = first.clone().into_inner().next().filter(|_| first.as_rule() == Rule::call) else {
        return explain_stray(&first);
    };
    let (span, quoted) = (span_of(&word), quote(word.as_str()));
    match words::find(word.as_str()).map(|word| word.kind()) {
        Some(Kind::Statement) => Mistake::new(
            span,
            format!("{quoted} must stand alone, with `;` after it"),
            format!(
                "write `{};`",
                words::find(word.as_str()).map(|word| word.to_string()).unwrap_or_default()
            ),
        ),
        Some(kind) if kind != Kind::Form && follows_definition => Mistake::new(
            span,
            format!("{quoted} comes after the end of a definition"),
            "remove the semicolon before it",
        ),
        Some(_) => Mistake::new(span, "this definition has no name", EXAMPLE_HINT),
        None => Mistake::new(
            span,
            format!("`:=` is missing after {quoted}"),
            "a definition begins `name :=`, where the name is one word of letters, digits and `_`",
        ),
    }
}
