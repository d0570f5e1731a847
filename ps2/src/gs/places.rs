//! Where a pixel lies in VRAM, in the form that fast code wants. It is held to [`Buffer::locate`].
//!
//! VRAM is taken as an array of cells, each the size that the format cuts words into. A pixel's
//! cell is the start of its row of pages, plus an XOR of shifted bits of x and y.

use super::MAX_WINDOW;
use super::layout::{Buffer, Order, PAGE_WORDS, WORDS};

/// Some bits of a coordinate, and how far they move left.
pub(super) type Term = (u32, i32);

const COLUMNS: usize = MAX_WINDOW as usize;
/// The height of the tallest page.
const ROWS: usize = 128;

impl Order {
    /// The terms of x, pages included.
    #[inline(always)]
    pub(super) const fn across(self) -> &'static [Term] {
        match self {
            Self::Words => &[(1, 0), (6, 1), (8, 3), (16, 4), (!31, 5)],
            Self::Halves => &[(1, 1), (6, 2), (8, -3), (16, 4), (32, 5), (!63, 6)],
            Self::OtherHalves => &[(1, 1), (6, 2), (8, -3), (16, 4), (!31, 6)],
            Self::Bytes => &[(1, 2), (6, 3), (8, -2), (16, 4), (32, 5), (!63, 6)],
            Self::Nibbles => &[(1, 3), (6, 4), (24, -2), (32, 5), (64, 6), (!127, 7)],
        }
    }

    /// The terms of y inside a page.
    #[inline(always)]
    pub(super) const fn down(self) -> &'static [Term] {
        match self {
            Self::Words => &[(1, 1), (6, 3), (8, 4), (16, 5)],
            Self::Halves => &[(1, 2), (14, 4), (16, 5), (32, 6)],
            Self::OtherHalves => &[(1, 2), (46, 4), (16, 6)],
            Self::Bytes => &[(5, 3), (2, -1), (14, 4), (16, 5), (32, 6)],
            Self::Nibbles => &[(5, 4), (2, -1), (30, 5), (32, 6), (64, 7)],
        }
    }

    /// The base 2 logarithm of the cells in a word.
    #[inline(always)]
    pub(super) const fn cut(self) -> u32 {
        match self {
            Self::Words => 0,
            Self::Halves | Self::OtherHalves => 1,
            Self::Bytes => 2,
            Self::Nibbles => 3,
        }
    }

    fn tables(self) -> &'static ([u32; COLUMNS], [u32; ROWS]) {
        const fn of(order: Order) -> ([u32; COLUMNS], [u32; ROWS]) {
            (table(order.across()), table(order.down()))
        }
        match self {
            Self::Words => const { &of(Self::Words) },
            Self::Halves => const { &of(Self::Halves) },
            Self::OtherHalves => const { &of(Self::OtherHalves) },
            Self::Bytes => const { &of(Self::Bytes) },
            Self::Nibbles => const { &of(Self::Nibbles) },
        }
    }
}

const fn table<const N: usize>(terms: &[Term]) -> [u32; N] {
    let (mut table, mut step) = ([0; N], 0);
    while step < N * terms.len() {
        let (at, (bits, left)) = (step % N, terms[step / N]);
        table[at] ^= (at as u32 & bits).rotate_left(left as u32 % u32::BITS);
        step += 1;
    }
    table
}

/// A buffer's cells.
#[derive(Clone, Copy)]
pub(super) struct Places {
    tables: &'static ([u32; COLUMNS], [u32; ROWS]),
    pub(super) cut: u32,
    pub(super) first: u32,
    pub(super) flip: u32,
    /// The cells in a row of pages.
    pitch: u32,
    page_height_log2: u32,
}

/// What a row gives to the cells of its pixels.
#[derive(Clone, Copy)]
pub(super) struct Row {
    start: u32,
    flip: u32,
}

impl Row {
    #[inline(always)]
    pub(super) fn cell(self, column: u32) -> u32 {
        self.start + (column ^ self.flip)
    }
}

impl Places {
    pub(super) fn new(buffer: Buffer) -> Self {
        let order = buffer.storage.order;
        let cut = order.cut();
        Self {
            tables: order.tables(),
            cut,
            first: buffer.first_word << cut,
            flip: buffer.storage.flip << cut,
            pitch: (buffer.pages_across() * PAGE_WORDS) << cut,
            page_height_log2: order.page_size()[1].ilog2(),
        }
    }

    /// `y` must be inside the largest window.
    #[inline(always)]
    pub(super) fn row(&self, y: u32) -> Row {
        let start = self.first + (y >> self.page_height_log2) * self.pitch;
        Row { start, flip: self.tables.1[y as usize % ROWS] ^ self.flip }
    }

    #[inline(always)]
    pub(super) fn column(&self, x: u32) -> u32 {
        self.tables.0[x as usize % COLUMNS]
    }

    /// The word that holds a pixel.
    #[inline(always)]
    pub(super) fn word(&self, x: u32, y: u32) -> u32 {
        (self.row(y).cell(self.column(x)) >> self.cut) % WORDS
    }
}

/// The lowest bit in its word of a 16-bit pixel.
#[inline(always)]
pub(super) fn half_shift(x: u32) -> u32 {
    2 * (x & 8)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gs::layout::{BLOCK_WORDS, Storage};

    #[test]
    fn the_tables_agree_with_the_layout_in_every_format() {
        for storage in (0..64).filter_map(Storage::from_psm) {
            let buffer = Buffer::new(16_001 * BLOCK_WORDS, 6, storage);
            let places = Places::new(buffer);
            let sides = || (0..130).chain((130..2048).step_by(37));
            for (x, y) in sides().flat_map(|x| sides().map(move |y| (x, y))) {
                let cell = places.row(y).cell(places.column(x));
                let shift = (cell << (5 - places.cut)) % 32 + storage.first_bit;
                assert_eq!((places.word(x, y) as usize, shift), buffer.locate(x, y), "({x}, {y})");
            }
        }
    }
}
