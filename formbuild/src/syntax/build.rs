//! Builds the tree from pest's pairs, and explains the mistakes that the grammar lets through.

use pest::iterators::Pair;

use super::grammar::{self, Rule, span_of};
use super::scan::EXAMPLE_HINT;
use super::{Call, Definition, Name, Number, Phrase, Term, fold};
use crate::excerpt::quote;
use crate::report::Report;
use crate::source::Span;
use crate::words::{self, Kind};

pub(super) fn definitions(report: &mut Report) -> Vec<Definition> {
    let Some(statements) = grammar::run(Rule::script, report) else {
        return Vec::new();
    };
    let mut definitions = Vec::new();
    if !statements.clone().any(|pair| pair.as_rule() == Rule::definition) {
        let start = statements.peek().map_or(0, |pair| span_of(&pair).start);
        let cause = "this is not a Form Build script: it has no definition";
        report.add(Span::at(start), cause, EXAMPLE_HINT);
        return definitions;
    }
    let mut statements = statements.filter(|pair| pair.as_rule() != Rule::EOI).peekable();
    let mut after_mistake = false;
    while let Some(statement) = statements.next() {
        if statement.as_rule() == Rule::definition {
            let is_last = statements.peek().is_none();
            definitions.extend(definition(statement, is_last, report));
            after_mistake = definitions.last().is_some_and(|last: &Definition| last.body.terms.is_empty());
        } else if !after_mistake {
            // Text with no name that follows a mistake is most likely the rest of that mistake.
            explain_headless(statement, !definitions.is_empty()).add_to(report);
            after_mistake = true;
        }
    }
    definitions
}

/// A syntax error. Only the first in a definition is reported, as the others tend to follow from it.
struct Mistake {
    span: Span,
    cause: String,
    hint: String,
}

impl Mistake {
    fn new(span: Span, cause: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { span, cause: cause.into(), hint: hint.into() }
    }

    fn add_to(self, report: &mut Report) {
        report.add(self.span, self.cause, self.hint);
    }
}

fn definition(pair: Pair<Rule>, is_last: bool, report: &mut Report) -> Option<Definition> {
    let mut pieces = pair.into_inner();
    let (name, assign, body) = (name(&pieces.next()?), pieces.next()?, pieces.next()?);
    let semicolon = pieces.next().map(|pair| span_of(&pair));
    let quoted = report.source.quote(name.span);
    if assign.as_str() != ":=" {
        let cause = format!("a definition is written with `:=`, not `{}`", assign.as_str());
        report.add(span_of(&assign), cause, format!("put `:=` after {quoted}"));
    }
    let body = match phrase(body) {
        Ok(Some(body)) => {
            if semicolon.is_none() && !is_last {
                let cause = format!("a semicolon is missing after the definition of {quoted}");
                report.add(Span::at(body.span.end), cause, "put `;` here");
            }
            body
        }
        Ok(None) => {
            let cause = format!("the definition of {quoted} is empty");
            report.add(Span::at(span_of(&assign).end), cause, EXAMPLE_HINT);
            Phrase::default()
        }
        Err(mistake) => {
            mistake.add_to(report);
            Phrase::default()
        }
    };
    let span = name.span.to(semicolon.unwrap_or(body.span));
    Some(Definition { name, body, span })
}

/// `None` if there is nothing in it.
fn phrase(pair: Pair<Rule>) -> Result<Option<Phrase>, Mistake> {
    let terms: Vec<Term> = pair.into_inner().map(term).collect::<Result<_, _>>()?;
    // A pair's own span may take in the spaces and comments after it.
    let span = terms.first().zip(terms.last()).map(|(first, last)| first.span().to(last.span()));
    Ok(span.map(|span| Phrase { terms, span }))
}

fn term(pair: Pair<Rule>) -> Result<Term, Mistake> {
    let mut pieces = pair.clone().into_inner();
    match (pair.as_rule(), pieces.next()) {
        (Rule::call, Some(word)) => call(name(&word), pieces.next()).map(Term::Call),
        (Rule::number, _) => number(&pair).map(Term::Number),
        (Rule::arguments, Some(open)) => Err(Mistake::new(
            span_of(&open),
            "this bracket has no word before it",
            "brackets follow a word, as in `stack (8)`",
        )),
        _ => Err(explain_stray(&pair)),
    }
}

fn call(name: Name, brackets: Option<Pair<Rule>>) -> Result<Call, Mistake> {
    let Some(brackets) = brackets else {
        return Ok(Call { span: name.span, name, arguments: None });
    };
    let span = span_of(&brackets);
    let mut arguments = Vec::new();
    let mut gap = None;
    let mut closed = false;
    for piece in brackets.into_inner() {
        let start = span_of(&piece).start;
        match piece.as_rule() {
            Rule::phrase => match phrase(piece)? {
                Some(argument) => arguments.push(argument),
                None => gap = gap.or(Some(start)),
            },
            rule => closed = rule == Rule::close,
        }
    }
    if !closed {
        let open = Span { end: span.start + "(".len(), ..span };
        let hint = format!("put `)` after the arguments of {}", quote(&name.key));
        return Err(Mistake::new(open, "this bracket is never closed", hint));
    }
    // Brackets with nothing in them are left to the checker, which knows what belongs there.
    if let Some(gap) = gap.filter(|_| !arguments.is_empty()) {
        let hint = "write it here, or remove the spare comma";
        return Err(Mistake::new(Span::at(gap), "an argument is missing", hint));
    }
    Ok(Call { span: name.span.to(span), name, arguments: Some(arguments) })
}

fn name(pair: &Pair<Rule>) -> Name {
    Name { key: fold(pair.as_str()), span: span_of(pair) }
}

fn number(pair: &Pair<Rule>) -> Result<Number, Mistake> {
    let span = span_of(pair);
    // The grammar lets only dashes into a number from outside ASCII.
    match pair.as_str().replace(|c: char| !c.is_ascii(), "-").parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(Number { value, span }),
        _ => {
            let cause = format!("the number {} is too large", quote(pair.as_str()));
            Err(Mistake::new(span, cause, "numbers reach to about 1e308"))
        }
    }
}

fn explain_stray(pair: &Pair<Rule>) -> Mistake {
    let (span, text) = (span_of(pair), pair.as_str());
    if pair.as_rule() == Rule::bad_number {
        let hint = "numbers look like `8`, `-0.4` or `1e3`, with no units; a name begins with a letter";
        return Mistake::new(span, format!("{} is not a number", quote(text)), hint);
    }
    let hint = match text {
        ")" => {
            return Mistake::new(
                span,
                "this bracket closes nothing",
                "remove it, or add the `(` that is missing",
            );
        }
        "," => "commas go only between brackets, as in `torus (2, 0.5)`",
        "[" | "]" | "{" | "}" | "<" | ">" => "only round brackets are used",
        "=" | ":" => "a word's arguments follow it in brackets, as in `ribs (18)`",
        ":=" => "`:=` follows the name at the start of a definition",
        "+" | "-" | "\u{2013}" | "\u{2212}" => {
            "a sign goes directly before its digits, and names are joined with `_`"
        }
        "°" => "angles are always in degrees, so leave the sign out",
        _ => "remove it, or put `#` before it to make the rest of the line a comment",
    };
    let code_point = match text.chars().next() {
        Some(odd) if !odd.is_ascii_graphic() => format!(" (U+{:04X})", u32::from(odd)),
        _ => String::new(),
    };
    Mistake::new(span, format!("{}{code_point} does not belong here", quote(text)), hint)
}

fn explain_headless(statement: Pair<Rule>, follows_definition: bool) -> Mistake {
    let first = statement.clone().into_inner().next().unwrap_or(statement);
    let Some(word) = first.clone().into_inner().next().filter(|_| first.as_rule() == Rule::call) else {
        return explain_stray(&first);
    };
    let (span, quoted) = (span_of(&word), quote(word.as_str()));
    match words::find(word.as_str()).map(|word| word.kind()) {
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
