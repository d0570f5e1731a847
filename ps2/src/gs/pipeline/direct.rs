//! The pipeline's operations, done in the host's vectors.

use fearless_simd::prelude::*;
use fearless_simd::{i16x16, i32x8, u16x16, u32x4, u32x8};

use super::Quad;
use super::lanes::{Input, Lanes, Layer, Machine};
use super::recipe::{Number, Tables};
use crate::gs::layout::WORDS;

/// Does each operation as it is asked, for two quads.
pub(super) struct Direct<'a, S> {
    pub(super) simd: S,
    pub(super) tables: &'a Tables,
    pub(super) quads: [&'a Quad; 2],
    pub(super) words: &'a mut [u32; WORDS as usize],
}

impl<S: Simd> Direct<'_, S> {
    #[inline(always)]
    fn join(&self, low: &[u32], high: &[u32]) -> Vector<S> {
        Vector(u32x4::from_slice(self.simd, low).combine(u32x4::from_slice(self.simd, high)))
    }

    #[inline(always)]
    fn first_words(&self, layer: Layer) -> [usize; 2] {
        let [a, b] = self.quads;
        let [a, b] = match layer {
            Layer::Frame => [a.frame_word, b.frame_word],
            Layer::Depth => [a.depth_word, b.depth_word],
        };
        [(a & (WORDS - 4)) as usize, (b & (WORDS - 4)) as usize]
    }

    #[inline(always)]
    fn half_shifts(&self) -> u32x8<S> {
        self.join(&[self.quads[0].half_shift; 4], &[self.quads[1].half_shift; 4]).0
    }
}

impl<S: Simd> Machine for Direct<'_, S> {
    type Lanes = Vector<S>;

    #[inline(always)]
    fn input(&self, input: Input) -> Vector<S> {
        let [a, b] = self.quads;
        match input {
            Input::Colour => self.join(&a.colour, &b.colour),
            Input::Z => self.join(&a.z, &b.z),
            Input::U => self.join(&a.u, &b.u),
            Input::V => self.join(&a.v, &b.v),
            Input::Fog => self.join(&a.fog, &b.fog),
        }
    }

    #[inline(always)]
    fn covered(&self) -> Vector<S> {
        let bits = Vector(u32x8::simd_from(self.simd, [1, 2, 4, 8, 16, 32, 64, 128]));
        bits.keep(self.quads[0].covered | (self.quads[1].covered << 4)).equals(bits)
    }

    #[inline(always)]
    fn number(&self, number: Number) -> Vector<S> {
        Vector(u32x8::splat(self.simd, self.tables.get(number)))
    }

    #[inline(always)]
    fn load(&self, layer: Layer) -> Vector<S> {
        let [a, b] = self.first_words(layer);
        self.join(&self.words[a..][..4], &self.words[b..][..4])
    }

    #[inline(always)]
    fn store(&mut self, layer: Layer, words: Vector<S>) {
        let ([a, b], (low, high)) = (self.first_words(layer), words.0.split());
        low.store_slice(&mut self.words[a..][..4]);
        high.store_slice(&mut self.words[b..][..4]);
    }

    #[inline(always)]
    fn lower(&self, words: Vector<S>) -> Vector<S> {
        Vector(words.0 >> self.half_shifts())
    }

    #[inline(always)]
    fn raise(&self, pixels: Vector<S>) -> Vector<S> {
        Vector(pixels.0 << self.half_shifts())
    }

    #[inline(always)]
    fn fetch(&self, cells: Vector<S>, bits: u32) -> Vector<S> {
        let words = gather(self.words, cells.0 >> (u32::BITS / bits).ilog2());
        Vector((words >> ((cells.0 << bits.ilog2()) & 31)) & (u32::MAX >> (u32::BITS - bits)))
    }

    #[inline(always)]
    fn look_up(&self, palette_indices: Vector<S>) -> Vector<S> {
        Vector(gather(&self.tables.palette, palette_indices.0))
    }

    #[inline(always)]
    fn leaves_unless_any(&mut self, lanes: Vector<S>) -> bool {
        lanes.0.simd_eq(0).all_true()
    }
}

/// Reads an array whose length is a power of two.
#[inline(always)]
fn gather<S: Simd, const N: usize>(array: &[u32; N], indices: u32x8<S>) -> u32x8<S> {
    let mut gathered = [0; 8];
    for (value, index) in gathered.iter_mut().zip((indices & (N as u32 - 1)).to_array()) {
        *value = array[index as usize % N];
    }
    u32x8::simd_from(indices.simd, gathered)
}

#[derive(Clone, Copy)]
pub(super) struct Vector<S: Simd>(u32x8<S>);

/// Each operation, with the type that it takes its vectors as.
macro_rules! operations {
    ($($name:ident: $type:ident |$a:ident, $b:ident| $result:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            let ($a, $b): ($type<S>, $type<S>) = (self.0.bitcast(), other.0.bitcast());
            Self($result.bitcast())
        }
    )*};
}

macro_rules! shifts {
    ($($name:ident: $type:ident $shift:tt;)*) => {$(
        #[inline(always)]
        fn $name(self, bits: u32) -> Self {
            Self((self.0.bitcast::<$type<S>>() $shift bits).bitcast())
        }
    )*};
}

impl<S: Simd> Lanes for Vector<S> {
    #[inline(always)]
    fn constant(self, word: u32) -> Self {
        Self(u32x8::splat(self.0.simd, word))
    }

    operations! {
        and: u32x8 |a, b| a & b;
        or: u32x8 |a, b| a | b;
        xor: u32x8 |a, b| a ^ b;
        without: u32x8 |a, b| a & !b;
        add: u32x8 |a, b| a + b;
        min: i32x8 |a, b| a.min(b);
        max: i32x8 |a, b| a.max(b);
        min_unsigned: u32x8 |a, b| a.min(b);
        equals: i32x8 |a, b| a.simd_eq(b).to_vector();
        exceeds: i32x8 |a, b| a.simd_gt(b).to_vector();
        add16: i16x16 |a, b| a + b;
        sub16: i16x16 |a, b| a - b;
        mul16: i16x16 |a, b| a * b;
        min16: i16x16 |a, b| a.min(b);
        max16: i16x16 |a, b| a.max(b);
    }

    shifts! {
        left: u32x8 <<;
        right_unsigned: u32x8 >>;
        right: i32x8 >>;
        right_unsigned16: u16x16 >>;
        right16: i16x16 >>;
    }
}
