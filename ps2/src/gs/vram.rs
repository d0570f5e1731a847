//! VRAM, read and written a pixel at a time.

use std::ops::Range;

use super::layout::{BLOCK_WORDS, Buffer, Storage, WORDS};
use super::places::{Places, half_shift};
use super::{Frame, MAX_WINDOW, Zbuf};
use crate::bits::Field;

/// Red, green, blue and alpha.
pub(super) type Colour = [u8; 4];

/// An alpha of 1.0, which is also alpha's top bit.
pub(super) const ALPHA_ONE: u8 = 0x80;

const ALPHA_OF_16: Field = Field::bit(15);

pub(super) struct Vram(pub(super) Box<[u32; WORDS as usize]>);

impl Default for Vram {
    fn default() -> Self {
        // Going through a `Vec` keeps the 4 MB off the stack.
        Self(vec![0; WORDS as usize].try_into().expect("the vector has the array's length"))
    }
}

impl Vram {
    pub(super) fn read_rgba(&self, frame: Frame, columns: Range<u16>, rows: Range<u16>) -> Vec<u8> {
        let buffer = frame.buffer();
        let alpha = u32::from_le_bytes(widen(0, buffer.storage));
        match buffer.storage.bits {
            16 => self.read_area(buffer, columns, rows, |pixel| widen(pixel, buffer.storage)),
            _ => self.read_area(buffer, columns, rows, |pixel| (pixel | alpha).to_le_bytes()),
        }
        .into_flattened()
    }

    pub(super) fn read_depth(
        &self,
        frame: Frame,
        zbuf: Zbuf,
        columns: Range<u16>,
        rows: Range<u16>,
    ) -> Vec<u32> {
        self.read_area(zbuf.buffer(frame), columns, rows, |z| z)
    }

    #[inline]
    pub(super) fn read(&self, buffer: Buffer, x: u32, y: u32) -> u32 {
        let (word, shift) = buffer.locate(x, y);
        (self.0[word] >> shift) & buffer.storage.mask()
    }

    /// Changes the bits of a pixel that are set in `written`.
    #[inline]
    pub(super) fn write(&mut self, buffer: Buffer, x: u32, y: u32, value: u32, written: u32) {
        let (word, shift) = buffer.locate(x, y);
        write_bits(&mut self.0[word], value << shift, (written & buffer.storage.mask()) << shift);
    }

    fn read_area<T: Copy + Default>(
        &self,
        buffer: Buffer,
        columns: Range<u16>,
        rows: Range<u16>,
        convert: impl Fn(u32) -> T,
    ) -> Vec<T> {
        /// The side of a block of words.
        const SIDE: u32 = 8;
        let [columns, rows] =
            [columns, rows].map(|side| side.start.into()..u32::from(side.end.min(MAX_WINDOW)));
        let (places, mask, width) = (Places::new(buffer), buffer.storage.mask(), columns.len());
        let mut pixels = vec![T::default(); width * rows.len()];
        let is_whole_blocks =
            [columns.start, columns.end, rows.start, rows.end].iter().all(|at| at % SIDE == 0);
        if is_whole_blocks && places.cut == 0 && width > 0 {
            // Each block is read in the order of memory: four pairs of rows, whose pixels alternate in twos.
            for (band, y) in pixels.chunks_exact_mut(SIDE as usize * width).zip(rows.step_by(SIDE as usize)) {
                // Another core wrote these lines. Asking for a band's at once lets them travel together.
                let blocks = columns.clone().step_by(SIDE as usize).map(|x| places.word(x, y) as usize);
                let lines = blocks.flat_map(|at| self.0[at..][..BLOCK_WORDS as usize].iter().step_by(16));
                std::hint::black_box(lines.fold(0, |all, word| all | word));
                for (left, x) in (0..).step_by(SIDE as usize).zip(columns.clone().step_by(SIDE as usize)) {
                    let block = &self.0[places.word(x, y) as usize..][..BLOCK_WORDS as usize];
                    for (pair, words) in block.as_chunks::<16>().0.iter().enumerate() {
                        for row in 0..2 {
                            let run = &mut band[(2 * pair + row) * width + left..][..SIDE as usize];
                            for (pixel, at) in run.iter_mut().zip([0, 1, 4, 5, 8, 9, 12, 13]) {
                                *pixel = convert(words[at + 2 * row] & mask);
                            }
                        }
                    }
                }
            }
            return pixels;
        }
        for (line, y) in pixels.chunks_exact_mut(width.max(1)).zip(rows) {
            for (pixel, x) in line.iter_mut().zip(columns.clone()) {
                *pixel = convert((self.0[places.word(x, y) as usize] >> (half_shift(x) * places.cut)) & mask);
            }
        }
        pixels
    }
}

pub(super) fn write_bits(word: &mut u32, value: u32, written: u32) {
    *word = (*word & !written) | (value & written);
}

/// A stored pixel as a colour. Five bits go to the top of a byte, and no alpha reads as 1.0.
#[inline]
pub(super) fn widen(pixel: u32, storage: Storage) -> Colour {
    match storage.bits {
        16 => {
            let [red, green, blue] = [0, 1, 2].map(|channel| 8 * Field::element(5, channel).get(pixel) as u8);
            [red, green, blue, ALPHA_ONE * ALPHA_OF_16.get(pixel) as u8]
        }
        24 => (pixel | u32::from_le_bytes([0, 0, 0, ALPHA_ONE])).to_le_bytes(),
        _ => pixel.to_le_bytes(),
    }
}

/// A colour, or a mask of its bits, as a format stores it.
pub(super) fn narrow(colour: Colour, storage: Storage) -> u32 {
    if storage.bits != 16 {
        return u32::from_le_bytes(colour);
    }
    let channel = |index: u32| Field::element(5, index).put(colour[index as usize] / 8);
    (channel(0) | channel(1) | channel(2) | ALPHA_OF_16.put(colour[3] / ALPHA_ONE)) as u32
}
