//! The matrices of the language's transforms. Sines and powers come from `libm`, so that every
//! machine grows the same ribs.

use glam::{DAffine3, DMat3, DVec3};
use lifeform_formbuild::graph::{Branch, Curl, Horn, Transform};

/// Lays the first rib of a pair flat, pointing away from the backbone.
pub(super) const FIRST_SIDE: DMat3 = DMat3::from_cols(DVec3::NEG_X, DVec3::NEG_Z, DVec3::NEG_Y);
/// The mirror image of [`FIRST_SIDE`].
pub(super) const SECOND_SIDE: DMat3 = DMat3::from_cols(DVec3::NEG_X, DVec3::Z, DVec3::NEG_Y);
/// The mirror in x = 0.
pub(super) const MIRROR: DMat3 = DMat3::from_cols(DVec3::NEG_X, DVec3::Y, DVec3::Z);
/// Half a turn about z.
pub(super) const BACKWARDS: DMat3 = DMat3::from_cols(DVec3::NEG_X, DVec3::NEG_Y, DVec3::Z);

/// T(m): each transform in turn, taken `m` of the way.
pub(super) fn evaluate(transforms: &[Transform], m: f64) -> DAffine3 {
    let mut matrix = DAffine3::IDENTITY;
    for &transform in transforms {
        match transform {
            Transform::Stack(distance) => matrix.translation.y += m * distance,
            Transform::Bend(angle) => matrix = DAffine3::from_mat3(rotate_z(sin_cos(m * angle))) * matrix,
            Transform::Twist { angle, offset } => {
                matrix.translation.x += offset;
                matrix = DAffine3::from_mat3(rotate_y(sin_cos(m * angle))) * matrix;
                matrix.translation.x -= offset;
            }
            // A scale on the right sizes the rib without moving it.
            Transform::Grow(factor) => matrix.matrix3 *= libm::pow(factor, m),
            Transform::Bulge(factor) => matrix.matrix3 *= libm::pow(factor, sin_cos(m * 180.0).0),
            Transform::Stretch(factors) => matrix.matrix3 *= DMat3::from_diagonal(factors.into()),
            Transform::Tilt(angle) => matrix = DAffine3::from_mat3(rotate_x(sin_cos(m * angle))) * matrix,
            Transform::Move(distances) => matrix.translation += m * DVec3::from(distances),
            Transform::Offset(distances) => matrix.translation += DVec3::from(distances),
            Transform::Swell(factor) => {
                matrix = DAffine3::from_scale(DVec3::splat(libm::pow(factor, m))) * matrix
            }
            Transform::Wave { distance, cycles } => {
                matrix.translation.x += distance * sin_cos(m * cycles * 360.0).0
            }
            Transform::Curl(ref growth) => matrix = curl(growth, m) * matrix,
        }
    }
    matrix
}

/// C(m): where a frame gets to that advances along its own y axis, and turns and shrinks at steady
/// rates. Its velocity at t is the first velocity turned and scaled, which integrates exactly.
fn curl(curl: &Curl, m: f64) -> DAffine3 {
    /// Below this rate the closed forms lose their digits, and the rate may as well be zero.
    const NEGLIGIBLE: f64 = 1e-100;
    let rate = libm::log(curl.shrink);
    let travel = |m: f64| if rate.abs() < NEGLIGIBLE { m } else { libm::expm1(rate * m) / rate };
    let velocity = DVec3::Y * (curl.length / travel(1.0));
    let scale = libm::exp(rate * m);
    let degrees = libm::hypot(curl.twist, curl.angle);
    if degrees < NEGLIGIBLE {
        return DAffine3::from_mat3_translation(DMat3::IDENTITY * scale, velocity * travel(m));
    }
    let axis = DVec3::new(0.0, curl.twist, curl.angle) / degrees;
    let (half_sin, half_cos) = sin_cos(m * degrees / 2.0);
    let (sin, versine) = (2.0 * half_sin * half_cos, 2.0 * half_sin * half_sin);
    let turned = |v: DVec3| v + sin * axis.cross(v) + versine * axis.cross(axis.cross(v));

    // Across the axis, a turn and a scale are one complex number: e^(zt), with z = rate + i·spin.
    let spin = degrees.to_radians();
    let (real, imaginary) = (libm::expm1(rate * m) - scale * versine, scale * sin);
    let norm = rate * rate + spin * spin;
    let (ahead, aside) = ((real * rate + imaginary * spin) / norm, (imaginary * rate - real * spin) / norm);
    let along = axis * axis.dot(velocity);
    let place = along * travel(m) + (velocity - along) * ahead + axis.cross(velocity) * aside;
    let rotation = DMat3::from_cols(turned(DVec3::X), turned(DVec3::Y), turned(DVec3::Z));
    DAffine3::from_mat3_translation(rotation * scale, place)
}

/// The even scale that changes volumes as much as `matrix` does.
pub(super) fn size(matrix: &DAffine3) -> f64 {
    libm::cbrt(matrix.matrix3.determinant().abs())
}

/// T at a position along a horn, measured in ribs. A horn with no ribs goes nowhere.
pub(super) fn along_horn(horn: &Horn, transforms: &[Transform], position: f64) -> DAffine3 {
    if horn.ribs == 0.0 {
        return DAffine3::IDENTITY;
    }
    let designed_for = if horn.build == 0.0 { horn.ribs } else { horn.build };
    evaluate(transforms, horn.start + position / designed_for)
}

/// Where a horn's rib stands. A fraction of a rib shortens the first step, so that new ribs come
/// out of the root.
pub(super) fn rib_position(horn: &Horn, index: u64) -> f64 {
    let fraction = horn.ribs.fract();
    if index == 0 || fraction == 0.0 { index as f64 } else { fraction + (index - 1) as f64 }
}

/// The position and scale of a horn's rib, if a fraction of a rib swells out of the last whole one.
pub(super) fn bud(horn: &Horn, index: u64) -> (f64, f64) {
    let index = index as f64;
    (index.min(horn.ribs - 1.0).max(0.0), (horn.ribs - index).min(1.0))
}

/// One of a number of arms or pairs. The number may be fractional.
pub(super) struct Share {
    pub(super) index: f64,
    /// How far through the whole it lies, from 0 to 1.
    pub(super) along: f64,
    /// Below 1 only for a fractional last one.
    pub(super) scale: f64,
}

/// Those from number `first` on.
pub(super) fn shares(count: f64, first: u64) -> impl Iterator<Item = Share> {
    (first..count.ceil() as u64).map(move |index| {
        let index = index as f64;
        Share { index, along: ((index + 0.5) / count).min(1.0), scale: (count - index).min(1.0) }
    })
}

/// The root of one arm. Even steps in the cosine of the tilt give each arm the same area of sphere.
pub(super) fn arm(branch: &Branch, share: &Share) -> DAffine3 {
    let (_, cos_rim) = sin_cos(branch.angle / 2.0);
    let drop = share.along * (1.0 - cos_rim);
    let tilt = (libm::sqrt(drop * (2.0 - drop)), 1.0 - drop);
    DAffine3::from_mat3(rotate_y(sin_cos(share.index * branch.pitch)) * rotate_z(tilt) * share.scale)
}

/// The root of one copy in a radial of `count`.
pub(super) fn turned_copy(count: f64, share: &Share) -> DAffine3 {
    DAffine3::from_mat3(rotate_y(sin_cos(360.0 * share.index / count)) * share.scale)
}

pub(super) fn rotate_x((sin, cos): (f64, f64)) -> DMat3 {
    DMat3::from_cols(DVec3::X, DVec3::new(0.0, cos, sin), DVec3::new(0.0, -sin, cos))
}

pub(super) fn rotate_y((sin, cos): (f64, f64)) -> DMat3 {
    DMat3::from_cols(DVec3::new(cos, 0.0, -sin), DVec3::Y, DVec3::new(sin, 0.0, cos))
}

pub(super) fn rotate_z((sin, cos): (f64, f64)) -> DMat3 {
    DMat3::from_cols(DVec3::new(cos, sin, 0.0), DVec3::new(-sin, cos, 0.0), DVec3::Z)
}

/// Whole quarter turns are taken out while still in degrees, where that is exact. So a right angle
/// gives true zeros, and a thousand turns lose no precision.
pub(super) fn sin_cos(degrees: f64) -> (f64, f64) {
    let (rest, quarters) = quarter_turns(degrees);
    let (sin, cos) = libm::sincos(rest.to_radians());
    match quarters.rem_euclid(4) {
        0 => (sin, cos),
        1 => (cos, -sin),
        2 => (-sin, -cos),
        _ => (-cos, sin),
    }
}

/// What is left over from the nearest number of quarter turns, and that number's last bits.
pub(super) fn quarter_turns(degrees: f64) -> (f64, i32) {
    if degrees.abs() < 1e9 {
        let quarters = (degrees * (1.0 / 90.0) + 0.5_f64.copysign(degrees)) as i32;
        // This is exact. Ties, and the sign of a zero, are left to the slow division.
        let rest = degrees - 90.0 * f64::from(quarters);
        if rest.abs() < 45.0 && rest != 0.0 {
            return (rest, quarters);
        }
    }
    libm::remquo(degrees, 90.0)
}
