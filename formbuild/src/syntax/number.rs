//! Reads numbers, their signs and their annotations.

use lifeform_files::as_typed;
use pest::iterators::Pair;

use super::decimal;
use super::grammar::{Rule, span_of};
use super::mistake::Mistake;
use super::{Annotation, Number, Operator, Term};
use crate::excerpt::quote;
use crate::source::Span;

pub(super) fn number(pair: &Pair<Rule>) -> Result<Number, Mistake> {
    let span = span_of(pair);
    finite(pair.as_str()).map(|value| Number { value, span, annotation: None }).ok_or_else(|| {
        let cause = format!("the number {} is too large", quote(pair.as_str()));
        Mistake::new(span, cause, "numbers reach to about 1e308")
    })
}

/// The operator at the start of `text`, which begins at the offset `start`.
pub(super) fn operator(text: &str, start: usize) -> Operator {
    let written = text.chars().next().unwrap_or_default();
    let symbol = match written {
        '×' | '∗' => '*',
        '÷' => '/',
        _ if written.is_ascii() => written,
        _ => as_typed(&text[..written.len_utf8()]).chars().next().unwrap_or(written),
    };
    Operator { symbol, span: Span { start, end: start + written.len_utf8() } }
}

pub(super) fn annotation(pair: &Pair<Rule>) -> Result<Annotation, Mistake> {
    let span = span_of(pair);
    let mistake = |fault: &str| {
        let usage = "write `[8 to 20]`, `[fixed]` or `[8 to 20, fixed]`";
        let hint = if decimal::is_in(pair.as_str()) { decimal::HINT } else { usage };
        Mistake::new(span, format!("{} {fault}", quote(pair.as_str())), hint)
    };
    let mut annotation = Annotation { range: None, is_fixed: false, span };
    for piece in as_typed(pair.as_str()).trim_matches(['[', ']']).to_ascii_lowercase().split(',') {
        let ends = piece.split_once("to").and_then(|(low, high)| finite(low.trim()).zip(finite(high.trim())));
        match ends {
            Some((low, high)) if low > high => return Err(mistake("runs backwards")),
            Some((low, high)) if annotation.range.is_none() => annotation.range = Some([low, high]),
            None if piece.trim() == "fixed" && !annotation.is_fixed => annotation.is_fixed = true,
            _ => return Err(mistake("is not a range")),
        }
    }
    Ok(annotation)
}

/// Makes a number's sign an operator where arithmetic needs it to be: in `a -1` and in `-2 ^ 2`.
pub(super) fn part_signs(terms: Vec<Term>, text: &str) -> Vec<Term> {
    if terms.len() < 2 {
        return terms;
    }
    let mut parted = Vec::with_capacity(terms.len());
    let mut terms = terms.into_iter().peekable();
    while let Some(mut term) = terms.next() {
        if let Term::Number(number) = &mut term {
            let sign = operator(&text[number.span.range()], number.span.start);
            let follows_operand = parted.last().is_some_and(|last| !matches!(last, Term::Operator(_)));
            let is_raised = matches!(terms.peek(), Some(Term::Operator(Operator { symbol: '^', .. })));
            if matches!(sign.symbol, '+' | '-') && (follows_operand || is_raised) {
                (number.value, number.span.start) = (number.value.abs(), sign.span.end);
                parted.push(Term::Operator(sign));
            }
        }
        parted.push(term);
    }
    parted
}

fn finite(text: &str) -> Option<f64> {
    as_typed(text).parse().ok().filter(|value: &f64| value.is_finite())
}
