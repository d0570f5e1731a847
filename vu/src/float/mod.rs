//! Floating point on raw words.
//!
//! A [`FloatModel`] model supplies the four rounded operations. Everything else is built on those, or
//! is the same in every model. The per-field functions have no branches, so that the compiler can
//! do all four fields at once.

pub(crate) mod divider;
pub(crate) mod efu;
mod exact;
#[cfg(test)]
mod exact_tests;
mod fast;
mod multiplier;
mod recurrence;
#[cfg(test)]
mod tests;
pub(crate) mod unrounded;

pub(crate) use exact::Exact;
pub(crate) use fast::Fast;

use crate::Qword;
use crate::isa::Arithmetic;

pub(crate) const SIGN: u32 = 0x8000_0000;
pub(crate) const EXPONENT: u32 = 0x7f80_0000;
pub(crate) const MANTISSA: u32 = 0x007f_ffff;
pub(crate) const ONE: u32 = 0x3f80_0000;

/// How a [`Vu`](crate::Vu) does its arithmetic. Either way, every host gives the same bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Floats {
    /// IEEE singles rounded toward zero, with denormals flushed, a multiply-add rounded twice, and
    /// the largest finite value in place of infinity or NaN. The last bits can differ from a
    /// console's. Sums and products set sticky flags only if the loaded code reads status.
    #[default]
    Fast,
    /// The console's bits, and all its flags.
    Exact,
}

/// A model of the VU's rounding and range.
pub(crate) trait FloatModel {
    /// The largest magnitude.
    const MAX: u32;
    /// Whether a multiply-add whose product overflows gives that product, whatever ACC holds.
    const OVERFLOWED_PRODUCT_WINS: bool;

    fn add(a: u32, b: u32) -> u32;
    fn mul(a: u32, b: u32) -> u32;
    /// The divisor is not zero.
    fn div(a: u32, b: u32) -> u32;
    /// The root of the magnitude.
    fn sqrt(a: u32) -> u32;
    fn sum_range(a: u32, b: u32) -> Range;
    fn product_range(a: u32, b: u32) -> Range;
}

/// Whether a result fitted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Range {
    Within,
    Underflow,
    Overflow,
}

/// One rounded result, with what its flags are made from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outcome {
    pub(crate) value: u32,
    pub(crate) range: Range,
}

impl Outcome {
    fn within(value: u32) -> Self {
        Self { value, range: Range::Within }
    }
}

#[inline(always)]
pub(crate) fn arithmetic<F: FloatModel>(operation: Arithmetic, acc: Qword, s: Qword, t: Qword) -> Qword {
    [
        field::<F>(operation, acc[0], s[0], t[0]),
        field::<F>(operation, acc[1], s[1], t[1]),
        field::<F>(operation, acc[2], s[2], t[2]),
        field::<F>(operation, acc[3], s[3], t[3]),
    ]
}

/// One field of [`arithmetic`] in detail: the result, and the product within a multiply-add.
pub(crate) fn outcomes<F: FloatModel>(
    operation: Arithmetic,
    acc: u32,
    s: u32,
    t: u32,
) -> (Outcome, Option<Outcome>) {
    let sum = |a, b| Outcome { value: F::add(a, b), range: F::sum_range(a, b) };
    let product = Outcome { value: F::mul(s, t), range: F::product_range(s, t) };
    let accumulate = |term| match product.range {
        Range::Overflow if F::OVERFLOWED_PRODUCT_WINS => Outcome { value: term, ..product },
        _ => sum(acc, term),
    };
    match operation {
        Arithmetic::Add => (sum(s, t), None),
        Arithmetic::Sub => (sum(s, negate(t)), None),
        Arithmetic::Mul => (product, None),
        Arithmetic::MulAdd => (accumulate(product.value), Some(product)),
        Arithmetic::MulSub => (accumulate(negate(product.value)), Some(product)),
    }
}

#[inline(always)]
pub(crate) fn map(a: Qword, function: impl Fn(u32) -> u32) -> Qword {
    [function(a[0]), function(a[1]), function(a[2]), function(a[3])]
}

#[inline(always)]
pub(crate) fn zip(a: Qword, b: Qword, function: impl Fn(u32, u32) -> u32) -> Qword {
    [function(a[0], b[0]), function(a[1], b[1]), function(a[2], b[2]), function(a[3], b[3])]
}

/// Arithmetic takes any word with exponent 0 as zero.
#[inline(always)]
pub(crate) fn is_zero(a: u32) -> bool {
    a & EXPONENT == 0
}

/// True for −0 too.
#[inline(always)]
pub(crate) fn is_negative(a: u32) -> bool {
    a & SIGN != 0
}

#[inline(always)]
pub(crate) fn abs(a: u32) -> u32 {
    a & !SIGN
}

#[inline(always)]
fn field<F: FloatModel>(operation: Arithmetic, acc: u32, s: u32, t: u32) -> u32 {
    match operation {
        Arithmetic::Add => F::add(s, t),
        Arithmetic::Sub => F::add(s, negate(t)),
        Arithmetic::Mul => F::mul(s, t),
        Arithmetic::MulAdd | Arithmetic::MulSub if F::OVERFLOWED_PRODUCT_WINS => {
            outcomes::<F>(operation, acc, s, t).0.value
        }
        Arithmetic::MulAdd => F::add(acc, F::mul(s, t)),
        Arithmetic::MulSub => F::add(acc, negate(F::mul(s, t))),
    }
}

#[inline(always)]
fn negate(a: u32) -> u32 {
    a ^ SIGN
}

/// A 3:2 adder: a sum word and a carry word that add up to the three inputs.
fn carry_save(a: u32, b: u32, c: u32) -> (u32, u32) {
    (a ^ b ^ c, (a & b | a & c | b & c) << 1)
}

/// Cuts a double's significand to the 24 bits of a single.
#[inline(always)]
fn truncate(value: f64) -> f64 {
    const EXTRA_BITS: u64 = (1 << (f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS)) - 1;
    f64::from_bits(value.to_bits() & !EXTRA_BITS)
}
