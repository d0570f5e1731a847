//! The pipelines of the common shapes, built with the crate for each set of instructions.

use fearless_simd::prelude::*;
use fearless_simd::{i16x8, i32x4, u16x8, u32x4};

use super::Quad;
use super::lanes::{Input, Lanes, Layer, Machine};
use super::recipe::{Number, Recipe, Tables};
use super::shape::{BlendShape, Shape, TextureShape};
use super::stages::draw_quad;
use crate::gs::draw::Kernel;
use crate::gs::layout::{Order, WORDS};
use crate::gs::vram::Vram;
use crate::gs::{Alpha, Filter, Instructions, TextureFunction};

/// Any depth test and masks, in buffers of words.
const PLAIN: Shape = Shape {
    texture: None,
    has_fog: false,
    tests_alpha: false,
    tests_destination: false,
    blend: None,
    has_16_bit_frame: false,
    has_16_bit_depth: false,
};
const TEXTURED: Shape = Shape {
    texture: Some(TextureShape {
        order: Order::Words,
        bits: 32,
        first_bit: 0,
        filter: Filter::Bilinear,
        function: TextureFunction::Modulate,
        uses_alpha: true,
    }),
    ..PLAIN
};
const OVER: Option<BlendShape> =
    Some(BlendShape { formula: Alpha::OVER, clamps: true, needs_alpha_bit: false });
const SHAPES: [Shape; 6] = [
    PLAIN,
    TEXTURED,
    Shape { blend: OVER, ..PLAIN },
    Shape { blend: OVER, ..TEXTURED },
    Shape { has_fog: true, ..PLAIN },
    Shape { has_fog: true, ..TEXTURED },
];

/// Draws the quads if their shape is a common one.
pub(super) fn draw(recipe: &Recipe, quads: &[Quad], vram: &mut Vram, instructions: Instructions) -> bool {
    match SHAPES.iter().position(|&shape| shape == recipe.shape) {
        Some(0) => instructions.run(Prebuilt::<0> { recipe, quads, vram }),
        Some(1) => instructions.run(Prebuilt::<1> { recipe, quads, vram }),
        Some(2) => instructions.run(Prebuilt::<2> { recipe, quads, vram }),
        Some(3) => instructions.run(Prebuilt::<3> { recipe, quads, vram }),
        Some(4) => instructions.run(Prebuilt::<4> { recipe, quads, vram }),
        Some(5) => instructions.run(Prebuilt::<5> { recipe, quads, vram }),
        _ => return false,
    }
    true
}

/// Draws quads of any shape, by making the shape's choices for each.
pub(super) fn draw_unspecialised(
    recipe: &Recipe,
    quads: &[Quad],
    vram: &mut Vram,
    instructions: Instructions,
) {
    instructions.run(Prebuilt::<{ SHAPES.len() }> { recipe, quads, vram });
}

/// `SHAPE` is a place in [`SHAPES`], or past them for the recipe's own.
struct Prebuilt<'a, const SHAPE: usize> {
    recipe: &'a Recipe,
    quads: &'a [Quad],
    vram: &'a mut Vram,
}

impl<const SHAPE: usize> Kernel for Prebuilt<'_, SHAPE> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let (tables, words) = (&self.recipe.tables, &mut *self.vram.0);
        let shape = const { if SHAPE < SHAPES.len() { Some(SHAPES[SHAPE]) } else { None } };
        for quad in self.quads {
            draw_quad(&mut Direct { simd, tables, quad, words }, shape.unwrap_or(self.recipe.shape));
        }
    }
}

/// Does each operation as it is asked.
struct Direct<'a, S> {
    simd: S,
    tables: &'a Tables,
    quad: &'a Quad,
    words: &'a mut [u32; WORDS as usize],
}

impl<S: Simd> Direct<'_, S> {
    #[inline(always)]
    fn vector(&self, words: [u32; 4]) -> Vector<S> {
        Vector(u32x4::simd_from(self.simd, words))
    }

    #[inline(always)]
    fn first_word(&self, layer: Layer) -> usize {
        let word = match layer {
            Layer::Frame => self.quad.frame_word,
            Layer::Depth => self.quad.depth_word,
        };
        (word & (WORDS - 4)) as usize
    }

    #[inline(always)]
    fn cell(&self, cell: u32, bits: u32) -> u32 {
        let in_word = u32::BITS / bits;
        (self.words[(cell / in_word % WORDS) as usize] >> (cell % in_word * bits))
            & (u32::MAX >> (u32::BITS - bits))
    }
}

impl<S: Simd> Machine for Direct<'_, S> {
    type Lanes = Vector<S>;

    #[inline(always)]
    fn input(&self, input: Input) -> Vector<S> {
        self.vector(match input {
            Input::Colour => self.quad.colour,
            Input::Z => self.quad.z,
            Input::U => self.quad.u,
            Input::V => self.quad.v,
            Input::Fog => self.quad.fog,
        })
    }

    #[inline(always)]
    fn covered(&self) -> Vector<S> {
        let bits = self.vector([1, 2, 4, 8]);
        bits.keep(self.quad.covered).equals(bits)
    }

    #[inline(always)]
    fn number(&self, number: Number) -> Vector<S> {
        self.vector(self.tables.numbers[number as usize])
    }

    #[inline(always)]
    fn load(&self, layer: Layer) -> Vector<S> {
        Vector(u32x4::from_slice(self.simd, &self.words[self.first_word(layer)..][..4]))
    }

    #[inline(always)]
    fn store(&mut self, layer: Layer, words: Vector<S>) {
        let first = self.first_word(layer);
        words.0.store_slice(&mut self.words[first..][..4]);
    }

    #[inline(always)]
    fn lower(&self, words: Vector<S>) -> Vector<S> {
        words.right_unsigned(self.quad.half_shift)
    }

    #[inline(always)]
    fn raise(&self, pixels: Vector<S>) -> Vector<S> {
        pixels.left(self.quad.half_shift)
    }

    #[inline(always)]
    fn fetch(&self, cells: Vector<S>, bits: u32) -> Vector<S> {
        let [a, b, c, d] = cells.0.to_array();
        self.vector([self.cell(a, bits), self.cell(b, bits), self.cell(c, bits), self.cell(d, bits)])
    }

    #[inline(always)]
    fn look_up(&self, palette_indices: Vector<S>) -> Vector<S> {
        self.vector(palette_indices.0.to_array().map(|index| self.tables.palette[usize::from(index as u8)]))
    }

    #[inline(always)]
    fn leaves_unless_any(&mut self, lanes: Vector<S>) -> bool {
        lanes.0.simd_eq(0).all_true()
    }
}

#[derive(Clone, Copy)]
struct Vector<S: Simd>(u32x4<S>);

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
        Self(u32x4::splat(self.0.simd, word))
    }

    operations! {
        and: u32x4 |a, b| a & b;
        or: u32x4 |a, b| a | b;
        xor: u32x4 |a, b| a ^ b;
        without: u32x4 |a, b| a & !b;
        add: u32x4 |a, b| a + b;
        min: i32x4 |a, b| a.min(b);
        max: i32x4 |a, b| a.max(b);
        min_unsigned: u32x4 |a, b| a.min(b);
        equals: i32x4 |a, b| a.simd_eq(b).to_vector();
        exceeds: i32x4 |a, b| a.simd_gt(b).to_vector();
        add16: i16x8 |a, b| a + b;
        sub16: i16x8 |a, b| a - b;
        mul16: i16x8 |a, b| a * b;
        min16: i16x8 |a, b| a.min(b);
        max16: i16x8 |a, b| a.max(b);
    }

    shifts! {
        left: u32x4 <<;
        right_unsigned: u32x4 >>;
        right: i32x4 >>;
        right_unsigned16: u16x8 >>;
        right16: i16x8 >>;
    }
}
