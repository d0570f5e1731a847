//! Comparisons and conversions, which give the console's bits in every float model.

use super::{SIGN, abs, fast, is_negative, is_zero, truncate};
use crate::Qword;

#[inline(always)]
pub(crate) fn max(a: u32, b: u32) -> u32 {
    if rank(a) > rank(b) { a } else { b }
}

#[inline(always)]
pub(crate) fn min(a: u32, b: u32) -> u32 {
    if rank(a) < rank(b) { a } else { b }
}

/// Truncates toward zero, and saturates.
#[inline(always)]
pub(crate) fn to_fixed(a: u32, fraction_bits: u8) -> u32 {
    (fast::operand(a) * scale(fraction_bits)) as i32 as u32
}

/// Truncates toward zero.
#[inline(always)]
pub(crate) fn to_float(a: u32, fraction_bits: u8) -> u32 {
    (truncate((a as i32).into()) as f32 / scale(fraction_bits)).to_bits()
}

/// The six results of `clipw`, from bit 0: x above the limit, x below minus the limit, then y, z.
#[inline]
pub(crate) fn clip_tests(point: Qword, limit: u32) -> u32 {
    const ABOVE: [u32; 3] = [0b00_00_01, 0b00_01_00, 0b01_00_00];
    const BELOW: [u32; 3] = [0b00_00_10, 0b00_10_00, 0b10_00_00];
    let test = |axis: usize| {
        let value = point[axis];
        let outside = !is_zero(value) & (abs(value) > abs(limit));
        u32::from(outside) * if is_negative(value) { BELOW[axis] } else { ABOVE[axis] }
    };
    test(0) | test(1) | test(2)
}

/// Orders raw words by sign and magnitude, with −0 below +0.
#[inline(always)]
fn rank(a: u32) -> i32 {
    (a ^ if is_negative(a) { !SIGN } else { 0 }) as i32
}

#[inline(always)]
fn scale(fraction_bits: u8) -> f32 {
    1_i32.wrapping_shl(fraction_bits.into()) as f32
}
