//! Fast floats as the host's own. With finite operands, rounding toward zero and denormals flushed,
//! its results are finite too, and the same as the interpreter's.

use lifeform_native::ir::types::{F32X4, I32X4};
use lifeform_native::ir::{InstBuilder, Value};

use super::Emitter;
use crate::float::efu::Steps;
use crate::float::{Fast, FloatModel, SIGN};

impl Steps for Emitter<'_> {
    type Value = Value;

    fn constant(&mut self, bits: u32) -> Value {
        let words = self.splat(bits);
        self.cast(words, F32X4)
    }

    fn add(&mut self, a: Value, b: Value) -> Value {
        let [a, b] = self.floats([a, b]);
        self.ins().fadd(a, b)
    }

    fn sub(&mut self, a: Value, b: Value) -> Value {
        let [a, b] = self.floats([a, b]);
        self.ins().fsub(a, b)
    }

    fn mul(&mut self, a: Value, b: Value) -> Value {
        let [a, b] = self.floats([a, b]);
        self.ins().fmul(a, b)
    }

    fn divide(&mut self, a: Value, b: Value) -> Value {
        let quotient = self.host_divide(a, b);
        self.mend_quotient(quotient, a, b)
    }

    fn sqrt(&mut self, a: Value) -> Value {
        let magnitude = self.magnitude(a);
        let magnitude = self.cast(magnitude, F32X4);
        self.ins().sqrt(magnitude)
    }
}

impl Emitter<'_> {
    pub(super) fn floats<const N: usize>(&mut self, vectors: [Value; N]) -> [Value; N] {
        vectors.map(|vector| self.cast(vector, F32X4))
    }

    pub(super) fn words<const N: usize>(&mut self, vectors: [Value; N]) -> [Value; N] {
        vectors.map(|vector| self.cast(vector, I32X4))
    }

    pub(super) fn magnitude(&mut self, a: Value) -> Value {
        let (a, mask) = (self.cast(a, I32X4), self.splat(!SIGN));
        self.ins().band(a, mask)
    }

    pub(super) fn negate(&mut self, a: Value) -> Value {
        let (a, sign) = (self.cast(a, I32X4), self.splat(SIGN));
        self.ins().bxor(a, sign)
    }

    pub(super) fn scale(&mut self, a: Value, factor: f32) -> Value {
        let factor = self.constant(factor.to_bits());
        self.mul(a, factor)
    }

    /// Right unless the divisor is zero.
    pub(super) fn host_divide(&mut self, a: Value, b: Value) -> Value {
        let [a, b] = self.floats([a, b]);
        self.ins().fdiv(a, b)
    }

    /// Turns the host's infinity or NaN into the largest value, with the sign that `a / b` has.
    pub(super) fn mend_quotient(&mut self, quotient: Value, a: Value, b: Value) -> Value {
        let (magnitude, largest) = (self.magnitude(quotient), self.splat(Fast::MAX));
        let magnitude = self.ins().umin(magnitude, largest);
        let [a, b] = self.words([a, b]);
        let (signs, mask) = (self.ins().bxor(a, b), self.splat(SIGN));
        let sign = self.ins().band(signs, mask);
        self.ins().bor(magnitude, sign)
    }
}
