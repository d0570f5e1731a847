//! The pixel pipeline cut down to what most pixels need: a depth test, and whole words written.
//! It must draw exactly what [`draw_pixel`](super::pixel::draw_pixel) would.

use std::sync::LazyLock;

use super::layout::{Buffer, DEPTH_FLIP, Storage, WORDS};
use super::pixel::PixelState;
use super::vram::{ALPHA_ONE, Vram, write_bits};
use super::{DepthTest, MAX_WINDOW};

const COLUMNS: usize = MAX_WINDOW as usize;

/// In a buffer of words, a pixel's offset is that of its row plus that of its column.
static COLUMN_OFFSETS: LazyLock<[u32; COLUMNS]> =
    LazyLock::new(|| std::array::from_fn(|x| Buffer::new(0, 0, Storage::CT32).locate(x as u32, 0).0 as u32));

#[derive(Clone, Copy)]
pub(super) struct PlainPipeline {
    column_offsets: &'static [u32; COLUMNS],
    width: u32,
    first_colour: u32,
    first_depth: u32,
    deepest: u32,
    test: DepthTest,
    colour_written: u32,
    depth_written: u32,
    forced_alpha: u32,
}

impl PlainPipeline {
    /// `None` if the state needs a stage that is left out here.
    pub(super) fn new(state: &PixelState) -> Option<Self> {
        let PixelState { frame, depth, test, .. } = *state;
        let is_plain = state.texture.is_none()
            && state.fog.is_none()
            && state.blend.is_none()
            && test.alpha.is_none()
            && test.destination_alpha.is_none()
            && frame.storage.bits.min(depth.storage.bits) >= 24;
        is_plain.then(|| Self {
            column_offsets: &COLUMN_OFFSETS,
            width: frame.width,
            first_colour: frame.first_word,
            first_depth: depth.first_word,
            deepest: depth.storage.mask(),
            test: test.depth,
            colour_written: frame.storage.mask() & state.colour_written,
            depth_written: if state.writes_depth { depth.storage.mask() } else { 0 },
            forced_alpha: u32::from_le_bytes([0, 0, 0, if state.forces_alpha { ALPHA_ONE } else { 0 }]),
        })
    }

    #[inline(always)]
    pub(super) fn row_offset(&self, y: i32) -> u32 {
        Buffer::new(0, self.width, Storage::CT32).locate(0, y as u32).0 as u32
    }

    /// `shade` is asked for the colour only if the pixel passes the depth test.
    #[inline(always)]
    pub(super) fn plot(&self, vram: &mut Vram, row_offset: u32, x: i32, z: u32, shade: impl Fn() -> u32) {
        let offset = row_offset + self.column_offsets[x as usize % COLUMNS];
        let z = z.min(self.deepest);
        let depth = &mut vram.0[((self.first_depth + (offset ^ DEPTH_FLIP)) % WORDS) as usize];
        if self.test.passes(z, *depth & self.deepest) {
            write_bits(depth, z, self.depth_written);
            let colour = &mut vram.0[((self.first_colour + offset) % WORDS) as usize];
            write_bits(colour, shade() | self.forced_alpha, self.colour_written);
        }
    }
}
