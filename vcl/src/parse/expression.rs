//! Reads expressions, with the operators and precedence of C.

use super::fault::{Fault, Parsed};
use super::term::{Term, finite};
use super::text::{is_symbol_character, symbol};

/// How many parentheses and operators may be open at once. Each takes a little of the stack.
const DEEPEST: usize = 500;
/// With how tightly each binds.
const OPERATORS: [(&str, u8); 10] =
    [("|", 1), ("^", 2), ("&", 3), ("<<", 4), (">>", 4), ("+", 5), ("-", 5), ("*", 6), ("/", 6), ("%", 6)];
const SIGN_BINDING: u8 = 7;
const EXPONENT: u32 = 0x7f80_0000;
const EXPONENT_STEP: u32 = 0x0080_0000;

pub(super) struct Expression<'a> {
    pub(super) term: Term,
    pub(super) symbols: Vec<&'a str>,
    has_bit_pattern: bool,
}

impl<'a> Expression<'a> {
    pub(super) fn parse(text: &'a str) -> Parsed<Self> {
        let mut reader = Reader { rest: text, symbols: Vec::new(), has_bit_pattern: false };
        let term = reader.expression(0, 0)?;
        if !reader.rest.trim().is_empty() {
            return Err(reader.expected("an operator"));
        }
        Ok(Self { term, symbols: reader.symbols, has_bit_pattern: reader.has_bit_pattern })
    }

    /// What `loi` loads. An integer that was written with `0x` or `0b` is a bit pattern.
    pub(super) fn float_bits(&self) -> Parsed<u32> {
        if let Term::Integer(bits) = self.term
            && self.has_bit_pattern
        {
            let fitted = u32::try_from(bits).or(i32::try_from(bits).map(i32::cast_unsigned));
            return fitted.map_err(|_| Fault::new(format!("{bits:#x} does not fit in 32 bits")));
        }
        let value = self.term.float()?;
        // The VU has no infinity, so its floats reach twice as far as the host's.
        match (value as f32, (value / 2.0) as f32) {
            (whole, _) if whole.is_finite() => Ok(whole.to_bits()),
            (_, half) if half.is_finite() => Ok(half.to_bits() + EXPONENT_STEP),
            _ => Err(Fault::new(format!("{value:e} is too large for a float"))),
        }
    }
}

/// The value of an expression that must be a known integer.
pub(super) fn constant(text: &str) -> Parsed<i64> {
    Expression::parse(text)?.term.integer()
}

struct Reader<'a> {
    rest: &'a str,
    symbols: Vec<&'a str>,
    has_bit_pattern: bool,
}

impl Reader<'_> {
    /// Reads on for as long as the operators bind more tightly than `binding`.
    fn expression(&mut self, binding: u8, depth: usize) -> Parsed<Term> {
        if depth > DEEPEST {
            return Err(Fault::new(format!("the expression nests more than {DEEPEST} deep")));
        }
        let mut left = self.operand(depth + 1)?;
        while let Some(&(operator, tighter)) =
            OPERATORS.iter().find(|&&(operator, own)| own > binding && self.eat(operator))
        {
            left = left.binary(operator, self.expression(tighter, depth + 1)?)?;
        }
        Ok(left)
    }

    fn operand(&mut self, depth: usize) -> Parsed<Term> {
        if self.eat("(") {
            let inner = self.expression(0, depth)?;
            return if self.eat(")") { Ok(inner) } else { Err(self.expected("`)`")) };
        }
        if let Some(sign) = self.rest.chars().next().filter(|first| "+-~!".contains(*first)) {
            self.rest = &self.rest[1..];
            return self.expression(SIGN_BINDING, depth)?.unary(sign);
        }
        if self.rest.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
            return self.number();
        }
        let (name, rest) = self.rest.split_at(word_length(self.rest));
        if name.is_empty() {
            return Err(self.expected("a number or a symbol"));
        }
        self.rest = rest;
        if self.eat("(") {
            return Term::call(name, &self.arguments(depth)?);
        }
        self.symbols.push(symbol(name)?);
        Ok(Term::Unknown(name.to_owned(), 0))
    }

    fn arguments(&mut self, depth: usize) -> Parsed<Vec<Term>> {
        let mut arguments = Vec::new();
        while !self.eat(")") {
            if !arguments.is_empty() && !self.eat(",") {
                return Err(self.expected("`,` or `)`"));
            }
            arguments.push(self.expression(0, depth)?);
        }
        Ok(arguments)
    }

    fn number(&mut self) -> Parsed<Term> {
        let mut length = word_length(self.rest);
        let is_mantissa = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        if self.rest[..length].strip_suffix(['e', 'E']).is_some_and(is_mantissa)
            && self.rest[length..].starts_with(['+', '-'])
        {
            length += 1 + word_length(&self.rest[length + 1..]);
        }
        let (word, rest) = self.rest.split_at(length);
        self.rest = rest;
        let bad = || Fault::new(format!("`{word}` is not a number"));
        let integer = |digits, radix| {
            let fault = |_| Fault::new(format!("`{word}` is not an integer of up to 63 bits"));
            i64::from_str_radix(digits, radix).map_err(fault)
        };
        let lower = word.to_ascii_lowercase();
        match lower.split_at_checked(2) {
            Some((prefix @ ("0x" | "0b"), digits)) => {
                self.has_bit_pattern = true;
                integer(digits, if prefix == "0x" { 16 } else { 2 }).map(Term::Integer)
            }
            Some(("0z", digits)) => u32::from_str_radix(digits, 16).map(float_of_bits).map_err(|_| bad()),
            _ if word.bytes().all(|byte| byte.is_ascii_digit()) => integer(word, 10).map(Term::Integer),
            _ => finite(lower.strip_suffix('f').unwrap_or(&lower).parse().map_err(|_| bad())?, word),
        }
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn expected(&self, wanted: &str) -> Fault {
        Fault::new(match self.rest.trim() {
            "" => format!("the expression ends where {wanted} should be"),
            rest => format!("expected {wanted} at `{rest}`"),
        })
    }
}

fn word_length(text: &str) -> usize {
    text.find(|character| !is_symbol_character(character)).unwrap_or(text.len())
}

fn float_of_bits(bits: u32) -> Term {
    let value = |bits| f64::from(f32::from_bits(bits));
    Term::Float(if bits & EXPONENT == EXPONENT { 2.0 * value(bits - EXPONENT_STEP) } else { value(bits) })
}
