//! Gradients, palettes, jitter and mottle.

use std::collections::HashSet;

use glam::Vec3;

use crate::{assert_near, ribs};

const RED: [f32; 3] = [1.0, 0.0, 0.0];
const BLUE: [f32; 3] = [0.0, 0.0, 1.0];
const NAMES: &str =
    "red := colour (1, 0, 0); blue := colour (0, 0, 1); row := horn ribs (3) sphere (1) stack (3);";

#[track_caller]
fn assert_colours(form: &str, expected: &[[f32; 3]]) {
    let ribs = ribs(&format!("{NAMES} a := {form};"));
    assert_eq!(ribs.len(), expected.len());
    ribs.iter().zip(expected).for_each(|(rib, &colour)| assert_near(rib.colour.into(), colour));
}

#[test]
fn a_gradient_blends_in_oklab() {
    // A lightness of ½ is a linear ⅛, which sRGB writes as 0.3886.
    let greys = [[0.0; 3], [0.3886; 3], [1.0; 3]];
    let clause = "gradient (colour (0, 0, 0), colour (1, 1, 1))";
    for form in
        ["horn ribs (3) sphere (1)", "row", "radial (sphere (1), 3)", "group (cube (1), cube (2), cube (3))"]
    {
        assert_colours(&format!("{form} {clause}"), &greys);
    }
    assert_colours("row gradient (red, blue, red)", &[RED, BLUE, RED]);
    assert_colours("mirror (row) gradient (red, blue)", &[RED, RED, RED, BLUE, BLUE, BLUE]);
}

#[test]
fn a_palette_takes_turns_and_the_innermost_colour_wins() {
    assert_colours("row palette (red, blue)", &[RED, BLUE, RED]);
    assert_colours("ribcage (sphere (1), row, 2) palette (red, blue)", &[RED, RED, BLUE, BLUE]);
    assert_colours("group (sphere (1) blue, sphere (1)) palette (red)", &[BLUE, RED]);
}

#[test]
fn noise_is_bounded_and_differs_by_seed_and_by_copy() {
    let shaken = |count: usize, seed: u32| {
        ribs(&format!(
            "row := horn ribs ({count}) sphere (1) jitter (0.25, {seed}) colour (0.5, 0.5, 0.5);
             a := group (row, row) mottle (0.25, {seed});"
        ))
    };
    let all = [shaken(100, 0), shaken(100, 1)].concat();
    let distinct = |of: fn(&lifeform_horn::Rib) -> [f32; 3]| {
        all.iter().map(|rib| of(rib).map(f32::to_bits)).collect::<HashSet<_>>().len()
    };
    assert_eq!((distinct(|rib| rib.colour), distinct(|rib| rib.matrix.matrix3.y_axis.into())), (400, 400));
    for rib in &all {
        let up = rib.matrix.matrix3.y_axis;
        assert!(
            rib.is_evenly_scaled()
                && up.length().log2().abs() <= 0.2501
                && up.angle_between(Vec3::Y).to_degrees() < 21.3
        );
        assert!(rib.colour.iter().all(|channel| (channel - 0.5).abs() <= 0.5 * 0.25 * 1.3));
    }
    // More ribs leave the earlier ones as they were.
    assert_eq!(shaken(150, 0)[..100], all[..100]);
}
