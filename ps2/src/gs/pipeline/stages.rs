//! The pipeline for a quad. Every choice here is made by its shape, so a specialised build has none left.
//!
//! There are no closures, since vector code must be inlined to get its instruction set.

use super::lanes::{Channels, Input, LOW_BYTES, Lanes, Layer, Machine, widen_rgb};
use super::recipe::{ALPHA_BIT, BOTH_HALVES, Number};
use super::shape::{BlendShape, Shape, TextureShape};
use super::texels::sample;
use crate::gs::pixel::UNITY_SHIFT;
use crate::gs::{BlendColour, BlendFactor, TextureFunction};

#[inline(always)]
pub(super) fn draw_quad<M: Machine>(machine: &mut M, shape: Shape) {
    let (frame_words, depth_words) = (machine.load(Layer::Frame), machine.load(Layer::Depth));
    let stored = if shape.has_16_bit_frame {
        let pixels = machine.lower(frame_words);
        widen_rgb(pixels).or(pixels.left(16).keep(ALPHA_BIT))
    } else {
        frame_words.and(machine.number(Number::StoredBits)).or(machine.number(Number::StoredAlpha))
    };

    // No test has an effect of its own, so those that need no colour can go first.
    let stored_z = if shape.has_16_bit_depth { machine.lower(depth_words) } else { depth_words };
    let stored_z = stored_z.and(machine.number(Number::DepthCompared));
    let z = machine.input(Input::Z).min_unsigned(machine.number(Number::Deepest));
    let failed_ties = z.equals(stored_z).and(machine.number(Number::DepthTiesFail));
    let mut passes = machine.covered().and(z.min_unsigned(stored_z).equals(stored_z)).without(failed_ties);
    if shape.tests_destination {
        passes = passes.and(stored.xor(machine.number(Number::UnwantedAlpha)).right(31));
    }
    if shape.texture.is_some() && machine.leaves_unless_any(passes) {
        return;
    }

    let mut colours = machine.input(Input::Colour);
    let mut channels = Channels::of(colours);
    if let Some(texture) = shape.texture {
        channels = apply_texture(texture, sample(machine, texture), channels);
    }
    if shape.has_fog {
        channels = apply_fog(machine, channels);
    }
    let (mut colour_written, mut depth_written) =
        (machine.number(Number::ColourWritten), machine.number(Number::DepthWritten));
    if shape.tests_alpha {
        let alpha = channels.alpha();
        let too_low = machine.number(Number::LeastAlpha).exceeds(alpha);
        let too_high = alpha.exceeds(machine.number(Number::GreatestAlpha));
        let fails = too_low.or(too_high).xor(machine.number(Number::AlphaInverted));
        colour_written = fails.choose(machine.number(Number::ColourWrittenOnFailure), colour_written);
        depth_written = fails.choose(machine.number(Number::DepthWrittenOnFailure), depth_written);
    }
    if shape.texture.is_some() || shape.has_fog {
        colours = channels.packed();
    }
    if let Some(blend) = shape.blend {
        let blended = apply_blend(machine, blend, channels, Channels::of(stored)).packed();
        colours = if blend.needs_alpha_bit { colours.right(31).choose(blended, colours) } else { blended };
    }
    colours = colours.or(machine.number(Number::ForcedAlpha));

    // Z goes first, since an unused Z buffer is written back as it was, and may lie on the frame.
    let depth = merge(machine, shape.has_16_bit_depth, depth_written.and(passes), z, depth_words);
    machine.store(Layer::Depth, depth);
    let pixels = if shape.has_16_bit_frame { narrow(colours) } else { colours };
    let frame = merge(machine, shape.has_16_bit_frame, colour_written.and(passes), pixels, frame_words);
    machine.store(Layer::Frame, frame);
}

#[inline(always)]
fn merge<L: Lanes>(machine: &impl Machine<Lanes = L>, is_16_bit: bool, written: L, new: L, words: L) -> L {
    if is_16_bit {
        machine.raise(written).choose(machine.raise(new), words)
    } else {
        written.choose(new, words)
    }
}

#[inline(always)]
fn narrow<L: Lanes>(colours: L) -> L {
    let red_green = colours.right_unsigned(3).keep(0x1f).or(colours.right_unsigned(6).keep(0x3e0));
    red_green.or(colours.right_unsigned(9).keep(0x7c00)).or(colours.right_unsigned(16).keep(0x8000))
}

#[inline(always)]
fn saturate<L: Lanes>(channels: L) -> L {
    channels.min16(channels.constant(LOW_BYTES))
}

#[inline(always)]
fn apply_texture<L: Lanes>(shape: TextureShape, texel: Channels<L>, vertex: Channels<L>) -> Channels<L> {
    let red_blue = texel.red_blue.mul16(vertex.red_blue).right_unsigned16(UNITY_SHIFT);
    let green_alpha = texel.green_alpha.mul16(vertex.green_alpha).right_unsigned16(UNITY_SHIFT);
    let result = match shape.function {
        TextureFunction::Modulate => {
            Channels { red_blue: saturate(red_blue), green_alpha: saturate(green_alpha) }
        }
        TextureFunction::Decal => texel,
        function => {
            let shine = vertex.alpha().in_both_halves();
            let green_alpha = Channels { red_blue, green_alpha }.with_alpha_of(texel).green_alpha;
            let lit = Channels {
                red_blue: saturate(red_blue.add16(shine)),
                green_alpha: saturate(green_alpha.add16(shine)),
            };
            if matches!(function, TextureFunction::Highlight) { lit } else { lit.with_alpha_of(texel) }
        }
    };
    if shape.uses_alpha { result } else { result.with_alpha_of(vertex) }
}

#[inline(always)]
fn apply_fog<L: Lanes>(machine: &impl Machine<Lanes = L>, colour: Channels<L>) -> Channels<L> {
    let clear = machine.input(Input::Fog).in_both_halves();
    let thick = clear.xor(clear.constant(LOW_BYTES));
    let red_blue = colour.red_blue.mul16(clear).add16(machine.number(Number::FogRedBlue).mul16(thick));
    let green = colour.green_alpha.mul16(clear).add16(machine.number(Number::FogGreen).mul16(thick));
    Channels { red_blue: red_blue.right_unsigned16(8), green_alpha: green.right_unsigned16(8) }
        .with_alpha_of(colour)
}

#[inline(always)]
fn apply_blend<L: Lanes>(
    machine: &impl Machine<Lanes = L>,
    shape: BlendShape,
    source: Channels<L>,
    stored: Channels<L>,
) -> Channels<L> {
    let factor = match shape.formula.c {
        BlendFactor::SourceAlpha => source.alpha().in_both_halves(),
        BlendFactor::FrameAlpha => stored.alpha().in_both_halves(),
        BlendFactor::Fixed(_) => machine.number(Number::FixedFactor),
    };
    // A whole product needs 17 bits, so the factor's top bit is taken apart.
    let factor = [factor.right_unsigned16(UNITY_SHIFT), factor.keep(0x7f * BOTH_HALVES)];
    Channels {
        red_blue: blend_pair(shape, factor, source.red_blue, stored.red_blue),
        green_alpha: blend_pair(shape, factor, source.green_alpha, stored.green_alpha),
    }
    .with_alpha_of(source)
}

#[inline(always)]
fn blend_pair<L: Lanes>(shape: BlendShape, [whole, fraction]: [L; 2], source: L, stored: L) -> L {
    let formula = shape.formula;
    let difference = pick(formula.a, source, stored).sub16(pick(formula.b, source, stored));
    let scaled = difference.mul16(fraction).right16(UNITY_SHIFT).add16(difference.mul16(whole));
    let sum = scaled.add16(pick(formula.d, source, stored));
    if shape.clamps { saturate(sum.max16(sum.constant(0))) } else { sum.keep(LOW_BYTES) }
}

#[inline(always)]
fn pick<L: Lanes>(choice: BlendColour, source: L, stored: L) -> L {
    match choice {
        BlendColour::Source => source,
        BlendColour::Frame => stored,
        BlendColour::Zero => source.constant(0),
    }
}
