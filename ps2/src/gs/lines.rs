//! Turns points and lines into pixels.

use std::ops::Range;

use super::raster::{PIXEL, Rasteriser, Target, intersect};
use super::shading::Attributes;
use super::vertex::Vertex;

impl<T: Target> Rasteriser<'_, T> {
    pub(super) fn point(&mut self, vertex: Vertex) {
        let at = self.place(vertex);
        let (x, y) = (nearest_pixel(at.x), nearest_pixel(at.y));
        if self.state.columns.contains(&x) && self.state.rows.contains(&y) {
            let attributes = Attributes::new(&[vertex; 3], 1, self.state);
            self.draw_row(y, x..x + 1, |_| attributes.at([0, 0, 1]));
        }
    }

    /// Takes one pixel for each step along the longer axis, from the one nearest the start up to,
    /// but without, the one nearest the end.
    pub(super) fn line(&mut self, first: Vertex, second: Vertex) {
        let [from, to] = [first, second].map(|vertex| self.place(vertex));
        let is_steep = from.y.abs_diff(to.y) > from.x.abs_diff(to.x);
        let (along, across, scissor) = match is_steep {
            true => ([from.y, to.y], [from.x, to.x], &self.state.rows),
            false => ([from.x, to.x], [from.y, to.y], &self.state.columns),
        };
        let line = Line { along, across };
        let attributes = Attributes::new(&[first, first, second], line.length().unsigned_abs(), self.state);
        let steps = intersect(line.steps(), scissor);

        // The footprint takes runs of pixels, from the top row down.
        let mut runs: Vec<(i32, Range<i32>)> = Vec::new();
        for step in steps {
            let (x, y) = if is_steep { (line.across_at(step), step) } else { (step, line.across_at(step)) };
            match runs.last_mut() {
                _ if !self.state.columns.contains(&x) || !self.state.rows.contains(&y) => {}
                Some((row, columns)) if *row == y => columns.end += 1,
                _ => runs.push((y, x..x + 1)),
            }
        }
        runs.sort_by_key(|(y, _)| *y);
        for (y, columns) in runs {
            self.draw_row(y, columns, |x| attributes.at(line.weights(if is_steep { y } else { x })));
        }
    }
}

/// The two ends, on the longer axis and on the shorter.
struct Line {
    along: [i32; 2],
    across: [i32; 2],
}

impl Line {
    fn length(&self) -> i64 {
        (self.along[1] - self.along[0]).into()
    }

    fn steps(&self) -> Range<i32> {
        let [start, end] = self.along.map(nearest_pixel);
        if start <= end { start..end } else { end + 1..start + 1 }
    }

    /// How far a step is from the start, toward the end. The first may lie just behind the start.
    fn progress(&self, step: i32) -> i64 {
        i64::from(step * PIXEL - self.along[0]) * self.length().signum()
    }

    fn across_at(&self, step: i32) -> i32 {
        let [start, end] = self.across.map(i64::from);
        nearest_pixel((start + ((end - start) * self.progress(step)).div_euclid(self.length().abs())) as i32)
    }

    fn weights(&self, step: i32) -> [u64; 3] {
        let length = self.length().abs();
        let done = self.progress(step).clamp(0, length);
        [(length - done) as u64, 0, done as u64]
    }
}

fn nearest_pixel(position: i32) -> i32 {
    (position + PIXEL / 2).div_euclid(PIXEL)
}
