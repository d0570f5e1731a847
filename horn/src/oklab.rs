//! Björn Ottosson's Oklab, a colour space in which equal steps look about equal.

use glam::{DMat3, DVec3};
use lifeform_formbuild::graph::Colour;

/// A matrix, row by row as it is published.
type Rows = [[f64; 3]; 3];

const LINEAR_TO_CONES: Rows = [
    [0.4122214708, 0.5363325363, 0.0514459929],
    [0.2119034982, 0.6806995451, 0.1073969566],
    [0.0883024619, 0.2817188376, 0.6299787005],
];
const ROOTS_TO_LAB: Rows = [
    [0.2104542553, 0.7936177850, -0.0040720468],
    [1.9779984951, -2.4285922050, 0.4505937099],
    [0.0259040371, 0.7827717662, -0.8086757660],
];
const LAB_TO_ROOTS: Rows = [
    [1.0, 0.3963377774, 0.2158037573],
    [1.0, -0.1055613458, -0.0638541728],
    [1.0, -0.0894841775, -1.2914855480],
];
const CONES_TO_LINEAR: Rows = [
    [4.0767416621, -3.3077115913, 0.2309699292],
    [-1.2684380046, 2.6097574011, -0.3413193965],
    [-0.0041960863, -0.7034186147, 1.7076147010],
];

/// The coordinates of an sRGB colour, whose channels run from 0 to 1.
pub fn from_srgb(colour: Colour) -> DVec3 {
    let decode = |c: f64| if c <= 0.04045 { c / 12.92 } else { libm::pow((c + 0.055) / 1.055, 2.4) };
    from_linear(DVec3::from(colour).map(decode))
}

/// The coordinates of a colour in linear light.
pub fn from_linear(light: DVec3) -> DVec3 {
    multiply(&ROOTS_TO_LAB, multiply(&LINEAR_TO_CONES, light).map(libm::cbrt))
}

/// The inverse of [`from_linear`], with nothing clipped. It is exact where the published inverse,
/// which [`to_srgb`] uses, is good to about seven places.
pub fn to_linear(lab: DVec3) -> DVec3 {
    let undo = |rows: &Rows, vector: DVec3| DMat3::from_cols_array_2d(rows).transpose().inverse() * vector;
    let roots = undo(&ROOTS_TO_LAB, lab);
    undo(&LINEAR_TO_CONES, roots * roots * roots)
}

/// A colour outside sRGB is clipped.
pub fn to_srgb(lab: DVec3) -> Colour {
    let encode = |c: f64| if c <= 0.0031308 { c * 12.92 } else { 1.055 * libm::pow(c, 1.0 / 2.4) - 0.055 };
    let roots = multiply(&LAB_TO_ROOTS, lab);
    multiply(&CONES_TO_LINEAR, roots * roots * roots).clamp(DVec3::ZERO, DVec3::ONE).map(encode).into()
}

fn multiply(rows: &Rows, vector: DVec3) -> DVec3 {
    rows.map(|row| DVec3::from(row).dot(vector)).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The values are those that CSS Color 4 and its tests give.
    #[test]
    fn the_primaries_have_their_published_coordinates() {
        let published = [
            ([1.0, 1.0, 1.0], [1.0, 0.0, 0.0]),
            ([1.0, 0.0, 0.0], [0.62796, 0.22486, 0.12585]),
            ([0.0, 1.0, 0.0], [0.86644, -0.23389, 0.17950]),
            ([0.0, 0.0, 1.0], [0.45201, -0.03246, -0.31153]),
            ([0.0, 128.0 / 255.0, 0.0], [0.51975, -0.14030, 0.10768]),
        ];
        for (srgb, lab) in published {
            assert!(from_srgb(srgb).abs_diff_eq(lab.into(), 2e-5), "{srgb:?}: {}", from_srgb(srgb));
            assert!(DVec3::from(to_srgb(lab.into())).abs_diff_eq(srgb.into(), 1e-3), "{lab:?}");
        }
    }
}
