//! `div`, `sqrt` and `rsqrt`, with their special cases.

use super::{FloatModel, SIGN, is_negative, is_zero};

/// A value for Q, and the two status flags that land with it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Quotient {
    pub(crate) value: u32,
    pub(crate) invalid: bool,
    pub(crate) divided_by_zero: bool,
}

#[inline(always)]
pub(crate) fn divide<F: FloatModel>(a: u32, b: u32) -> Quotient {
    Quotient {
        value: if is_zero(b) { (a ^ b) & SIGN | F::MAX } else { F::div(a, b) },
        invalid: is_zero(b) && is_zero(a),
        divided_by_zero: is_zero(b) && !is_zero(a),
    }
}

#[inline(always)]
pub(crate) fn root<F: FloatModel>(a: u32) -> Quotient {
    Quotient { value: F::sqrt(a), invalid: is_negative(a), divided_by_zero: false }
}

#[inline(always)]
pub(crate) fn divide_by_root<F: FloatModel>(a: u32, b: u32) -> Quotient {
    let quotient = divide::<F>(a, F::sqrt(b));
    Quotient { invalid: quotient.invalid || is_negative(b), ..quotient }
}
