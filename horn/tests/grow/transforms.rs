//! The words that place ribs, against matrices worked by hand.

use std::f32::consts::PI;

use glam::{Affine3, DMat3, DVec3, Mat3, Vec3};
use lifeform_horn::Primitive;

use crate::{ARM, assert_near, assert_places, form, ribs};

/// The rib at m = ½, after a step off the axis.
fn halfway(clause: &str) -> Affine3 {
    ribs(&format!("a := horn ribs (2) sphere (1) offset (1, 2, 3) {clause};"))[1].matrix
}

#[test]
fn each_transform_has_its_matrix() {
    let even = |scale: f32| Mat3::IDENTITY * scale;
    let cases = [
        ("tilt (180)", Mat3::from_cols(Vec3::X, Vec3::Z, Vec3::NEG_Y), [1.0, -3.0, 2.0]),
        ("move (2, 4, -6)", even(1.0), [2.0, 4.0, 0.0]),
        ("offset (2, 4, -6)", even(1.0), [3.0, 6.0, -3.0]),
        ("swell (4)", even(2.0), [2.0, 4.0, 6.0]),
        ("wave (5, 1.5)", even(1.0), [-4.0, 2.0, 3.0]),
        ("bulge (3)", even(3.0), [1.0, 2.0, 3.0]),
        (
            "bend (180) stretch (2, 3, 4)",
            Mat3::from_cols(Vec3::Y * 2.0, Vec3::X * -3.0, Vec3::Z * 4.0),
            [-2.0, 1.0, 3.0],
        ),
        ("curl (8, 0)", even(1.0), [1.0, 6.0, 3.0]),
    ];
    for (clause, axes, place) in cases {
        assert!(halfway(clause).matrix3.abs_diff_eq(axes, 1e-6), "{clause}: {}", halfway(clause));
        assert_near(halfway(clause).translation, place);
    }
}

#[test]
fn a_plain_curl_is_a_circle() {
    let text = format!("a := horn ribs (4) sphere (1) curl ({}, 360);", 4.0 * PI);
    assert_places(&text, &[[0.0; 3], [-2.0, 2.0, 0.0], [-4.0, 0.0, 0.0], [-2.0, -2.0, 0.0]]);
}

#[test]
fn a_curl_is_the_limit_of_small_steps() {
    const STEPS: usize = 20_000;
    let curls = [
        (30.0, 700.0, 0.1, 200.0),
        (9.0, 0.0, 3.0, 90.0),
        (9.0, 0.0, 0.5, 0.0),
        (-5.0, 1e-7, 1.0 + 1e-12, 0.0),
    ];
    for (length, angle, shrink, twist) in curls {
        let spin = DVec3::new(0.0, twist, angle).map(f64::to_radians) / (2 * STEPS) as f64;
        let half_step = DMat3::from_axis_angle(spin.normalize_or(DVec3::Y), spin.length())
            * f64::powf(shrink, 0.5 / STEPS as f64);
        let (mut axes, mut place, mut travelled, mut path) = (DMat3::IDENTITY, DVec3::ZERO, 0.0, Vec::new());
        for _ in 0..STEPS {
            path.push((axes, place));
            let middle = axes * half_step;
            (axes, place, travelled) =
                (middle * half_step, place + middle.y_axis, travelled + middle.y_axis.length());
        }
        let grown =
            ribs(&format!("a := horn ribs (10) sphere (1) curl ({length}, {angle}, {shrink}, {twist});"));
        for (rib, (axes, place)) in grown.iter().zip(path.iter().step_by(STEPS / 10)) {
            assert!(rib.matrix.matrix3.abs_diff_eq(axes.as_mat3(), 1e-5), "{angle}: {}", rib.matrix);
            assert_near(rib.matrix.translation, (place * (length / travelled)).as_vec3().into());
        }
    }
}

#[test]
fn mirror_and_radial() {
    let eye = "eye := sphere (1) move (2, 1, 0);";
    assert_places(&format!("{eye} a := mirror (eye) stack (1);"), &[[2.0, 2.0, 0.0], [-2.0, 2.0, 0.0]]);
    assert!(ribs(&format!("{eye} a := mirror (eye);")).iter().map(|rib| rib.is_mirrored()).eq([false, true]));
    let ring = [[2.0, 1.0, 0.0], [0.0, 1.0, -2.0], [-2.0, 1.0, 0.0], [0.0, 1.0, 2.0]];
    assert_places(&format!("{eye} a := radial (eye, 4);"), &ring);
    // The second of 1.5 is turned 240° and is half the size.
    assert_places(&format!("{eye} a := radial (eye, 1.5);"), &[ring[0], [-0.5, 0.5, 0.8660]]);
}

#[test]
fn heads_and_tails() {
    let text =
        format!("{ARM} a := horn ribs (1) sphere (1) tail (arm) head (arm) stack (5) bend (90) grow (2);");
    assert_places(&text, &[[0.0; 3], [-5.0, 0.0, 0.0], [-9.0, 0.0, 0.0], [0.0; 3], [0.0, -2.0, 0.0]]);
}

#[test]
fn a_placed_curl_is_a_backbone() {
    let spine = format!("spine := horn ribs (9) curl ({}, 180);", 2.0 * PI);
    assert_places(&format!("{spine} a := ribcage (sphere (1), spine stack (3), 1);"), &[[-2.0, 5.0, 0.0]; 2]);
}

#[test]
fn the_primitives_keep_their_sizes() {
    let form = form("a := horn ribs (5) cube (2) cube (1, 3) cylinder (1, 2) cone (3, 4) capsule (5, 6);");
    let expected = [
        Primitive::Cube { width: 2.0, height: 2.0, depth: 2.0 },
        Primitive::Cube { width: 1.0, height: 3.0, depth: 1.0 },
        Primitive::Cylinder { radius: 1.0, height: 2.0 },
        Primitive::Cone { radius: 3.0, height: 4.0 },
        Primitive::Capsule { radius: 5.0, height: 6.0 },
    ];
    assert_eq!(form.primitives(), expected);
}
