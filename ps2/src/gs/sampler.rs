//! Reads a texture: wrapping, palettes, alpha for the formats that lack it, and filtering.

use super::clut::Clut;
use super::layout::{BLOCK_WORDS, Buffer, Storage};
use super::vram::{Colour, Vram, widen};
use super::{Clamp, Filter, Tex0, Tex1, TexA, TextureFunction, Wrap};
use crate::{Feature, GifFault};

/// Steps of a texture position in one texel.
pub(super) const SUBTEXELS: i32 = 16;
pub(super) const MAX_TEXTURE_SIDE: u16 = 1024;

pub(super) struct Sampler {
    pub(super) function: TextureFunction,
    pub(super) uses_alpha: bool,
    pub(super) size: [i32; 2],
    pub(super) buffer: Buffer,
    pub(super) wrap: [Wrap; 2],
    pub(super) filter: Filter,
    pub(super) alphas: TexA,
    /// Empty unless the texels are indices.
    pub(super) palette: Vec<Colour>,
}

impl Sampler {
    pub(super) fn new(
        tex0: u64,
        tex1: Tex1,
        clamp: Clamp,
        alphas: TexA,
        clut: &Clut,
    ) -> Result<Self, GifFault> {
        use TextureFunction::*;
        let storage =
            Storage::from_psm(Tex0::PSM.get(tex0) as u8).ok_or(GifFault::ReservedValue("TEX0.PSM"))?;
        let buffer =
            Buffer::new(Tex0::TBP0.get(tex0) as u32 * BLOCK_WORDS, Tex0::TBW.get(tex0) as u32, storage);
        let size = [Tex0::TW, Tex0::TH].map(|log2| 1 << log2.get(tex0));
        if size[0].max(size[1]) > i32::from(MAX_TEXTURE_SIDE) {
            return Err(GifFault::ReservedValue("TEX0.TW or TH"));
        }
        if !buffer.can_place_rows(size[1] as u32) {
            return Err(Feature::OddBufferWidth.into());
        }
        let mut palette = Vec::new();
        if storage.is_indexed() {
            let (entries, format) = clut.palette(tex0, storage)?;
            palette.extend(entries.map(|entry| texel_colour(entry, format, alphas)));
        }
        Ok(Self {
            function: [Modulate, Decal, Highlight, Highlight2][Tex0::TFX.get(tex0) as usize],
            uses_alpha: Tex0::TCC.is_set(tex0),
            size,
            buffer,
            wrap: [clamp.u, clamp.v],
            filter: tex1.filter,
            alphas,
            palette,
        })
    }

    /// The greatest column and row that can be read.
    pub(super) fn reach(&self) -> [u32; 2] {
        [0, 1].map(|axis| match self.wrap[axis] {
            Wrap::Repeat | Wrap::Clamp => self.size[axis] as u32 - 1,
            Wrap::RegionClamp { max, .. } => max.into(),
            Wrap::RegionRepeat { mask, fix } => (mask | fix).into(),
        })
    }

    pub(super) fn sample(&self, vram: &Vram, position: [i32; 2]) -> Colour {
        if self.filter == Filter::Nearest {
            return self.texel(vram, position.map(|at| at.div_euclid(SUBTEXELS)));
        }
        let from_centre = position.map(|at| at.saturating_sub(SUBTEXELS / 2));
        let [u, v] = from_centre.map(|at| at.div_euclid(SUBTEXELS));
        let [right, down] = from_centre.map(|at| at.rem_euclid(SUBTEXELS));
        let (left, up) = (SUBTEXELS - right, SUBTEXELS - down);
        let corners = [
            ([u, v], left * up),
            ([u + 1, v], right * up),
            ([u, v + 1], left * down),
            ([u + 1, v + 1], right * down),
        ]
        .map(|(at, weight)| self.texel(vram, at).map(|value| i32::from(value) * weight));
        std::array::from_fn(|channel| {
            (corners.iter().map(|corner| corner[channel]).sum::<i32>() / (SUBTEXELS * SUBTEXELS)) as u8
        })
    }

    fn texel(&self, vram: &Vram, at: [i32; 2]) -> Colour {
        let [u, v] = [0, 1].map(|axis| wrapped(at[axis], self.wrap[axis], self.size[axis]));
        let value = vram.read(self.buffer, u, v);
        match self.buffer.storage {
            storage if storage.is_indexed() => self.palette[value as usize],
            storage => texel_colour(value, storage, self.alphas),
        }
    }
}

fn wrapped(at: i32, wrap: Wrap, size: i32) -> u32 {
    (match wrap {
        Wrap::Repeat => at & (size - 1),
        Wrap::Clamp => at.clamp(0, size - 1),
        Wrap::RegionClamp { min, max } => at.max(min.into()).min(max.into()),
        Wrap::RegionRepeat { mask, fix } => (at & i32::from(mask)) | i32::from(fix),
    }) as u32
}

fn texel_colour(value: u32, storage: Storage, alphas: TexA) -> Colour {
    let [red, green, blue, stored] = widen(value, storage);
    let alpha = match storage.bits {
        32 => stored,
        16 if stored != 0 => alphas.set,
        _ if alphas.black_is_transparent && value == 0 => 0,
        _ => alphas.clear,
    };
    [red, green, blue, alpha]
}
