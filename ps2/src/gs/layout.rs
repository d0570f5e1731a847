//! Where a pixel lies in VRAM.
//!
//! A buffer is a grid of 8 KB pages, a page is 32 blocks, and a block is 64 words. Inside a page
//! the bits of x and y are interleaved, in an order that depends on the format.

use super::{BLOCK_BYTES, MAX_WINDOW, PAGE_BYTES, PAGE_WIDTH, VRAM_BYTES};

pub(super) const WORDS: u32 = (VRAM_BYTES / size_of::<u32>()) as u32;
pub(super) const PAGE_WORDS: u32 = (PAGE_BYTES / size_of::<u32>()) as u32;
pub(super) const BLOCK_WORDS: u32 = (BLOCK_BYTES / size_of::<u32>()) as u32;
/// A Z format is its colour twin with the two top bits of the block's number inverted.
const DEPTH_FLIP: u32 = 24 * BLOCK_WORDS;

/// How a format cuts words into cells, and orders them in a page.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    Words,
    Halves,
    /// That of CT16S and Z16S.
    OtherHalves,
    Bytes,
    Nibbles,
}

/// A pixel storage format, which PSM fields name.
#[derive(Clone, Copy)]
pub(super) struct Storage {
    pub(super) order: Order,
    /// The size of a pixel. Those of 8 bits or fewer are indices into a palette.
    pub(super) bits: u32,
    /// The pixel's lowest bit in its cell.
    pub(super) first_bit: u32,
    pub(super) flip: u32,
}

impl Storage {
    /// What ZBUF.PSM leaves out of a Z format's number.
    pub(super) const DEPTH: u8 = 0x30;

    pub(super) fn from_psm(psm: u8) -> Option<Self> {
        let is_depth = psm & Self::DEPTH == Self::DEPTH;
        let (order, bits, first_bit) = match if is_depth { psm - Self::DEPTH } else { psm } {
            0x00 => (Order::Words, 32, 0),
            0x01 => (Order::Words, 24, 0),
            0x02 => (Order::Halves, 16, 0),
            0x0a => (Order::OtherHalves, 16, 0),
            0x13 => (Order::Bytes, 8, 0),
            0x14 => (Order::Nibbles, 4, 0),
            0x1b => (Order::Words, 8, 24),
            0x24 => (Order::Words, 4, 24),
            0x2c => (Order::Words, 4, 28),
            _ => return None,
        };
        Some(Self { order, bits, first_bit, flip: if is_depth { DEPTH_FLIP } else { 0 } })
    }

    /// The storage of one of the typed formats, which are numbered as PSM numbers them.
    pub(super) fn of_typed(psm: u8) -> Self {
        Self::from_psm(psm).expect("every typed format is in the table")
    }

    /// The largest value of a pixel.
    pub(super) fn mask(self) -> u32 {
        u32::MAX >> (u32::BITS - self.bits)
    }

    pub(super) fn is_indexed(self) -> bool {
        self.bits <= 8
    }

    pub(super) fn page_size(self) -> [u32; 2] {
        self.order.page_size()
    }
}

impl Order {
    #[inline(always)]
    pub(super) fn page_size(self) -> [u32; 2] {
        match self {
            Order::Words => [64, 32],
            Order::Halves | Order::OtherHalves => [64, 64],
            Order::Bytes => [128, 64],
            Order::Nibbles => [128, 128],
        }
    }
}

/// A frame buffer, Z buffer, texture or palette in VRAM.
#[derive(Clone, Copy)]
pub(super) struct Buffer {
    pub(super) first_word: u32,
    pub(super) storage: Storage,
    /// In the registers' units of 64 pixels.
    pub(super) width: u32,
}

impl Buffer {
    pub(super) fn new(first_word: u32, width: u32, storage: Storage) -> Self {
        Self { first_word, storage, width }
    }

    fn pixels_across(self) -> u32 {
        self.width * u32::from(PAGE_WIDTH)
    }

    pub(super) fn pages_across(self) -> u32 {
        self.pixels_across() / self.storage.page_size()[0]
    }

    /// Whether the place of these rows is known. A width that ends in half a page leaves it open
    /// where the second row of pages starts.
    pub(super) fn can_place_rows(self, rows: u32) -> bool {
        let [page_width, page_height] = self.storage.page_size();
        self.pixels_across().is_multiple_of(page_width) || rows <= page_height
    }

    /// The rows that fit before the end of VRAM.
    pub(super) fn rows_before_wrap(self) -> u32 {
        (WORDS - self.first_word % WORDS) / PAGE_WORDS / self.pages_across().max(1)
            * self.storage.page_size()[1]
    }

    /// The word that holds a pixel, and the pixel's lowest bit in it. Addresses wrap.
    #[inline(always)]
    pub(super) fn locate(self, x: u32, y: u32) -> (usize, u32) {
        let (x, y) = (x % MAX_WINDOW as u32, y % MAX_WINDOW as u32);
        let [xs, ys] = [x, y].map(|value| move |at| bit(value, at));
        let across = self.width;
        let narrow_word = || number([xs(0), ys(0), xs(1), xs(2) ^ ys(1) ^ ys(2), ys(2), ys(3)]);
        let (page, block, word, cell) = match self.storage.order {
            Order::Words => {
                (y / 32 * across + x / 64, [xs(3), ys(3), xs(4), ys(4), xs(5)], wide_word(x, y), 0)
            }
            Order::Halves => {
                let block = [ys(3), xs(4), ys(4), xs(5), ys(5)];
                (y / 64 * across + x / 64, block, wide_word(x, y), 16 * xs(3))
            }
            Order::OtherHalves => {
                let block = [ys(3), xs(4), ys(5), ys(4), xs(5)];
                (y / 64 * across + x / 64, block, wide_word(x, y), 16 * xs(3))
            }
            Order::Bytes => {
                let block = [xs(4), ys(4), xs(5), ys(5), xs(6)];
                (y / 64 * (across / 2) + x / 128, block, narrow_word(), 8 * number([ys(1), xs(3)]))
            }
            Order::Nibbles => {
                let block = [ys(4), xs(5), ys(5), xs(6), ys(6)];
                (y / 128 * (across / 2) + x / 128, block, narrow_word(), 4 * number([ys(1), xs(3), xs(4)]))
            }
        };
        let offset = (page * PAGE_WORDS + number(block) * BLOCK_WORDS + word) ^ self.storage.flip;
        (((self.first_word + offset) % WORDS) as usize, cell + self.storage.first_bit)
    }
}

fn wide_word(x: u32, y: u32) -> u32 {
    number([bit(x, 0), bit(y, 0), bit(x, 1), bit(x, 2), bit(y, 1), bit(y, 2)])
}

fn bit(value: u32, at: u32) -> u32 {
    (value >> at) & 1
}

/// Joins bits, lowest first.
fn number<const N: usize>(bits: [u32; N]) -> u32 {
    bits.into_iter().rev().fold(0, |higher, bit| 2 * higher + bit)
}
