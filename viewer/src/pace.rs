//! What the window tells a benchmark about each frame.

use std::time::Instant;

/// One frame of the interface.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pace {
    /// When it began to read its input.
    pub began: Instant,
    /// When it had been handed to the display.
    pub shown: Instant,
    /// The pictures that were new in it, but for thumbnails.
    pub arrivals: Vec<Arrival>,
}

/// A picture that has reached the window.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Arrival {
    /// The moment that it shows.
    pub asked: Instant,
    /// Whether it betters an earlier picture of the same view.
    pub is_refinement: bool,
    /// Whether it is of a child in the grid.
    pub is_child: bool,
}
