//! Ribs whose shape comes from a file.

use std::fs;

use lifeform_genomes::Script;
use lifeform_solids::Solid;

use crate::{assert_near, attempt, grown, slicer};

const OCTAHEDRON: &str = "v 1 0 0\nv 0 1 0\nv 0 0 1\nv -1 0 0\nv 0 -1 0\nv 0 0 -1\n\
    f 1 2 3\nf 2 4 3\nf 4 5 3\nf 5 1 3\nf 2 1 6\nf 4 2 6\nf 5 4 6\nf 1 5 6\n";
const CARD: &str = "v 0 0 0\nv 4 0 0\nv 4 3 0\nv 0 3 0\nf 1 2 3 4\n";

fn solid(obj: &str, text: &str, wall_mm: f64) -> Solid {
    let folder = tempfile::tempdir().unwrap();
    let script = folder.path().join("test.form");
    fs::write(folder.path().join("shape.obj"), obj).unwrap();
    fs::write(&script, format!("shape := mesh (\"shape.obj\", 2); form := {text};")).unwrap();
    let form = grown(&Script::open(&script).unwrap());
    attempt(&form, |options| (options.resolution, options.least_wall_mm) = (96, wall_mm)).unwrap()
}

#[test]
fn a_closed_mesh_is_solid_however_it_is_placed() {
    let whole = 4.0_f64.powi(3) / 6.0;
    let placings = [
        ("shape", whole),
        ("shape stretch (1, 0.5, 0.25)", whole / 8.0),
        // They share one of half their size.
        ("mirror (shape offset (1, 0, 0))", whole * (2.0 - 1.0 / 8.0)),
    ];
    for (text, volume) in placings {
        let solid = solid(OCTAHEDRON, text, 0.8);
        assert_near(solid.report().volume_mm3, volume * solid.report().mm_per_unit.powi(3), 0.01, text);
        assert_eq!((solid.report().pieces, solid.report().thin_parts.len()), (1, 0), "{text}");
    }
}

#[test]
fn an_open_mesh_becomes_a_shell_of_the_wall() {
    // Steiner's formula for a rectangle, swollen by 2 mm.
    let swollen = |width: f64, height: f64| {
        4.0 * width * height + std::f64::consts::PI * (4.0 * (width + height) + 32.0 / 3.0)
    };
    for (text, height) in [("shape", 72.0), ("shape stretch (1, 0.25, 7)", 18.0)] {
        let solid = solid(CARD, text, 4.0);
        assert_near(solid.report().volume_mm3, swollen(96.0, height), 0.01, text);
        assert_eq!((slicer::handles(&solid), solid.report().thin_parts.len()), (0, 1));
    }
    assert_eq!(slicer::handles(&solid(CARD, "shape tilt (31) bend (12)", 0.0)), 0);
}

#[test]
fn a_flattened_closed_mesh_is_thickened() {
    let solid = solid(OCTAHEDRON, "shape stretch (1, 0.0001, 1)", 3.0);
    assert_near(solid.report().size_mm[1], 3.0, 0.1, "thickness");
    assert_eq!((solid.report().pieces, slicer::handles(&solid)), (1, 0));
}
