//! PACKED loops that each kick one vertex, read without going through the registers.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u32x4};
use lifeform_vu::Qword;

use super::draw::{Columns, KICK};
use super::state::{Coordinates, DrawState};
use super::vertex::{ST_BITS, Vertex};
use super::{ADC, Descriptor, GifTag, Xyz2};

/// Which quadword of a loop holds each register. The position is in the last.
#[derive(Clone, Copy, Default)]
pub(crate) struct VertexLayout {
    pub(crate) qwords: usize,
    st: Option<usize>,
    rgbaq: Option<usize>,
    uv: Option<usize>,
    fog: Option<usize>,
    has_fog_beside_z: bool,
    /// The Q that RGBAQ takes if there is no ST.
    q: u32,
}

impl VertexLayout {
    /// `None` if a loop does anything else, or leaves its Q to the next.
    #[inline]
    pub(crate) fn new(tag: GifTag, q: f32) -> Option<Self> {
        let mut layout = Self { qwords: tag.descriptors().len(), q: q.to_bits(), ..Self::default() };
        for (index, descriptor) in tag.descriptors().enumerate() {
            match (descriptor, index + 1 == layout.qwords) {
                (Descriptor::St, false) if layout.rgbaq.is_none() => layout.st = Some(index),
                (Descriptor::Rgbaq, false) => layout.rgbaq = Some(index),
                (Descriptor::Uv, false) => layout.uv = Some(index),
                (Descriptor::Fog, false) => layout.fog = Some(index),
                (Descriptor::Nop, false) | (Descriptor::Xyz2, true) => {}
                (Descriptor::Xyzf2, true) => (layout.fog, layout.has_fog_beside_z) = (Some(index), true),
                _ => return None,
            }
        }
        Some(layout)
    }

    /// The vertex of one loop. What the loop lacks comes from `held`.
    #[inline(always)]
    pub(super) fn vertex(&self, qwords: &[Qword], held: &Vertex) -> Vertex {
        let [x, y, z, _] = qwords[self.qwords - 1];
        let ([s, t], q) = match self.st.map(|at| qwords[at]) {
            Some([s, t, q, _]) => ([s & ST_BITS, t & ST_BITS], q),
            None => ([held.stq[0], held.stq[1]], self.q),
        };
        Vertex {
            position: Xyz2 { x: x as u16, y: y as u16, z: self.z(z) },
            rgba: self.rgbaq.map_or(held.rgba, |at| low_bytes(qwords[at])),
            stq: [s, t, if self.rgbaq.is_some() { q } else { held.stq[2] }],
            uv: self.uv.map_or(held.uv, |at| (qwords[at][0] & 0x3fff) | ((qwords[at][1] & 0x3fff) << 16)),
            fog: self.fog.map_or(held.fog, |at| (qwords[at][3] >> 4) as u8),
        }
    }

    /// Writes what drawing needs of whole loops, from vertex `first` on. All but those with ADC kick.
    #[inline(always)]
    pub(super) fn unpack<S: Simd>(
        &self,
        simd: S,
        qwords: &[Qword],
        held: &Vertex,
        state: &DrawState,
        (columns, first): (&mut Columns, usize),
    ) {
        let loops = qwords.chunks_exact(self.qwords);
        let places =
            columns.xy[first..].iter_mut().zip(&mut columns.z[first..]).zip(&mut columns.marks[first..]);
        for (qwords, ((xy, z), marks)) in loops.clone().zip(places) {
            let position = &qwords[self.qwords - 1];
            *xy = (position[0] & 0xffff) | (position[1] << 16);
            *z = self.z(position[2]);
            *marks = !position[3]
                & const {
                    assert!(KICK == ADC);
                    ADC
                };
        }
        if let Some(at) = self.rgbaq {
            let low = u8x16::simd_from(simd, [0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
            for (qwords, rgba) in loops.clone().zip(&mut columns.rgba[first..]) {
                *rgba = u32x4::simd_from(simd, qwords[at]).swizzle_dyn(low)[0];
            }
        } else {
            columns.rgba[first..][..loops.len()].fill(held.rgba);
        }
        if state.pixels.fog.is_some() {
            for (qwords, marks) in loops.clone().zip(&mut columns.marks[first..]) {
                *marks |= u32::from(self.vertex(qwords, held).fog);
            }
        }
        if state.pixels.texture.is_some() {
            let places = loops.zip(&mut columns.texture[first..]);
            match state.coordinates {
                Coordinates::Uv => places.for_each(|(qwords, it)| it[0] = self.vertex(qwords, held).uv),
                Coordinates::Stq { .. } => {
                    places.for_each(|(qwords, it)| *it = self.vertex(qwords, held).stq)
                }
            }
        }
    }

    #[inline(always)]
    fn z(&self, lane: u32) -> u32 {
        if self.has_fog_beside_z { (lane >> 4) & 0xff_ffff } else { lane }
    }
}

#[inline(always)]
fn low_bytes([red, green, blue, alpha]: Qword) -> u32 {
    u32::from_le_bytes([red as u8, green as u8, blue as u8, alpha as u8])
}
