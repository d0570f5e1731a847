//! The console's own arithmetic, bit for bit.
//!
//! Exponent 255 is an ordinary one, and each unit has its own way of falling short of rounding
//! toward zero: the adder has one guard bit, the multiplier can lose a carry, and the divider
//! never corrects its last digit.

use super::{EXPONENT, FloatModel, MANTISSA, Outcome, Range, SIGN, abs, is_negative, is_zero};
use super::{multiplier, recurrence};

const MANTISSA_BITS: u32 = MANTISSA.count_ones();
const BIAS: i32 = 127;

pub(crate) struct Exact;

impl FloatModel for Exact {
    const MAX: u32 = !SIGN;
    const OVERFLOWED_PRODUCT_WINS: bool = true;

    fn add(a: u32, b: u32) -> u32 {
        sum(a, b).value
    }

    fn mul(a: u32, b: u32) -> u32 {
        product(a, b).value
    }

    fn div(a: u32, b: u32) -> u32 {
        let sign = (a ^ b) & SIGN;
        if is_zero(a) {
            return sign;
        }
        let quotient = recurrence::quotient(significand(a), significand(b));
        let carry = quotient >> (MANTISSA_BITS + 1);
        flushed(sign, exponent(a) - exponent(b) + BIAS - 1 + carry as i32, quotient >> carry).value
    }

    fn sqrt(a: u32) -> u32 {
        if is_zero(a) {
            return 0;
        }
        let radicand = significand(a) * if exponent(a) % 2 == 1 { 2 } else { 4 };
        flushed(0, (exponent(a) + BIAS) / 2, recurrence::root(radicand)).value
    }

    fn sum_range(a: u32, b: u32) -> Range {
        sum(a, b).range
    }

    fn product_range(a: u32, b: u32) -> Range {
        product(a, b).range
    }
}

fn sum(a: u32, b: u32) -> Outcome {
    let (large, small) = if abs(a) >= abs(b) { (a, b) } else { (b, a) };
    if is_zero(small) {
        return Outcome::within(if is_zero(large) { a & b & SIGN } else { large });
    }
    // Doubling makes room for the guard bit. Whatever is shifted past it is forgotten.
    let gap = exponent(large).abs_diff(exponent(small));
    let (doubled, aligned) = (significand(large) * 2, (significand(small) * 2).unbounded_shr(gap));
    let total = if is_negative(a ^ b) { doubled - aligned } else { doubled + aligned };
    let Some(top) = total.checked_ilog2() else {
        return Outcome::within(0);
    };
    let normalised = total << total.leading_zeros() >> (u32::BITS - 1 - MANTISSA_BITS);
    let outcome = flushed(large & SIGN, exponent(large) + top as i32 - MANTISSA_BITS as i32 - 1, normalised);
    match outcome.range {
        // The adder clears only the exponent.
        Range::Underflow => Outcome { value: outcome.value | normalised & MANTISSA, ..outcome },
        _ => outcome,
    }
}

fn product(a: u32, b: u32) -> Outcome {
    let sign = (a ^ b) & SIGN;
    if is_zero(a) || is_zero(b) {
        return Outcome::within(sign);
    }
    let product = multiplier::product(significand(a), significand(b));
    let top = product.ilog2();
    let exponent = exponent(a) + exponent(b) - BIAS + top as i32 - 2 * MANTISSA_BITS as i32;
    flushed(sign, exponent, (product >> (top - MANTISSA_BITS)) as u32)
}

/// The word with these parts, or the signed zero or MAX if the exponent does not fit.
fn flushed(sign: u32, exponent: i32, significand: u32) -> Outcome {
    match exponent {
        ..1 => Outcome { value: sign, range: Range::Underflow },
        256.. => Outcome { value: sign | Exact::MAX, range: Range::Overflow },
        _ => Outcome::within(sign | (exponent as u32) << MANTISSA_BITS | significand & MANTISSA),
    }
}

fn exponent(a: u32) -> i32 {
    ((a & EXPONENT) >> MANTISSA_BITS) as i32
}

fn significand(a: u32) -> u32 {
    a & MANTISSA | 1 << MANTISSA_BITS
}
