//! The elementary function unit: fixed series of ordinary operations, with no range reduction.
//!
//! Each step rounds, so the order of the operands and of the terms is the hardware's.

use std::marker::PhantomData;

use super::{FloatModel, ONE, divider, negate};
use crate::Qword;
use crate::isa::Elementary;

const SINE: [u32; 5] = [ONE, 0xbe2a_aaa4, 0x3c08_873e, 0xb94f_b21f, 0x362e_9c14];
const EXPONENTIAL: [u32; 6] = [0x3e7f_ffa8, 0x3d00_07f4, 0x3b29_d3ff, 0x3933_e553, 0x36b6_3510, 0x3539_61ac];
const ARCTANGENT: [u32; 8] =
    [0x3f7f_fff5, 0xbeaa_a61c, 0x3e4c_40a6, 0xbe0e_6c63, 0x3dc5_77df, 0xbd65_01c4, 0x3cb3_1652, 0xbb84_d7e7];
const QUARTER_PI: u32 = 0x3f49_0fdb;

/// The operations that the series are made of. The interpreter does them, and the JIT writes them.
pub(crate) trait Steps {
    type Value: Copy;

    fn constant(&mut self, bits: u32) -> Self::Value;
    fn add(&mut self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn sub(&mut self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn mul(&mut self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// As `div` does it, so the divisor can be zero.
    fn divide(&mut self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// The root of the magnitude.
    fn sqrt(&mut self, a: Self::Value) -> Self::Value;
}

/// `vector` is all of fs, and `scalar` is the field that a one-field function names.
#[inline(never)]
pub(crate) fn evaluate<F: FloatModel>(function: Elementary, vector: Qword, scalar: u32) -> u32 {
    series(&mut Model::<F>(PhantomData), function, vector, scalar)
}

pub(crate) fn series<S: Steps>(
    steps: &mut S,
    function: Elementary,
    vector: [S::Value; 4],
    scalar: S::Value,
) -> S::Value {
    use Elementary::*;
    let [x, y, z, _] = vector;
    let value = match function {
        SquareSum | InverseSquareSum | Length | InverseLength => {
            let [first, rest @ ..] = [x, y, z].map(|field| steps.mul(field, field));
            let squares = sum(steps, first, &rest);
            if matches!(function, Length | InverseLength) { steps.sqrt(squares) } else { squares }
        }
        AtanXy => arctangent(steps, y, x),
        AtanXz => arctangent(steps, z, x),
        Sum => sum(steps, x, &vector[1..]),
        Sqrt | InverseSqrt => steps.sqrt(scalar),
        Inverse => scalar,
        Sin => {
            let square = steps.mul(scalar, scalar);
            let [first, rest @ ..] = terms(steps, scalar, square, SINE);
            sum(steps, first, &rest)
        }
        Atan => {
            let one = steps.constant(ONE);
            arctangent(steps, scalar, one)
        }
        Exp => exponential(steps, scalar),
    };
    if !matches!(function, InverseSquareSum | InverseLength | InverseSqrt | Inverse | Exp) {
        return value;
    }
    let one = steps.constant(ONE);
    steps.divide(one, value)
}

fn arctangent<S: Steps>(steps: &mut S, a: S::Value, b: S::Value) -> S::Value {
    let (difference, total) = (steps.sub(a, b), steps.add(a, b));
    let t = steps.divide(difference, total);
    let square = steps.mul(t, t);
    let [_, middle @ .., last] = terms(steps, t, square, ARCTANGENT);
    let [coefficient, one, quarter_pi] = [ARCTANGENT[0], ONE, QUARTER_PI].map(|bits| steps.constant(bits));
    let first = steps.mul(coefficient, t);
    let (leading, offset) = (sum(steps, first, &middle), steps.mul(one, quarter_pi));
    sum(steps, leading, &[offset, last])
}

/// e to the power of `v`.
fn exponential<S: Steps>(steps: &mut S, v: S::Value) -> S::Value {
    let [first, middle @ .., last] = terms(steps, v, v, EXPONENTIAL);
    let (leading, one) = (sum(steps, first, &middle), steps.constant(ONE));
    let fourth_root = sum(steps, leading, &[one, last]);
    let root = steps.mul(fourth_root, fourth_root);
    steps.mul(root, root)
}

/// Each coefficient times a power. The powers start at `first`, and grow by `ratio`.
fn terms<S: Steps, const N: usize>(
    steps: &mut S,
    first: S::Value,
    ratio: S::Value,
    coefficients: [u32; N],
) -> [S::Value; N] {
    let mut power = first;
    std::array::from_fn(|n| {
        power = match n {
            0 => first,
            1 => steps.mul(ratio, first),
            _ => steps.mul(power, ratio),
        };
        let coefficient = steps.constant(coefficients[n]);
        steps.mul(power, coefficient)
    })
}

fn sum<S: Steps>(steps: &mut S, first: S::Value, rest: &[S::Value]) -> S::Value {
    rest.iter().fold(first, |total, &term| steps.add(total, term))
}

struct Model<F>(PhantomData<F>);

impl<F: FloatModel> Steps for Model<F> {
    type Value = u32;

    fn constant(&mut self, bits: u32) -> u32 {
        bits
    }

    fn add(&mut self, a: u32, b: u32) -> u32 {
        F::add(a, b)
    }

    fn sub(&mut self, a: u32, b: u32) -> u32 {
        F::add(a, negate(b))
    }

    fn mul(&mut self, a: u32, b: u32) -> u32 {
        F::mul(a, b)
    }

    fn divide(&mut self, a: u32, b: u32) -> u32 {
        divider::divide::<F>(a, b).value
    }

    fn sqrt(&mut self, a: u32) -> u32 {
        F::sqrt(a)
    }
}
