//! Scales a form so that, once thickened, it is as long as the grid.

use glam::DVec3;
use lifeform_horn::Form;
use rayon::prelude::*;

use super::Shape;
use super::models::Models;
use super::thicken::{Placing, Thickened};
use crate::progress::Stage;
use crate::space::Bounds;
use crate::{SolidError, SolidOptions};

/// A wire thicker than a cell's diagonal holds an unbroken run of grid points, whichever way it goes.
pub(crate) const LEAST_WALL: f64 = 1.75;

/// Keeps the flat faces of tidy forms off the planes of the grid.
const OFF_GRID: DVec3 = DVec3::new(0.371, 0.419, 0.293);

/// The shapes of some of a form's ribs. Lengths are in cells.
pub(crate) struct Layout {
    pub(crate) shapes: Vec<Shape>,
    pub(crate) cells_per_unit: f64,
    pub(crate) wall: f64,
    /// Each thin rib, and how thick it was.
    pub(crate) thin_ribs: Vec<(u32, f64)>,
}

impl Layout {
    pub(crate) fn new(
        form: &Form,
        ribs: &[u32],
        options: &SolidOptions,
        mut stage: Stage,
    ) -> Result<Self, SolidError> {
        let length = f64::from(options.resolution);
        let asked = options.least_wall_mm / options.size_mm * length;
        let wall = if asked > 0.0 { asked.max(LEAST_WALL) } else { 0.0 };

        let ball = |rib: u32| form.rib_bounds(&form.ribs()[rib as usize]);
        // A rib of no size at all draws nothing, and so prints nothing.
        let ribs: Vec<u32> = ribs.iter().copied().filter(|&rib| ball(rib).radius > 0.0).collect();
        let centres = Bounds::around(ribs.iter().map(|&rib| ball(rib).centre));
        let widest = ribs.iter().map(|&rib| ball(rib).radius).fold(0.0, f64::max);
        let models = Models::new(form);
        let thicken = |index: u32, scale: f64| {
            let rib = &form.ribs()[index as usize];
            let centre = (rib.matrix.translation.as_dvec3() - centres.centre()) * scale + OFF_GRID;
            let placing = Placing { matrix: rib.matrix.matrix3.as_dmat3() * scale, centre, wall, rib: index };
            placing.thicken(form.primitive(rib), &models)
        };
        let measure = |scale: f64| {
            let kept = ribs.par_iter().filter_map(|&rib| thicken(rib, scale)).filter(|rib| !rib.is_lost);
            let longest =
                kept.map(|rib| rib.body.bounds).reduce(|| Bounds::EMPTY, Bounds::union).longest_side();
            if longest > 0.0 { Ok(longest) } else { Err(SolidError::Empty) }
        };

        // Thickening adds to the length, so the scale is found by the secant method.
        let mut scale = length / (centres.longest_side() + 2.0 * widest);
        let mut last = (0.0, wall);
        for _ in 0..8 {
            stage.report(0.0)?;
            let measured = measure(scale)?;
            let growth = (measured - last.1) / (scale - last.0);
            if (measured - length).abs() < 1e-3 * length || growth <= 0.0 {
                break;
            }
            last = (scale, measured);
            scale = (scale + (length - measured) / growth).max(scale / 8.0);
        }

        let mut layout = Self { shapes: Vec::new(), cells_per_unit: scale, wall, thin_ribs: Vec::new() };
        let chunks = ribs.chunks(1 << 16);
        let count = chunks.len();
        for (done, chunk) in chunks.enumerate() {
            stage.report(done as f64 / count as f64)?;
            let thickened: Vec<Thickened> = chunk.par_iter().filter_map(|&rib| thicken(rib, scale)).collect();
            for Thickened { body, spine, thickness, is_lost } in thickened {
                if thickness < wall.max(LEAST_WALL) {
                    layout.thin_ribs.push((body.rib, thickness));
                }
                if !is_lost {
                    layout.shapes.extend([Some(body), spine].into_iter().flatten());
                }
            }
        }
        if layout.shapes.is_empty() { Err(SolidError::Empty) } else { Ok(layout) }
    }
}
