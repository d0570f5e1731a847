//! What can be asked for, and why it may be refused.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

/// How [`unite`](crate::unite) makes a solid.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SolidOptions {
    /// The longest side of the solid's box, in millimetres. The default is 100.
    pub size_mm: f64,
    /// How many cells of the grid lie along that side. The default is 400.
    pub resolution: u32,
    /// How far a fillet reaches from the crease where two ribs meet. The default is 0: none.
    pub blend_mm: f64,
    /// Thinner ribs are thickened to this, or to the least that the grid can hold if that is more.
    /// The default is 0.8, and 0 thickens nothing but open meshes.
    pub least_wall_mm: f64,
    /// What becomes of pieces that do not touch the largest one.
    pub pieces: Pieces,
    /// The most colours that the faces may have. By default each has its rib's.
    pub colours: Option<usize>,
}

/// What becomes of pieces that do not touch the largest one. It is written `keep`, `join` or `drop`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pieces {
    /// They stay where they are.
    #[default]
    Keep,
    /// Struts bridge the shortest gaps, and strengthen ribs that barely touch.
    Join,
    /// They are left out.
    Drop,
}

/// A misspelt [`Pieces`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the choices for loose pieces are keep, join and drop")]
#[non_exhaustive]
pub struct PiecesError;

/// Why there is no solid.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolidError {
    /// An option is out of range.
    #[error("--{flag} must be from {least} to {most}, not {value}")]
    OutOfRange {
        /// The command's name for it: `size`, `resolution`, `blend`, `wall` or `colours`.
        flag: &'static str,
        /// What it was.
        value: f64,
        /// The least that it may be.
        least: f64,
        /// The most that it may be, given the other options.
        most: f64,
    },
    /// The form has too much surface for a grid this fine.
    #[error("this solid has too much surface for --resolution {resolution}; try {fitting} or less")]
    TooFine {
        /// What was asked for.
        resolution: u32,
        /// About the finest that fits.
        fitting: u32,
    },
    /// The system will not give this process the memory that a grid this fine needs.
    #[error("this solid needs about {megabytes} MB of memory, which cannot be had; lower --resolution")]
    OutOfMemory {
        /// An estimate.
        megabytes: u64,
    },
    /// No rib has a volume that the grid can hold.
    #[error(
        "there is nothing to make a solid of: the ribs have no size, or are too thin for this --wall and --resolution"
    )]
    Empty,
    /// The progress function asked to stop.
    #[error("cancelled")]
    Cancelled,
}

impl Default for SolidOptions {
    fn default() -> Self {
        Self {
            size_mm: 100.0,
            resolution: 400,
            blend_mm: 0.0,
            least_wall_mm: 0.8,
            pieces: Pieces::Keep,
            colours: None,
        }
    }
}

impl SolidOptions {
    /// The coarsest grid.
    pub const LEAST_RESOLUTION: u32 = 16;
    /// The finest grid. A form with much surface is refused sooner.
    pub const MOST_RESOLUTION: u32 = 2048;
    /// The most colours that can be asked for.
    pub const MOST_COLOURS: usize = 256;

    /// Checks the ranges, as [`unite`](crate::unite) does before any work.
    ///
    /// # Errors
    ///
    /// [`SolidError::OutOfRange`], for the first option that is.
    pub fn check(&self) -> Result<(), SolidError> {
        let within = |flag, value: f64, range: RangeInclusive<f64>| {
            let (least, most) = (*range.start(), *range.end());
            range.contains(&value).then_some(()).ok_or(SolidError::OutOfRange { flag, value, least, most })
        };
        within("size", self.size_mm, 1.0..=10_000.0)?;
        within(
            "resolution",
            self.resolution.into(),
            Self::LEAST_RESOLUTION.into()..=Self::MOST_RESOLUTION.into(),
        )?;
        within("blend", self.blend_mm, 0.0..=self.size_mm / 10.0)?;
        // The default wall is allowed at every size.
        within("wall", self.least_wall_mm, 0.0..=(self.size_mm / 4.0).max(Self::default().least_wall_mm))?;
        within("colours", self.colours.unwrap_or(1) as f64, 1.0..=Self::MOST_COLOURS as f64)
    }
}

impl Pieces {
    const NAMES: [(&str, Self); 3] = [("keep", Self::Keep), ("join", Self::Join), ("drop", Self::Drop)];
}

impl FromStr for Pieces {
    type Err = PiecesError;

    fn from_str(text: &str) -> Result<Self, PiecesError> {
        Self::NAMES.iter().find(|(name, _)| *name == text).map(|&(_, pieces)| pieces).ok_or(PiecesError)
    }
}

impl fmt::Display for Pieces {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::NAMES[*self as usize].0)
    }
}
