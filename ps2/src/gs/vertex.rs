//! The registers that make up a vertex.

use super::registers::writes_to;
use super::{Write, address};
use crate::bits::{Field, join_words};

/// RGBAQ: the colour of the vertices that follow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rgbaq {
    /// Red, green, blue and alpha. An alpha of 128 is 1.0.
    pub rgba: [u8; 4],
    /// The divisor of texture coordinates.
    pub q: f32,
}

impl Rgbaq {
    /// A colour with a Q of 1.0.
    pub fn new(rgba: [u8; 4]) -> Self {
        Self { rgba, q: 1.0 }
    }
}

writes_to!(RGBAQ, |colour: Rgbaq| join_words(u32::from_le_bytes(colour.rgba), colour.q.to_bits()));

/// XYZ2: kicks a vertex, and draws the primitive that it completes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Xyz2 {
    /// In sixteenths of a pixel.
    pub x: u16,
    /// In sixteenths of a pixel, growing downward.
    pub y: u16,
    /// Larger is nearer.
    pub z: u32,
}

impl Xyz2 {
    const X: Field = Field::bits(0, 15);
    const Y: Field = Field::bits(16, 31);
    pub(super) const Z: Field = Field::bits(32, 63);
    /// XYZF2 and XYZF3 give Z's top byte to fog.
    pub(super) const Z_BESIDE_FOG: Field = Field::bits(32, 55);

    /// X, with Y above it.
    #[inline]
    pub(super) fn xy(self) -> u32 {
        u32::from(self.x) | (u32::from(self.y) << 16)
    }

    pub(super) fn from_bits(bits: u64, z: Field) -> Self {
        Self { x: Self::X.get(bits) as u16, y: Self::Y.get(bits) as u16, z: z.get(bits) as u32 }
    }
}

writes_to!(XYZ2, |at: Xyz2| Xyz2::X.put(at.x) | Xyz2::Y.put(at.y) | Xyz2::Z.put(at.z));

/// ST: where the vertices that follow lie in the texture, times Q. The texture runs from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct St {
    /// Across.
    pub s: f32,
    /// Down.
    pub t: f32,
}

writes_to!(ST, |at: St| join_words(at.s.to_bits(), at.t.to_bits()));

/// UV: where the vertices that follow lie in the texture, with no perspective.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Uv {
    /// Across, in sixteenths of a texel.
    pub u: u16,
    /// Down, in sixteenths of a texel.
    pub v: u16,
}

impl Uv {
    pub(super) const U: Field = Field::bits(0, 13);
    pub(super) const V: Field = Field::bits(16, 29);
}

writes_to!(UV, |at: Uv| Uv::U.put(at.u) | Uv::V.put(at.v));

/// FOG: how clear the air is at the vertices that follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fog {
    /// F: 255 is clear air, and 0 shows only the fog's colour.
    pub clearness: u8,
}

impl Fog {
    /// XYZF2 and XYZF3 hold it in the same place.
    pub(super) const F: Field = Field::bits(56, 63);
}

writes_to!(FOG, |fog: Fog| Fog::F.put(fog.clearness));

/// The GS drops the low byte of S and T.
pub(super) const ST_BITS: u32 = !0xff;

/// A kicked vertex, with the registers as they stood.
#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub(super) position: Xyz2,
    pub(super) rgba: u32,
    /// The bits of three floats.
    pub(super) stq: [u32; 3],
    pub(super) uv: u32,
    pub(super) fog: u8,
}

impl Default for Vertex {
    fn default() -> Self {
        let stq = [0.0, 0.0, 1.0].map(f32::to_bits);
        Self { position: Xyz2 { x: 0, y: 0, z: 0 }, rgba: 0, stq, uv: 0, fog: 0 }
    }
}
