//! Each format's units, up axis and origin.

use glam::{DAffine3, DMat3, DVec3};
use lifeform_horn::Form;

use crate::model::Part;
use crate::shape::Shape;
use crate::{ExportOptions, Format, Up};

const METRES_IN_A_MILLIMETRE: f64 = 0.001;
/// A quarter turn about x, written out so that it rounds nothing.
const Y_UP_TO_Z_UP: DMat3 = DMat3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y);

/// The box round some pieces.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    low: DVec3,
    high: DVec3,
}

impl Extent {
    pub(crate) fn of(shapes: &[Shape], parts: &[Part]) -> Self {
        let reach =
            |shape: &Shape| shape.points.iter().map(|point| point.as_dvec3().length()).fold(0.0, f64::max);
        let reaches: Vec<f64> = shapes.iter().map(reach).collect();
        let (mut low, mut high) = (DVec3::MAX, DVec3::MIN);
        for piece in parts.iter().flat_map(|part| &part.pieces) {
            let matrix = piece.exact_matrix();
            let stretch = DVec3::from([0, 1, 2].map(|axis| matrix.matrix3.row(axis).length()));
            let half = stretch * reaches[piece.shape as usize];
            // Most pieces lie well inside what is already known.
            if (matrix.translation - half).cmplt(low).any() || (matrix.translation + half).cmpgt(high).any() {
                for point in &shapes[piece.shape as usize].points {
                    let point = matrix.transform_point3(point.as_dvec3());
                    (low, high) = (low.min(point), high.max(point));
                }
            }
        }
        Self { low, high }
    }
}

/// Ribs keep the script's lengths unless they are given a size, and its origin unless they are
/// given a size or are to be printed.
pub(crate) fn of_ribs(extent: impl FnOnce() -> Extent, format: Format, options: &ExportOptions) -> DAffine3 {
    match options.size_mm {
        Some(size) => {
            let extent = extent();
            standing(
                extent,
                size / (extent.high - extent.low).max_element() * millimetre(format),
                format,
                options,
            )
        }
        None if format.is_for_printing() => standing(extent(), 1.0, format, options),
        None => DAffine3::from_mat3(turn(format, options)),
    }
}

pub(crate) fn of_millimetres(extent: Extent, format: Format, options: &ExportOptions) -> DAffine3 {
    standing(extent, millimetre(format), format, options)
}

/// The point on the ground under the middle of the form's ball.
pub(crate) fn foot(form: &Form) -> DVec3 {
    form.bounds().centre.with_y(form.floor())
}

/// Stands the box on the origin. 3MF asks for no coordinate below zero, so there it stands beside it.
fn standing(Extent { low, high }: Extent, scale: f64, format: Format, options: &ExportOptions) -> DAffine3 {
    let foot = if format == Format::ThreeMf { low.with_z(high.z) } else { low.midpoint(high).with_y(low.y) };
    DAffine3::from_mat3(turn(format, options) * scale) * DAffine3::from_translation(-foot)
}

fn turn(format: Format, options: &ExportOptions) -> DMat3 {
    match options.up.unwrap_or(if format.is_for_printing() { Up::Z } else { Up::Y }) {
        Up::Y => DMat3::IDENTITY,
        Up::Z => Y_UP_TO_Z_UP,
    }
}

fn millimetre(format: Format) -> f64 {
    if format == Format::Glb { METRES_IN_A_MILLIMETRE } else { 1.0 }
}
