//! A matrix as glTF's translation, rotation and scale.

use std::fmt;

use glam::{DAffine3, DMat3, Quat, Vec3};

use crate::text::Joined;

/// Axes whose cosine is less than this are taken to be square.
const SQUARE: f64 = 1e-6;
/// Each sweep about squares the error, so a few are plenty.
const MOST_SWEEPS: usize = 12;

/// It is displayed as further members of a JSON object.
pub(super) struct Pose {
    translation: Vec3,
    rotation: Quat,
    scale: Vec3,
}

impl Pose {
    /// A node may not shear, so a matrix that does takes two: a stretched one, and a turned one
    /// inside it. This is the singular value decomposition, by Jacobi's one-sided method.
    pub(super) fn of(matrix: DAffine3) -> (Self, Option<Self>) {
        let (mut axes, mut turn) = (matrix.matrix3, DMat3::IDENTITY);
        for (first, second) in [(0, 1), (0, 2), (1, 2)].into_iter().cycle().take(3 * MOST_SWEEPS) {
            let (a, b) = (axes.col(first), axes.col(second));
            if a.dot(b).powi(2) > SQUARE * SQUARE * a.length_squared() * b.length_squared() {
                let angle = libm::atan(2.0 * a.dot(b) / (a.length_squared() - b.length_squared())) / 2.0;
                let (sine, cosine) = libm::sincos(angle);
                for turned in [&mut axes, &mut turn] {
                    let (a, b) = (turned.col(first), turned.col(second));
                    *turned.col_mut(first) = a * cosine + b * sine;
                    *turned.col_mut(second) = b * cosine - a * sine;
                }
            }
        }
        let inner = (turn != DMat3::IDENTITY).then(|| Self::unsheared(DAffine3::from_mat3(turn.transpose())));
        (Self::unsheared(DAffine3 { matrix3: axes, ..matrix }), inner)
    }

    /// A reflection becomes a scale below zero, from which a viewer knows to reverse the winding.
    fn unsheared(matrix: DAffine3) -> Self {
        let (scale, rotation, translation) = matrix.to_scale_rotation_translation();
        Self {
            translation: translation.as_vec3(),
            rotation: rotation.normalize().as_quat(),
            scale: scale.as_vec3(),
        }
    }
}

impl fmt::Display for Pose {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.translation != Vec3::ZERO {
            write!(f, r#","translation":[{}]"#, Joined(self.translation.into(), ","))?;
        }
        if self.rotation != Quat::IDENTITY {
            write!(f, r#","rotation":[{}]"#, Joined(self.rotation.into(), ","))?;
        }
        if !self.scale.abs_diff_eq(Vec3::ONE, f32::EPSILON) {
            write!(f, r#","scale":[{}]"#, Joined(self.scale.into(), ","))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use glam::Affine3;
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn any_matrix_is_the_product_of_its_poses() {
        let mut chance = ChaCha8Rng::seed_from_u64(7);
        let product = |pose: Pose| {
            Affine3::from_scale_rotation_translation(pose.scale, pose.rotation, pose.translation)
        };
        for _ in 0..2000 {
            let numbers: [f32; 12] = std::array::from_fn(|_| chance.random_range(-1.0..1.0));
            let (outer, inner) = Pose::of(DAffine3::from_cols_array(&numbers.map(f64::from)));
            let rebuilt = product(outer) * product(inner.unwrap());
            assert!(rebuilt.abs_diff_eq(Affine3::from_cols_array(&numbers), 1e-5), "{numbers:?}");
        }
    }

    #[test]
    fn a_mirrored_stretch_needs_one_node() {
        let matrix = DMat3::from_rotation_z(0.7) * DMat3::from_diagonal([2.0, -3.0, 0.5].into());
        let (pose, inner) = Pose::of(DAffine3::from_mat3(matrix));
        assert!(inner.is_none() && (pose.scale.element_product() + 3.0).abs() < 1e-5);
    }
}
