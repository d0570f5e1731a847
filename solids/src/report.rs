//! What a printer would want to know about a solid.

use std::fmt;

/// The measures of a solid, and what was done to make it printable.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The sides of its box along x, y (up) and z, in millimetres.
    pub size_mm: [f64; 3],
    /// How many millimetres one unit of the script became.
    pub mm_per_unit: f64,
    /// The side of one cell of the grid.
    pub cell_mm: f64,
    /// The wall that thin ribs were thickened to, or 0.
    pub wall_mm: f64,
    /// Its volume.
    pub volume_mm3: f64,
    /// The area of its surface.
    pub area_mm2: f64,
    /// How many separate pieces it has now.
    pub pieces: usize,
    /// How many pieces did not touch the largest, before any were joined or dropped.
    pub loose_pieces: usize,
    /// How many struts were added to join them.
    pub struts: usize,
    /// How many sealed hollows were filled.
    pub cavities_filled: usize,
    /// The parts with ribs thinner than the wall, or than the grid can hold, thinnest first.
    pub thin_parts: Vec<ThinPart>,
}

/// The thin ribs of one definition.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ThinPart {
    /// The definition's name.
    pub name: String,
    /// How many of its ribs are thin.
    pub ribs: usize,
    /// How thick the thinnest was, before it was thickened.
    pub thinnest_mm: f64,
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "volume: {:.1} mm³", self.volume_mm3)
    }
}
