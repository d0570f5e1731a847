//! The bounding boxes of eight triangles at once, and the pixels of those that are small.

use fearless_simd::prelude::*;
use fearless_simd::{i32x8, mask32x8, u32x8};

use super::Columns;
use crate::gs::raster::PIXEL;
use crate::gs::state::DrawState;

/// The triangles that are taken at once.
pub(in crate::gs) const GROUP: usize = 8;
/// A small triangle lies in a window of this many pixels each way, which starts on a quad.
const WINDOW: i32 = 4;
const PIXEL_LOG2: u32 = PIXEL.ilog2();

/// The triangles that end at eight vertices in a row.
pub(in crate::gs) struct Boxes<S: Simd> {
    pub(super) across: Axis<S>,
    pub(super) down: Axis<S>,
}

pub(super) struct Axis<S: Simd> {
    corners: [i32x8<S>; 3],
    /// The samples inside both the box and the scissor.
    first: i32x8<S>,
    end: i32x8<S>,
    is_uncut: mask32x8<S>,
}

impl<S: Simd> Axis<S> {
    #[inline(always)]
    fn new([a, b, c]: [u32x8<S>; 3], offset: u16, scissor: &std::ops::Range<i32>) -> Self {
        let offset = i32::from(offset);
        let (a, b, c) = (a.cast_signed() - offset, b.cast_signed() - offset, c.cast_signed() - offset);
        let (from, to) =
            ((a.min(b).min(c) + (PIXEL - 1)) >> PIXEL_LOG2, (a.max(b).max(c) + (PIXEL - 1)) >> PIXEL_LOG2);
        let (first, end) = (from.max(scissor.start), to.min(scissor.end));
        Self { corners: [a, b, c], first, end, is_uncut: first.simd_eq(from) & end.simd_eq(to) }
    }

    /// The aligned cells that the samples touch.
    #[inline(always)]
    fn cells(&self, size_log2: u32) -> i32x8<S> {
        ((self.end - 1) >> size_log2) - (self.first >> size_log2) + 1
    }

    /// Where the window starts.
    #[inline(always)]
    pub(super) fn origin(&self) -> i32x8<S> {
        self.first & !1
    }

    #[inline(always)]
    fn is_small(&self, independent: i32) -> mask32x8<S> {
        self.is_uncut & self.end.simd_le((self.origin() + WINDOW).min(independent))
    }

    #[inline(always)]
    fn corners_in_window(&self) -> [i32x8<S>; 3] {
        let (origin, [a, b, c]) = (self.origin() << PIXEL_LOG2, self.corners);
        [a - origin, b - origin, c - origin]
    }
}

impl<S: Simd> Boxes<S> {
    #[inline(always)]
    pub(in crate::gs) fn new(simd: S, columns: &Columns, first: usize, state: &DrawState) -> Self {
        let xy = &columns.xy[first - 2..][..GROUP + 2];
        let a = u32x8::from_slice(simd, &xy[..GROUP]);
        let (b, c) = (u32x8::from_slice(simd, &xy[1..=GROUP]), u32x8::from_slice(simd, &xy[2..]));
        Self {
            across: Axis::new([a & 0xffff, b & 0xffff, c & 0xffff], state.offset.x, &state.columns),
            down: Axis::new([a >> 16, b >> 16, c >> 16], state.offset.y, &state.rows),
        }
    }

    #[inline(always)]
    pub(super) fn hold_samples(&self) -> mask32x8<S> {
        self.across.first.simd_lt(self.across.end) & self.down.first.simd_lt(self.down.end)
    }

    /// The most blocks that each triangle could have to fill.
    #[inline(always)]
    pub(in crate::gs) fn blocks(&self, state: &DrawState) -> i32x8<S> {
        (self.across.cells(state.block_width.ilog2()) * self.down.cells(1)) & self.hold_samples().to_vector()
    }

    /// Those that fit their windows, whole and where pixels are independent.
    #[inline(always)]
    pub(super) fn are_small(&self, state: &DrawState) -> mask32x8<S> {
        self.across.is_small(state.independent[0]) & self.down.is_small(state.independent[1])
    }

    /// The pixels that each small triangle covers: a byte for each quad of its window, and in that a
    /// bit for each pixel. Both go across and then down.
    #[inline(always)]
    pub(super) fn coverage(&self) -> i32x8<S> {
        let ([ax, bx, cx], [ay, by, cy]) = (self.across.corners_in_window(), self.down.corners_in_window());
        let values = [bx * cy - by * cx, cx * ay - cy * ax, ax * by - ay * bx];
        let total = values[0] + values[1] + values[2];
        let sign = total >> 31;
        let mut edges = [
            Edge::new(values[0], by - cy, cx - bx, sign),
            Edge::new(values[1], cy - ay, ax - cx, sign),
            Edge::new(values[2], ay - by, bx - ax, sign),
        ];
        let mut outside = total.simd_eq(0).to_vector().cast_unsigned();
        for y in 0..WINDOW as u32 {
            let [mut a, mut b, mut c] = [edges[0].value, edges[1].value, edges[2].value];
            for x in 0..WINDOW as u32 {
                let bit = x % 2 + 2 * (y % 2) + 8 * (x / 2) + 16 * (y / 2);
                outside |= ((a | b | c).cast_unsigned() >> 31) << bit;
                (a, b, c) = (a + edges[0].right, b + edges[1].right, c + edges[2].right);
            }
            for edge in &mut edges {
                edge.value += edge.down;
            }
        }
        !outside.cast_signed() & 0x0f0f_0f0f
    }
}

/// A function of the pixel that is negative outside an edge, and its steps.
struct Edge<S: Simd> {
    value: i32x8<S>,
    right: i32x8<S>,
    down: i32x8<S>,
}

impl<S: Simd> Edge<S> {
    /// `sign` is all ones for triangles that wind the other way.
    #[inline(always)]
    fn new(value: i32x8<S>, right: i32x8<S>, down: i32x8<S>, sign: i32x8<S>) -> Self {
        let (value, right, down) = ((value ^ sign) - sign, (right ^ sign) - sign, (down ^ sign) - sign);
        // A sample on the edge is inside if a nudge right, or failing that down, would take it in.
        let bias = ((right << 16) + down - 1) >> 31;
        Self { value: value + bias, right: right << PIXEL_LOG2, down: down << PIXEL_LOG2 }
    }
}
