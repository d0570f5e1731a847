//! Counts the blocks that a triangle covers, eight rows at a time.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8, i64x4, mask32x8};

use crate::gs::raster::{PIXEL, Point};
use crate::gs::state::DrawState;

/// While a triangle spans fewer sixteenths than this, singles hold the products below exactly, and a
/// rounded quotient is a whole number only if the true one is.
const REACH: i32 = 2048;

/// `None` if the triangle is too large. Its box must hold a sample.
#[inline(always)]
pub(in crate::gs) fn blocks_covered<S: Simd>(
    simd: S,
    [a, b, c]: [Point; 3],
    state: &DrawState,
) -> Option<u32> {
    let span = |a: i32, b: i32, c: i32| a.max(b).max(c) - a.min(b).min(c);
    if span(a.x, b.x, c.x).max(span(a.y, b.y, c.y)) >= REACH {
        return None;
    }
    let (columns, rows) = state.bounds([a, b, c]);
    let (left, width_log2) = (columns.start, state.block_width.ilog2());
    let (mut top, mut blocks) = (rows.start & !1, i32x8::splat(simd, 0));
    while top < rows.end {
        let row = i32x8::simd_from(simd, [0, 1, 2, 3, 4, 5, 6, 7]) + top;
        let y: f32x8<S> = (row << PIXEL.ilog2()).to_float();
        // Two of the three edges cross a row. The third is replaced by one of them.
        let (ab, crosses_ab) = crossing(a, b, left, y);
        let (bc, crosses_bc) = crossing(b, c, left, y);
        let (ca, _) = crossing(c, a, left, y);
        let (one, other) = (crosses_ab.select(ab, ca), crosses_bc.select(bc, ca));
        let start = (one.min(other).ceil().to_int::<i32x8<S>>() + left).max(left);
        let end = (one.max(other).ceil().to_int::<i32x8<S>>() + left).min(columns.end);
        let is_covered = (start.simd_lt(end) & row.simd_ge(rows.start) & row.simd_lt(rows.end)).to_vector();
        let (first, end) = ((start >> width_log2) & is_covered, (((end - 1) >> width_log2) + 1) & is_covered);
        let shared = (end.min(row_above(end)) - first.max(row_above(first))).max(0);
        blocks += end - first - shared;
        top += 8;
    }
    Some(blocks.reduce_sum() as u32)
}

/// Where an edge's line meets each row, in pixels from `left`, and whether the edge itself does.
#[inline(always)]
fn crossing<S: Simd>(from: Point, to: Point, left: i32, y: f32x8<S>) -> (f32x8<S>, mask32x8<S>) {
    let (run, rise, below) = ((to.x - from.x) as f32, (to.y - from.y) as f32, y - from.y as f32);
    let column = below.mul_add(run, (from.x - left * PIXEL) as f32 * rise) / (rise * PIXEL as f32);
    (column, below.simd_ge(0.0) ^ below.simd_ge(rise))
}

/// For an odd row the one above it, and for an even row zero.
#[inline(always)]
fn row_above<S: Simd>(rows: i32x8<S>) -> i32x8<S> {
    (rows.bitcast::<i64x4<S>>() << 32).bitcast()
}
