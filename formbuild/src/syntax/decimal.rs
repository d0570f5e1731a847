//! Finds the commas that were probably meant as decimal marks.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use lifeform_files::as_typed;

use super::{Call, Phrase, Script, Term};
use crate::excerpt::quote;
use crate::source::{Source, Span};
use crate::words;

pub(crate) const HINT: &str = "this looks like a decimal comma; numbers take a point and no commas";

/// Whether a text has a comma with a digit on each side.
pub(super) fn is_in(text: &str) -> bool {
    let is_decimal = |it: &[u8]| it[0].is_ascii_digit() && it[1] == b',' && it[2].is_ascii_digit();
    as_typed(text).as_bytes().windows(3).any(is_decimal)
}

/// The hint for a call that has the wrong number of arguments, if its commas may be why.
pub(crate) fn hint(call: &Call, arity: &RangeInclusive<usize>, source: &Source) -> Option<String> {
    match mended(call, arity, source) {
        Some(call) => Some(format!("{HINT}: {call}")),
        None => is_overfull(call, arity, source).then(|| HINT.to_owned()),
    }
}

/// Whether some of a call's commas lie tight between digits while others have a space after them.
pub(crate) fn is_uneven(call: &Call, source: &Source) -> bool {
    fractions(call, source).next().is_some() && has_spaced_comma(call, source)
}

/// A call that may hold a decimal comma.
pub(crate) struct Doubt {
    pub(crate) span: Span,
    /// The call with points, quoted, if it then has the right number of arguments.
    pub(crate) mended: Option<String>,
    /// Where the digits after each such comma begin.
    pub(crate) fractions: Vec<usize>,
}

/// `twist (40,5)` makes sense either way. It is in doubt if its writer puts spaces after other commas
/// in the same call, or does so elsewhere and never writes a point.
pub(crate) fn doubts(script: &Script, source: &Source) -> Vec<Doubt> {
    let (mut calls, mut has_point) = (Vec::new(), false);
    script.for_each_term(&mut |term| match term {
        Term::Call(call) if call.given().len() > 1 => calls.push(call),
        Term::Number(number) => has_point = has_point || source.slice(number.span).contains('.'),
        _ => {}
    });
    calls.extend(script.statements.iter().map(|statement| &statement.call));
    let is_habit = !has_point && calls.iter().any(|call| has_spaced_comma(call, source));
    let with_parameters = script.definitions.iter().filter(|it| !it.parameters.is_empty());
    let counts: HashMap<_, _> = with_parameters.map(|it| (&it.name.key, it.parameters.len())).collect();
    let doubt = |call: &Call| {
        fractions(call, source).next()?;
        let own = counts.get(&call.name.key).map(|&count| count..=count);
        let arity = own.or_else(|| Some(words::find_key(&call.name.key)?.arity()))?;
        let mended = mended(call, &arity, source);
        let is_likely = mended.is_some() && (is_habit || has_spaced_comma(call, source));
        (is_likely || is_overfull(call, &arity, source)).then(|| Doubt {
            span: call.span,
            mended,
            fractions: fractions(call, source).collect(),
        })
    };
    calls.into_iter().filter_map(doubt).collect()
}

fn is_overfull(call: &Call, arity: &RangeInclusive<usize>, source: &Source) -> bool {
    call.given().len() > *arity.end() && fractions(call, source).next().is_some()
}

fn fractions(call: &Call, source: &Source) -> impl Iterator<Item = usize> {
    call.given().windows(2).filter(|pair| are_one_number(pair, source)).map(|pair| pair[1].span.start)
}

fn has_spaced_comma(call: &Call, source: &Source) -> bool {
    call.given().windows(2).any(|pair| !is_tight(pair, source))
}

fn is_tight(pair: &[Phrase], source: &Source) -> bool {
    source.slice(Span { start: pair[0].span.end, end: pair[1].span.start }).chars().nth(1).is_none()
}

/// Whether the first two arguments would meet in one number if their comma were a point.
fn are_one_number(arguments: &[Phrase], source: &Source) -> bool {
    let [left, right, ..] = arguments else { return false };
    let (Some(Term::Number(whole)), Some(Term::Number(fraction))) = (left.terms.last(), right.terms.first())
    else {
        return false;
    };
    is_tight(arguments, source) && whole.annotation.is_none() && {
        let [whole, fraction] = [whole, fraction].map(|number| as_typed(source.slice(number.span)));
        !whole.contains(['.', 'e', 'E']) && !fraction.contains('.') && !fraction.starts_with(['+', '-'])
    }
}

/// The call with each pair such as `2,1` as the one number `2.1`, if that gives it the right arity.
fn mended(call: &Call, arity: &RangeInclusive<usize>, source: &Source) -> Option<String> {
    let text = |argument: &Phrase| source.slice(argument.span);
    // `2,0,5` is more often 2 and 0.5 than 2.0 and 5.
    [true, false].into_iter().find_map(|zero_leads| {
        let (mut texts, mut rest) = (Vec::new(), call.given());
        while let [first, others @ ..] = rest {
            let yields = zero_leads && are_one_number(others, source) && text(&others[0]) == "0";
            if are_one_number(rest, source) && !yields {
                texts.push(format!("{}.{}", text(first), text(&others[0])));
                rest = &others[1..];
            } else {
                texts.push(text(first).to_owned());
                rest = others;
            }
        }
        (texts.len() < call.given().len() && arity.contains(&texts.len()))
            .then(|| quote(&format!("{} ({})", source.slice(call.name.span), texts.join(", "))))
    })
}
