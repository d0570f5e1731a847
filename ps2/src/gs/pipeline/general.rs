//! The general pipeline: any state, a pixel at a time. It alone is right where buffers overlap.
//!
//! It reads the same numbers as the others, places pixels by table, and where it can keeps a colour's
//! four channels in the quarters of one 64-bit word.

use super::Quad;
use super::recipe::{ALPHA_BIT, Number, Recipe, WRAPS};
use super::shape::{BlendShape, TextureShape};
use crate::gs::layout::WORDS;
use crate::gs::pixel::{Fragment, RGB_BITS, UNITY_SHIFT};
use crate::gs::places::{Places, half_shift};
use crate::gs::sampler::SUBTEXELS;
use crate::gs::state::DrawState;
use crate::gs::vram::{Vram, write_bits};
use crate::gs::{BlendFactor, Filter, TextureFunction};

/// One in each quarter. From the lowest, they hold red, blue, green and alpha.
const ONES: u64 = 0x0001_0001_0001_0001;
const BYTES: u64 = 0xff * ONES;
const ALPHA: u64 = 0xff << 48;

pub(in crate::gs) struct General<'a> {
    recipe: &'a Recipe,
    texture: Option<(TextureShape, Places)>,
}

impl<'a> General<'a> {
    pub(in crate::gs) fn new(state: &'a DrawState) -> Self {
        let places = state.pixels.texture.as_ref().map(|texture| Places::new(texture.buffer));
        Self { recipe: &state.recipe, texture: state.recipe.shape.texture.zip(places) }
    }

    #[inline(never)]
    pub(in crate::gs) fn draw_pixel(&self, vram: &mut Vram, x: u32, y: u32, fragment: Fragment) {
        let words = self.recipe.words(x, y);
        self.draw(vram, words, half_shift(x), fragment);
    }

    pub(super) fn draw_quads(&self, quads: &[Quad], vram: &mut Vram) {
        for quad in quads {
            let mut covered = quad.covered;
            while covered != 0 {
                let pixel = covered.trailing_zeros() % 4;
                covered &= covered - 1;
                let at = pixel as usize;
                let fragment = Fragment {
                    z: quad.z[at],
                    colour: quad.colour[at].to_le_bytes(),
                    fog: quad.fog[at] as u8,
                    texel: [quad.u[at] as i32, quad.v[at] as i32],
                };
                self.draw(
                    vram,
                    [quad.frame_word + pixel, quad.depth_word + pixel],
                    quad.half_shift,
                    fragment,
                );
            }
        }
    }

    #[inline(always)]
    fn number(&self, number: Number) -> u32 {
        self.recipe.tables.get(number)
    }

    #[inline(always)]
    fn draw(&self, vram: &mut Vram, words: [u32; 2], half_shift: u32, fragment: Fragment) {
        let (shape, [frame, depth]) = (&self.recipe.shape, words.map(|word| (word % WORDS) as usize));
        let depth_shift = if shape.has_16_bit_depth { half_shift } else { 0 };
        let z = fragment.z.min(self.number(Number::Deepest));
        let stored_z = (vram.0[depth] >> depth_shift) & self.number(Number::DepthCompared);
        if u64::from(z) < u64::from(stored_z) + u64::from(self.number(Number::DepthTiesFail) & 1) {
            return;
        }
        let stored = match shape.has_16_bit_frame {
            true => {
                widen_rgb(vram.0[frame] >> half_shift) | ((vram.0[frame] >> half_shift << 16) & ALPHA_BIT)
            }
            false => (vram.0[frame] & self.number(Number::StoredBits)) | self.number(Number::StoredAlpha),
        };
        if shape.tests_destination && stored & ALPHA_BIT == self.number(Number::UnwantedAlpha) {
            return;
        }

        let mut colour = spread(u32::from_le_bytes(fragment.colour));
        if let Some((texture, places)) = &self.texture {
            colour = apply_texture(texture, self.sample(texture, places, vram, fragment.texel), colour);
        }
        if shape.has_fog {
            let fog =
                u64::from(self.number(Number::FogRedBlue)) | (u64::from(self.number(Number::FogGreen)) << 32);
            let sum = colour * u64::from(fragment.fog) + fog * u64::from(!fragment.fog);
            colour = with_alpha_of((sum >> 8) & BYTES, colour);
        }
        let alpha = (colour >> 48) as u32;
        let fails = shape.tests_alpha
            && (self.number(Number::LeastAlpha)..=self.number(Number::GreatestAlpha)).contains(&alpha)
                == (self.number(Number::AlphaInverted) != 0);
        let [colour_written, depth_written] = match fails {
            true => [self.number(Number::ColourWrittenOnFailure), self.number(Number::DepthWrittenOnFailure)],
            false => [self.number(Number::ColourWritten), self.number(Number::DepthWritten)],
        };
        if let Some(blend) = &shape.blend
            && (!blend.needs_alpha_bit || alpha >= 0x80)
        {
            colour = self.apply_blend(blend, colour, spread(stored));
        }

        let colour = colour as u32 | (colour >> 24) as u32 | self.number(Number::ForcedAlpha);
        write_bits(&mut vram.0[depth], z << depth_shift, depth_written << depth_shift);
        match shape.has_16_bit_frame {
            true => {
                write_bits(&mut vram.0[frame], narrow(colour) << half_shift, colour_written << half_shift)
            }
            false => write_bits(&mut vram.0[frame], colour, colour_written),
        }
    }

    #[inline(always)]
    fn sample(&self, shape: &TextureShape, places: &Places, vram: &Vram, [u, v]: [i32; 2]) -> u64 {
        let texel = |position: i32| position >> SUBTEXELS.ilog2();
        let (column, row) = (|u| places.column(self.wrap(u, 0)), |v| places.row(self.wrap(v, 1)));
        if shape.filter == Filter::Nearest {
            return self.texels(shape, places, vram, [row(texel(v)).cell(column(texel(u)))])[0];
        }
        let [u, v] = [u, v].map(|at| at.saturating_sub(SUBTEXELS / 2));
        let (left, right, upper, lower) =
            (column(texel(u)), column(texel(u) + 1), row(texel(v)), row(texel(v) + 1));
        let cells = [upper.cell(left), upper.cell(right), lower.cell(left), lower.cell(right)];
        let [a, b, c, d] = self.texels(shape, places, vram, cells);
        let mix = |from: u64, to: u64, position: i32| {
            let share = (position & (SUBTEXELS - 1)) as u64;
            from * (SUBTEXELS as u64 - share) + to * share
        };
        (mix(mix(a, b, u), mix(c, d, u), v) >> 8) & BYTES
    }

    #[inline(always)]
    fn wrap(&self, texel: i32, axis: usize) -> u32 {
        let [least, greatest, kept, set] = WRAPS[axis];
        let held = texel.max(self.number(least) as i32).min(self.number(greatest) as i32) as u32;
        ((held & self.number(kept)) | self.number(set)) & 0xffff
    }

    #[inline(always)]
    fn texels<const N: usize>(
        &self,
        shape: &TextureShape,
        places: &Places,
        vram: &Vram,
        cells: [u32; N],
    ) -> [u64; N] {
        let mut colours = [0; N];
        for (colour, cell) in colours.iter_mut().zip(cells) {
            if shape.bits == 32 {
                *colour = spread(vram.0[(cell % WORDS) as usize]);
                continue;
            }
            let shift = (cell << (5 - places.cut)) % u32::BITS + shape.first_bit;
            let value =
                (vram.0[((cell >> places.cut) % WORDS) as usize] >> shift) & !(u32::MAX << shape.bits);
            let clear_alpha = || {
                let is_transparent = value == 0 && self.number(Number::BlackIsTransparent) != 0;
                if is_transparent { 0 } else { self.number(Number::ClearAlpha) }
            };
            *colour = spread(match shape.bits {
                24 => (value & RGB_BITS) | clear_alpha(),
                16 => {
                    widen_rgb(value)
                        | if value >= 0x8000 { self.number(Number::SetAlpha) } else { clear_alpha() }
                }
                _ => self.recipe.tables.palette[usize::from(value as u8)],
            });
        }
        colours
    }

    #[inline(always)]
    fn apply_blend(&self, shape: &BlendShape, source: u64, stored: u64) -> u64 {
        let (formula, choices) = (shape.formula, [source, stored, 0]);
        let factor = match formula.c {
            BlendFactor::SourceAlpha => source >> 48,
            BlendFactor::FrameAlpha => stored >> 48,
            BlendFactor::Fixed(_) => u64::from(self.number(Number::FixedFactor) as u8),
        };
        // Each quarter is kept positive, and ends up 512 too high. As a whole product needs 17 bits,
        // the factor's top bit is taken apart.
        let difference = choices[formula.a as usize] + 256 * ONES - choices[formula.b as usize];
        let (whole, fraction) = (factor >> UNITY_SHIFT, factor & 0x7f);
        let scaled = (((difference * fraction) >> UNITY_SHIFT) & (0x1ff * ONES)) + difference * whole;
        let sum = scaled + choices[formula.d as usize] + (512 - 2 * factor) * ONES;
        if !shape.clamps {
            return with_alpha_of(sum & BYTES, source);
        }
        let is_positive = ((sum >> 9) | (sum >> 10)) & ONES;
        with_alpha_of(saturate((sum & (is_positive * 0xffff)) - (is_positive << 9)), source)
    }
}

#[inline(always)]
fn apply_texture(shape: &TextureShape, texel: u64, vertex: u64) -> u64 {
    let product = |at: u32| ((((texel >> at) & 0xff) * ((vertex >> at) & 0xff)) >> UNITY_SHIFT) << at;
    let (rgb, shine) = (|| product(0) | product(16) | product(32), (vertex >> 48) * ONES);
    let colour = match shape.function {
        TextureFunction::Modulate => saturate(rgb() | product(48)),
        TextureFunction::Decal => texel,
        TextureFunction::Highlight => saturate((rgb() | (texel & ALPHA)) + shine),
        TextureFunction::Highlight2 => with_alpha_of(saturate(rgb() + shine), texel),
    };
    if shape.uses_alpha { colour } else { with_alpha_of(colour, vertex) }
}

#[inline(always)]
fn spread(colour: u32) -> u64 {
    (u64::from(colour) | (u64::from(colour & 0xff00_ff00) << 24)) & BYTES
}

#[inline(always)]
fn with_alpha_of(colour: u64, other: u64) -> u64 {
    (colour & !ALPHA) | (other & ALPHA)
}

/// Holds quarters that are under 1024 to 255.
#[inline(always)]
fn saturate(quarters: u64) -> u64 {
    (quarters | ((((quarters >> 8) | (quarters >> 9)) & ONES) * 0xff)) & BYTES
}

#[inline(always)]
fn widen_rgb(pixel: u32) -> u32 {
    ((pixel & 0x1f) << 3) | ((pixel & 0x3e0) << 6) | ((pixel & 0x7c00) << 9)
}

#[inline(always)]
fn narrow(colour: u32) -> u32 {
    ((colour >> 3) & 0x1f) | ((colour >> 6) & 0x3e0) | ((colour >> 9) & 0x7c00) | ((colour >> 16) & 0x8000)
}
