//! The values of expressions, and the arithmetic on them.

use super::fault::{Fault, Parsed};

/// Keeps what is left for the assembler within its own limit on nesting.
const LONGEST_TEXT: usize = 2000;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Term {
    Integer(i64),
    Float(f64),
    /// A symbol or a fully parenthesised expression, plus a number. The assembler's precedence
    /// is not C's, and it reads `010` as octal, so the user's spelling cannot be passed on.
    Unknown(String, i64),
}

impl Term {
    pub(super) fn unary(self, sign: char) -> Parsed<Self> {
        match (sign, self) {
            ('+', term) => Ok(term),
            ('-', Self::Float(value)) => Ok(Self::Float(-value)),
            ('-', term) => Self::Integer(0).binary("-", term),
            ('~', Self::Integer(value)) => Ok(Self::Integer(!value)),
            (_, Self::Integer(value)) => Ok(Self::Integer((value == 0).into())),
            (_, Self::Float(_)) => Err(Fault::new(format!("`{sign}` needs an integer"))),
            ('~', term) => unknown(format!("(~{})", term.spelling()?)),
            // In the assembler `!` ends a statement, and a comparison that holds is -1.
            (_, term) => unknown(format!("(({}==0)&1)", term.spelling()?)),
        }
    }

    pub(super) fn binary(self, operator: &str, right: Self) -> Parsed<Self> {
        match (self, operator, right) {
            (_, "/" | "%", Self::Integer(0) | Self::Float(0.0)) => Err(Fault::new("division by zero")),
            (Self::Integer(left), _, Self::Integer(right)) => {
                integer(left, operator, right).map(Self::Integer)
            }
            (Self::Unknown(text, left), "+" | "-", Self::Integer(right))
            | (Self::Integer(left), "+", Self::Unknown(text, right)) => {
                Ok(Self::Unknown(text, integer(left, operator, right)?))
            }
            (left @ Self::Unknown(..), _, right) | (left, _, right @ Self::Unknown(..)) => {
                unknown(format!("({}{operator}{})", left.spelling()?, right.spelling()?))
            }
            (left, _, right) => float(left.float()?, operator, right.float()?),
        }
    }

    pub(super) fn call(name: &str, arguments: &[Self]) -> Parsed<Self> {
        let arguments = arguments.iter().map(Self::float).collect::<Parsed<Vec<_>>>()?;
        let Some((_, function)) = FUNCTIONS.iter().find(|(known, _)| name.eq_ignore_ascii_case(known)) else {
            let fault = Fault::new(format!("unknown function `{name}`"));
            return Err(fault.suggest(name, FUNCTIONS.iter().map(|(known, _)| known)));
        };
        let takes = |count| Err(Fault::new(format!("`{name}` takes {count}")));
        match (function, &arguments[..]) {
            (Function::Constant(value), []) => Ok(Self::Float(*value)),
            (Function::OfOne(function), &[only]) => finite(function(only), name),
            (Function::OfTwo(function), &[first, second]) => finite(function(first, second), name),
            (Function::Constant(_), _) => takes("no arguments"),
            (Function::OfOne(_), _) => takes("one argument"),
            (Function::OfTwo(_), _) => takes("two arguments"),
        }
    }

    pub(super) fn float(&self) -> Parsed<f64> {
        match self {
            Self::Integer(value) => Ok(*value as f64),
            Self::Float(value) => Ok(*value),
            Self::Unknown(text, _) => Err(has_no_value(text)),
        }
    }

    /// A float will do if it is whole.
    pub(super) fn integer(&self) -> Parsed<i64> {
        match *self {
            Self::Integer(value) => Ok(value),
            Self::Float(value) if value as i64 as f64 == value => Ok(value as i64),
            Self::Float(value) => Err(Fault::new(format!("{value:?} is not an integer"))),
            Self::Unknown(ref text, _) => Err(has_no_value(text)),
        }
    }

    fn spelling(&self) -> Parsed<String> {
        Ok(match self {
            Self::Unknown(text, 0) => text.clone(),
            Self::Unknown(text, number) => format!("({text}{number:+})"),
            Self::Integer(number @ 0..) => number.to_string(),
            Self::Integer(number) => format!("({number})"),
            Self::Float(_) => {
                return Err(Fault::new("an expression with an unknown symbol cannot hold a float"));
            }
        })
    }
}

enum Function {
    Constant(f64),
    OfOne(fn(f64) -> f64),
    OfTwo(fn(f64, f64) -> f64),
}

/// They come from libm, so that every host gives the same bits.
const FUNCTIONS: [(&str, Function); 17] = [
    ("abs", Function::OfOne(libm::fabs)),
    ("acos", Function::OfOne(libm::acos)),
    ("asin", Function::OfOne(libm::asin)),
    ("atan", Function::OfOne(libm::atan)),
    ("atan2", Function::OfTwo(libm::atan2)),
    ("cos", Function::OfOne(libm::cos)),
    ("cosh", Function::OfOne(libm::cosh)),
    ("exp", Function::OfOne(libm::exp)),
    ("log", Function::OfOne(libm::log)),
    ("log10", Function::OfOne(libm::log10)),
    ("pi", Function::Constant(std::f64::consts::PI)),
    ("pow", Function::OfTwo(libm::pow)),
    ("sin", Function::OfOne(libm::sin)),
    ("sinh", Function::OfOne(libm::sinh)),
    ("sqrt", Function::OfOne(libm::sqrt)),
    ("tan", Function::OfOne(libm::tan)),
    ("tanh", Function::OfOne(libm::tanh)),
];

fn integer(left: i64, operator: &str, right: i64) -> Parsed<i64> {
    let shift = u32::try_from(right).ok();
    let result = match operator {
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "/" => left.checked_div(right),
        "%" => left.checked_rem(right),
        "<<" => shift.and_then(|shift| left.checked_shl(shift).filter(|shifted| shifted >> shift == left)),
        ">>" => shift.and_then(|shift| left.checked_shr(shift)),
        "&" => Some(left & right),
        "^" => Some(left ^ right),
        _ => Some(left | right),
    };
    result.ok_or_else(|| Fault::new(format!("{left} {operator} {right} has no result in 64 bits")))
}

fn float(left: f64, operator: &str, right: f64) -> Parsed<Term> {
    let result = match operator {
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        "/" => left / right,
        "%" => libm::fmod(left, right),
        _ => return Err(Fault::new(format!("`{operator}` needs integers"))),
    };
    finite(result, operator)
}

pub(super) fn finite(value: f64, what: &str) -> Parsed<Term> {
    if value.is_finite() {
        Ok(Term::Float(value))
    } else {
        Err(Fault::new(format!("`{what}` has no finite value")))
    }
}

fn unknown(text: String) -> Parsed<Term> {
    if text.len() > LONGEST_TEXT {
        return Err(Fault::new(format!(
            "an expression with unknown symbols is over {LONGEST_TEXT} characters long"
        )));
    }
    Ok(Term::Unknown(text, 0))
}

fn has_no_value(text: &str) -> Fault {
    Fault::new(format!("`{text}` has no value, and this cannot be left to the assembler"))
        .hint("define it with `.equ` or `#define`")
}
