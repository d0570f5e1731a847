//! Turns triangles and sprites into pixels. Coverage, Z and colour are exact, so every machine
//! draws the same picture.

use std::ops::Range;

use super::SUBPIXELS;
use super::footprint::{BLOCK_WIDTH, Footprint};
use super::pixel::{Fragment, draw_pixel};
use super::shading::{Attributes, Shading};
use super::state::DrawState;
use super::vertex::Vertex;
use super::vram::Vram;

pub(super) const PIXEL: i32 = SUBPIXELS as i32;

pub(super) struct Rasteriser<'a> {
    pub(super) state: &'a DrawState,
    pub(super) vram: &'a mut Vram,
    pub(super) footprint: &'a mut Footprint,
}

/// A window position in sixteenths of a pixel. Two differ by less than 2^16 each way.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub(super) x: i32,
    pub(super) y: i32,
}

impl Rasteriser<'_> {
    pub(super) fn sprite(&mut self, first: Vertex, second: Vertex) {
        let [from, to] = [first, second].map(|vertex| self.place(vertex));
        let (columns, rows) = self.bounds([from, to]);
        if columns.is_empty() {
            return;
        }
        if let Some(plain) = self.state.plain {
            for y in rows {
                self.footprint.add_row(y, &columns, BLOCK_WIDTH);
                let row = plain.row_offset(y);
                for x in columns.clone() {
                    plain.plot(self.vram, row, x, second.position.z, || second.rgba);
                }
            }
            return;
        }
        let attributes = Attributes::of_sprite(first, second, self.state);
        let weights =
            |from: i32, to: i32, pixel: i32| [to, from].map(|end| end.abs_diff(pixel * PIXEL).into());
        for y in rows {
            let down = weights(from.y, to.y, y);
            self.draw_row(y, columns.clone(), |x| attributes.in_sprite(weights(from.x, to.x, x), down));
        }
    }

    #[inline]
    pub(super) fn triangle(&mut self, vertices: &[Vertex; 3]) {
        let points = vertices.each_ref().map(|vertex| self.place(*vertex));
        let (columns, rows) = self.bounds(points);
        // Many triangles of a dense mesh fall between the samples.
        if !columns.is_empty() && !rows.is_empty() {
            self.scan(vertices, points, rows);
        }
    }

    /// Sends a run of pixels inside the scissor down the general pipeline.
    pub(super) fn draw_row(&mut self, y: i32, columns: Range<i32>, fragment: impl Fn(i32) -> Fragment) {
        self.footprint.add_row(y, &columns, self.state.block_width);
        for x in columns {
            draw_pixel(&self.state.pixels, self.vram, x as u32, y as u32, fragment(x));
        }
    }

    fn scan(&mut self, vertices: &[Vertex; 3], points: [Point; 3], rows: Range<i32>) {
        let state = self.state;
        let Some(plain) = state.plain else {
            return self.scan_in_general(vertices, points, rows);
        };
        let mut shading = None;
        for_each_row(points, rows, &state.columns, |y, columns| {
            self.footprint.add_row(y, &columns, BLOCK_WIDTH);
            let shading =
                shading.get_or_insert_with(|| Shading::new(vertices, total_weight(points), state.is_gouraud));
            let row = plain.row_offset(y);
            for x in columns {
                let weights = weights(points, shading.total(), x, y);
                plain.plot(self.vram, row, x, shading.z(weights), || shading.rgba(weights));
            }
        });
    }

    #[inline(never)]
    fn scan_in_general(&mut self, vertices: &[Vertex; 3], points: [Point; 3], rows: Range<i32>) {
        let (state, total) = (self.state, total_weight(points));
        let attributes = Attributes::new(vertices, total, state);
        for_each_row(points, rows, &state.columns, |y, columns| {
            self.draw_row(y, columns, |x| attributes.at(weights(points, total, x, y)));
        });
    }

    pub(super) fn place(&self, vertex: Vertex) -> Point {
        let (position, offset) = (vertex.position, self.state.offset);
        Point {
            x: i32::from(position.x) - i32::from(offset.x),
            y: i32::from(position.y) - i32::from(offset.y),
        }
    }

    /// The columns and rows sampled inside both the points' bounding box and the scissor.
    fn bounds<const N: usize>(&self, points: [Point; N]) -> (Range<i32>, Range<i32>) {
        let samples = |along: [i32; N], scissor| {
            let [first, end] = [i32::min, i32::max]
                .map(|pick| (along.into_iter().fold(along[0], pick) + PIXEL - 1).div_euclid(PIXEL));
            intersect(first..end, scissor)
        };
        (
            samples(points.map(|point| point.x), &self.state.columns),
            samples(points.map(|point| point.y), &self.state.rows),
        )
    }
}

/// Visits the rows in which a triangle covers a pixel between the scissor's columns.
#[inline(always)]
fn for_each_row(
    points: [Point; 3],
    rows: Range<i32>,
    scissor: &Range<i32>,
    mut visit: impl FnMut(i32, Range<i32>),
) {
    let [top, middle, bottom] = sorted_by_y(points);
    for y in rows {
        let long = first_column_from(top, bottom, y);
        let short = if y * PIXEL < middle.y {
            first_column_from(top, middle, y)
        } else {
            first_column_from(middle, bottom, y)
        };
        let columns = intersect(long.min(short)..long.max(short), scissor);
        if !columns.is_empty() {
            visit(y, columns);
        }
    }
}

pub(super) fn intersect(a: Range<i32>, b: &Range<i32>) -> Range<i32> {
    a.start.max(b.start)..a.end.min(b.end)
}

fn sorted_by_y([a, b, c]: [Point; 3]) -> [Point; 3] {
    let ordered = |a: Point, b: Point| if a.y <= b.y { (a, b) } else { (b, a) };
    let (a, b) = ordered(a, b);
    let (b, c) = ordered(b, c);
    let (a, b) = ordered(a, b);
    [a, b, c]
}

/// The first column on or to the right of an edge, in a row that the edge crosses.
/// Taking it as the start of a row and as its end gives the top-left rule.
fn first_column_from(upper: Point, lower: Point, row: i32) -> i32 {
    let (run, rise) = (i64::from(lower.x - upper.x), i64::from(lower.y - upper.y));
    let x_times_rise = i64::from(upper.x) * rise + i64::from(row * PIXEL - upper.y) * run;
    let divisor = rise * i64::from(PIXEL);
    (x_times_rise + divisor - 1).div_euclid(divisor) as i32
}

/// Twice the area of a triangle, which is under 2^32.
fn total_weight([a, b, c]: [Point; 3]) -> u64 {
    let product = |p: i32, q: i32| i64::from(p) * i64::from(q);
    (product(b.x - a.x, c.y - a.y) - product(b.y - a.y, c.x - a.x)).unsigned_abs()
}

/// The barycentric weights of a pixel inside a triangle, which sum to `total`.
#[inline(always)]
fn weights([a, b, c]: [Point; 3], total: u64, x: i32, y: i32) -> [u64; 3] {
    let sample = Point { x: x * PIXEL, y: y * PIXEL };
    let (first, second) = (total_weight([sample, b, c]), total_weight([a, sample, c]));
    [first, second, total - first - second]
}
