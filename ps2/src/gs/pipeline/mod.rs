//! The pixel pipelines, which take shaded quads to VRAM, and the choice among them.
//!
//! `stages.rs` describes the pipeline once, for four pixels. Rust builds that description for the
//! common shapes, and Cranelift for any other. Until then, one more build of it reads the shape as
//! it runs. All are held to [`draw_pixel`](super::pixel::draw_pixel).

#[cfg(any(feature = "jit", test))]
mod cache;
#[cfg(feature = "jit")]
mod compiled;
mod direct;
#[cfg(feature = "jit")]
mod emit;
mod general;
mod lanes;
mod prebuilt;
mod recipe;
mod shape;
mod stages;
mod texels;

pub(super) use general::General;
pub(super) use recipe::Recipe;

use super::state::DrawState;
use super::vram::Vram;
use super::{Drawing, Pipelines, Tally};

/// Two pixels by two, across and then down. In every frame and Z format they lie in four words in a
/// row. Pixels that are not covered, and parts that the state does not use, hold anything.
#[derive(Clone, Copy, Default)]
#[repr(C, align(32))]
pub(super) struct Quad {
    pub(super) colour: [u32; 4],
    pub(super) z: [u32; 4],
    /// Signed, in sixteenths of a texel.
    pub(super) u: [u32; 4],
    pub(super) v: [u32; 4],
    pub(super) fog: [u32; 4],
    pub(super) frame_word: u32,
    pub(super) depth_word: u32,
    /// The lowest bit of 16-bit pixels.
    pub(super) half_shift: u32,
    /// A bit for each pixel.
    pub(super) covered: u32,
}

/// Draws quads in order, and gives the count of the kind of pipeline that did it.
pub(super) fn draw<'a>(
    state: &DrawState,
    quads: &[Quad],
    vram: &mut Vram,
    Drawing { pipelines, instructions }: Drawing,
    tally: &'a mut Tally,
) -> &'a mut u64 {
    let recipe = &state.recipe;
    if pipelines == Pipelines::General {
        General::new(state).draw_quads(quads, vram);
        return &mut tally.general;
    }
    if matches!(pipelines, Pipelines::Best | Pipelines::Prebuilt)
        && prebuilt::draw(recipe, quads, vram, instructions)
    {
        return &mut tally.prebuilt;
    }
    #[cfg(feature = "jit")]
    {
        // Cranelift's vectors are half as wide as AVX2's, which costs more in filtering than it can save.
        let is_bilinear =
            recipe.shape.texture.is_some_and(|texture| texture.filter == super::Filter::Bilinear);
        let may_repay = pipelines == Pipelines::Best && !(is_bilinear && instructions.are_wide());
        let is_forced = pipelines == Pipelines::Compiled;
        if (may_repay || is_forced) && compiled::draw(recipe, quads, vram, is_forced) {
            return &mut tally.compiled;
        }
    }
    prebuilt::draw_unspecialised(recipe, quads, vram, instructions);
    &mut tally.unspecialised
}
