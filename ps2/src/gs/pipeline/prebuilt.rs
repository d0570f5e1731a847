//! The pipelines of the common shapes, built with the crate for each set of instructions.

use fearless_simd::Simd;

use super::Quad;
use super::direct::Direct;
use super::recipe::Recipe;
use super::shape::{BlendShape, Shape, TextureShape};
use super::stages::draw_quad;
use crate::gs::draw::Kernel;
use crate::gs::layout::Order;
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
        let mut quads = self.quads;
        while let [first, rest @ ..] = quads {
            // Two quads go together unless they share words. One that is alone is paired with itself.
            let next = rest.first().unwrap_or(first);
            let is_apart = (next.frame_word != first.frame_word) & (next.depth_word != first.depth_word);
            let pair = [first, std::hint::select_unpredictable(is_apart, next, first)];
            draw_quad(&mut Direct { simd, tables, quads: pair, words }, shape.unwrap_or(self.recipe.shape));
            quads = &rest[usize::from(is_apart)..];
        }
    }
}
