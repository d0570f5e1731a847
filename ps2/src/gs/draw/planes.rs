//! Interpolates the four pixels of a quad at once, in doubles, to the bits that `shading.rs` gives.
//!
//! The weights are whole numbers, and exact. A true value plus a half is a multiple of
//! 1 / (2 x total), so adding half of that and rounding to nearest sends halves up, and is right as
//! long as the error is less than what was added. Pixels that are not covered get any values.

use fearless_simd::prelude::*;
use fearless_simd::{f64x4, u32x8, u64x4};

use super::Columns;
use super::batch::three;
use crate::gs::pipeline::Quad;
use crate::gs::raster::{PIXEL, Point, total_weight};
use crate::gs::shading::scaled_stq;
use crate::gs::state::DrawState;

/// Adding this rounds a double to a whole number, and leaves that in its low 32 bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;
/// While the total times the greatest difference between vertices is under this, sums are exact and
/// the division errs little enough. That always holds for colour, fog and small triangles.
const STEEP: f64 = (1_u64 << 48) as f64;

/// One triangle.
pub(super) struct Planes<S: Simd> {
    simd: S,
    first: Point,
    /// From the first vertex to the second and the third.
    sides: [[f64; 2]; 2],
    total: f64,
    inverse: f64,
    /// Values are those of the first vertex, and the differences from it of the other two.
    z: (u32, [f64; 2]),
    colour: (u32, [f64x4<S>; 2]),
    fog: Option<(u32, [f64; 2])>,
    stq: Option<[[f64; 3]; 3]>,
}

impl<S: Simd> Planes<S> {
    /// Whether [`plain`](Self::plain) will do.
    pub(super) fn is_plain(state: &DrawState) -> bool {
        state.is_gouraud && state.pixels.fog.is_none() && state.pixels.texture.is_none()
    }

    #[inline(always)]
    pub(super) fn plain(simd: S, columns: &Columns, last: usize, state: &DrawState) -> Self {
        let [a, b, c] = columns.triangle(last, state);
        let sides = [[b.x - a.x, b.y - a.y], [c.x - a.x, c.y - a.y]];
        let total = total_weight([a, b, c]) as i64 as f64;
        let rgba = three(&columns.rgba, last);
        let base = channels(simd, rgba[0]);
        Self {
            simd,
            first: a,
            sides: [[sides[0][0].into(), sides[0][1].into()], [sides[1][0].into(), sides[1][1].into()]],
            total,
            inverse: 1.0 / total,
            z: plane(three(&columns.z, last)),
            colour: (rgba[0], [channels(simd, rgba[1]) - base, channels(simd, rgba[2]) - base]),
            fog: None,
            stq: None,
        }
    }

    #[inline(always)]
    pub(super) fn new(simd: S, columns: &Columns, last: usize, state: &DrawState) -> Self {
        let mut planes = Self::plain(simd, columns, last, state);
        if !state.is_gouraud {
            planes.colour = (columns.rgba[last], [f64x4::splat(simd, 0.0); 2]);
        }
        if state.pixels.fog.is_some() {
            let [a, b, c] = three(&columns.marks, last);
            planes.fog = Some(plane([a & 0xff, b & 0xff, c & 0xff]));
        }
        if state.pixels.texture.is_some() {
            let [a, b, c] = three(&columns.texture, last);
            planes.stq =
                Some([scaled_stq(a, a[0], state), scaled_stq(b, b[0], state), scaled_stq(c, c[0], state)]);
        }
        planes
    }

    /// Whether Z needs [`mend_z`](Self::mend_z).
    #[inline(always)]
    pub(super) fn is_steep(&self) -> bool {
        self.z.1[0].abs().max(self.z.1[1].abs()) * self.total >= STEEP
    }

    #[inline(always)]
    pub(super) fn shade(&self, x: i32, y: i32, quad: &mut Quad) {
        let weights = self.weights(x, y);
        // A negative difference borrows from the channel above, and adding the first colour pays it back.
        let (mut colour, [second, third]) = (u64x4::splat(self.simd, 0), self.colour.1);
        for channel in 0..4 {
            colour += self.mix([second[channel], third[channel]], weights) << (8 * channel as u32);
        }
        let (colour, z) = colour.narrow(self.mix(self.z.1, weights)).split();
        (quad.colour, quad.z) = ((colour + self.colour.0).to_array(), (z + self.z.0).to_array());
        if let Some((first, differences)) = self.fog {
            let fog = self.mix(differences, weights);
            quad.fog = halves(fog.narrow(fog) + first)[0];
        }
        if let Some(stq) = &self.stq {
            [quad.u, quad.v] = halves(texel(weights, stq, 0).narrow(texel(weights, stq, 1)));
        }
    }

    /// Works Z out again in whole numbers.
    #[inline(always)]
    pub(super) fn mend_z(&self, x: i32, y: i32, quad: &mut Quad) {
        let (weights, first, total) = (self.weights(x, y), f64::from(self.z.0), self.total as u64);
        let values = [first as u64, (first + self.z.1[0]) as u64, (first + self.z.1[1]) as u64];
        for pixel in (0..4).filter(|pixel| quad.covered & (1 << pixel) != 0) {
            let sum: u64 = (0..3).map(|vertex| weights[vertex][pixel] as u64 * values[vertex]).sum();
            quad.z[pixel] = ((sum + total / 2) / total) as u32;
        }
    }

    #[inline(always)]
    fn weights(&self, x: i32, y: i32) -> [f64x4<S>; 3] {
        let ([across, down], [second, third]) = (offsets(self.simd, x, y, self.first), self.sides);
        let b = across.mul_sub(third[1], down * third[0]).abs();
        let c = down.mul_sub(second[0], across * second[1]).abs();
        [f64x4::splat(self.simd, self.total) - b - c, b, c]
    }

    #[inline(always)]
    fn mix(&self, [second, third]: [f64; 2], [_, b, c]: [f64x4<S>; 3]) -> u64x4<S> {
        b.mul_add(second, c.mul_add(third, 0.25)).mul_add(self.inverse, ROUNDER).to_bits()
    }
}

/// A sprite takes all but its texture position from its second vertex, Q included.
pub(super) struct Sprite {
    corners: [Point; 2],
    colour: u32,
    z: u32,
    fog: u32,
    stq: Option<[[f64; 3]; 3]>,
}

impl Sprite {
    #[inline]
    pub(super) fn new(columns: &Columns, last: usize, state: &DrawState) -> Self {
        let ([_, from, to], [_, first, second]) =
            (columns.triangle(last, state), three(&columns.texture, last));
        let first = [first[0], first[1], second[2]];
        let stq = || [first, first, second].map(|stq| scaled_stq(stq, stq[0], state));
        Self {
            corners: [from, to],
            colour: columns.rgba[last],
            z: columns.z[last],
            fog: columns.marks[last] & 0xff,
            stq: state.pixels.texture.is_some().then(stq),
        }
    }

    #[inline(always)]
    pub(super) fn shade<S: Simd>(&self, simd: S, x: i32, y: i32, quad: &mut Quad) {
        (quad.colour, quad.z, quad.fog) = ([self.colour; 4], [self.z; 4], [self.fog; 4]);
        if let Some(stq) = &self.stq {
            let (from, to) = (offsets(simd, x, y, self.corners[0]), offsets(simd, x, y, self.corners[1]));
            let zero = f64x4::splat(simd, 0.0);
            let u = texel([to[0].abs(), zero, from[0].abs()], stq, 0);
            [quad.u, quad.v] = halves(u.narrow(texel([to[1].abs(), zero, from[1].abs()], stq, 1)));
        }
    }
}

/// How far each of a quad's samples is from a point, across and down.
#[inline(always)]
fn offsets<S: Simd>(simd: S, x: i32, y: i32, from: Point) -> [f64x4<S>; 2] {
    const STEP: f64 = PIXEL as f64;
    [
        f64x4::simd_from(simd, [0.0, STEP, 0.0, STEP]) + f64::from(x * PIXEL - from.x),
        f64x4::simd_from(simd, [0.0, 0.0, STEP, STEP]) + f64::from(y * PIXEL - from.y),
    ]
}

#[inline(always)]
fn plane([a, b, c]: [u32; 3]) -> (u32, [f64; 2]) {
    (a, [(i64::from(b) - i64::from(a)) as f64, (i64::from(c) - i64::from(a)) as f64])
}

/// Each of a colour's channels, plus `ROUNDER`.
#[inline(always)]
fn channels<S: Simd>(simd: S, rgba: u32) -> f64x4<S> {
    let bytes = (u64x4::splat(simd, rgba.into()) >> u64x4::simd_from(simd, [0, 8, 16, 24])) & 0xff;
    f64x4::from_bits(bytes | ROUNDER.to_bits())
}

/// These sums are rounded, so each operation is the reference's, in its order. The end is `as i32`.
#[inline(always)]
fn texel<S: Simd>([a, b, c]: [f64x4<S>; 3], stq: &[[f64; 3]; 3], axis: usize) -> u64x4<S> {
    let along = a * stq[0][axis] + b * stq[1][axis] + c * stq[2][axis];
    let position = along / (a * stq[0][2] + b * stq[1][2] + c * stq[2][2]);
    let held = position.floor().max(f64::from(i32::MIN)).min(f64::from(i32::MAX));
    (held + ROUNDER).to_bits() & position.simd_eq(position).to_vector().cast_unsigned()
}

#[inline(always)]
fn halves<S: Simd>(both: u32x8<S>) -> [[u32; 4]; 2] {
    let (low, high) = both.split();
    [low.to_array(), high.to_array()]
}
