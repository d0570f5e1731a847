//! A picture's width and height.

use std::fmt;
use std::str::FromStr;

/// A width and a height in pixels, neither of them zero. It is written `WxH`, as in `640x448`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Size {
    width: u32,
    height: u32,
}

/// A [`Size`] that is misspelt or out of range.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a picture's size is two whole numbers from 1 to {}, as in 640x448", Size::LONGEST_SIDE)]
#[non_exhaustive]
pub struct SizeError;

impl Size {
    /// The most pixels on either side.
    pub const LONGEST_SIDE: u32 = 16_384;
    /// An NTSC PlayStation 2's usual frame.
    pub const CONSOLE: Self = Self { width: 640, height: 448 };

    /// Checks that both sides are in range.
    pub fn new(width: u32, height: u32) -> Result<Self, SizeError> {
        let size = Self::clamped(width, height);
        if (size.width, size.height) == (width, height) { Ok(size) } else { Err(SizeError) }
    }

    /// Brings both sides into range.
    pub fn clamped(width: u32, height: u32) -> Self {
        Self { width: width.clamp(1, Self::LONGEST_SIDE), height: height.clamp(1, Self::LONGEST_SIDE) }
    }

    /// Pixels in a row.
    pub fn width(self) -> u32 {
        self.width
    }

    /// The number of rows.
    pub fn height(self) -> u32 {
        self.height
    }

    /// Pixels in all.
    pub fn area(self) -> usize {
        self.width as usize * self.height as usize
    }
}

impl FromStr for Size {
    type Err = SizeError;

    fn from_str(text: &str) -> Result<Self, SizeError> {
        let (width, height) = text.split_once(['x', 'X', '×']).ok_or(SizeError)?;
        let side = |text: &str| text.trim().parse::<u32>().map_err(|_| SizeError);
        Self::new(side(width)?, side(height)?)
    }
}

impl fmt::Display for Size {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}x{}", self.width, self.height)
    }
}
