//! The elementary function unit: fixed series of ordinary operations, with no range reduction.
//!
//! Each step rounds, so the order of the operands and of the terms is the hardware's.

use std::iter::successors;

use super::{FloatModel, ONE, divider, negate};
use crate::Qword;
use crate::isa::Elementary;

const SINE: [u32; 5] = [ONE, 0xbe2a_aaa4, 0x3c08_873e, 0xb94f_b21f, 0x362e_9c14];
const EXPONENTIAL: [u32; 6] = [0x3e7f_ffa8, 0x3d00_07f4, 0x3b29_d3ff, 0x3933_e553, 0x36b6_3510, 0x3539_61ac];
const ARCTANGENT: [u32; 8] =
    [0x3f7f_fff5, 0xbeaa_a61c, 0x3e4c_40a6, 0xbe0e_6c63, 0x3dc5_77df, 0xbd65_01c4, 0x3cb3_1652, 0xbb84_d7e7];
const QUARTER_PI: u32 = 0x3f49_0fdb;

/// `vector` is all of fs, and `scalar` is the field that a one-field function names.
#[inline(never)]
pub(crate) fn evaluate<F: FloatModel>(function: Elementary, vector: Qword, scalar: u32) -> u32 {
    let [x, y, z, _] = vector;
    let square_sum = || sum::<F>([x, y, z].map(|field| F::mul(field, field)));
    match function {
        Elementary::SquareSum => square_sum(),
        Elementary::InverseSquareSum => inverse::<F>(square_sum()),
        Elementary::Length => F::sqrt(square_sum()),
        Elementary::InverseLength => inverse::<F>(F::sqrt(square_sum())),
        Elementary::AtanXy => arctangent::<F>(y, x),
        Elementary::AtanXz => arctangent::<F>(z, x),
        Elementary::Sum => sum::<F>(vector),
        Elementary::Sqrt => F::sqrt(scalar),
        Elementary::InverseSqrt => inverse::<F>(F::sqrt(scalar)),
        Elementary::Inverse => inverse::<F>(scalar),
        Elementary::Sin => sum::<F>(terms::<F, 5>(odd_powers::<F>(scalar), SINE)),
        Elementary::Atan => arctangent::<F>(scalar, ONE),
        Elementary::Exp => exponential::<F>(scalar),
    }
}

fn arctangent<F: FloatModel>(a: u32, b: u32) -> u32 {
    let t = divider::divide::<F>(F::add(a, negate(b)), F::add(a, b)).value;
    let mut terms = terms::<F, 8>(odd_powers::<F>(t), ARCTANGENT);
    terms[0] = F::mul(ARCTANGENT[0], t);
    let [leading @ .., last] = terms;
    sum::<F>([sum::<F>(leading), F::mul(ONE, QUARTER_PI), last])
}

fn exponential<F: FloatModel>(v: u32) -> u32 {
    let powers = successors(Some(v), |&power| Some(F::mul(power, v)));
    let [leading @ .., last] = terms::<F, 6>(powers, EXPONENTIAL);
    let fourth_root = sum::<F>([sum::<F>(leading), ONE, last]);
    let root = F::mul(fourth_root, fourth_root);
    inverse::<F>(F::mul(root, root))
}

fn odd_powers<F: FloatModel>(t: u32) -> impl Iterator<Item = u32> {
    let square = F::mul(t, t);
    let higher = successors(Some(F::mul(square, t)), move |&power| Some(F::mul(power, square)));
    [t].into_iter().chain(higher)
}

fn terms<F: FloatModel, const N: usize>(
    powers: impl Iterator<Item = u32>,
    mut coefficients: [u32; N],
) -> [u32; N] {
    for (term, power) in coefficients.iter_mut().zip(powers) {
        *term = F::mul(power, *term);
    }
    coefficients
}

fn sum<F: FloatModel>(terms: impl IntoIterator<Item = u32>) -> u32 {
    terms.into_iter().reduce(F::add).unwrap_or_default()
}

fn inverse<F: FloatModel>(v: u32) -> u32 {
    divider::divide::<F>(ONE, v).value
}
