//! Thin ribs, and ribs with sizes of zero.

use std::f64::consts::PI;

use lifeform_genomes::Script;
use lifeform_solids::SolidError;

use crate::{assert_near, attempt, form, grown, slicer, solid};

#[test]
fn a_hair_becomes_an_unbroken_wire_of_the_wall() {
    for text in ["torus (5, 0.001) bend (17)", "torus (5, 0)"] {
        let solid = solid(text, |_| {});
        assert_eq!((solid.report().pieces, slicer::handles(&solid)), (1, 1), "{text}");
        assert_near(solid.report().volume_mm3, PI * 99.2 * PI * 0.4 * 0.4, 0.03, text);
        assert_near(solid.report().wall_mm, 0.8, 0.005, text);
    }
}

#[test]
fn every_kind_of_hair_holds_together_whichever_way_it_runs() {
    let hairs = [
        "cylinder (0, 9)",
        "cube (0.001, 9, 0)",
        "cone (0.01, 9)",
        "capsule (0.001, 9)",
        "sphere (4.5) stretch (0.0001, 1, 0.0001)",
        "torus (4.5, 0.01) stretch (0.001, 1, 1) tilt (90)",
    ];
    for hair in hairs {
        let text = format!("branch ({hair} stack (4.5), 25, 360, 137.5)");
        let solid = solid(&text, |options| options.resolution = 80);
        assert_eq!(solid.report().loose_pieces, 0, "{hair}");
        // A wire 1.75 cells thick, less what the wires share at the centre.
        let wire = solid.report().mm_per_unit * 9.0 * PI * (solid.report().wall_mm / 2.0).powi(2);
        assert!(solid.report().volume_mm3 > 0.85 * 25.0 * wire, "{hair}: {}", solid.report());
    }
}

#[test]
fn a_sheet_gets_thicker_and_no_wider() {
    let sheets = [
        ("cube (10, 0, 5)", 100.0 * 50.0),
        ("cylinder (5, 0)", PI * 2500.0),
        ("sphere (5) stretch (1, 0.001, 0.5)", PI * 50.0 * 25.0),
        ("torus (4, 1) stretch (1, 0.001, 1)", PI * (2500.0 - 900.0) * PI / 4.0),
    ];
    for (text, area) in sheets {
        let solid = solid(text, |options| (options.resolution, options.least_wall_mm) = (128, 2.0));
        assert_near(solid.report().volume_mm3, area * 2.0, 0.03, text);
        assert_near(solid.report().size_mm[1], 2.0, 0.1, text);
    }
}

#[test]
fn thin_parts_are_named_and_measured() {
    let text =
        "whisker := horn ribs (3) cylinder (0.01, 4) bend (90); stem := horn ribs (1) cylinder (0.03, 6);
                body := horn ribs (1) cube (10, 1, 1); all := group (body, stem, whisker);";
    let solid = attempt(&grown(&Script::new("test", text)), |options| options.resolution = 224).unwrap();
    let lines =
        "thin parts: 2, thickened to 0.80 mm\n  whisker: 3 ribs, from 0.20 mm\n  stem: 1 rib, from 0.60 mm";
    assert!(solid.report().to_string().ends_with(lines), "{}", solid.report());
}

#[test]
fn with_no_wall_what_has_no_volume_is_left_out_and_reported() {
    let solid = solid("group (cube (2, 1, 1), cube (9, 0, 9))", |options| {
        (options.resolution, options.least_wall_mm) = (48, 0.0);
    });
    assert_near(solid.report().volume_mm3, 250_000.0, 0.01, "the box alone");
    assert_eq!((solid.report().thin_parts[0].ribs, solid.report().wall_mm), (1, 0.0));
    assert_eq!(
        attempt(&form("cube (1, 0, 1)"), |options| options.least_wall_mm = 0.0),
        Err(SolidError::Empty)
    );
}

#[test]
fn ribs_of_no_size_print_nothing() {
    let solid =
        solid("group (cube (1, 1, 1), sphere (0) offset (9, 0, 0))", |options| options.resolution = 32);
    assert_near(solid.report().volume_mm3, 1e6, 0.01, "the cube alone");
    for text in ["sphere (0)", "horn ribs (0) sphere (1)", "horn ribs (4) torus (0, 0) stack (3)"] {
        assert_eq!(attempt(&form(text), |_| {}), Err(SolidError::Empty), "{text}");
    }
}
