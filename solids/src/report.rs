//! What a printer would want to know about a solid.

use std::collections::BTreeMap;
use std::fmt;

use glam::{DVec3, Vec3};
use lifeform_horn::Form;
use thousands::Separable;

use crate::cast::Cast;
use crate::finish::Finished;
use crate::space::{Bounds, area, volume_from};

/// The text names this many thin parts, and counts the rest.
const MOST_PARTS_NAMED: usize = 6;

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
    /// How many struts were added to join them, and those that hung by a thread.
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

impl Report {
    pub(crate) fn new(form: &Form, cast: &Cast, mesh: &Finished) -> Self {
        let cell_mm = mesh.mm_per_cell;
        let triangles = || mesh.triangles.iter().map(|&face| mesh.corners(face));
        let places = mesh.positions.iter().map(|&place| Vec3::from(place).as_dvec3());
        Self {
            size_mm: Bounds::around(places).sides().into(),
            mm_per_unit: cast.layout.cells_per_unit * cell_mm,
            cell_mm,
            wall_mm: cast.layout.wall * cell_mm,
            volume_mm3: triangles().map(|triangle| volume_from(DVec3::ZERO, &triangle)).sum(),
            area_mm2: triangles().map(|triangle| area(&triangle).length()).sum(),
            pieces: cast.parting.count(),
            loose_pieces: cast.loose_pieces,
            struts: cast.struts,
            cavities_filled: cast.parting.cavities,
            thin_parts: thin_parts(form, &cast.layout.thin_ribs, cell_mm),
        }
    }
}

fn thin_parts(form: &Form, thin_ribs: &[(u32, f64)], cell_mm: f64) -> Vec<ThinPart> {
    let mut parts = BTreeMap::new();
    for &(rib, thickness) in thin_ribs {
        let (ribs, thinnest) = parts.entry(form.ribs()[rib as usize].part).or_insert((0, f64::MAX));
        (*ribs, *thinnest) = (*ribs + 1, thickness.min(*thinnest));
    }
    let named = parts.into_iter().map(|(part, (ribs, thinnest)): (u32, (usize, f64))| ThinPart {
        name: form.part_names().get(part as usize).cloned().unwrap_or_default(),
        ribs,
        thinnest_mm: thinnest * cell_mm,
    });
    let mut parts: Vec<ThinPart> = named.collect();
    parts.sort_by(|a, b| a.thinnest_mm.total_cmp(&b.thinnest_mm));
    parts
}

/// A few labelled lines, with no newline after the last.
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [width, height, depth] = self.size_mm;
        let amount =
            |amount: f64| format!("{amount:.*}", if amount < 100.0 { 2 } else { 0 }).separate_with_commas();
        writeln!(
            f,
            "size: {width:.1} wide, {height:.1} high and {depth:.1} mm deep, in cells of {:.3} mm",
            self.cell_mm
        )?;
        writeln!(f, "volume: {} mm³", amount(self.volume_mm3))?;
        writeln!(f, "area: {} mm²", amount(self.area_mm2))?;
        write!(f, "loose pieces: {}", self.loose_pieces.separate_with_commas())?;
        if self.struts > 0 {
            write!(
                f,
                "{}\nstruts: {}",
                if self.loose_pieces > 0 { ", joined" } else { "" },
                self.struts.separate_with_commas()
            )?;
        } else if self.loose_pieces > 0 {
            f.write_str(if self.pieces > 1 {
                ", kept (they can be joined or dropped)"
            } else {
                ", dropped"
            })?;
        }
        if self.cavities_filled > 0 {
            write!(f, "\ncavities: {}, filled", self.cavities_filled.separate_with_commas())?;
        }
        write!(f, "\nthin parts: {}", self.thin_parts.len())?;
        match (self.thin_parts.is_empty(), self.wall_mm > 0.0) {
            (true, _) => {}
            (false, true) => write!(f, ", thickened to {:.2} mm", self.wall_mm)?,
            (false, false) => f.write_str(", too thin for the grid, and may be broken or missing")?,
        }
        for ThinPart { name, ribs, thinnest_mm } in self.thin_parts.iter().take(MOST_PARTS_NAMED) {
            let noun = if *ribs == 1 { "rib" } else { "ribs" };
            write!(f, "\n  {name}: {} {noun}, from {thinnest_mm:.2} mm", ribs.separate_with_commas())?;
        }
        match self.thin_parts.len().saturating_sub(MOST_PARTS_NAMED) {
            0 => Ok(()),
            more => write!(f, "\n  and {more} more"),
        }
    }
}
