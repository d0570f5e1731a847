//! Turns triangles and sprites into pixels, row by row. Coverage, Z and colour are exact, so every
//! machine draws the same picture. This is the reference that `draw/` is held to.

use std::ops::Range;

use super::footprint::Footprint;
use super::pixel::{Fragment, draw_pixel};
use super::shading::Attributes;
use super::state::DrawState;
use super::vertex::Vertex;
use super::vram::Vram;
use super::{Primitive, SUBPIXELS};

pub(super) const PIXEL: i32 = SUBPIXELS as i32;

pub(super) struct Rasteriser<'a, T> {
    pub(super) state: &'a DrawState,
    pub(super) target: &'a mut T,
}

/// What takes a primitive's runs of pixels, from the top down. They are inside the scissor, and not empty.
pub(super) trait Target {
    fn row(&mut self, state: &DrawState, y: i32, columns: Range<i32>, fragment: impl Fn(i32) -> Fragment);
}

/// Counts and draws in the plainest way.
pub(super) struct Reference<'a> {
    pub(super) vram: &'a mut Vram,
    pub(super) footprint: &'a mut Footprint,
    pub(super) pixels: u64,
}

impl Target for Reference<'_> {
    fn row(&mut self, state: &DrawState, y: i32, columns: Range<i32>, fragment: impl Fn(i32) -> Fragment) {
        self.footprint.add_row(y, &columns, state.block_width);
        self.pixels += columns.len() as u64;
        for x in columns {
            draw_pixel(&state.pixels, self.vram, x as u32, y as u32, fragment(x));
        }
    }
}

/// A window position in sixteenths of a pixel. Two differ by less than 2^16 each way.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub(super) x: i32,
    pub(super) y: i32,
}

impl<T: Target> Rasteriser<'_, T> {
    /// The newest vertex is last.
    pub(super) fn draw(&mut self, vertices: &[Vertex; 3]) {
        match self.state.primitive {
            Primitive::Point => self.point(vertices[2]),
            Primitive::Line | Primitive::LineStrip => self.line(vertices[1], vertices[2]),
            Primitive::Sprite => self.sprite(vertices[1], vertices[2]),
            _ => self.triangle(vertices),
        }
    }

    fn sprite(&mut self, first: Vertex, second: Vertex) {
        let [from, to] = [first, second].map(|vertex| self.place(vertex));
        let (columns, rows) = self.state.bounds([from, to]);
        if columns.is_empty() {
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

    fn triangle(&mut self, vertices: &[Vertex; 3]) {
        let (state, points) = (self.state, vertices.map(|vertex| self.place(vertex)));
        let total = total_weight(points);
        let attributes = Attributes::new(vertices, total, state);
        for_each_row(points, state.bounds(points).1, &state.columns, |y, columns| {
            self.draw_row(y, columns, |x| attributes.at(weights(points, total, x, y)));
        });
    }

    pub(super) fn draw_row(&mut self, y: i32, columns: Range<i32>, fragment: impl Fn(i32) -> Fragment) {
        self.target.row(self.state, y, columns, fragment);
    }

    pub(super) fn place(&self, vertex: Vertex) -> Point {
        self.state.place(vertex.position.xy())
    }
}

impl DrawState {
    /// Takes X, with Y above it.
    #[inline(always)]
    pub(super) fn place(&self, xy: u32) -> Point {
        Point {
            x: (xy & 0xffff) as i32 - i32::from(self.offset.x),
            y: (xy >> 16) as i32 - i32::from(self.offset.y),
        }
    }

    /// The columns and rows sampled inside both the points' bounding box and the scissor.
    #[inline(always)]
    pub(super) fn bounds<const N: usize>(&self, points: [Point; N]) -> (Range<i32>, Range<i32>) {
        let (mut least, mut greatest) = (points[0], points[0]);
        for point in points {
            least = Point { x: least.x.min(point.x), y: least.y.min(point.y) };
            greatest = Point { x: greatest.x.max(point.x), y: greatest.y.max(point.y) };
        }
        let sample = |at: i32| (at + PIXEL - 1) >> PIXEL.ilog2();
        (
            intersect(sample(least.x)..sample(greatest.x), &self.columns),
            intersect(sample(least.y)..sample(greatest.y), &self.rows),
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

#[inline]
pub(super) fn intersect(a: Range<i32>, b: &Range<i32>) -> Range<i32> {
    a.start.max(b.start)..a.end.min(b.end)
}

#[inline(always)]
pub(super) fn sorted_by_y([a, b, c]: [Point; 3]) -> [Point; 3] {
    let ordered = |a: Point, b: Point| std::hint::select_unpredictable(a.y <= b.y, (a, b), (b, a));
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
#[inline(always)]
pub(super) fn total_weight([a, b, c]: [Point; 3]) -> u64 {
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
