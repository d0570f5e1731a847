//! Typed values of the registers that choose a texture, and say how it is sampled.

use super::registers::writes_to;
use super::{Image, Palette, Write, address};
use crate::bits::Field;
use crate::{Feature, GifFault};

/// TEX0: the texture. Writing it also loads its palette, so upload that first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tex0 {
    /// TBP0, TBW, PSM, TW and TH. Each side is rounded up to a power of two.
    pub image: Image,
    /// TFX.
    pub function: TextureFunction,
    /// TCC: the texture's alpha is used, and not only the vertices'.
    pub uses_alpha: bool,
    /// The colours of an 8- or 4-bit texture.
    pub palette: Option<Palette>,
}

/// How a texel and the vertices' colour make a pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextureFunction {
    /// Their product, where 128 is 1.0.
    Modulate,
    /// The texel.
    Decal,
    /// Their product plus the vertices' alpha. The two alphas are added.
    Highlight,
    /// The same colour, with the texel's alpha.
    Highlight2,
}

impl Tex0 {
    pub(super) const TBP0: Field = Field::bits(0, 13);
    pub(super) const TBW: Field = Field::bits(14, 19);
    pub(super) const PSM: Field = Field::bits(20, 25);
    pub(super) const TW: Field = Field::bits(26, 29);
    pub(super) const TH: Field = Field::bits(30, 33);
    pub(super) const TCC: Field = Field::bit(34);
    pub(super) const TFX: Field = Field::bits(35, 36);
    pub(super) const CBP: Field = Field::bits(37, 50);
    pub(super) const CPSM: Field = Field::bits(51, 54);
    pub(super) const CSM: Field = Field::bit(55);
    pub(super) const CSA: Field = Field::bits(56, 60);
    pub(super) const CLD: Field = Field::bits(61, 63);

    /// A texture with no palette, whose alpha is used.
    pub fn new(image: Image, function: TextureFunction) -> Self {
        Self { image, function, uses_alpha: true, palette: None }
    }

    /// The same, with a palette.
    pub fn with_palette(self, palette: Palette) -> Self {
        Self { palette: Some(palette), ..self }
    }

    /// TEX0 after a write to TEX2, which holds only its format and its palette's fields.
    pub(super) fn with_tex2(tex0: u64, tex2: u64) -> u64 {
        let taken = Self::PSM.put(u64::MAX) | Field::bits(37, 63).put(u64::MAX);
        (tex0 & !taken) | (tex2 & taken)
    }

    fn bits(self) -> u64 {
        let log2 = |side: u16| u32::from(side).next_power_of_two().ilog2();
        let palette = self.palette.map_or(0, |palette| {
            Self::CBP.put(palette.block) | Self::CPSM.put(Palette::FORMAT as u8) | Self::CLD.put(true)
        });
        Self::TBP0.put(self.image.block)
            | Self::TBW.put(self.image.buffer().width)
            | Self::PSM.put(self.image.format as u8)
            | Self::TW.put(log2(self.image.width))
            | Self::TH.put(log2(self.image.height))
            | Self::TCC.put(self.uses_alpha)
            | Self::TFX.put(self.function as u8)
            | palette
    }
}

writes_to!(TEX0_1, |texture: Tex0| texture.bits());

/// TEX1: how a texture is filtered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tex1 {
    /// MMAG and MMIN.
    pub filter: Filter,
}

/// Which texels a pixel takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter {
    /// The one that it lies in.
    Nearest,
    /// The four whose centres surround it.
    Bilinear,
}

impl Tex1 {
    const MXL: Field = Field::bits(2, 4);
    const MMAG: Field = Field::bit(5);
    const MMIN: Field = Field::bits(6, 8);

    /// One filter at every size, with no mipmaps.
    pub fn new(filter: Filter) -> Self {
        Self { filter }
    }

    pub(super) fn from_bits(bits: u64) -> Result<Self, GifFault> {
        let shrinks_smoothly = match Self::MMIN.get(bits) {
            6.. => return Err(GifFault::ReservedValue("TEX1.MMIN")),
            2.. if Self::MXL.is_set(bits) => return Err(Feature::Mipmaps.into()),
            0 | 2 | 3 => false,
            _ => true,
        };
        match (Self::MMAG.is_set(bits), shrinks_smoothly) {
            (false, false) => Ok(Self::new(Filter::Nearest)),
            (true, true) => Ok(Self::new(Filter::Bilinear)),
            _ => Err(Feature::MixedFilters.into()),
        }
    }
}

writes_to!(TEX1_1, |it: Tex1| Tex1::MMAG.put(it.filter as u8) | Tex1::MMIN.put(it.filter as u8));

/// CLAMP: what lies beyond a texture's edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clamp {
    /// WMS, MINU and MAXU.
    pub u: Wrap,
    /// WMT, MINV and MAXV.
    pub v: Wrap,
}

/// What becomes of a texel's column or row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrap {
    /// The texture repeats.
    Repeat,
    /// The edge goes on for ever.
    Clamp,
    /// It is held between two values, both included.
    RegionClamp {
        /// The least.
        min: u16,
        /// The greatest.
        max: u16,
    },
    /// Some of its bits are kept, and others then set.
    RegionRepeat {
        /// The bits kept.
        mask: u16,
        /// The bits set.
        fix: u16,
    },
}

impl Clamp {
    /// The mode, MIN and MAX of each axis.
    const AXES: [[Field; 3]; 2] = [
        [Field::bits(0, 1), Field::bits(4, 13), Field::bits(14, 23)],
        [Field::bits(2, 3), Field::bits(24, 33), Field::bits(34, 43)],
    ];

    pub(super) fn from_bits(bits: u64) -> Self {
        let [u, v] = Self::AXES.map(|fields| match fields.map(|field| field.get(bits) as u16) {
            [0, ..] => Wrap::Repeat,
            [1, ..] => Wrap::Clamp,
            [2, min, max] => Wrap::RegionClamp { min, max },
            [_, mask, fix] => Wrap::RegionRepeat { mask, fix },
        });
        Self { u, v }
    }

    fn bits(self) -> u64 {
        let values = [self.u, self.v].map(|wrap| match wrap {
            Wrap::Repeat => [0, 0, 0],
            Wrap::Clamp => [1, 0, 0],
            Wrap::RegionClamp { min, max } => [2, min, max],
            Wrap::RegionRepeat { mask, fix } => [3, mask, fix],
        });
        Self::AXES
            .as_flattened()
            .iter()
            .zip(values.as_flattened())
            .map(|(field, &value)| field.put(value))
            .sum()
    }
}

writes_to!(CLAMP_1, |clamp: Clamp| clamp.bits());

/// TEXA: the alpha of 24- and 16-bit texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TexA {
    /// TA0: that of a texel whose alpha bit is clear, or that has none.
    pub clear: u8,
    /// TA1: that of a texel whose alpha bit is set.
    pub set: u8,
    /// AEM: a black texel that would take TA0 takes 0.
    pub black_is_transparent: bool,
}

impl TexA {
    const TA0: Field = Field::bits(0, 7);
    const AEM: Field = Field::bit(15);
    const TA1: Field = Field::bits(32, 39);

    pub(super) fn from_bits(bits: u64) -> Self {
        let [clear, set] = [Self::TA0, Self::TA1].map(|field| field.get(bits) as u8);
        Self { clear, set, black_is_transparent: Self::AEM.is_set(bits) }
    }
}

writes_to!(TEXA, |alpha: TexA| TexA::TA0.put(alpha.clear)
    | TexA::AEM.put(alpha.black_is_transparent)
    | TexA::TA1.put(alpha.set));

/// TEXFLUSH: goes between changing a texture and drawing with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TexFlush;

writes_to!(TEXFLUSH, |_flush: TexFlush| 0);
