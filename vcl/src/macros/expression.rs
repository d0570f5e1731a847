//! The integer expressions of `#if` and of gasp, with C's operators and 64 bits.

use super::conditions::Layer;
use super::limits::DEEPEST_NESTING;
use super::text::{excerpt, split_word};

/// With their precedence. Each comes before any that it starts with.
const OPERATORS: [(&str, u8); 18] = [
    ("||", 1),
    ("&&", 2),
    ("==", 6),
    ("!=", 6),
    ("<=", 7),
    (">=", 7),
    ("<<", 8),
    (">>", 8),
    ("|", 3),
    ("^", 4),
    ("&", 5),
    ("<", 7),
    (">", 7),
    ("+", 9),
    ("-", 9),
    ("*", 10),
    ("/", 10),
    ("%", 10),
];

/// In C an unknown name is 0 and `010` is octal. In gasp the first is an error and the second ten.
pub(super) fn evaluate(text: &str, layer: Layer) -> Result<i64, String> {
    let mut reader = Reader { rest: text.trim(), layer, depth: 0 };
    let value = reader.choice(true)?;
    if reader.rest.is_empty() { Ok(value.bits) } else { Err(reader.expected("an operator")) }
}

#[derive(Clone, Copy)]
struct Value {
    bits: i64,
    is_unsigned: bool,
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self { bits: truth.into(), is_unsigned: false }
    }
}

/// Its methods take whether the value counts: `0 && 1/0` is no error.
struct Reader<'a> {
    rest: &'a str,
    layer: Layer,
    depth: usize,
}

impl Reader<'_> {
    fn choice(&mut self, counts: bool) -> Result<Value, String> {
        let test = self.binary(0, counts)?;
        if !self.eat("?") {
            return Ok(test);
        }
        let holds = test.bits != 0;
        let yes = self.nested(|reader| reader.choice(counts && holds))?;
        self.expect(":")?;
        let no = self.nested(|reader| reader.choice(counts && !holds))?;
        Ok(Value {
            bits: if holds { yes.bits } else { no.bits },
            is_unsigned: yes.is_unsigned || no.is_unsigned,
        })
    }

    fn binary(&mut self, above: u8, counts: bool) -> Result<Value, String> {
        let mut left = self.nested(|reader| reader.unary(counts))?;
        while let Some(&(operator, precedence)) = OPERATORS.iter().find(|(it, _)| self.rest.starts_with(it))
            && precedence > above
        {
            self.eat(operator);
            let is_decided = matches!((operator, left.bits != 0), ("&&", false) | ("||", true));
            let right = self.nested(|reader| reader.binary(precedence, counts && !is_decided))?;
            left = match apply(operator, left, right) {
                None if counts => return Err("division by zero".into()),
                result => result.unwrap_or(left),
            };
        }
        Ok(left)
    }

    fn unary(&mut self, counts: bool) -> Result<Value, String> {
        if self.eat("(") {
            let value = self.choice(counts)?;
            return self.expect(")").map(|()| value);
        }
        let Some(sign) = ["-", "+", "~", "!"].into_iter().find(|sign| self.eat(sign)) else {
            return self.atom();
        };
        let value = self.nested(|reader| reader.unary(counts))?;
        Ok(match sign {
            "-" => Value { bits: value.bits.wrapping_neg(), ..value },
            "~" => Value { bits: !value.bits, ..value },
            "!" => (value.bits == 0).into(),
            _ => value,
        })
    }

    fn atom(&mut self) -> Result<Value, String> {
        if let [b'\'', letter, b'\'', ..] = self.rest.as_bytes() {
            self.rest = self.rest[3..].trim_start();
            return Ok(Value { bits: (*letter).into(), is_unsigned: false });
        }
        let (word, mut rest) = split_word(self.rest);
        let lower = word.to_ascii_lowercase();
        let gasp_radix = [("b", 2), ("q", 8), ("d", 10), ("h", 16)].into_iter().find(|(it, _)| *it == lower);
        let value = if let (Some((_, radix)), Some(after)) = (gasp_radix, rest.strip_prefix('\'')) {
            let digits;
            (digits, rest) = split_word(after);
            i64::from_str_radix(digits, radix).ok().map(|bits| Value { bits, is_unsigned: false })
        } else if word.starts_with(|first: char| first.is_ascii_digit()) {
            self.number(&lower).filter(|_| !rest.starts_with('.'))
        } else if word.is_empty() {
            None
        } else if self.layer == Layer::C {
            Some((word == "true").into())
        } else {
            return Err(format!("`{}` has no value here", excerpt(word)));
        };
        let value = value.ok_or_else(|| self.expected("a whole number"))?;
        self.rest = rest.trim_start();
        Ok(value)
    }

    fn number(&self, word: &str) -> Option<Value> {
        let digits = word.trim_end_matches(['u', 'l']);
        let (radix, start) = match digits.as_bytes() {
            [b'0', b'x', ..] => (16, 2),
            [b'0', b'b', ..] => (2, 2),
            [b'0', ..] if self.layer == Layer::C => (8, 0),
            _ => (10, 0),
        };
        let bits = u64::from_str_radix(&digits[start..], radix).ok()?.cast_signed();
        Some(Value { bits, is_unsigned: bits < 0 || word.contains('u') })
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Result<Value, String>) -> Result<Value, String> {
        if self.depth == DEEPEST_NESTING {
            return Err(format!("the expression nests more than {DEEPEST_NESTING} deep"));
        }
        self.depth += 1;
        let value = read(self);
        self.depth -= 1;
        value
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn expect(&mut self, sign: &str) -> Result<(), String> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    fn expected(&self, what: &str) -> String {
        match self.rest {
            "" => format!("expected {what}, but the expression ends"),
            rest => format!("expected {what} at `{}`", excerpt(rest)),
        }
    }
}

/// `None` for a division by zero.
fn apply(operator: &str, left: Value, right: Value) -> Option<Value> {
    let is_shift = matches!(operator, "<<" | ">>");
    let is_unsigned = left.is_unsigned || (right.is_unsigned && !is_shift);
    let widen =
        |value: Value| if is_unsigned { i128::from(value.bits.cast_unsigned()) } else { value.bits.into() };
    let (a, b) = (widen(left), widen(right));
    let wide = match operator {
        "||" => return Some((a != 0 || b != 0).into()),
        "&&" => return Some((a != 0 && b != 0).into()),
        "==" => return Some((a == b).into()),
        "!=" => return Some((a != b).into()),
        "<=" => return Some((a <= b).into()),
        ">=" => return Some((a >= b).into()),
        "<" => return Some((a < b).into()),
        ">" => return Some((a > b).into()),
        "<<" => a << b.clamp(0, 64),
        ">>" => a >> b.clamp(0, 64),
        "|" => a | b,
        "^" => a ^ b,
        "&" => a & b,
        "+" => a + b,
        "-" => a - b,
        "*" => a.wrapping_mul(b),
        "/" => a.checked_div(b)?,
        _ => a.checked_rem(b)?,
    };
    Some(Value { bits: wide as i64, is_unsigned })
}
