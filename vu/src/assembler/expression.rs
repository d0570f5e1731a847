//! Integer expressions, with the operators and precedence of GNU `as`.

use super::cursor::{Cursor, Place};
use super::diagnostic::Parsed;

/// How deep brackets and signs may nest. It keeps the parser within its stack.
const MAX_DEPTH: usize = 64;

/// Gives nothing when there is no 64-bit result.
type Operator = fn(i64, i64) -> Option<i64>;

/// From the loosest binding to the tightest.
const LEVELS: [&[(&str, Operator)]; 3] = [
    &[("+", i64::checked_add), ("-", i64::checked_sub)],
    &[("|", |a, b| Some(a | b)), ("&", |a, b| Some(a & b)), ("^", |a, b| Some(a ^ b))],
    &[
        ("*", i64::checked_mul),
        ("/", i64::checked_div),
        ("%", i64::checked_rem),
        ("<<", |a, b| a.checked_mul(2_i64.checked_pow(b.try_into().ok()?)?)),
        (">>", |a, b| a.checked_shr(b.try_into().ok()?)),
    ],
];

/// Each sign is an operator with a fixed left operand.
const SIGNS: [(&str, i64, Operator); 3] =
    [("-", 0, i64::checked_sub), ("+", 0, i64::checked_add), ("~", -1, i64::checked_sub)];

#[derive(Clone)]
pub(super) struct Expression<'a> {
    pub(super) place: Place<'a>,
    /// In postfix order.
    terms: Vec<Term<'a>>,
}

#[derive(Clone, Copy)]
enum Term<'a> {
    Number(i64),
    Symbol(Place<'a>, &'a str),
    Apply(Place<'a>, Operator),
}

impl<'a> Expression<'a> {
    pub(super) fn parse(cursor: &mut Cursor<'a>) -> Parsed<Self> {
        let mut expression = Self { place: cursor.place(), terms: Vec::new() };
        expression.binary(cursor, 0, 0)?;
        Ok(expression)
    }

    pub(super) fn constant(place: Place<'a>, value: i64) -> Self {
        Self { place, terms: vec![Term::Number(value)] }
    }

    pub(super) fn evaluate(&self, mut symbol: impl FnMut(Place<'a>, &'a str) -> Parsed<i64>) -> Parsed<i64> {
        let mut stack = Vec::new();
        for &term in &self.terms {
            let value = match term {
                Term::Number(value) => value,
                Term::Symbol(place, name) => symbol(place, name)?,
                Term::Apply(place, operator) => {
                    let (right, left) = (stack.pop().unwrap_or(0), stack.pop().unwrap_or(0));
                    let cause =
                        if right == 0 { "division by zero" } else { "the result does not fit in 64 bits" };
                    operator(left, right).ok_or_else(|| place.error(cause))?
                }
            };
            stack.push(value);
        }
        Ok(stack.pop().unwrap_or(0))
    }

    fn binary(&mut self, cursor: &mut Cursor<'a>, level: usize, depth: usize) -> Parsed<()> {
        let Some(operators) = LEVELS.get(level) else {
            return self.primary(cursor, depth);
        };
        self.binary(cursor, level + 1, depth)?;
        loop {
            let place = cursor.place();
            let Some(&(_, operator)) = operators.iter().find(|(token, _)| cursor.eat(token)) else {
                return Ok(());
            };
            self.binary(cursor, level + 1, depth)?;
            self.terms.push(Term::Apply(place, operator));
        }
    }

    fn primary(&mut self, cursor: &mut Cursor<'a>, depth: usize) -> Parsed<()> {
        let place = cursor.place();
        if depth > MAX_DEPTH {
            return Err(place.error(format!("the expression nests more than {MAX_DEPTH} deep")));
        }
        if cursor.eat("(") {
            self.binary(cursor, 0, depth + 1)?;
            return cursor.expect(")");
        }
        let term = if let Some(&(_, left, operator)) = SIGNS.iter().find(|(token, ..)| cursor.eat(token)) {
            self.terms.push(Term::Number(left));
            self.primary(cursor, depth + 1)?;
            Term::Apply(place, operator)
        } else if cursor.peek().is_some_and(|first| first.is_ascii_digit()) {
            Term::Number(number(place, cursor.word())?)
        } else {
            Term::Symbol(place, cursor.name("a number or a name")?.1)
        };
        self.terms.push(term);
        Ok(())
    }
}

fn number(place: Place<'_>, text: &str) -> Parsed<i64> {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'0', b'b' | b'B', ..] => (&text[2..], 2),
        [b'0', ..] => (text, 8),
        _ => (text, 10),
    };
    i64::from_str_radix(digits, radix).map_err(|_| {
        let error = place.error(format!("`{text}` is not a 64-bit integer"));
        error.with_hint(
            "a number is decimal, or starts with `0x` for hexadecimal, `0b` for binary or `0` for octal",
        )
    })
}
