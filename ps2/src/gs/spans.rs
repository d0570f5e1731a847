//! The pixels that a triangle covers in each row, with no division for a row.

use std::ops::Range;

use super::raster::{PIXEL, Point, sorted_by_y};

/// An edge's X is kept to this many bits below a sixteenth of a pixel. Its error stays under 2^-18,
/// and a true X is a multiple of 1 / rise, which is over 2^-16. So no sample changes sides.
const FRACTION: u32 = 34;
/// Puts an X that is exactly on a sample just before it, whichever way it was rounded.
const NUDGE: i64 = 1 << (FRACTION - 17);

#[derive(Clone, Copy)]
struct Edge {
    /// These may wrap, but their sum does not in a row that the edge crosses.
    in_row_0: i64,
    step: i64,
}

impl Edge {
    #[inline(always)]
    fn new(upper: Point, lower: Point) -> Self {
        let slope = (i64::from(lower.x - upper.x) << FRACTION) / i64::from((lower.y - upper.y).max(1));
        let start = (i64::from(upper.x + PIXEL) << FRACTION) - NUDGE;
        Self {
            in_row_0: start.wrapping_sub(slope.wrapping_mul(upper.y.into())),
            step: slope * i64::from(PIXEL),
        }
    }

    /// The first column on or to the right of the edge.
    #[inline(always)]
    fn column(self, row: i32) -> i32 {
        (self.in_row_0.wrapping_add(self.step.wrapping_mul(row.into())) >> (FRACTION + PIXEL.ilog2())) as i32
    }
}

pub(super) struct Spans {
    long: Edge,
    short: [Edge; 2],
    middle: i32,
    scissor: Range<i32>,
}

impl Spans {
    #[inline(always)]
    pub(super) fn new(points: [Point; 3], scissor: &Range<i32>) -> Self {
        let [top, middle, bottom] = sorted_by_y(points);
        Self {
            long: Edge::new(top, bottom),
            short: [Edge::new(top, middle), Edge::new(middle, bottom)],
            middle: middle.y,
            scissor: scissor.clone(),
        }
    }

    /// The columns covered in a row that is inside the triangle's bounds.
    #[inline(always)]
    pub(super) fn columns(&self, row: i32) -> Range<i32> {
        let (long, short) =
            (self.long.column(row), self.short[usize::from(row * PIXEL >= self.middle)].column(row));
        long.min(short).max(self.scissor.start)..long.max(short).min(self.scissor.end)
    }

    /// The aligned blocks of two rows in which a pixel is covered.
    #[inline(always)]
    pub(super) fn blocks(&self, rows: Range<i32>, width_log2: u32) -> u32 {
        let (mut blocks, mut above) = (0, (0, 0));
        for row in rows {
            let Range { start, end } = self.columns(row);
            let first = start >> width_log2;
            let end = std::hint::select_unpredictable(start < end, ((end - 1) >> width_log2) + 1, first);
            let shared = (end.min(above.1) - first.max(above.0)).max(0) * (row & 1);
            blocks += end - first - shared;
            above = (first, end);
        }
        blocks as u32
    }
}
