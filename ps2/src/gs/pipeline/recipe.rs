//! A state as the fast pipelines take it: a shape, and the numbers that they read as they run.

use super::shape::Shape;
use crate::gs::pixel::{PixelState, RGB_BITS};
use crate::gs::places::Places;
use crate::gs::sampler::{MAX_TEXTURE_SIDE, Sampler};
use crate::gs::vram::narrow;
use crate::gs::{AlphaFailure, AlphaTest, BlendFactor, Comparison, DepthTest, Wrap};

/// Times this, a number is in both halves of a word.
pub(super) const BOTH_HALVES: u32 = 0x1_0001;
pub(super) const ALPHA_BIT: u32 = 1 << 31;

/// Switches are all ones or all zeros.
#[derive(Clone, Copy)]
pub(super) enum Number {
    Deepest,
    /// The bits of the stored Z that a pixel's Z must be at least.
    DepthCompared,
    DepthTiesFail,
    /// These four are in the buffer's format.
    DepthWritten,
    ColourWritten,
    DepthWrittenOnFailure,
    ColourWrittenOnFailure,
    /// The bits of a frame's word that are its own, and the alpha that stands in for the others.
    StoredBits,
    StoredAlpha,
    /// The top bit of a stored alpha that fails.
    UnwantedAlpha,
    ForcedAlpha,
    /// An alpha passes if it is between these two, or with `AlphaInverted` if it is not.
    LeastAlpha,
    GreatestAlpha,
    AlphaInverted,
    /// In both halves.
    FixedFactor,
    FogRedBlue,
    FogGreen,
    /// A texel's column is held between two values, and then has bits kept and set in both halves.
    LeastU,
    GreatestU,
    KeptU,
    SetU,
    LeastV,
    GreatestV,
    KeptV,
    SetV,
    FirstCell,
    CellFlip,
    /// In both halves.
    PagesAcross,
    /// TEXA's, in the top byte.
    ClearAlpha,
    SetAlpha,
    BlackIsTransparent,
}

/// All that compiled code reads of a state.
#[repr(C, align(16))]
pub(super) struct Tables {
    /// Each is in all four lanes.
    pub(super) numbers: [[u32; 4]; Number::BlackIsTransparent as usize + 1],
    pub(super) palette: [u32; 256],
}

pub(in crate::gs) struct Recipe {
    pub(super) shape: Shape,
    pub(super) tables: Tables,
    frame: Places,
    depth: Places,
}

impl Recipe {
    /// The words that hold a pixel's colour and Z, before they wrap.
    #[inline(always)]
    pub(in crate::gs) fn words(&self, x: u32, y: u32) -> [u32; 2] {
        if self.frame.cut + self.depth.cut > 0 {
            return [self.frame.word(x, y), self.depth.word(x, y)];
        }
        // Two buffers of words and of one width differ only in their start and their flip.
        let frame = self.frame.row(y).cell(self.frame.column(x));
        [frame, ((frame - self.frame.first) ^ self.depth.flip) + self.depth.first]
    }

    pub(in crate::gs) fn new(state: &PixelState) -> Self {
        let mut tables = Tables { numbers: [[0; 4]; _], palette: [0; _] };
        tables.set_buffers(state);
        if let Some(test) = state.test.alpha {
            tables.set_alpha_test(test);
        }
        if let Some(BlendFactor::Fixed(factor)) = state.blend.map(|blend| blend.formula.c) {
            tables.set(Number::FixedFactor, u32::from(factor) * BOTH_HALVES);
        }
        if let Some(fog) = state.fog {
            tables.set(Number::FogRedBlue, u32::from_le_bytes([fog[0], 0, fog[2], 0]));
            tables.set(Number::FogGreen, fog[1].into());
        }
        if let Some(texture) = &state.texture {
            tables.set_texture(texture);
        }
        Self {
            shape: Shape::of(state),
            tables,
            frame: Places::new(state.frame),
            depth: Places::new(state.depth),
        }
    }
}

impl Tables {
    #[inline(always)]
    pub(super) fn get(&self, number: Number) -> u32 {
        self.numbers[number as usize][0]
    }

    fn set(&mut self, number: Number, value: u32) {
        self.numbers[number as usize] = [value; 4];
    }

    fn set_buffers(&mut self, state: &PixelState) {
        let (frame, deepest, test) = (state.frame.storage, state.depth.storage.mask(), state.test);
        let may_pass = switch(test.depth != DepthTest::Never);
        let in_frame = |bits: u32| narrow(bits.to_le_bytes(), frame) & frame.mask() & may_pass;
        let (colour, depth) = (state.colour_written, deepest & switch(state.writes_depth) & may_pass);
        let (colour_on_failure, depth_on_failure) = match test.alpha.map(|test| test.on_failure) {
            None | Some(AlphaFailure::Nothing) => (0, 0),
            Some(AlphaFailure::ColourOnly) => (colour, 0),
            Some(AlphaFailure::DepthOnly) => (0, depth),
            Some(AlphaFailure::RgbOnly) => (colour & RGB_BITS, 0),
        };
        self.set(Number::Deepest, deepest);
        self.set(Number::DepthCompared, deepest & switch(test.depth != DepthTest::Always));
        self.set(Number::DepthTiesFail, switch(test.depth == DepthTest::Greater));
        self.set(Number::DepthWritten, depth);
        self.set(Number::ColourWritten, in_frame(colour));
        self.set(Number::DepthWrittenOnFailure, depth_on_failure);
        self.set(Number::ColourWrittenOnFailure, in_frame(colour_on_failure));
        self.set(Number::StoredBits, frame.mask());
        self.set(Number::StoredAlpha, ALPHA_BIT & !frame.mask());
        self.set(Number::UnwantedAlpha, ALPHA_BIT & switch(test.destination_alpha == Some(false)));
        self.set(Number::ForcedAlpha, ALPHA_BIT & switch(state.forces_alpha));
    }

    fn set_alpha_test(&mut self, test: AlphaTest) {
        use Comparison::*;
        let reference = u32::from(test.reference);
        let (least, greatest) = match test.comparison {
            Always | Never => (0, 255),
            LessOrEqual | Greater => (0, reference),
            GreaterOrEqual | Less => (reference, 255),
            Equal | NotEqual => (reference, reference),
        };
        self.set(Number::LeastAlpha, least);
        self.set(Number::GreatestAlpha, greatest);
        self.set(Number::AlphaInverted, switch(matches!(test.comparison, Never | Greater | Less | NotEqual)));
    }

    fn set_texture(&mut self, texture: &Sampler) {
        const ANY: u16 = MAX_TEXTURE_SIDE - 1;
        for (axis, [least, greatest, kept, set]) in WRAPS.into_iter().enumerate() {
            let last = texture.size[axis] - 1;
            let (bounds, bits) = match texture.wrap[axis] {
                Wrap::Repeat => ([i32::MIN, i32::MAX], [last as u16, 0]),
                Wrap::Clamp => ([0, last], [ANY, 0]),
                Wrap::RegionClamp { min, max } => ([min.into(), max.into()], [ANY, 0]),
                Wrap::RegionRepeat { mask, fix } => ([i32::MIN, i32::MAX], [mask, fix]),
            };
            self.set(least, bounds[0] as u32);
            self.set(greatest, bounds[1] as u32);
            self.set(kept, u32::from(bits[0]) * BOTH_HALVES);
            self.set(set, u32::from(bits[1]) * BOTH_HALVES);
        }
        let places = Places::new(texture.buffer);
        self.set(Number::FirstCell, places.first);
        self.set(Number::CellFlip, places.flip);
        self.set(Number::PagesAcross, texture.buffer.pages_across() * BOTH_HALVES);
        self.set(Number::ClearAlpha, u32::from(texture.alphas.clear) << 24);
        self.set(Number::SetAlpha, u32::from(texture.alphas.set) << 24);
        self.set(Number::BlackIsTransparent, switch(texture.alphas.black_is_transparent));
        for (entry, &colour) in self.palette.iter_mut().zip(&texture.palette) {
            *entry = u32::from_le_bytes(colour);
        }
    }
}

/// The numbers that wrap each axis.
pub(super) const WRAPS: [[Number; 4]; 2] = [
    [Number::LeastU, Number::GreatestU, Number::KeptU, Number::SetU],
    [Number::LeastV, Number::GreatestV, Number::KeptV, Number::SetV],
];

fn switch(is_on: bool) -> u32 {
    if is_on { u32::MAX } else { 0 }
}
