//! Turns a run of primitives into shaded quads.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i32x4, i32x8, u8x32};

use super::easel::Easel;
use super::planes::{Planes, Sprite};
use super::{Boxes, Columns, GROUP, KICK, Kernel, Limits};
use crate::gs::Primitive;
use crate::gs::spans::Spans;
use crate::gs::state::DrawState;

/// Stands in a triangle's coverage if it is not small.
const LARGE: u8 = 0x80;
/// The triangles that are covered before any is shaded. A byte can number their quads.
const STRETCH: usize = 64;

pub(super) fn run(columns: &Columns, vertices: Range<usize>, state: &DrawState, easel: &mut Easel<'_>) {
    let instructions = easel.drawing.instructions;
    if state.draws_triangles() {
        return instructions.run(Triangles { columns, vertices, state, easel });
    }
    for last in vertices.filter(|&at| columns.marks[at] & KICK != 0) {
        match state.primitive {
            Primitive::Sprite => instructions.run(Large { columns, last, state, easel }),
            _ => easel.draw_in_order(state, &columns.vertices(last)),
        }
    }
}

struct Triangles<'a, 'b> {
    columns: &'a Columns,
    vertices: Range<usize>,
    state: &'a DrawState,
    easel: &'a mut Easel<'b>,
}

impl Kernel for Triangles<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { columns, vertices, state, easel } = self;
        let (limits, is_plain) = (Limits::new(simd, state), Planes::<S>::is_plain(state));
        let large = i32x8::splat(simd, LARGE.into());
        for start in vertices.clone().step_by(STRETCH) {
            let (mut coverage, mut origins) = ([0; 4 * STRETCH], [0; 2 * STRETCH]);
            let (mut pending, mut len) = ([0; 4 * STRETCH + 8], 0);
            for first in (0..STRETCH.min(vertices.end - start)).step_by(GROUP) {
                let boxes = Boxes::new(columns, start + first, &limits);
                let lanes = i32x8::simd_from(simd, [0, 1, 2, 3, 4, 5, 6, 7]);
                let is_in_run = lanes.simd_lt((vertices.end - start - first) as i32);
                let wanted = columns.kicks(simd, start + first) & is_in_run & boxes.hold_samples();
                let covered = boxes.are_small().select(boxes.coverage(), large) & wanted.to_vector();
                let covered: u8x32<S> = covered.bitcast();
                covered.store_slice(&mut coverage[4 * first..][..4 * GROUP]);
                boxes.origins().store_slice(&mut origins[2 * first..][..2 * GROUP]);
                len += list(covered.simd_ne(0).to_bitmask() as u32, 4 * first, &mut pending[len..]);
            }
            easel.tally.small_quads += len as u64;
            for quad in pending[..len].iter().map(|&quad| usize::from(quad)) {
                let (covered, triangle) = (coverage[quad], quad / 4);
                if covered == LARGE {
                    easel.tally.small_quads -= 1;
                    easel.drawing.instructions.run(Large { columns, last: start + triangle, state, easel });
                    continue;
                }
                let x = i32::from(origins[2 * triangle]) + 2 * (quad as i32 & 1);
                let y = i32::from(origins[2 * triangle + 1]) + (quad as i32 & 2);
                let quad = easel.quad(state, x, y, covered.into());
                match is_plain {
                    true => Planes::plain(simd, columns, start + triangle, state).shade(x, y, quad),
                    false => Planes::new(simd, columns, start + triangle, state).shade(x, y, quad),
                }
            }
        }
    }
}

/// Lists the places of the set bits, plus `first`, with no branch that is hard to foresee.
#[inline(always)]
fn list(bits: u32, first: usize, places: &mut [u8]) -> usize {
    static PLACES: [u64; 256] = {
        let (mut table, mut byte) = ([0; 256], 1_usize);
        while byte < table.len() {
            table[byte] = (table[byte & (byte - 1)] << 8) | byte.trailing_zeros() as u64;
            byte += 1;
        }
        table
    };
    let mut len = 0;
    for (index, byte) in bits.to_le_bytes().into_iter().enumerate() {
        let listed = PLACES[usize::from(byte)] + u64::from_le_bytes([(first + 8 * index) as u8; 8]);
        places[len..][..8].copy_from_slice(&listed.to_le_bytes());
        len += byte.count_ones() as usize;
    }
    len
}

/// A sprite, or a triangle that is not small.
struct Large<'a, 'b> {
    columns: &'a Columns,
    last: usize,
    state: &'a DrawState,
    easel: &'a mut Easel<'b>,
}

impl Kernel for Large<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { columns, last, state, easel } = self;
        let points = columns.triangle(last, state);
        let is_sprite = state.primitive == Primitive::Sprite;
        let (across, rows) =
            if is_sprite { state.bounds([points[1], points[2]]) } else { state.bounds(points) };
        if across.end > state.independent[0] || rows.end > state.independent[1] {
            return easel.draw_in_order(state, &columns.vertices(last));
        }
        let tops = (rows.start & !1..rows.end).step_by(2);
        if is_sprite {
            if easel.clear(state, [across.clone(), rows.clone()], &columns.vertex(last)) {
                return;
            }
            let sprite = Sprite::new(columns, last, state);
            for y in tops {
                let band = Band::new(simd, y, &rows, [across.clone(), across.clone()]);
                for x in band.lefts() {
                    sprite.shade(simd, x, y, easel.quad(state, x, y, band.covered(x)));
                }
            }
            return;
        }
        easel.tally.large_triangles += 1;
        let (spans, planes) = (Spans::new(points, &state.columns), Planes::new(simd, columns, last, state));
        let is_steep = planes.is_steep();
        for y in tops {
            let band = Band::new(simd, y, &rows, [spans.columns(y), spans.columns(y + 1)]);
            for x in band.lefts() {
                let quad = easel.quad(state, x, y, band.covered(x));
                planes.shade(x, y, quad);
                if is_steep {
                    planes.mend_z(x, y, quad);
                }
            }
        }
    }
}

/// The columns covered in two rows.
struct Band<S: Simd> {
    hull: Range<i32>,
    /// For each pixel of a quad, the least and the greatest left of a quad in which it is covered.
    first: i32x4<S>,
    end: i32x4<S>,
}

impl<S: Simd> Band<S> {
    #[inline(always)]
    fn new(simd: S, top: i32, rows: &Range<i32>, [upper, lower]: [Range<i32>; 2]) -> Self {
        let within = |row: Range<i32>, is_inside: bool| {
            std::hint::select_unpredictable(
                is_inside & (row.start < row.end),
                (row.start, row.end),
                (1 << 16, 0),
            )
        };
        let (upper, lower) = (within(upper, top >= rows.start), within(lower, top + 1 < rows.end));
        Self {
            hull: upper.0.min(lower.0)..upper.1.max(lower.1),
            first: i32x4::simd_from(simd, [upper.0, upper.0 - 1, lower.0, lower.0 - 1]),
            end: i32x4::simd_from(simd, [upper.1, upper.1 - 1, lower.1, lower.1 - 1]),
        }
    }

    #[inline(always)]
    fn lefts(&self) -> impl Iterator<Item = i32> + use<S> {
        (self.hull.start >> 1..(self.hull.end + 1) >> 1).map(|quad| 2 * quad)
    }

    #[inline(always)]
    fn covered(&self, left: i32) -> u32 {
        (self.first.simd_le(left) & self.end.simd_gt(left)).to_bitmask() as u32
    }
}
