//! Typed values of the registers that test, fog and blend a pixel.

use super::registers::writes_to;
use super::{Write, address};
use crate::GifFault;
use crate::bits::Field;

/// TEST: which pixels are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Test {
    /// ZTST.
    pub depth: DepthTest,
    /// The test of a pixel's own alpha, if ATE is set.
    pub alpha: Option<AlphaTest>,
    /// DATM, if DATE is set: what the top bit of the stored alpha must be.
    pub destination_alpha: Option<bool>,
}

/// How a pixel's Z must compare with the stored Z.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DepthTest {
    /// No pixel passes.
    Never,
    /// Every pixel passes.
    Always,
    /// It is as near or nearer.
    GreaterOrEqual,
    /// It is nearer.
    Greater,
}

/// A test of a pixel's alpha.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AlphaTest {
    /// ATST.
    pub comparison: Comparison,
    /// AREF.
    pub reference: u8,
    /// AFAIL.
    pub on_failure: AlphaFailure,
}

/// How a pixel's alpha must compare with the reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Comparison {
    Never,
    Always,
    Less,
    LessOrEqual,
    Equal,
    GreaterOrEqual,
    Greater,
    NotEqual,
}

/// What a pixel still writes when it fails the alpha test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AlphaFailure {
    /// Nothing.
    Nothing,
    /// Its colour and alpha.
    ColourOnly,
    /// Its Z.
    DepthOnly,
    /// Its colour without its alpha.
    RgbOnly,
}

impl DepthTest {
    #[inline(always)]
    pub(super) fn passes(self, z: u32, stored: u32) -> bool {
        match self {
            Self::Never => false,
            Self::Always => true,
            Self::GreaterOrEqual => z >= stored,
            Self::Greater => z > stored,
        }
    }
}

impl Comparison {
    pub(super) fn holds(self, alpha: u8, reference: u8) -> bool {
        match self {
            Self::Never => false,
            Self::Always => true,
            Self::Less => alpha < reference,
            Self::LessOrEqual => alpha <= reference,
            Self::Equal => alpha == reference,
            Self::GreaterOrEqual => alpha >= reference,
            Self::Greater => alpha > reference,
            Self::NotEqual => alpha != reference,
        }
    }
}

impl Test {
    const ATE: Field = Field::bit(0);
    const ATST: Field = Field::bits(1, 3);
    const AREF: Field = Field::bits(4, 11);
    const AFAIL: Field = Field::bits(12, 13);
    const DATE: Field = Field::bit(14);
    const DATM: Field = Field::bit(15);
    const ZTE: Field = Field::bit(16);
    const ZTST: Field = Field::bits(17, 18);

    /// A depth test, and no alpha tests.
    pub fn depth(depth: DepthTest) -> Self {
        Self { depth, alpha: None, destination_alpha: None }
    }

    /// The same, with a test of the pixel's alpha.
    pub fn with_alpha(self, alpha: AlphaTest) -> Self {
        Self { alpha: Some(alpha), ..self }
    }

    pub(super) fn from_bits(bits: u64) -> Result<Self, GifFault> {
        use AlphaFailure::*;
        use Comparison::*;
        if !Self::ZTE.is_set(bits) {
            return Err(GifFault::DepthTestOff);
        }
        let depths = [DepthTest::Never, DepthTest::Always, DepthTest::GreaterOrEqual, DepthTest::Greater];
        let comparisons = [Never, Always, Less, LessOrEqual, Equal, GreaterOrEqual, Greater, NotEqual];
        Ok(Self {
            depth: depths[Self::ZTST.get(bits) as usize],
            alpha: Self::ATE.is_set(bits).then(|| AlphaTest {
                comparison: comparisons[Self::ATST.get(bits) as usize],
                reference: Self::AREF.get(bits) as u8,
                on_failure: [Nothing, ColourOnly, DepthOnly, RgbOnly][Self::AFAIL.get(bits) as usize],
            }),
            destination_alpha: Self::DATE.is_set(bits).then(|| Self::DATM.is_set(bits)),
        })
    }

    fn bits(self) -> u64 {
        let alpha = self.alpha.map_or(0, |test| {
            Self::ATE.put(true)
                | Self::ATST.put(test.comparison as u8)
                | Self::AREF.put(test.reference)
                | Self::AFAIL.put(test.on_failure as u8)
        });
        let destination = self.destination_alpha.map_or(0, |bit| Self::DATE.put(true) | Self::DATM.put(bit));
        alpha | destination | Self::ZTE.put(true) | Self::ZTST.put(self.depth as u8)
    }
}

writes_to!(TEST_1, |test: Test| test.bits());

/// ALPHA: a blended pixel's colour is (A − B) × C / 128 + D.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Alpha {
    pub a: BlendColour,
    pub b: BlendColour,
    pub c: BlendFactor,
    pub d: BlendColour,
}

/// A colour in the blending formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlendColour {
    /// The pixel being drawn.
    Source,
    /// The pixel in the frame buffer.
    Frame,
    /// Black.
    Zero,
}

/// The factor in the blending formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlendFactor {
    /// The alpha of the pixel being drawn.
    SourceAlpha,
    /// The alpha in the frame buffer.
    FrameAlpha,
    /// FIX.
    Fixed(u8),
}

impl Alpha {
    /// Ordinary transparency.
    pub const OVER: Self = Self {
        a: BlendColour::Source,
        b: BlendColour::Frame,
        c: BlendFactor::SourceAlpha,
        d: BlendColour::Frame,
    };

    const A: Field = Field::bits(0, 1);
    const B: Field = Field::bits(2, 3);
    const C: Field = Field::bits(4, 5);
    const D: Field = Field::bits(6, 7);
    const FIX: Field = Field::bits(32, 39);

    pub(super) fn from_bits(bits: u64) -> Result<Self, GifFault> {
        use BlendColour::*;
        use BlendFactor::*;
        let colour = |field: Field, name| {
            [Source, Frame, Zero].get(field.get(bits) as usize).copied().ok_or(GifFault::ReservedValue(name))
        };
        let factors = [SourceAlpha, FrameAlpha, Fixed(Self::FIX.get(bits) as u8)];
        Ok(Self {
            a: colour(Self::A, "ALPHA.A")?,
            b: colour(Self::B, "ALPHA.B")?,
            c: *factors.get(Self::C.get(bits) as usize).ok_or(GifFault::ReservedValue("ALPHA.C"))?,
            d: colour(Self::D, "ALPHA.D")?,
        })
    }

    fn bits(self) -> u64 {
        let factor = match self.c {
            BlendFactor::SourceAlpha => 0,
            BlendFactor::FrameAlpha => Self::C.put(1_u8),
            BlendFactor::Fixed(alpha) => Self::C.put(2_u8) | Self::FIX.put(alpha),
        };
        Self::A.put(self.a as u8) | Self::B.put(self.b as u8) | factor | Self::D.put(self.d as u8)
    }
}

writes_to!(ALPHA_1, |alpha: Alpha| alpha.bits());

/// FOGCOL: the fog's colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FogCol {
    /// Red, green and blue.
    pub rgb: [u8; 3],
}

writes_to!(FOGCOL, |fog: FogCol| u32::from_le_bytes([fog.rgb[0], fog.rgb[1], fog.rgb[2], 0]).into());
