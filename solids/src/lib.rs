//! Unites a form's ribs into one watertight, manifold mesh for printing.
//!
//! `field` places the ribs on a grid, thickens the thin ones and gives the distance to their union.
//! `contour` wraps that in triangles, `pieces` and `struts` deal with what is loose, and `refine`
//! thins the triangles out and fits them to the true surface. `finish` rounds them to millimetres.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use lifeform_horn::{GrowOptions, grow};
//! use lifeform_solids::{Pieces, SolidOptions, unite};
//!
//! let genome = lifeform_formbuild::parse("beads", "beads := horn ribs (3) sphere (1) stack (9);")?;
//! let mut options = SolidOptions::default();
//! (options.size_mm, options.resolution) = (60.0, 120);
//! options.pieces = Pieces::Join;
//! let solid = unite(&grow(&genome, &GrowOptions::default())?, &options, |_| ControlFlow::Continue(()))?;
//! assert_eq!((solid.report().loose_pieces, solid.report().pieces), (2, 1));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod cast;
mod contour;
mod field;
mod finish;
mod options;
mod palette;
mod pieces;
mod progress;
mod refine;
mod report;
mod sets;
mod skin;
mod solid;
mod space;
mod struts;

use std::ops::ControlFlow;

use glam::{DVec3, Vec3};
use lifeform_horn::Form;
use rayon::prelude::*;

pub use options::{Pieces, PiecesError, SolidError, SolidOptions};
pub use report::{Report, ThinPart};
pub use solid::Solid;

use cast::Cast;
use finish::Finished;
use progress::Stage;

/// Unites the ribs. The result does not depend on the number of threads.
///
/// `progress` is given the share done so far, on the caller's thread, and may stop the work.
///
/// # Errors
///
/// If an option is out of range, the grid is too fine for this form, there is nothing to unite, or
/// `progress` breaks.
pub fn unite(
    form: &Form,
    options: &SolidOptions,
    mut progress: impl FnMut(f32) -> ControlFlow<()>,
) -> Result<Solid, SolidError> {
    options.check()?;
    let mut stage = Stage::whole(&mut progress);
    let mut cast = Cast::new(form, options, stage.part(0.0..0.25))?;
    let field = &cast.field;
    let colour = |shape: u32| Vec3::from(form.ribs()[field.shapes()[shape as usize].rib as usize].colour);
    let skin = refine::refine(std::mem::take(&mut cast.skin), field, colour, stage.part(0.25..0.95))?;
    stage.report(0.95)?;

    let paint = |&face: &[u32; 3]| {
        let corners = skin.corners(face);
        let nearest = field.probe(corners.iter().sum::<DVec3>() / 3.0).1;
        let levels = colour(nearest.unwrap_or(skin.vertices[face[0] as usize].shape)) * 255.0;
        (levels.round().to_array().map(|level| level as u8), space::area(&corners).length())
    };
    let painted: Vec<([u8; 3], f64)> = skin.faces.par_iter().map(paint).collect();
    let (palette, face_colours) = palette::index(&painted, options.colours);
    let finished = Finished::new(&skin, options.size_mm);
    let report = Report::new(form, &cast, &finished);
    stage.report(1.0)?;
    Ok(Solid { positions: finished.positions, triangles: finished.triangles, palette, face_colours, report })
}
