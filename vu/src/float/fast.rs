//! IEEE singles rounded toward zero, made from the host's round-to-nearest arithmetic.

use super::{FloatModel, Range, SIGN, abs, is_zero, truncate};

/// Flushes denormals, and puts the largest finite value in place of infinity or NaN, both in
/// operands and in results. No NaN reaches the host's arithmetic, so every host gives the same bits.
pub(crate) struct Fast;

impl FloatModel for Fast {
    const MAX: u32 = f32::MAX.to_bits();
    const OVERFLOWED_PRODUCT_WINS: bool = false;

    #[inline(always)]
    fn add(a: u32, b: u32) -> u32 {
        let (a, b) = (operand(a), operand(b));
        let nearest = (a + b).to_bits();
        let sign = nearest & SIGN;
        let [a, b, sum] = [a.to_bits(), b.to_bits(), nearest];
        let positive = |bits| f32::from_bits(bits ^ sign);
        let (a, b, sum) = (positive(a), positive(b), positive(sum));
        // Taking away the larger operand is exact, and so shows whether the sum was rounded up.
        // Taking away the smaller never says so wrongly. One step down from infinity is MAX.
        let rounded_up = (sum - a > b) | (sum - b > a);
        let magnitude = sum.to_bits().wrapping_sub(u32::from(rounded_up));
        sign | if is_zero(magnitude) { 0 } else { magnitude }
    }

    #[inline(always)]
    fn mul(a: u32, b: u32) -> u32 {
        // A double holds all 48 bits of the product.
        (a ^ b) & SIGN | narrow(wide(a) * wide(b))
    }

    #[inline(always)]
    fn div(a: u32, b: u32) -> u32 {
        // An inexact quotient or root is too far from any single for a double to round onto one.
        (a ^ b) & SIGN | narrow(wide(a) / wide(b))
    }

    #[inline(always)]
    fn sqrt(a: u32) -> u32 {
        narrow(wide(a).sqrt())
    }

    fn sum_range(a: u32, b: u32) -> Range {
        range((f64::from(operand(a)) + f64::from(operand(b))).abs())
    }

    fn product_range(a: u32, b: u32) -> Range {
        range(wide(a) * wide(b))
    }
}

#[inline(always)]
pub(super) fn operand(a: u32) -> f32 {
    f32::from_bits(a & SIGN | magnitude(a).to_bits())
}

#[inline(always)]
fn magnitude(a: u32) -> f32 {
    let finite = at_most_max(f32::from_bits(abs(a)));
    if finite < f32::MIN_POSITIVE { 0.0 } else { finite }
}

/// The magnitude, as a double.
#[inline(always)]
fn wide(a: u32) -> f64 {
    magnitude(a).into()
}

#[inline(always)]
fn narrow(magnitude: f64) -> u32 {
    let kept = if magnitude < f32::MIN_POSITIVE.into() { 0.0 } else { truncate(magnitude) };
    at_most_max(kept as f32).to_bits()
}

/// A NaN becomes MAX too. Only on x86-64 is it safe to compare floats, which is faster there: on
/// AArch64 that compiles to FMINNM, which lets a signalling NaN through.
#[inline(always)]
fn at_most_max(magnitude: f32) -> f32 {
    if !cfg!(target_arch = "x86_64") {
        return f32::from_bits(magnitude.to_bits().min(Fast::MAX));
    }
    if magnitude < f32::MAX { magnitude } else { f32::MAX }
}

fn range(magnitude: f64) -> Range {
    if truncate(magnitude) > f32::MAX.into() {
        Range::Overflow
    } else if magnitude != 0.0 && magnitude < f32::MIN_POSITIVE.into() {
        Range::Underflow
    } else {
        Range::Within
    }
}
