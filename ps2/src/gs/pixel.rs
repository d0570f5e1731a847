//! The reference pixel pipeline: every stage, in the console's order. Faster ones are held to it.

use std::array::from_fn;

use super::layout::Buffer;
use super::sampler::Sampler;
use super::vram::{ALPHA_ONE, Colour, Vram, narrow, widen};
use super::{Alpha, AlphaFailure, BlendColour, BlendFactor, Test, TextureFunction};

const ALPHA: usize = 3;
pub(super) const RGB_BITS: u32 = 0x00ff_ffff;
/// Multiplying by 128 and shifting by this changes nothing.
pub(super) const UNITY_SHIFT: u32 = 7;

/// What the rasteriser gives for one pixel.
#[derive(Clone, Copy)]
pub(super) struct Fragment {
    pub(super) z: u32,
    pub(super) colour: Colour,
    pub(super) fog: u8,
    /// In sixteenths of a texel.
    pub(super) texel: [i32; 2],
}

/// All that decides what becomes of a fragment. A stage that is off is `None`.
pub(super) struct PixelState {
    pub(super) texture: Option<Sampler>,
    /// The fog's colour.
    pub(super) fog: Option<Colour>,
    pub(super) test: Test,
    pub(super) blend: Option<Blend>,
    pub(super) frame: Buffer,
    pub(super) depth: Buffer,
    /// FBA.
    pub(super) forces_alpha: bool,
    /// The inverse of FBMSK.
    pub(super) colour_written: u32,
    pub(super) writes_depth: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Blend {
    pub(super) formula: Alpha,
    /// COLCLAMP.
    pub(super) clamps: bool,
    /// PABE: a pixel whose alpha is under 1.0 is written unblended.
    pub(super) needs_alpha_bit: bool,
}

pub(super) fn draw_pixel(state: &PixelState, vram: &mut Vram, x: u32, y: u32, fragment: Fragment) {
    let mut colour = fragment.colour;
    if let Some(texture) = &state.texture {
        colour = apply_texture(texture, texture.sample(vram, fragment.texel), colour);
    }
    if let Some(fog_colour) = state.fog {
        colour = apply_fog(fog_colour, fragment.fog, colour);
    }

    let (mut colour_written, mut writes_depth) = (state.colour_written, state.writes_depth);
    if let Some(test) = state.test.alpha
        && !test.comparison.holds(colour[ALPHA], test.reference)
    {
        (colour_written, writes_depth) = match test.on_failure {
            AlphaFailure::Nothing => return,
            AlphaFailure::ColourOnly => (colour_written, false),
            AlphaFailure::DepthOnly => (0, writes_depth),
            AlphaFailure::RgbOnly => (colour_written & RGB_BITS, false),
        };
    }
    let storage = state.frame.storage;
    let stored = widen(vram.read(state.frame, x, y), storage);
    if state.test.destination_alpha.is_some_and(|wanted| wanted != (stored[ALPHA] >= ALPHA_ONE)) {
        return;
    }
    let z = fragment.z.min(state.depth.storage.mask());
    if !state.test.depth.passes(z, vram.read(state.depth, x, y)) {
        return;
    }

    if let Some(blend) = state.blend
        && (!blend.needs_alpha_bit || colour[ALPHA] >= ALPHA_ONE)
    {
        colour = apply_blend(blend, colour, stored);
    }
    if state.forces_alpha {
        colour[ALPHA] |= ALPHA_ONE;
    }
    if writes_depth {
        vram.write(state.depth, x, y, z, u32::MAX);
    }
    vram.write(state.frame, x, y, narrow(colour, storage), narrow(colour_written.to_le_bytes(), storage));
}

fn apply_texture(texture: &Sampler, texel: Colour, vertex: Colour) -> Colour {
    use TextureFunction::*;
    let modulated = |channel: usize| {
        ((u32::from(texel[channel]) * u32::from(vertex[channel])) >> UNITY_SHIFT).min(255) as u8
    };
    from_fn(|channel| match (channel, texture.function) {
        (ALPHA, _) if !texture.uses_alpha => vertex[ALPHA],
        (_, Modulate) => modulated(channel),
        (_, Decal) | (ALPHA, Highlight2) => texel[channel],
        (ALPHA, Highlight) => texel[ALPHA].saturating_add(vertex[ALPHA]),
        (_, Highlight | Highlight2) => modulated(channel).saturating_add(vertex[ALPHA]),
    })
}

fn apply_fog(fog_colour: Colour, clearness: u8, colour: Colour) -> Colour {
    let share = |weight: u8, value: u8| u16::from(weight) * u16::from(value);
    from_fn(|channel| match channel {
        ALPHA => colour[ALPHA],
        _ => ((share(clearness, colour[channel]) + share(255 - clearness, fog_colour[channel])) / 256) as u8,
    })
}

fn apply_blend(Blend { formula, clamps, .. }: Blend, source: Colour, stored: Colour) -> Colour {
    let [a, b, d] = [formula.a, formula.b, formula.d].map(|choice| match choice {
        BlendColour::Source => source.map(i32::from),
        BlendColour::Frame => stored.map(i32::from),
        BlendColour::Zero => [0; 4],
    });
    let c = i32::from(match formula.c {
        BlendFactor::SourceAlpha => source[ALPHA],
        BlendFactor::FrameAlpha => stored[ALPHA],
        BlendFactor::Fixed(alpha) => alpha,
    });
    from_fn(|channel| {
        let value = (((a[channel] - b[channel]) * c) >> UNITY_SHIFT) + d[channel];
        match channel {
            ALPHA => source[ALPHA],
            _ if clamps => value.clamp(0, 255) as u8,
            _ => value as u8,
        }
    })
}
