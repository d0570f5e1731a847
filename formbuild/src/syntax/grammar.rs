//! Runs the pest grammar.

use pest::Parser;
use pest::iterators::{Pair, Pairs};

use crate::report::Report;
use crate::source::Span;

#[derive(pest_derive::Parser)]
#[grammar = "syntax/grammar.pest"]
struct Grammar;

/// The grammar matches every text, so this fails only if pest runs short of stack.
pub(super) fn run<'a>(rule: Rule, report: &mut Report<'a>) -> Option<Pairs<'a, Rule>> {
    Grammar::parse(rule, report.source.text())
        .map_err(|error| {
            let cause = format!("the script cannot be read: {}", error.variant.message());
            report.add(Span::default(), cause, "use fewer brackets within brackets");
        })
        .ok()
}

/// The text as a flat list, without its spaces.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = (Rule, Span)> {
    // This rule takes any text and does not recurse, so it cannot fail.
    let list = Grammar::parse(Rule::tokens, text).into_iter().flatten();
    list.flat_map(Pair::into_inner).map(|token| (token.as_rule(), span_of(&token)))
}

pub(super) fn span_of(pair: &Pair<Rule>) -> Span {
    let span = pair.as_span();
    Span { start: span.start(), end: span.end() }
}
