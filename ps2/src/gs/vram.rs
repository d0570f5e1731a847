//! VRAM, and the last stages of a pixel: the depth test and the writes.
//!
//! Buffers are laid out row by row. The console shuffles pixels inside a page, which shows only
//! when memory is read back in another format or width.

use std::ops::Range;

use super::{
    ColourFormat, DepthFormat, DepthTest, Frame, MAX_WINDOW, PAGE_BYTES, PAGE_WIDTH, Test, VRAM_BYTES, Zbuf,
};

const WORDS: usize = VRAM_BYTES / size_of::<u32>();
const PAGE_WORDS: usize = PAGE_BYTES / size_of::<u32>();
const LOW_24_BITS: u32 = 0x00ff_ffff;
const ALPHA_ONE: u32 = 0x8000_0000;

pub(crate) struct Vram(Box<[u32; WORDS]>);

impl Default for Vram {
    fn default() -> Self {
        // Going through a `Vec` keeps the 4 MB off the stack.
        Self(vec![0; WORDS].try_into().expect("the vector has the array's length"))
    }
}

impl Vram {
    pub(crate) fn read_rgba(&self, frame: Frame, columns: Range<u16>, rows: Range<u16>) -> Vec<u8> {
        let buffer = Buffer::colour(frame);
        let alpha = ALPHA_ONE & !buffer.bits;
        let pixels = self.read(buffer, columns, rows);
        pixels.into_iter().flat_map(|pixel| (pixel | alpha).to_le_bytes()).collect()
    }

    pub(crate) fn read_depth(
        &self,
        frame: Frame,
        zbuf: Zbuf,
        columns: Range<u16>,
        rows: Range<u16>,
    ) -> Vec<u32> {
        self.read(Buffer::depth(frame, zbuf), columns, rows)
    }

    fn read(&self, buffer: Buffer, columns: Range<u16>, rows: Range<u16>) -> Vec<u32> {
        let [columns, rows] = [columns, rows].map(|side| side.start..side.end.min(MAX_WINDOW));
        let mut words = Vec::with_capacity(columns.len() * rows.len());
        for y in rows {
            let word = |x: u16| self.0[buffer.index(x.into(), y.into())] & buffer.bits;
            words.extend(columns.clone().map(word));
        }
        words
    }
}

#[derive(Clone, Copy)]
struct Buffer {
    first_word: usize,
    width: usize,
    /// The bits of a word that the format uses.
    bits: u32,
}

impl Buffer {
    fn colour(frame: Frame) -> Self {
        Self::new(frame.page, frame.width, frame.format == ColourFormat::Ct24)
    }

    fn depth(frame: Frame, zbuf: Zbuf) -> Self {
        Self::new(zbuf.page, frame.width, zbuf.format == DepthFormat::Z24)
    }

    fn new(page: u16, width: u16, is_24_bit: bool) -> Self {
        Self {
            first_word: usize::from(page) * PAGE_WORDS,
            width: usize::from(width).next_multiple_of(PAGE_WIDTH.into()),
            bits: if is_24_bit { LOW_24_BITS } else { u32::MAX },
        }
    }

    /// Addresses wrap at the end of VRAM.
    fn index(self, x: u32, y: u32) -> usize {
        let offset = (y as usize).wrapping_mul(self.width).wrapping_add(x as usize);
        self.first_word.wrapping_add(offset) % WORDS
    }
}

/// The buffers being drawn to, and the rules for writing them.
#[derive(Clone, Copy)]
pub(super) struct Target {
    colour: Buffer,
    depth: Buffer,
    test: DepthTest,
    colour_written: u32,
    depth_written: u32,
    forced_alpha: u32,
}

impl Target {
    pub(super) fn new(frame: Frame, zbuf: Zbuf, test: Test, force_alpha: bool) -> Self {
        let (colour, depth) = (Buffer::colour(frame), Buffer::depth(frame, zbuf));
        Self {
            colour,
            depth,
            test: test.depth,
            colour_written: colour.bits & !frame.protected,
            depth_written: if zbuf.protected { 0 } else { depth.bits },
            forced_alpha: if force_alpha { ALPHA_ONE } else { 0 },
        }
    }

    /// `shade` is asked for the colour only if the pixel passes the depth test.
    #[inline(always)]
    pub(super) fn plot(&self, vram: &mut Vram, x: i32, y: i32, z: u32, shade: impl Fn() -> u32) {
        let (x, y) = (x as u32, y as u32);
        let z = z.min(self.depth.bits);
        let depth = &mut vram.0[self.depth.index(x, y)];
        let passes = match self.test {
            DepthTest::Never => false,
            DepthTest::Always => true,
            DepthTest::GreaterOrEqual => z >= *depth & self.depth.bits,
            DepthTest::Greater => z > *depth & self.depth.bits,
        };
        if passes {
            write_bits(depth, z, self.depth_written);
            let colour = &mut vram.0[self.colour.index(x, y)];
            write_bits(colour, shade() | self.forced_alpha, self.colour_written);
        }
    }
}

fn write_bits(word: &mut u32, value: u32, written: u32) {
    *word = (*word & !written) | (value & written);
}
