//! Exact floats against truncation, which they follow closely. The shares are the fact sheet's.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Exact, Fast, FloatModel, MANTISSA, ONE, is_negative, multiplier};

const SAMPLES: u32 = 400_000;

/// The percentage of operands for which `exact` is `step` units from `truncated`. For the rest it
/// must be equal.
fn share(step: i32, exact: impl Fn(u32, u32) -> u32, truncated: impl Fn(u32, u32) -> u32) -> f64 {
    let mut random = ChaCha8Rng::seed_from_u64(5);
    let mut word = || random.next_u32() & 0x807f_ffff | (112 + random.next_u32() % 32) << 23;
    let differing = (0..SAMPLES).filter(|_| {
        let (a, b) = (word(), word());
        let difference = exact(a, b).wrapping_sub(truncated(a, b)) as i32;
        assert!(difference == 0 || difference == step, "{a:08x}, {b:08x}: {difference} units");
        difference != 0
    });
    100.0 * differing.count() as f64 / f64::from(SAMPLES)
}

#[track_caller]
fn assert_near(share: f64, expected: f64, tolerance: f64) {
    assert!((share - expected).abs() <= tolerance, "{share}%, not {expected}%");
}

#[test]
fn a_sum_of_like_signs_is_truncated() {
    let like = |a, b| if is_negative(a ^ b) { super::negate(b) } else { b };
    assert_eq!(share(1, |a, b| Exact::add(a, like(a, b)), |a, b| Fast::add(a, like(a, b))), 0.0);
}

#[test]
fn a_product_is_sometimes_one_unit_low() {
    let significand = |a| a & MANTISSA | (MANTISSA + 1);
    let lossy = |a, b| (multiplier::product(significand(a), significand(b)) >> 23) as u32;
    let whole = |a, b| ((u64::from(significand(a)) * u64::from(significand(b))) >> 23) as u32;
    let lost = share(-1, lossy, whole);
    assert_near(lost, 0.14, 0.02);
    // A 48-bit product drops bit 23 too, which then hides half of the losses. Three in five are so long.
    assert_near(share(-1, Exact::mul, Fast::mul), 0.7 * lost, 0.02);
    assert_near(share(-1, |a, _| Exact::mul(ONE, a), |a, _| a), 98.0, 1.0);
    assert_eq!(share(-1, |a, _| Exact::mul(a, ONE), |a, _| a), 0.0);
}

#[test]
fn a_quotient_or_root_is_sometimes_one_unit_high() {
    assert_near(share(1, Exact::div, Fast::div), 38.0, 1.0);
    assert_near(share(1, |a, _| Exact::sqrt(a), |a, _| Fast::sqrt(a)), 24.0, 1.0);
}
