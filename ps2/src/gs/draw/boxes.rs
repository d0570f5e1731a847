//! The bounding boxes of eight triangles at once, and the pixels of those that are small.
//!
//! A word holds something's X in its low half and its Y above, so both axes are done together.

use fearless_simd::prelude::*;
use fearless_simd::{i16x16, i32x8, mask16x16, mask32x8, u16x16, u32x8};

use super::Columns;
use crate::gs::raster::PIXEL;
use crate::gs::state::DrawState;

/// The triangles that are taken at once.
pub(in crate::gs) const GROUP: usize = 8;
/// A small triangle lies in a window of this many pixels each way, which starts on a quad.
const WINDOW: i16 = 4;
const PIXEL_LOG2: u32 = PIXEL.ilog2();

/// A state's limits, as vectors.
pub(in crate::gs) struct Limits<S: Simd> {
    offset: i16x16<S>,
    first: i16x16<S>,
    end: i16x16<S>,
    independent: i16x16<S>,
    /// A block's size, less one.
    in_block: i16x16<S>,
    block_log2: u32,
}

impl<S: Simd> Limits<S> {
    #[inline(always)]
    pub(in crate::gs) fn new(simd: S, state: &DrawState) -> Self {
        Self {
            offset: pair(simd, state.offset.x.into(), state.offset.y.into()),
            first: pair(simd, state.columns.start, state.rows.start),
            end: pair(simd, state.columns.end, state.rows.end),
            independent: pair(simd, state.independent[0], state.independent[1]),
            in_block: pair(simd, state.block_width as i32 - 1, 1),
            block_log2: state.block_width.ilog2() + 1,
        }
    }

    /// The first sample at or after a position, or 0 for one before the window.
    #[inline(always)]
    fn sample(&self, position: u16x16<S>) -> i16x16<S> {
        let in_window = position.saturating_sub(self.offset.cast_unsigned());
        (in_window.saturating_add(PIXEL as u16 - 1) >> PIXEL_LOG2).cast_signed()
    }
}

/// The triangles that end at eight vertices in a row.
pub(in crate::gs) struct Boxes<'a, S: Simd> {
    limits: &'a Limits<S>,
    corners: [u16x16<S>; 3],
    /// The samples inside both the box and the scissor.
    first: i16x16<S>,
    end: i16x16<S>,
    is_uncut: mask16x16<S>,
}

impl<'a, S: Simd> Boxes<'a, S> {
    #[inline(always)]
    pub(in crate::gs) fn new(columns: &Columns, first: usize, limits: &'a Limits<S>) -> Self {
        let (simd, xy) = (limits.offset.simd, &columns.xy[first - 2..][..GROUP + 2]);
        let a: u16x16<S> = u32x8::from_slice(simd, &xy[..GROUP]).bitcast();
        let b: u16x16<S> = u32x8::from_slice(simd, &xy[1..=GROUP]).bitcast();
        let c: u16x16<S> = u32x8::from_slice(simd, &xy[2..]).bitcast();
        let least = a.min(b).min(c);
        let (from, to) = (limits.sample(least), limits.sample(a.max(b).max(c)));
        let (first, end) = (from.max(limits.first), to.min(limits.end));
        let is_uncut = first.simd_eq(from) & end.simd_eq(to) & least.simd_ge(limits.offset.cast_unsigned());
        Self { limits, corners: [a, b, c], first, end, is_uncut }
    }

    #[inline(always)]
    pub(super) fn hold_samples(&self) -> mask32x8<S> {
        on_both_axes(self.first.simd_lt(self.end))
    }

    /// The most blocks that each triangle could have to fill.
    #[inline(always)]
    pub(in crate::gs) fn blocks(&self) -> i32x8<S> {
        let in_block = self.limits.in_block;
        let size: i32x8<S> = (((self.end + in_block) & !in_block) - (self.first & !in_block)).bitcast();
        (((size & 0xffff) * (size >> 16)) >> self.limits.block_log2) & self.hold_samples().to_vector()
    }

    /// Where each window starts.
    #[inline(always)]
    pub(super) fn origins(&self) -> i16x16<S> {
        self.first & !1
    }

    /// Those that fit their windows, whole and where pixels are independent.
    #[inline(always)]
    pub(super) fn are_small(&self) -> mask32x8<S> {
        on_both_axes(self.is_uncut & self.end.simd_le((self.origins() + WINDOW).min(self.limits.independent)))
    }

    /// The pixels that each small triangle covers: a byte for each quad of its window, and in that a
    /// bit for each pixel. Both go across and then down.
    #[inline(always)]
    pub(super) fn coverage(&self) -> i32x8<S> {
        let (origin, [a, b, c]) = (self.limits.offset + (self.origins() << PIXEL_LOG2), self.corners);
        let (a, b, c) = (a.cast_signed() - origin, b.cast_signed() - origin, c.cast_signed() - origin);
        let normals = [turned(b - a), turned(c - b), turned(a - c)];
        let total = normals[0].pairwise_dot_product(c - a);
        let sign = (total >> 31).bitcast();
        let edges =
            [Edge::new(a, normals[0], sign), Edge::new(b, normals[1], sign), Edge::new(c, normals[2], sign)];
        let mut outside: u16x16<S> = total.simd_eq(0).to_vector().bitcast();
        let [mut a, mut b, mut c] = [edges[0].value, edges[1].value, edges[2].value];
        for x in 0..WINDOW as u32 {
            let bit = x % 2 + 8 * (x / 2);
            let below = (a + edges[0].down) | (b + edges[1].down) | (c + edges[2].down);
            outside |=
                (((a | b | c).cast_unsigned() >> 15) << bit) | ((below.cast_unsigned() >> 15) << (bit + 2));
            (a, b, c) = (a + edges[0].right, b + edges[1].right, c + edges[2].right);
        }
        (!outside & 0x0f0f).bitcast()
    }
}

/// A function of the pixel that is negative outside an edge, and its steps. Here the low half of a
/// word is for the window's upper quads, and the high half for its lower.
struct Edge<S: Simd> {
    value: i16x16<S>,
    right: i16x16<S>,
    down: i16x16<S>,
}

impl<S: Simd> Edge<S> {
    /// `sign` is all ones for triangles that wind the other way.
    #[inline(always)]
    fn new(start: i16x16<S>, normal: i16x16<S>, sign: i16x16<S>) -> Self {
        let (simd, inward) = (start.simd, (normal ^ sign) - sign);
        // A sample on the edge is inside if a nudge right, or failing that down, would take it in.
        let bias = (inward.pairwise_dot_product(pair(simd, 256, 1)) - 1) >> 31;
        let value = low_in_both((bias - inward.pairwise_dot_product(start)).bitcast());
        let steps = inward << PIXEL_LOG2;
        Self {
            value: value + ((steps + steps) & pair(simd, 0, -1)),
            right: low_in_both(steps.bitcast()),
            down: low_in_both(steps.bitcast::<u32x8<S>>() >> 16),
        }
    }
}

#[inline(always)]
fn pair<S: Simd>(simd: S, x: i32, y: i32) -> i16x16<S> {
    i32x8::splat(simd, (x & 0xffff) | (y << 16)).bitcast()
}

#[inline(always)]
fn on_both_axes<S: Simd>(mask: mask16x16<S>) -> mask32x8<S> {
    mask.to_vector().bitcast::<i32x8<S>>().simd_eq(-1)
}

/// (x, y) becomes (-y, x).
#[inline(always)]
fn turned<S: Simd>(sides: i16x16<S>) -> i16x16<S> {
    let words: u32x8<S> = sides.bitcast();
    ((words << 16) | (words >> 16)).bitcast::<i16x16<S>>() * pair(sides.simd, -1, 1)
}

#[inline(always)]
fn low_in_both<S: Simd>(words: u32x8<S>) -> i16x16<S> {
    ((words & 0xffff) | (words << 16)).bitcast()
}
