//! The singular value decomposition of a small matrix.

use glam::{DMat3, DVec3};

/// The ellipsoid that a matrix makes of the unit ball.
pub(crate) struct Axes {
    /// Its three radii, longest first.
    pub(crate) radii: DVec3,
    /// Their directions, as unit columns.
    pub(crate) directions: DMat3,
    /// The directions that the matrix turned into those.
    sources: DMat3,
}

impl Axes {
    /// Turns pairs of columns until all are at right angles: the one-sided Jacobi method.
    pub(crate) fn of(matrix: DMat3) -> Self {
        // Ribs' matrices are in single precision, so anything less is rounding.
        const SKEW: f64 = 1e-6;
        let mut columns = [matrix.x_axis, matrix.y_axis, matrix.z_axis];
        let mut sources = DVec3::AXES;
        for _ in 0..16 {
            let mut is_square = true;
            for (i, j) in [(0, 1), (0, 2), (1, 2)] {
                let [first, second] = [i, j].map(|index| columns[index].length_squared());
                let overlap = columns[i].dot(columns[j]);
                if overlap.abs() <= SKEW * (first * second).sqrt() {
                    continue;
                }
                is_square = false;
                let cotangent = (second - first) / (2.0 * overlap);
                let tangent = cotangent.signum() / (cotangent.abs() + (1.0 + cotangent * cotangent).sqrt());
                let cosine = 1.0 / (1.0 + tangent * tangent).sqrt();
                for set in [&mut columns, &mut sources] {
                    (set[i], set[j]) =
                        ((set[i] - set[j] * tangent) * cosine, (set[i] * tangent + set[j]) * cosine);
                }
            }
            if is_square {
                break;
            }
        }
        let mut order = [0, 1, 2];
        order.sort_by(|&i, &j| columns[j].length_squared().total_cmp(&columns[i].length_squared()));
        let (columns, sources) = (order.map(|index| columns[index]), order.map(|index| sources[index]));
        // A flat matrix leaves directions free, and any at right angles will do.
        let first = columns[0].normalize_or(DVec3::X);
        let is_line = columns[1].length() <= 1e-12 * columns[0].length();
        let across = if is_line { DVec3::ZERO } else { columns[1].reject_from_normalized(first) };
        let second = across.normalize_or(first.any_orthonormal_vector());
        let third = first.cross(second);
        Self {
            radii: columns.map(DVec3::length).into(),
            directions: DMat3::from_cols(first, second, third * third.dot(columns[2]).signum()),
            sources: DMat3::from_cols(sources[0], sources[1], sources[2]),
        }
    }

    /// The matrix again, with no radius under `least`.
    pub(crate) fn at_least(&self, least: f64) -> DMat3 {
        self.directions * DMat3::from_diagonal(self.radii.max(DVec3::splat(least))) * self.sources.transpose()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_shear_has_golden_radii() {
        let shear = DMat3::from_cols(DVec3::X, DVec3::X + DVec3::Y, -DVec3::Z);
        let golden = (1.0 + 5.0_f64.sqrt()) / 2.0;
        let axes = Axes::of(shear);
        assert!(axes.radii.abs_diff_eq(DVec3::new(golden, 1.0, 1.0 / golden), 1e-9));
        assert!(axes.at_least(0.0).abs_diff_eq(shear, 1e-9));
    }

    #[test]
    fn a_flat_matrix_is_raised_to_a_whole_one() {
        let line = DMat3::from_cols(DVec3::ZERO, DVec3::new(3.0, 4.0, 0.0), DVec3::ZERO);
        let raised = Axes::of(line).at_least(2.0);
        assert!((raised.determinant().abs() - 20.0).abs() < 1e-9);
        assert!(raised.y_axis.abs_diff_eq(line.y_axis, 1e-9));
    }
}
