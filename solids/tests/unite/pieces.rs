//! Loose pieces, struts and cavities.

use std::f64::consts::PI;

use lifeform_solids::{Pieces, Solid};

use crate::{assert_near, slicer, solid};

const APART: &str =
    "group (cube (1, 1, 1) offset (3, 0, 0), cube (2, 2, 2), cube (1, 1, 1) offset (8.5, 0, 0))";

fn with(text: &str, pieces: Pieces) -> Solid {
    solid(text, |options| (options.resolution, options.least_wall_mm, options.pieces) = (128, 2.0, pieces))
}

fn counts(solid: &Solid) -> [usize; 3] {
    [solid.report().pieces, solid.report().loose_pieces, solid.report().struts]
}

#[test]
fn loose_pieces_are_counted_and_kept() {
    let solid = with(APART, Pieces::Keep);
    assert_eq!(counts(&solid), [3, 2, 0]);
    assert_near(solid.report().volume_mm3, 10_000.0, 0.005, "three cubes");
}

#[test]
fn struts_bridge_the_shortest_gaps() {
    let solid = with(APART, Pieces::Join);
    assert_eq!((counts(&solid), slicer::handles(&solid)), ([1, 2, 2], 0));
    // The short one is as thick as the wall, and the long one twice that.
    assert_near(solid.report().volume_mm3 - 10_000.0, PI * (15.0 + 45.0 * 4.0), 0.05, "two struts");
}

#[test]
fn ribs_that_barely_touch_get_a_strut_too() {
    let counts_at = |gap: f64| {
        let text = format!("group (sphere (1), sphere (1) offset ({gap}, 0, 0))");
        counts(&solid(&text, |options| {
            (options.resolution, options.least_wall_mm, options.pieces) = (96, 6.0, Pieces::Join)
        }))
    };
    // The necks are 5 and 38 mm wide.
    assert_eq!([counts_at(1.99), counts_at(1.5)], [[1, 0, 1], [1, 0, 0]]);
}

#[test]
fn a_cloud_of_specks_is_joined() {
    let solid = with("branch (sphere (0.01) stack (5), 150, 360, 137.5)", Pieces::Join);
    assert_eq!(counts(&solid), [1, 149, 149]);
}

#[test]
fn the_largest_piece_is_left_at_the_full_size_and_resolution() {
    let solid = with(APART, Pieces::Drop);
    assert_eq!(counts(&solid), [1, 2, 0]);
    assert_near(solid.report().volume_mm3, 1e6, 0.005, "the large cube");
    assert_near(solid.report().mm_per_unit, 50.0, 0.005, "scale");
    assert_near(solid.report().cell_mm, 100.0 / 128.0, 0.005, "cell");
}

#[test]
fn a_sealed_hollow_is_filled_with_whatever_lies_in_it() {
    let wall = "cube (1, 6, 6) offset (2.5, 0, 0)";
    let text = format!("group (radial ({wall}, 4), radial ({wall}, 2) bend (90), sphere (1))");
    let solid = with(&text, Pieces::Keep);
    assert_eq!((counts(&solid), solid.report().cavities_filled), ([1, 0, 0], 1));
    assert_near(solid.report().volume_mm3, 1e6, 0.005, "a full cube");
}

#[test]
fn links_of_a_chain_are_separate_pieces() {
    let solid = with("group (torus (3, 0.5), torus (3, 0.5) tilt (90) offset (3, 0, 0))", Pieces::Keep);
    assert_eq!((counts(&solid), slicer::handles(&solid)), ([2, 1, 0], 2));
}
