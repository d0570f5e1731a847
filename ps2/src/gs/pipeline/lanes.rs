//! The operations that a pipeline is written in. One implementation does them, and one emits them.

use super::recipe::Number;

/// A word for each pixel. What ends in 16 treats each word as two halves. Arithmetic wraps,
/// is signed unless it says otherwise, and comparisons give all ones or all zeros.
pub(super) trait Lanes: Copy {
    /// Another vector, with this word in each lane.
    fn constant(self, word: u32) -> Self;

    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// The bits that `other` lacks.
    fn without(self, other: Self) -> Self;

    fn add(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn min_unsigned(self, other: Self) -> Self;
    fn equals(self, other: Self) -> Self;
    fn exceeds(self, other: Self) -> Self;
    fn left(self, bits: u32) -> Self;
    fn right_unsigned(self, bits: u32) -> Self;
    fn right(self, bits: u32) -> Self;

    fn add16(self, other: Self) -> Self;
    fn sub16(self, other: Self) -> Self;
    fn mul16(self, other: Self) -> Self;
    fn min16(self, other: Self) -> Self;
    fn max16(self, other: Self) -> Self;
    fn right_unsigned16(self, bits: u32) -> Self;
    fn right16(self, bits: u32) -> Self;

    #[inline(always)]
    fn keep(self, bits: u32) -> Self {
        self.and(self.constant(bits))
    }

    /// Takes each bit from `set` or from `clear`.
    #[inline(always)]
    fn choose(self, set: Self, clear: Self) -> Self {
        set.and(self).or(clear.without(self))
    }

    /// Copies a low half into the empty half above it.
    #[inline(always)]
    fn in_both_halves(self) -> Self {
        self.or(self.left(16))
    }
}

/// What a [`Quad`](super::Quad) holds for each pixel.
#[derive(Clone, Copy)]
pub(super) enum Input {
    Colour,
    Z,
    U,
    V,
    Fog,
}

/// The buffers that a quad has words in.
#[derive(Clone, Copy)]
pub(super) enum Layer {
    Frame,
    Depth,
}

/// A quad or two, their state and VRAM. Every address is wrapped to fit.
pub(super) trait Machine {
    type Lanes: Lanes;

    fn input(&self, input: Input) -> Self::Lanes;
    /// All ones for the pixels that are covered.
    fn covered(&self) -> Self::Lanes;
    fn number(&self, number: Number) -> Self::Lanes;
    fn load(&self, layer: Layer) -> Self::Lanes;
    fn store(&mut self, layer: Layer, words: Self::Lanes);
    /// Moves the quad's 16-bit pixels to the low halves of their words, or back.
    fn lower(&self, words: Self::Lanes) -> Self::Lanes;
    fn raise(&self, pixels: Self::Lanes) -> Self::Lanes;
    /// Reads VRAM as an array of cells of 8, 16 or 32 bits.
    fn fetch(&self, cells: Self::Lanes, bits: u32) -> Self::Lanes;
    fn look_up(&self, palette_indices: Self::Lanes) -> Self::Lanes;
    /// Leaves the quad if every lane is zero. The caller must return if this gives `true`.
    fn leaves_unless_any(&mut self, lanes: Self::Lanes) -> bool;
}

/// Four colours, with a channel in each half of a word.
#[derive(Clone, Copy)]
pub(super) struct Channels<L> {
    pub(super) red_blue: L,
    pub(super) green_alpha: L,
}

pub(super) const LOW_BYTES: u32 = 0x00ff_00ff;

impl<L: Lanes> Channels<L> {
    #[inline(always)]
    pub(super) fn of(colours: L) -> Self {
        Self { red_blue: colours.keep(LOW_BYTES), green_alpha: colours.right_unsigned16(8) }
    }

    #[inline(always)]
    pub(super) fn packed(self) -> L {
        self.red_blue.or(self.green_alpha.left(8))
    }

    #[inline(always)]
    pub(super) fn alpha(self) -> L {
        self.green_alpha.right_unsigned(16)
    }

    #[inline(always)]
    pub(super) fn with_alpha_of(self, other: Self) -> Self {
        Self { green_alpha: self.green_alpha.keep(0xffff).or(other.green_alpha.keep(!0xffff)), ..self }
    }
}

/// Five bits go to the top of each byte. The alpha bit is left out.
#[inline(always)]
pub(super) fn widen_rgb<L: Lanes>(pixels: L) -> L {
    pixels.keep(0x1f).left(3).or(pixels.keep(0x3e0).left(6)).or(pixels.keep(0x7c00).left(9))
}
