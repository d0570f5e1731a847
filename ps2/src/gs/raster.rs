//! Turns triangles and sprites into pixels. Coverage, Z and colour are exact, so every machine
//! draws the same picture.

use std::ops::Range;

use super::footprint::Footprint;
use super::state::DrawState;
use super::vram::Vram;
use super::{SUBPIXELS, Xyz2};

const PIXEL: i32 = SUBPIXELS as i32;

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub(super) position: Xyz2,
    pub(super) rgba: u32,
}

pub(super) struct Rasteriser<'a> {
    pub(super) state: &'a DrawState,
    pub(super) vram: &'a mut Vram,
    pub(super) footprint: &'a mut Footprint,
}

/// A window position in sixteenths of a pixel. Two differ by less than 2^16 each way.
#[derive(Clone, Copy)]
struct Point {
    x: i32,
    y: i32,
}

impl Rasteriser<'_> {
    pub(super) fn sprite(&mut self, first: Vertex, second: Vertex) {
        let (columns, rows) = self.bounds([first, second].map(|vertex| self.place(vertex)));
        if columns.is_empty() {
            return;
        }
        let target = self.state.target;
        for y in rows {
            self.footprint.add_row(y, &columns);
            for x in columns.clone() {
                target.plot(self.vram, x, y, second.position.z, || second.rgba);
            }
        }
    }

    #[inline]
    pub(super) fn triangle(&mut self, vertices: &[Vertex; 3]) {
        let points = vertices.map(|vertex| self.place(vertex));
        let (columns, rows) = self.bounds(points);
        // Many triangles of a dense mesh fall between the samples.
        if !columns.is_empty() && !rows.is_empty() {
            self.scan(vertices, points, rows);
        }
    }

    fn scan(&mut self, vertices: &[Vertex; 3], points: [Point; 3], rows: Range<i32>) {
        let [top, middle, bottom] = sorted_by_y(points);
        let target = self.state.target;
        let mut shading = None;
        for y in rows {
            let long = first_column_from(top, bottom, y);
            let short = if y * PIXEL < middle.y {
                first_column_from(top, middle, y)
            } else {
                first_column_from(middle, bottom, y)
            };
            let columns = intersect(long.min(short)..long.max(short), &self.state.columns);
            if columns.is_empty() {
                continue;
            }
            self.footprint.add_row(y, &columns);
            let shading =
                shading.get_or_insert_with(|| Shading::new(vertices, points, self.state.is_gouraud));
            for x in columns {
                let weights = shading.weights(Point { x: x * PIXEL, y: y * PIXEL });
                target.plot(self.vram, x, y, shading.z(weights), || shading.rgba(weights));
            }
        }
    }

    fn place(&self, vertex: Vertex) -> Point {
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

fn intersect(a: Range<i32>, b: &Range<i32>) -> Range<i32> {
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
fn doubled_area(a: Point, b: Point, c: Point) -> u64 {
    let product = |p: i32, q: i32| i64::from(p) * i64::from(q);
    (product(b.x - a.x, c.y - a.y) - product(b.y - a.y, c.x - a.x)).unsigned_abs()
}

/// Interpolates by barycentric weights, rounding to nearest with halves going up.
struct Shading {
    points: [Point; 3],
    area: u64,
    inverse_area: f64,
    z: [u64; 3],
    colours: [[f64; 4]; 3],
}

impl Shading {
    fn new(vertices: &[Vertex; 3], points: [Point; 3], is_gouraud: bool) -> Self {
        let area = doubled_area(points[0], points[1], points[2]);
        let rgba = |vertex: Vertex| if is_gouraud { vertex.rgba } else { vertices[2].rgba };
        Self {
            points,
            area,
            inverse_area: 1.0 / area as f64,
            z: vertices.map(|vertex| vertex.position.z.into()),
            colours: vertices.map(|vertex| rgba(vertex).to_le_bytes().map(f64::from)),
        }
    }

    /// For a sample inside the triangle these sum to its doubled area.
    fn weights(&self, sample: Point) -> [u64; 3] {
        let [a, b, c] = self.points;
        let (first, second) = (doubled_area(sample, b, c), doubled_area(a, sample, c));
        [first, second, self.area - first - second]
    }

    /// The sum is at most the area times the largest Z, so it fits in 64 bits.
    fn z(&self, [a, b, c]: [u64; 3]) -> u32 {
        ((a * self.z[0] + b * self.z[1] + c * self.z[2] + self.area / 2) / self.area) as u32
    }

    /// The sums are whole numbers that a double holds exactly. Adding a quarter keeps each
    /// quotient further from a whole number than the reciprocal's error can carry it.
    fn rgba(&self, weights: [u64; 3]) -> u32 {
        let [a, b, c] = weights.map(|weight| f64::from(weight as u32));
        let rounding = f64::from(self.area as u32) * 0.5 + 0.25;
        let [first, second, third] = &self.colours;
        u32::from_le_bytes(std::array::from_fn(|channel| {
            let sum = a * first[channel] + b * second[channel] + c * third[channel];
            ((sum + rounding) * self.inverse_area) as u8
        }))
    }
}
