//! Fast floats against a second implementation, which uses only integers.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::unrounded::{clip_tests, max, min, to_fixed, to_float};
use super::{Fast, FloatModel, Range};

const MAX: u32 = 0x7f7f_ffff;

/// `significand` × 2^`exponent`.
#[derive(Clone, Copy)]
struct Number {
    negative: bool,
    significand: u128,
    exponent: i32,
}

impl Number {
    fn of(word: u32) -> Self {
        let magnitude = (word & 0x7fff_ffff).min(MAX);
        let field = (magnitude >> 23) as i32;
        let significand = if field == 0 { 0 } else { u128::from(magnitude & 0x7f_ffff | 0x80_0000) };
        Self { negative: word >> 31 == 1, significand, exponent: field - 150 }
    }

    fn rounded(self) -> (u32, Range) {
        let sign = u32::from(self.negative) << 31;
        let Some(top) = self.significand.checked_ilog2() else {
            return (sign, Range::Within);
        };
        let mantissa = (self.significand << (127 - top) >> 104) as u32 & 0x7f_ffff;
        match self.exponent + top as i32 + 127 {
            ..1 => (sign, Range::Underflow),
            255.. => (sign | MAX, Range::Overflow),
            field => (sign | (field as u32) << 23 | mantissa, Range::Within),
        }
    }

    fn plus(self, other: Self) -> Self {
        let (large, small) = if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        // Beyond this gap, all that matters is that the small operand is there.
        let gap = (large.exponent - small.exponent).min(80);
        let signed = |n: Self| if n.negative { -(n.significand as i128) } else { n.significand as i128 };
        let sum = (signed(large) << gap) + signed(small);
        let negative = sum < 0 || (self.negative && other.negative);
        Self { negative, significand: sum.unsigned_abs(), exponent: large.exponent - gap }
    }

    fn times(self, other: Self) -> Self {
        let significand = self.significand * other.significand;
        Self {
            negative: self.negative != other.negative,
            significand,
            exponent: self.exponent + other.exponent,
        }
    }

    fn over(self, other: Self) -> Self {
        let significand = (self.significand << 64) / other.significand;
        Self {
            negative: self.negative != other.negative,
            significand,
            exponent: self.exponent - other.exponent - 64,
        }
    }

    fn root(self) -> Self {
        let shift = 64 + self.exponent.rem_euclid(2);
        Self {
            negative: false,
            significand: (self.significand << shift).isqrt(),
            exponent: (self.exponent - shift) / 2,
        }
    }
}

/// Random words, drawn towards the ends of the range, cancellation and exact results.
fn operand_pairs() -> impl Iterator<Item = (u32, u32)> {
    let mut random = ChaCha8Rng::seed_from_u64(2002);
    let mut word = move |near: u32| {
        let [bits, choice] = [random.next_u32(), random.next_u32()];
        let exponents =
            [bits >> 23, bits >> 23, near >> 23, (near >> 23) + bits % 27, 0, 1, 126, 127, 254, 255];
        let mantissas = [bits, bits, bits, near ^ (bits % 4), bits << 16, bits % 4, !(bits % 4)];
        let pick = |list: &[u32], by: u32| list[by as usize % list.len()];
        bits & 1 << 31 | (pick(&exponents, choice) & 0xff) << 23 | pick(&mantissas, choice >> 16) & 0x7f_ffff
    };
    (0..500_000).map(move |_| {
        let a = word(0x3f80_0000);
        (a, word(a))
    })
}

#[test]
fn arithmetic_is_rounded_toward_zero() {
    for (a, b) in operand_pairs() {
        let (x, y) = (Number::of(a), Number::of(b));
        assert_eq!((Fast::add(a, b), Fast::sum_range(a, b)), x.plus(y).rounded(), "{a:08x} + {b:08x}");
        assert_eq!((Fast::mul(a, b), Fast::product_range(a, b)), x.times(y).rounded(), "{a:08x} * {b:08x}");
        assert_eq!(Fast::sqrt(a), x.root().rounded().0, "sqrt {a:08x}");
        if y.significand != 0 {
            assert_eq!(Fast::div(a, b), x.over(y).rounded().0, "{a:08x} / {b:08x}");
        }
    }
}

#[test]
fn conversions_truncate_and_saturate() {
    for ((a, _), bits) in operand_pairs().zip([0, 4, 12, 15].into_iter().cycle()) {
        let x = Number::of(a);
        let magnitude = (x.significand << 64 >> (64 - (x.exponent + i32::from(bits)).clamp(-60, 30))) as i64;
        let fixed = if x.negative { -magnitude } else { magnitude }.clamp(i32::MIN.into(), i32::MAX.into());
        assert_eq!(to_fixed(a, bits), fixed as u32, "ftoi{bits} {a:08x}");

        let integer = a as i32;
        let float = Number {
            negative: integer < 0,
            significand: integer.unsigned_abs().into(),
            exponent: -i32::from(bits),
        };
        assert_eq!(to_float(a, bits), float.rounded().0, "itof{bits} {a:08x}");
    }
}

#[test]
fn known_words() {
    assert_eq!(Fast::add(0x3f80_0000, 0xb37f_ffff), 0x3f7f_ffff);
    assert_eq!(to_float(0x7fff_ffff, 0), 0x4eff_ffff);
    assert_eq!(Fast::mul(0x0080_0000, 0x3f7f_ffff), 0, "just below the smallest normal");
}

#[test]
fn max_and_min_order_raw_words() {
    let ascending = [0xffff_ffff, 0xbf80_0000, 0x8000_0001, 0x8000_0000, 0, 1, 0x3f80_0000, 0x7fff_ffff];
    for (n, &low) in ascending.iter().enumerate() {
        for &high in &ascending[n..] {
            assert_eq!(
                [max(low, high), max(high, low), min(low, high), min(high, low)],
                [high, high, low, low]
            );
        }
    }
}

#[test]
fn clip_tests_are_strict_and_take_denormals_as_zero() {
    let [one, two, minus_one, minus_two] = [1.0, 2.0, -1.0, -2.0].map(f32::to_bits);
    assert_eq!(clip_tests([two, minus_two, one, 0], minus_one), 0b00_10_01);
    assert_eq!(clip_tests([minus_one, two, minus_two, 0], one), 0b10_01_00);
    assert_eq!(clip_tests([5, 0x8000_0005, one, 0], 0x8000_0000), 0b01_00_00);
}
