//! A rib's matrix, taken apart into things that can each be blended.

use glam::{Affine3, DAffine3, DMat3, DQuat, DVec3};

use crate::Rib;

pub(super) struct Pose {
    place: DVec3,
    turn: DQuat,
    /// Any stretch or shear, with the size taken out.
    stretch: DMat3,
    /// How far the rib reaches in the world.
    reach: f64,
}

/// Every built-in primitive is its own image in this.
const MIRROR: DMat3 = DMat3::from_cols(DVec3::NEG_X, DVec3::Y, DVec3::Z);

impl Pose {
    /// `reach` is that of the rib's primitive.
    pub(super) fn of(rib: &Rib, reach: f64) -> Self {
        let axes = rib.matrix.matrix3.as_dmat3();
        let axes = if rib.is_mirrored() { axes * MIRROR } else { axes };
        let up = axes.y_axis.normalize_or(DVec3::Y);
        let front = axes.x_axis.cross(up).try_normalize().unwrap_or_else(|| up.any_orthonormal_vector());
        let turn = DMat3::from_cols(up.cross(front), up, front);
        let scale = rib.largest_scale();
        Self {
            place: rib.matrix.translation.as_dvec3(),
            turn: DQuat::from_mat3(&turn).normalize(),
            stretch: if scale > 0.0 { turn.transpose() * axes / scale } else { DMat3::IDENTITY },
            reach: reach * scale,
        }
    }

    pub(super) fn towards(&self, other: &Self, share: f64) -> Self {
        // The axis swings the short way and the spin about it is made apart, so that the rings of a horn
        // stay square to it however they are twisted.
        let swing = DQuat::from_rotation_arc(self.turn * DVec3::Y, other.turn * DVec3::Y);
        let spin = ((swing * self.turn).inverse() * other.turn).normalize();
        let part = |turn: DQuat| DQuat::IDENTITY.slerp(turn, share);
        Self {
            place: self.place.lerp(other.place, share),
            turn: (part(swing) * self.turn * part(spin)).normalize(),
            stretch: self.stretch * (1.0 - share) + other.stretch * share,
            reach: self.reach * (1.0 - share) + other.reach * share,
        }
    }

    /// The matrix for a primitive that reaches this far.
    pub(super) fn matrix(&self, reach: f64, is_mirrored: bool) -> Affine3 {
        let scale = if reach > 0.0 { self.reach / reach } else { 1.0 };
        let axes = DMat3::from_quat(self.turn) * self.stretch * scale;
        DAffine3::from_mat3_translation(if is_mirrored { axes * MIRROR } else { axes }, self.place)
            .as_affine3()
    }
}
