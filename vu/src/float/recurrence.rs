//! The divider's radix-2 SRT recurrence. It gives the truncated result, or one unit more.

use super::carry_save;

const STEPS: u32 = 25;

/// 2^24 × a ÷ b, for two significands.
pub(super) fn quotient(a: u32, b: u32) -> u32 {
    let mut remainder = Remainder::new(4 * a);
    (0..STEPS).fold(0_u32, |quotient, _| {
        let digit = remainder.digit;
        remainder.step(4 * b);
        (2 * quotient).wrapping_add_signed(digit)
    })
}

/// The significand of a root. `radicand` is a significand, times 2 or 4 to make its exponent even.
pub(super) fn root(radicand: u32) -> u32 {
    let mut remainder = Remainder::new(radicand);
    let root = (0..STEPS).rev().fold(0_u32, |root, place| {
        let half_step = remainder.digit << place;
        remainder.step(root.wrapping_add_signed(half_step));
        root.wrapping_add_signed(2 * half_step)
    });
    root / 4
}

/// A remainder whose two words are never added up, and the digit that it has chosen.
struct Remainder {
    sum: u32,
    carry: u32,
    digit: i32,
}

impl Remainder {
    fn new(value: u32) -> Self {
        Self { sum: value, carry: 0, digit: 1 }
    }

    /// Takes away the digit times `term`, chooses the next digit, and doubles.
    fn step(&mut self, term: u32) {
        let (sum, carry) = match self.digit {
            1 => carry_save(self.sum, self.carry.wrapping_add(1), !term),
            -1 => carry_save(self.sum, self.carry, term),
            _ => carry_save(self.sum, self.carry, 0),
        };
        let digit =
            if self.digit == 0 { choose_digit(self.sum, self.carry) } else { choose_digit(sum, carry) };
        *self = Self { sum: sum << 1, carry: carry << 1, digit };
    }
}

/// Looks only at the top nine bits of each word.
fn choose_digit(sum: u32, carry: u32) -> i32 {
    const NINTH_BIT: u32 = 1 << 23;
    let top_byte = |word: u32| word.to_be_bytes()[0] as i8;
    match top_byte(sum).wrapping_add(top_byte(carry)) {
        1.. => 1,
        0 => ((sum | carry) & NINTH_BIT != 0).into(),
        -1 => 0,
        _ => -1,
    }
}
