//! The colours of faces, and their reduction.

use lifeform_solids::Solid;

use crate::{assert_near, slicer, solid};

fn areas(solid: &Solid) -> Vec<f64> {
    let mut areas = vec![0.0; solid.palette().len()];
    slicer::triangles(solid).zip(solid.face_colours()).for_each(|(face, &index)| {
        areas[index as usize] += slicer::area(face);
    });
    areas
}

#[test]
fn a_border_on_a_flat_face_survives_simplifying() {
    let text = "group (cube (3, 1, 1) colour (1, 0, 0), cube (1, 1, 1) offset (2, 0, 0) colour (0, 0.2, 1))";
    let solid = solid(text, |options| options.resolution = 128);
    assert_eq!(solid.palette(), [[255, 0, 0], [0, 51, 255]]);
    assert_near(areas(&solid)[1], 5.0 * 625.0, 0.02, "the blue end");
    for ([a, b, c], &colour) in slicer::triangles(&solid).zip(solid.face_colours()) {
        let overlap = [a, b, c].map(|corner| if colour == 0 { corner.x - 25.0 } else { 25.0 - corner.x });
        assert!(overlap.iter().all(|&overlap| overlap < 3.0), "{overlap:?}");
    }
}

#[test]
fn like_colours_merge_towards_the_one_that_covers_more() {
    let text = "group (cube (4, 4, 4) colour (0.8, 0, 0), cube (1, 1, 1) offset (4, 0, 0) colour (1, 0, 0),
                       cube (1, 1, 1) offset (6, 0, 0) colour (0, 0, 1))";
    let with = |most| solid(text, |options| (options.resolution, options.colours) = (64, Some(most)));
    assert_eq!(with(3).palette()[0], [204, 0, 0]);
    assert_eq!(with(200).palette().len(), 3);
    // A seventeenth of the way from 204 to 255.
    assert_eq!(with(2).palette(), [[207, 0, 0], [0, 0, 255]]);
    assert_eq!(with(1).palette().len(), 1);
}

#[test]
fn black_and_white_meet_at_half_of_oklabs_lightness() {
    let text = "group (cube (1, 1, 1) colour (0, 0, 0), cube (1, 1, 1) offset (2, 0, 0) colour (1, 1, 1))";
    // A lightness of a half is an eighth of the light, which sRGB writes as 99.
    assert_eq!(
        solid(text, |options| (options.resolution, options.colours) = (64, Some(1))).palette(),
        [[99; 3]]
    );
}

#[test]
fn a_gradient_falls_into_even_bands() {
    let text = "horn ribs (60) torus (2, 0.4) stack (20) gradient (colour (0, 0, 0), colour (1, 1, 1))";
    let areas = areas(&solid(text, |options| (options.resolution, options.colours) = (96, Some(4))));
    assert!(areas.len() == 4 && areas.is_sorted_by(|a, b| a >= b) && areas[0] < 1.5 * areas[3], "{areas:?}");
}
