//! The stored form of a model: Base64 of a version byte and a zlib stream.
//!
//! The stream is a list of signed variable-length numbers: whether the model is closed, the counts
//! of vertices and strips, each of the vertices' six components in turn, and each strip's length
//! and indices. Components and indices are differences from the one before.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use glam::Vec3;

use crate::MOST_TRIANGLES;
use crate::error::{MeshError, Result};

const VERSION: u8 = 1;
/// The length that stands for 1 in a position.
pub(crate) const POSITION_UNIT: f64 = 32_000.0;
/// The same in a normal.
pub(crate) const NORMAL_UNIT: f64 = 511.0;
/// More than the numbers of the largest model take.
const LONGEST_STREAM: usize = 80 * MOST_TRIANGLES;

/// A position and then a normal, in their units.
pub(crate) type Vertex = [i16; 6];

#[derive(Debug, PartialEq)]
pub(crate) struct Strips {
    pub(crate) vertices: Vec<Vertex>,
    pub(crate) indices: Vec<Vec<u32>>,
    pub(crate) is_closed: bool,
    pub(crate) half_sizes: Vec3,
}

impl Strips {
    pub(crate) fn new(vertices: Vec<Vertex>, indices: Vec<Vec<u32>>, is_closed: bool) -> Self {
        let half_sizes = vertices.iter().map(|vertex| expand(vertex).0.abs()).fold(Vec3::ZERO, Vec3::max);
        Self { vertices, indices, is_closed, half_sizes }
    }
}

pub(crate) fn expand(vertex: &Vertex) -> (Vec3, Vec3) {
    let [x, y, z, normal @ ..] = vertex.map(f32::from);
    // Rounding may have left a point just outside the unit ball.
    let position = (Vec3::new(x, y, z) / POSITION_UNIT as f32).clamp_length_max(1.0);
    (position, Vec3::from(normal).normalize_or(Vec3::Y))
}

pub(crate) fn write(strips: &Strips) -> String {
    let mut stream = Vec::new();
    let mut put = |number: i32| {
        let mut rest = ((number << 1) ^ (number >> 31)) as u32;
        while rest >= 0x80 {
            stream.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        stream.push(rest as u8);
    };
    put(strips.is_closed.into());
    put(strips.vertices.len() as i32);
    put(strips.indices.len() as i32);
    for component in 0..6 {
        let mut last = 0;
        for value in strips.vertices.iter().map(|vertex| i32::from(vertex[component])) {
            put(value - std::mem::replace(&mut last, value));
        }
    }
    let mut last = 0;
    for strip in &strips.indices {
        put(strip.len() as i32);
        for &index in strip {
            put(index as i32 - std::mem::replace(&mut last, index as i32));
        }
    }
    STANDARD.encode([vec![VERSION], miniz_oxide::deflate::compress_to_vec_zlib(&stream, 6)].concat())
}

pub(crate) fn read(text: &str) -> Result<Strips> {
    let damaged = || MeshError::new("its embedded data is damaged");
    match STANDARD.decode(text).map_err(|_| damaged())?.split_first() {
        Some((&VERSION, stream)) => {
            let stream = miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(stream, LONGEST_STREAM);
            stream.ok().and_then(|stream| Numbers(stream.iter()).strips()).ok_or_else(damaged)
        }
        Some((version @ 2.., _)) => Err(MeshError::new(format!(
            "its embedded data is damaged, or from a newer Lifeform (format {version}; this one reads {VERSION})"
        ))),
        _ => Err(damaged()),
    }
}

struct Numbers<'a>(std::slice::Iter<'a, u8>);

impl Numbers<'_> {
    fn strips(mut self) -> Option<Strips> {
        let is_closed = self.count(0..=1)? == 1;
        let mut vertices = vec![Vertex::default(); self.count(3..=3 * MOST_TRIANGLES)?];
        let mut indices = vec![Vec::new(); self.count(1..=MOST_TRIANGLES)?];
        for component in 0..6 {
            let mut value = 0;
            for vertex in &mut vertices {
                value += self.number()?;
                vertex[component] = value.try_into().ok()?;
            }
        }
        let (mut index, mut triangles_left) = (0, MOST_TRIANGLES);
        for strip in &mut indices {
            let length = self.count(3..=triangles_left + 2)?;
            triangles_left -= length - 2;
            for _ in 0..length {
                index += self.number()?;
                strip.push(u32::try_from(index).ok().filter(|&index| (index as usize) < vertices.len())?);
            }
        }
        self.0.next().is_none().then(|| Strips::new(vertices, indices, is_closed))
    }

    fn count(&mut self, range: std::ops::RangeInclusive<usize>) -> Option<usize> {
        usize::try_from(self.number()?).ok().filter(|count| range.contains(count))
    }

    fn number(&mut self) -> Option<i64> {
        let mut bits = 0;
        for shift in [0, 7, 14, 21] {
            let byte = self.0.next()?;
            bits |= i64::from(byte & 0x7f) << shift;
            if byte & 0x80 == 0 {
                return Some((bits >> 1) ^ -(bits & 1));
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn triangle(indices: Vec<u32>) -> Strips {
        let vertices = vec![[-32_000, 0, 0, 0, 0, 511], [32_000, 0, 0, 0, 0, 511], [0, 300, -1, 0, 0, 511]];
        Strips::new(vertices, vec![indices], false)
    }

    #[test]
    fn what_is_written_is_read() {
        assert_eq!(read(&write(&triangle(vec![2, 0, 1]))), Ok(triangle(vec![2, 0, 1])));
    }

    #[test]
    fn a_text_of_format_1_still_opens() {
        // Made from the description above, with Python's zlib.
        assert_eq!(read("AXicY2Bj+v+ZueEFO5BkYLjBwsDAyAAG/9gZGNhYmJkAp0YHUw=="), Ok(triangle(vec![2, 0, 1])));
    }

    #[test]
    fn strips_that_could_not_be_drawn_are_refused() {
        for indices in [vec![0, 1, 3], vec![0, 1], vec![0; MOST_TRIANGLES + 3]] {
            assert!(read(&write(&triangle(indices))).is_err());
        }
    }

    #[test]
    fn a_text_that_is_cut_short_is_refused() {
        let text = write(&triangle(vec![0, 1, 2]));
        assert!((0..text.len()).all(|length| read(&text[..length]).is_err()));
    }
}
