//! The bit fields of an instruction word.

use std::fmt;
use std::ops::RangeInclusive;

/// The lower word is data for the I register.
pub const I_BIT: BitField = BitField::new(31, 31);
/// One more pair runs, then the unit stops.
pub(crate) const E_BIT: BitField = BitField::new(30, 30);
/// A handshake with the main CPU, which only VU0 has.
pub(crate) const M_BIT: BitField = BitField::new(29, 29);
/// A debug stop, if the host has enabled it.
pub(crate) const D_BIT: BitField = BitField::new(28, 28);
/// A second debug stop, enabled separately.
pub(crate) const T_BIT: BitField = BitField::new(27, 27);

pub const BROADCAST: BitField = BitField::new(1, 0);
pub(super) const FT: BitField = BitField::new(20, 16);
pub(super) const FS: BitField = BitField::new(15, 11);
pub(super) const FD: BitField = BitField::new(10, 6);
pub(super) const FSF: BitField = BitField::new(22, 21);
pub(super) const FTF: BitField = BitField::new(24, 23);
const DEST: BitField = BitField::new(24, 21);

pub(super) const OPCODE: BitField = BitField::new(31, 25);
/// The lower opcode whose instructions are told apart by a function code, as upper ones are.
pub(super) const EXTENDED_OPCODE: u32 = 0x40;
pub(super) const SHORT_CODE: BitField = BitField::new(5, 0);
pub(super) const LONG_CODE: BitField = BitField::new(10, 0);
/// All ones when the function code is the long one, which takes the place of fd.
pub(super) const LONG_CODE_MARK: BitField = BitField::new(5, 2);

/// The letters of a quadword's fields, in order.
pub const FIELD_LETTERS: [char; 4] = ['x', 'y', 'z', 'w'];

pub fn join_pair(upper: u32, lower: u32) -> u64 {
    u64::from(upper) << u32::BITS | u64::from(lower)
}

/// The upper word, then the lower.
pub fn split_pair(pair: u64) -> (u32, u32) {
    ((pair >> u32::BITS) as u32, pair as u32)
}

/// A run of bits in a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitField {
    lowest: u32,
    width: u32,
}

impl BitField {
    const EMPTY: Self = Self { lowest: 0, width: 0 };

    pub const fn new(highest: u32, lowest: u32) -> Self {
        Self { lowest, width: highest - lowest + 1 }
    }

    #[inline]
    pub const fn mask(self) -> u32 {
        ((1 << self.width) - 1) << self.lowest
    }

    #[inline]
    pub const fn get(self, word: u32) -> u32 {
        (word & self.mask()) >> self.lowest
    }

    /// A word with as much of `value` as fits in this field, and zeros elsewhere.
    #[inline]
    pub const fn place(self, value: u32) -> u32 {
        (value << self.lowest) & self.mask()
    }

    #[inline]
    pub const fn is_full(self, word: u32) -> bool {
        word & self.mask() == self.mask()
    }
}

/// A set of the fields x, y, z and w. As in the word and the MAC flags, x is the highest bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct FieldMask(u8);

impl FieldMask {
    pub const NONE: Self = Self(0b0000);
    pub const W: Self = Self(0b0001);
    pub(crate) const XY: Self = Self(0b1100);
    pub(crate) const XZ: Self = Self(0b1010);
    pub const XYZ: Self = Self(0b1110);
    pub const XYZW: Self = Self(0b1111);

    pub fn of_word(word: u32) -> Self {
        Self(DEST.get(word) as u8)
    }

    /// From the low four bits.
    pub fn from_bits(bits: u8) -> Self {
        Self(bits & Self::XYZW.0)
    }

    /// One field, numbered from 0 for x.
    #[inline]
    pub fn only(field: usize) -> Self {
        Self(0b1000 >> field)
    }

    /// Reads letters such as `xyz`. Each may appear once.
    pub fn parse(letters: &str) -> Option<Self> {
        letters.chars().try_fold(Self::NONE, |mask, letter| {
            let field = FIELD_LETTERS.iter().position(|known| letter.eq_ignore_ascii_case(known))?;
            (!mask.contains(field)).then(|| Self(mask.0 | Self::only(field).0))
        })
    }

    #[inline]
    pub fn bits(self) -> u32 {
        self.0.into()
    }

    /// The mask in its place in a word.
    pub fn encode(self) -> u32 {
        DEST.place(self.bits())
    }

    #[inline]
    pub fn contains(self, field: usize) -> bool {
        self.0 & Self::only(field).0 != 0
    }

    pub fn fields(self) -> impl Iterator<Item = usize> {
        (0..4).filter(move |&field| self.contains(field))
    }

    /// The field, if there is exactly one.
    pub fn single(self) -> Option<usize> {
        self.fields().next().filter(|_| self.0.is_power_of_two())
    }

    /// Each field replaced by the next: x by y, and w by x.
    pub(super) fn rotated(self) -> Self {
        Self(self.fields().map(|field| Self::only((field + 1) % 4).0).sum())
    }
}

impl fmt::Display for FieldMask {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fields().try_for_each(|field| FIELD_LETTERS[field].fmt(formatter))
    }
}

/// Where a number stands in a lower word. Some are in two pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Immediate {
    low: BitField,
    high: BitField,
    signed: bool,
}

impl Immediate {
    pub(super) const IMM5: Self = Self::whole(FD, true);
    pub(super) const IMM11: Self = Self::whole(BitField::new(10, 0), true);
    pub(super) const IMM12: Self = Self::split(BitField::new(21, 21));
    pub(super) const IMM15: Self = Self::split(BitField::new(24, 21));
    pub(super) const IMM24: Self = Self::whole(BitField::new(23, 0), false);

    pub fn range(self) -> RangeInclusive<i64> {
        let count = 1_i64 << (self.low.width + self.high.width);
        if self.signed { -count / 2..=count / 2 - 1 } else { 0..=count - 1 }
    }

    /// The value in its place in a word, if it fits.
    pub fn encode(self, value: i64) -> Option<u32> {
        let bits = value as u32;
        let word = self.low.place(bits) | self.high.place(bits >> self.low.width);
        self.range().contains(&value).then_some(word)
    }

    pub(super) fn get(self, word: u32) -> i32 {
        let value = (self.high.get(word) << self.low.width | self.low.get(word)) as i32;
        let spare_bits = if self.signed { i32::BITS - self.low.width } else { 0 };
        value << spare_bits >> spare_bits
    }

    const fn whole(low: BitField, signed: bool) -> Self {
        Self { low, high: BitField::EMPTY, signed }
    }

    const fn split(high: BitField) -> Self {
        Self { low: Self::IMM11.low, high, signed: false }
    }
}
