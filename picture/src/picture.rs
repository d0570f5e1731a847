//! The pixels.

use crate::Size;

/// 8-bit sRGB pixels with alpha, in rows from the top.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    size: Size,
    pixels: Vec<[u8; 4]>,
}

impl Picture {
    /// An opaque picture of one colour.
    pub fn filled(size: Size, [red, green, blue]: [u8; 3]) -> Self {
        Self { size, pixels: vec![[red, green, blue, u8::MAX]; size.area()] }
    }

    /// A picture of these pixels, if they are as many as its size has.
    pub fn of_pixels(size: Size, pixels: Vec<[u8; 4]>) -> Option<Self> {
        (pixels.len() == size.area()).then_some(Self { size, pixels })
    }

    /// The width and height.
    pub fn size(&self) -> Size {
        self.size
    }

    /// Red, green, blue and alpha for each pixel.
    pub fn pixels(&self) -> &[[u8; 4]] {
        &self.pixels
    }

    /// The pixels, to draw on.
    pub fn pixels_mut(&mut self) -> &mut [[u8; 4]] {
        &mut self.pixels
    }

    /// Averages each square of `factor` by `factor` pixels into one, which smooths edges.
    pub fn reduced(&self, factor: u32) -> Self {
        let factor = factor.clamp(1, self.size.width().min(self.size.height()));
        let mut reduced =
            Self::filled(Size::clamped(self.size.width() / factor, self.size.height() / factor), [0; 3]);
        let [width, reduced_width, factor] =
            [self.size.width(), reduced.size.width(), factor].map(|count| count as usize);
        for (row, rows) in
            reduced.pixels.chunks_exact_mut(reduced_width).zip(self.pixels.chunks_exact(width * factor))
        {
            for (column, pixel) in row.iter_mut().enumerate() {
                let square = rows.chunks_exact(width).flat_map(|row| &row[column * factor..][..factor]);
                let sums = square.fold([0; 4], |sums, pixel| {
                    std::array::from_fn(|channel| sums[channel] + usize::from(pixel[channel]))
                });
                *pixel = sums.map(|sum: usize| ((sum + factor * factor / 2) / (factor * factor)) as u8);
            }
        }
        reduced
    }

    /// Copies another picture onto this one, leaving out whatever falls outside.
    pub fn paste(&mut self, other: &Picture, left: u32, top: u32) {
        let left = left.min(self.size.width()) as usize;
        let rows = self.pixels.chunks_exact_mut(self.size.width() as usize).skip(top as usize);
        for (row, source) in rows.zip(other.pixels.chunks_exact(other.size.width() as usize)) {
            let length = source.len().min(row.len() - left);
            row[left..left + length].copy_from_slice(&source[..length]);
        }
    }
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Picture({})", self.size)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reducing_averages_whole_squares() {
        let mut picture = Picture::filled(Size::clamped(5, 3), [0; 3]);
        picture.paste(&Picture::filled(Size::clamped(3, 1), [100, 200, 2]), 0, 1);
        assert_eq!(picture.reduced(2).pixels(), [[50, 100, 1, 255], [25, 50, 1, 255]]);
    }

    #[test]
    fn pasting_is_cut_at_the_edges() {
        let mut canvas = Picture::filled(Size::clamped(3, 3), [0; 3]);
        let patch = Picture::filled(Size::clamped(2, 2), [9; 3]);
        canvas.paste(&patch, 2, 1);
        canvas.paste(&patch, 7, 0);
        let reds: Vec<u8> = canvas.pixels().iter().map(|pixel| pixel[0]).collect();
        assert_eq!(reds, [0, 0, 0, 0, 0, 9, 0, 0, 9]);
    }
}
