//! Unites a form's ribs into one watertight, manifold mesh for printing.

#![forbid(unsafe_code)]

mod options;
mod report;
mod solid;

use std::ops::ControlFlow;

use lifeform_horn::Form;

pub use options::{Pieces, PiecesError, SolidError, SolidOptions};
pub use report::{Report, ThinPart};
pub use solid::Solid;

/// Unites the ribs. `progress` is given the share done so far, and may stop the work.
///
/// # Errors
///
/// If an option is out of range, there is nothing to unite, or `progress` breaks.
pub fn unite(
    _form: &Form,
    options: &SolidOptions,
    _progress: impl FnMut(f32) -> ControlFlow<()>,
) -> Result<Solid, SolidError> {
    options.check()?;
    Err(SolidError::Empty)
}
