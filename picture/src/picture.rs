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
    fn pasting_is_cut_at_the_edges() {
        let mut canvas = Picture::filled(Size::clamped(3, 3), [0; 3]);
        let patch = Picture::filled(Size::clamped(2, 2), [9; 3]);
        canvas.paste(&patch, 2, 1);
        canvas.paste(&patch, 7, 0);
        let reds: Vec<u8> = canvas.pixels().iter().map(|pixel| pixel[0]).collect();
        assert_eq!(reds, [0, 0, 0, 0, 0, 9, 0, 0, 9]);
    }
}
