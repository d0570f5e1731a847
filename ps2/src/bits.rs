//! Named bit fields of the chips' tags, codes and registers.

use lifeform_vu::Qword;

/// A run of bits in a value of up to 64 bits.
#[derive(Clone, Copy)]
pub(crate) struct Field {
    first: u32,
    mask: u64,
}

impl Field {
    /// Both ends are included, as hardware manuals write them.
    pub(crate) const fn bits(first: u32, last: u32) -> Self {
        let mask = u64::MAX >> (63 - (last - first));
        Self { first, mask }
    }

    pub(crate) const fn bit(at: u32) -> Self {
        Self::bits(at, at)
    }

    /// Element `index` of an array of `width`-bit fields that starts at bit 0.
    pub(crate) const fn element(width: u32, index: u32) -> Self {
        Self::bits(width * index, width * (index + 1) - 1)
    }

    pub(crate) fn get(self, value: impl Into<u64>) -> u64 {
        (value.into() >> self.first) & self.mask
    }

    pub(crate) fn is_set(self, value: impl Into<u64>) -> bool {
        self.get(value) != 0
    }

    /// Reads a count in which zero stands for one more than the field can hold.
    pub(crate) fn get_count(self, value: impl Into<u64>) -> u32 {
        match self.get(value) {
            0 => self.mask as u32 + 1,
            count => count as u32,
        }
    }

    /// Moves a value into place, dropping the bits that do not fit.
    pub(crate) fn put(self, value: impl Into<u64>) -> u64 {
        (value.into() & self.mask) << self.first
    }
}

pub(crate) const LOW_WORD: Field = Field::bits(0, 31);
pub(crate) const HIGH_WORD: Field = Field::bits(32, 63);

pub(crate) fn join_words(low: u32, high: u32) -> u64 {
    LOW_WORD.put(low) | HIGH_WORD.put(high)
}

pub(crate) fn split_words(value: u64) -> [u32; 2] {
    [LOW_WORD.get(value) as u32, HIGH_WORD.get(value) as u32]
}

pub(crate) fn halves([x, y, z, w]: Qword) -> [u64; 2] {
    [join_words(x, y), join_words(z, w)]
}

pub(crate) fn from_halves(low: u64, high: u64) -> Qword {
    let ([x, y], [z, w]) = (split_words(low), split_words(high));
    [x, y, z, w]
}
