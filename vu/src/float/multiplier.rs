//! The low end of the multiplier array, which can lose a carry into bit 15 of the product.

use super::carry_save;

const LOST_CARRY: u64 = 1 << 15;
/// Any of these bits absorbs the loss before it reaches the bits that are kept.
const ABSORBING: u64 = 0xff * LOST_CARRY;
const BIT_10: u32 = 1 << 10;
const BIT_11: u32 = 1 << 11;

/// The product of two significands, good for its top 24 bits. The order of the operands matters.
pub(super) fn product(a: u32, b: u32) -> u64 {
    let exact = u64::from(a) * u64::from(b);
    if exact & ABSORBING != 0 {
        return exact;
    }
    exact - ((low_columns(a, b) as u64 ^ exact) & LOST_CARRY)
}

/// The array's two output words, combined without carries.
fn low_columns(a: u32, b: u32) -> u32 {
    let digits: [i32; 8] = std::array::from_fn(|k| {
        let bit = |n: usize| (b << 1 >> (2 * k + n) & 1) as i32;
        bit(0) + bit(1) - 2 * bit(2)
    });
    // A negative Booth digit inverts its row, and leaves a correction to add elsewhere.
    let row = |k: usize| {
        let multiple = digits[k].unsigned_abs() * a;
        (if digits[k] < 0 { !multiple } else { multiple }) << (2 * k)
    };
    let correction = |k: usize| u32::from(digits[k] < 0) << (2 * k);

    let (s1, c1) = carry_save(row(1), row(2), row(3));
    let (s2, c2) = carry_save(row(4) & !(BIT_11 - 1), row(5) & !(2 * BIT_11 - 1), row(6));
    let c2 = c2 | correction(6) | row(5) & BIT_11;
    let (s3, c3) = carry_save(row(0), s1, c1);
    let (s4, c4) = carry_save(row(7) | ((row(5) & BIT_10) + correction(5)), s2, c2);
    let (s5, c5) = carry_save(c3, s4, c4);
    let (s6, c6) = carry_save(s3, s5, c5);
    s6 ^ c6.wrapping_add(correction(7))
}
