//! Unions whose volumes are known.

use std::f64::consts::PI;

use glam::DVec3;
use lifeform_solids::SolidOptions;

use crate::{assert_near, slicer, solid};

const BALL: f64 = 4.0 / 3.0 * PI;

/// A coarse grid is quicker, and the harder test.
#[track_caller]
fn check(text: &str, longest: f64, volume: f64, handles: usize) {
    check_at(112, text, longest, volume, handles);
}

#[track_caller]
fn check_default(text: &str, longest: f64, volume: f64, handles: usize) {
    check_at(SolidOptions::default().resolution, text, longest, volume, handles);
}

/// `longest` and `volume` are in the script's units, so that the scale is tested too.
#[track_caller]
fn check_at(resolution: u32, text: &str, longest: f64, volume: f64, handles: usize) {
    let solid = solid(text, |options| options.resolution = resolution);
    let report = solid.report();
    assert_near(report.volume_mm3, volume * (100.0 / longest).powi(3), 0.01, text);
    assert_near(report.mm_per_unit, 100.0 / longest, 0.004, text);
    assert_eq!((report.pieces, slicer::handles(&solid), report.thin_parts.len()), (1, handles, 0), "{text}");
}

#[test]
fn each_primitive() {
    check("sphere (3)", 6.0, BALL * 27.0, 0);
    check_default("torus (4, 1)", 10.0, 2.0 * PI * PI * 4.0, 1);
    check("cube (4, 1, 2)", 4.0, 8.0, 0);
    check("cylinder (1, 6)", 6.0, PI * 6.0, 0);
    check("cone (2, 3)", 4.0, PI * 4.0, 0);
    check("cone (1, 6)", 6.0, PI * 2.0, 0);
    check("capsule (1, 5)", 7.0, BALL + PI * 5.0, 0);
}

#[test]
fn overlapping_spheres_share_a_lens() {
    let lens = PI / 12.0 * (4.0 + 1.0);
    check_default("group (sphere (1), sphere (1) offset (1, 0, 0))", 3.0, 2.0 * BALL - lens, 0);
}

#[test]
fn crossed_cylinders_share_a_steinmetz_solid() {
    check_default("group (cylinder (1, 6), cylinder (1, 6) bend (90))", 6.0, 12.0 * PI - 16.0 / 3.0, 0);
}

#[test]
fn cubes_that_overlap_coincide_or_share_a_face() {
    check("group (cube (2, 2, 2), cube (2, 2, 2) offset (1, 1, 1))", 3.0, 15.0, 0);
    check_default("group (cube (4, 1, 1), cube (4, 1, 1), cube (4, 1, 1) offset (4, 0, 0))", 8.0, 8.0, 0);
}

#[test]
fn a_spindle_torus_is_solid_through_its_axis() {
    // Pappus's integral over the part of the tube's circle that is on one side of the axis.
    let (ring, tube) = (1.0_f64, 2.0_f64);
    let half_chord = (tube * tube - ring * ring).sqrt();
    let volume = 2.0 * PI / 3.0 * (2.0 * tube * tube + ring * ring) * half_chord
        + 2.0 * PI * ring * tube * tube * (PI - (ring / tube).acos());
    check("torus (1, 2)", 6.0, volume, 0);
}

#[test]
fn stretched_and_mirrored_ribs() {
    check("sphere (1) stretch (3, 1, 0.5)", 6.0, BALL * 1.5, 0);
    check("torus (4, 1) stretch (1, 2, 0.5)", 10.0, 2.0 * PI * PI * 4.0, 1);
    check("mirror (cone (1, 2) bend (90) offset (0.5, 0, 0))", 3.0, 2.0 * PI / 3.0 * (2.0 - 2.0 / 64.0), 0);
}

#[test]
fn a_sheared_cube_keeps_its_determinant() {
    let text = "group (cube (2, 2, 2) bend (45)) stretch (3, 1, 0.5)";
    assert!(
        crate::form(text).ribs()[0].matrix.x_axis.dot(crate::form(text).ribs()[0].matrix.y_axis).abs() > 1.0
    );
    let solid = solid(text, |options| options.resolution = 112);
    let scale = solid.report().mm_per_unit;
    assert_near(solid.report().volume_mm3, 8.0 * 1.5 * scale.powi(3), 0.005, text);
    // The grid may blunt each of its two knife edges by a cell.
    assert_near(scale, 100.0 / (6.0 * 2.0_f64.sqrt()), 2.0 / 112.0, text);
}

#[test]
fn a_wire_only_three_cells_thick_keeps_its_volume() {
    check_at(200, "torus (49.25, 0.75)", 100.0, 2.0 * PI * PI * 49.25 * 0.75 * 0.75, 1);
}

#[test]
fn a_sphere_is_smooth_and_a_turned_cube_is_sharp_and_small() {
    let sphere = solid("sphere (1)", |options| options.resolution = 64);
    for [a, b, c] in slicer::triangles(&sphere) {
        let outward = (a + b + c) / 3.0 - DVec3::Y * sphere.report().size_mm[1] / 2.0;
        assert!((outward.length() - 50.0).abs() < 0.25);
        assert!((b - a).cross(c - a).angle_between(outward) < 0.25, "a terrace at {a} {b} {c}");
    }
    for (bend, tilt) in [(20, 35), (45, 45), (3, 71), (57, 12), (38, 83), (11, 26)] {
        let text = format!("cube (1, 1, 1) bend ({bend}) tilt ({tilt})");
        let cube = solid(&text, |options| options.resolution = 64);
        assert_near(cube.report().area_mm2, 6.0 * cube.report().mm_per_unit.powi(2), 0.003, &text);
        assert!(cube.triangles().len() < 400, "{text}: {}", cube.triangles().len());
    }
}

#[test]
fn a_blend_bridges_a_third_of_its_reach_and_leaves_lone_ribs_alone() {
    let blended = |text: &str| solid(text, |options| (options.resolution, options.blend_mm) = (96, 10.0));
    assert_near(blended("torus (4, 1)").report().volume_mm3, 2.0 * PI * PI * 4000.0, 0.01, "a lone torus");
    let pieces = |gap: f64| {
        let (first, second) = ("sphere (25) stretch (1, 0.8, 0.9)", format!("sphere ({})", 25.0 - gap / 2.0));
        blended(&format!("group ({first}, {second} offset ({}, 0, 0))", 50.0 + gap / 2.0)).report().pieces
    };
    assert_eq!([pieces(2.5), pieces(4.0)], [1, 2]);
}
