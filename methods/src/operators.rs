//! WGSL's operators. A truth is 1 or 0, and an integer is a float with no fraction.

use naga::{BinaryOperator as B, MathFunction, ScalarKind};

use crate::algebra::{Graph, Number, are_uniform};
use crate::inline::Value;

impl Graph {
    /// The error names what VU1 cannot do. `kind` is that of the left operand.
    pub(crate) fn operator(
        &mut self,
        operator: B,
        kind: ScalarKind,
        left: Value,
        right: Value,
    ) -> Result<Value, String> {
        let (a, b) = match (left, right) {
            (Value::Numbers(a), Value::Numbers(b)) => (a, b),
            (left, right) => return self.matrix_operator(operator, left, right),
        };
        let is_integer = matches!(kind, ScalarKind::Sint | ScalarKind::Uint);
        let not = |graph: &mut Self, truth: Vec<Number>| graph.line(&truth, -1.0, 1.0);
        Ok(Value::Numbers(match operator {
            B::Add => self.add(&a, &b),
            B::Subtract => self.subtract(&a, &b),
            B::Multiply => self.multiply(&a, &b),
            B::Divide if !is_integer => self.divide(&a, &b),
            B::Divide => self.whole_quotient(&a, &b, true),
            B::Modulo => {
                let quotient = self.whole_quotient(&a, &b, is_integer);
                let whole = self.multiply(&quotient, &b);
                self.subtract(&a, &whole)
            }
            B::Less => self.less(&a, &b),
            B::Greater => self.less(&b, &a),
            B::LessEqual | B::GreaterEqual => {
                let opposite = if operator == B::LessEqual { self.less(&b, &a) } else { self.less(&a, &b) };
                not(self, opposite)
            }
            B::NotEqual => self.differs(&a, &b),
            B::Equal => {
                let differs = self.differs(&a, &b);
                not(self, differs)
            }
            B::And | B::LogicalAnd if !is_integer => self.min(&a, &b),
            B::InclusiveOr | B::LogicalOr if !is_integer => self.max(&a, &b),
            _ => return Err("work on the bits of integers".to_owned()),
        }))
    }

    pub(crate) fn differs(&mut self, a: &[Number], b: &[Number]) -> Vec<Number> {
        let (below, above) = (self.less(a, b), self.less(b, a));
        self.add(&below, &above)
    }

    pub(crate) fn truncated(&mut self, numbers: Vec<Number>) -> Vec<Number> {
        self.function(MathFunction::Trunc, std::slice::from_ref(&numbers)).unwrap_or(numbers)
    }

    pub(crate) fn transform(&mut self, columns: &[Vec<Number>], vector: &[Number]) -> Vec<Number> {
        if columns.iter().all(|column| are_uniform(column)) {
            return self.mix(&transposed(columns), vector);
        }
        let zero = self.number(0.0);
        columns.iter().zip(vector).fold(zero, |sum, (column, number)| {
            let part = self.multiply(column, std::slice::from_ref(number));
            self.add(&sum, &part)
        })
    }

    fn whole_quotient(&mut self, a: &[Number], b: &[Number], are_integers: bool) -> Vec<Number> {
        // VU1 rounds towards zero, which would leave an exact quotient just short.
        let nudge = if are_integers { 1.0 + 1e-6 } else { 1.0 };
        let quotient = self.divide(a, b);
        let quotient = self.line(&quotient, nudge, 0.0);
        self.truncated(quotient)
    }

    fn matrix_operator(&mut self, operator: B, left: Value, right: Value) -> Result<Value, String> {
        let columns = match (operator, left, right) {
            (B::Multiply, Value::Numbers(scale), matrix) | (B::Multiply, matrix, Value::Numbers(scale))
                if scale.len() == 1 =>
            {
                matrix.columns().iter().map(|column| self.multiply(column, &scale)).collect()
            }
            (B::Multiply, matrix, Value::Numbers(vector)) => {
                return Ok(Value::Numbers(self.transform(&matrix.columns(), &vector)));
            }
            (B::Multiply, Value::Numbers(vector), matrix) => {
                return Ok(Value::Numbers(self.transform(&transposed(&matrix.columns()), &vector)));
            }
            (B::Multiply, left, right) => {
                let left = left.columns();
                right.columns().iter().map(|column| self.transform(&left, column)).collect()
            }
            (B::Add | B::Subtract, left, right) => {
                let combine = if operator == B::Add { Self::add } else { Self::subtract };
                left.columns().iter().zip(right.columns()).map(|(a, b)| combine(self, a, &b)).collect()
            }
            _ => return Err("do this to a matrix".to_owned()),
        };
        Ok(Value::matrix(columns))
    }
}

pub(crate) fn transposed(columns: &[Vec<Number>]) -> Vec<Vec<Number>> {
    (0..columns[0].len()).map(|row| columns.iter().map(|column| column[row].clone()).collect()).collect()
}
