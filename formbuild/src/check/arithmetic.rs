//! Works out a sum. Each rank of operator is a loop, so only brackets use the stack.

use super::Checker;
use super::value::Value;
use crate::syntax::{Operator, Phrase, Term};

/// The terms that are still to be read.
struct Rest<'a> {
    terms: &'a [Term],
    phrase: &'a Phrase,
}

impl Rest<'_> {
    fn take(&mut self, symbols: &[char]) -> Option<Operator> {
        match self.terms {
            [Term::Operator(operator), rest @ ..] if symbols.contains(&operator.symbol) => {
                self.terms = rest;
                Some(*operator)
            }
            _ => None,
        }
    }
}

/// A number, or `None` if it is not known.
type Known = Option<f64>;

impl<'a> Checker<'a, '_> {
    pub(super) fn arithmetic(&mut self, phrase: &'a Phrase) -> Value {
        let mut rest = Rest { terms: &phrase.terms, phrase };
        let mut sum = self.product(&mut rest);
        while let Some(operator) = rest.take(&['+', '-']) {
            let next = self.product(&mut rest);
            sum = self.apply(sum, operator, next);
        }
        if let Some(extra) = rest.terms.first() {
            let cause = format!("an operator or a comma is missing before {}", self.quote(extra.span()));
            self.report.add(extra.span(), cause, "the operators are + - * / and ^");
            return Value::Unknown;
        }
        sum.map_or(Value::Unknown, Value::Number)
    }

    fn product(&mut self, rest: &mut Rest<'a>) -> Known {
        let mut product = self.power(rest);
        while let Some(operator) = rest.take(&['*', '/']) {
            let next = self.power(rest);
            product = self.apply(product, operator, next);
        }
        product
    }

    /// Powers group from the right, and bind more tightly than the sign before them.
    fn power(&mut self, rest: &mut Rest<'a>) -> Known {
        let mut bases = Vec::new();
        let mut power = loop {
            let mut sign = 1.0;
            while let Some(operator) = rest.take(&['+', '-']) {
                sign = if operator.symbol == '-' { -sign } else { sign };
            }
            let operand = self.operand(rest);
            match rest.take(&['^']) {
                Some(operator) => bases.push((sign, operand, operator)),
                None => break operand.map(|operand| sign * operand),
            }
        };
        for (sign, base, operator) in bases.into_iter().rev() {
            power = self.apply(base, operator, power).map(|power| sign * power);
        }
        power
    }

    fn operand(&mut self, rest: &mut Rest<'a>) -> Known {
        let (term, value) = match rest.terms.first() {
            Some(term @ Term::Number(number)) => (term, Some(Value::Number(number.value))),
            Some(term @ Term::Brackets(brackets)) => (term, Some(self.value(&brackets.inner))),
            Some(term @ Term::Call(call)) => (term, self.named_value(call)),
            Some(&Term::Path(span)) => {
                let cause = format!("{} is a path, which only the word `mesh` takes", self.quote(span));
                self.report.add(span, cause, "give the script's own `mesh` another name");
                rest.terms = &rest.terms[1..];
                return None;
            }
            next @ (Some(Term::Operator(_)) | None) => {
                let span = next.or(rest.phrase.terms.last())?.span();
                let side = if next.is_some() { "before" } else { "after" };
                let cause = format!("a number is missing {side} {}", self.quote(span));
                self.report.add(span, cause, "write one, or remove the operator");
                return None;
            }
        };
        rest.terms = &rest.terms[1..];
        let found = match value {
            Some(Value::Number(number)) => return Some(number),
            Some(Value::Unknown) => return None,
            Some(other) => other.to_string(),
            None => "a word of the language".to_owned(),
        };
        let cause = format!("{} is {found}, where a number is needed", self.quote(term.span()));
        self.report.add(term.span(), cause, "arithmetic takes numbers, and the names of numbers");
        None
    }

    fn apply(&mut self, left: Known, operator: Operator, right: Known) -> Known {
        let (left, right) = left.zip(right)?;
        let result = match operator.symbol {
            '+' => left + right,
            '-' => left - right,
            '*' => left * right,
            '/' => left / right,
            _ => libm::pow(left, right),
        };
        if result.is_finite() {
            return Some(result);
        }
        let (fault, hint) = if right == 0.0 || left == 0.0 {
            ("divides by zero", "keep the divisor away from zero")
        } else if result.is_nan() {
            ("has no value", "a negative number can be raised only to a whole power")
        } else {
            ("is too large", "numbers reach to about 1e308")
        };
        let cause = format!("{} {} {} {fault}", Value::Number(left), operator.symbol, Value::Number(right));
        self.report.add(operator.span, cause, hint);
        None
    }
}
