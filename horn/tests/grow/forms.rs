//! Each rule of the language, on forms simple enough to work out on paper.

use lifeform_horn::{Primitive, Rib};

use crate::{ARM, assert_heights, assert_near, assert_places, form, ribs};

const DOT: &str = "dot := horn ribs (1) sphere (1);";

fn scales(ribs: &[Rib]) -> Vec<f32> {
    ribs.iter().map(|rib| (rib.matrix.matrix3.y_axis.length() * 1e4).round() / 1e4).collect()
}

#[test]
fn counts_and_settings() {
    assert_heights("stack (1)", &[]);
    assert_heights("ribs (0.25) stack (8)", &[0.0]);
    assert_heights("ribs (1.25) build (1) stack (8)", &[0.0, 2.0]);
    assert_heights("ribs (9) start (3) build (7) stack (8) ribs (2) start (-1) build (0)", &[-8.0, -4.0]);
}

#[test]
fn transforms_apply_in_order_but_grow_never_moves_a_rib() {
    let second = |clauses: &str| ribs(&format!("a := horn ribs (2) sphere (1) {clauses};"))[1].matrix;
    assert_near(second("stack (4) bend (180)").translation, [-2.0, 0.0, 0.0]);
    assert_near(second("bend (180) stack (4)").translation, [0.0, 2.0, 0.0]);
    assert_near(second("twist (180, 3)").translation, [-3.0, 0.0, -3.0]);
    assert_near(second("twist (180)").translation, [0.0; 3]);
    let grown = second("stack (4) grow (9)");
    assert_near(grown.translation, [0.0, 2.0, 0.0]);
    assert_near(grown.matrix3.x_axis, [3.0, 0.0, 0.0]);
}

#[test]
fn angles_are_right_in_every_quadrant() {
    for degrees in (-765..=765).step_by(15) {
        let matrix = ribs(&format!("{DOT} a := group (dot) bend ({degrees});"))[0].matrix;
        let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
        assert_near(matrix.matrix3.x_axis, [cos as f32, sin as f32, 0.0]);
    }
}

#[test]
fn informs_take_turns() {
    let text = format!("{ARM} gap := horn; a := horn ribs (5) torus (2, 1) gap arm stack (50);");
    assert_places(&text, &[0.0, 20.0, 22.0, 30.0].map(|y| [0.0, y, 0.0]));
    let form = form(&text);
    let drawn: Vec<_> = form.ribs().iter().map(|rib| (form.primitive(rib).name(), rib.part)).collect();
    assert_eq!(drawn, [("torus", 2), ("sphere", 0), ("sphere", 0), ("torus", 2)]);
}

#[test]
fn equal_primitives_share_an_index_and_undrawn_ones_have_none() {
    let form = form(
        "spine := horn ribs (2) sphere (7);
         a := ribcage (horn ribs (2) sphere (1) sphere (1.0) torus (5, 1), spine, 1);
         b := group (a, horn ribs (1) sphere (1));",
    );
    assert_eq!(form.primitives(), [Primitive::Sphere { radius: 1.0 }]);
    assert_eq!(form.ribs().iter().map(|rib| rib.part).collect::<Vec<_>>(), [1, 1, 1, 1, 2]);
}

#[test]
fn each_form_has_its_end() {
    let cases = [
        ("horn stack (5) start (1)", [0.0, 0.0, 0.0]),
        ("horn ribs (3) build (2) start (1) stack (2)", [0.0, 5.0, 0.0]),
        ("horn ribs (2.5) stack (5)", [0.0, 5.0, 0.0]),
        ("group (arm) stack (1)", [0.0, 1.0, 0.0]),
        ("branch (arm, 2, 90, 90) stack (1)", [0.0, 1.0, 0.0]),
        ("ribcage (arm, arm, 1) stack (1)", [0.0, 1.0, 0.0]),
        ("chain (arm, arm) bend (90)", [-8.0, 0.0, 0.0]),
        ("chain (horn ribs (1) stack (1) grow (0.5), arm)", [0.0, 3.0, 0.0]),
    ];
    for (first, end) in cases {
        let ribs = ribs(&format!("{ARM} {DOT} a := chain ({first}, dot);"));
        assert_near(ribs.last().unwrap().matrix.translation, end);
    }
}

#[test]
fn a_fractional_arm_is_smaller_and_lies_on_the_rim() {
    let ribs = ribs(&format!("{ARM} a := branch (arm, 2.25, 180, 90) stack (1);"));
    assert_eq!(scales(&ribs), [1.0, 1.0, 1.0, 1.0, 0.25, 0.25]);
    assert_near(ribs[5].matrix.translation, [0.5, 1.0, 0.0]);
}

#[test]
fn a_fractional_pair_is_smaller_and_each_second_rib_is_mirrored() {
    let text = format!("{DOT} a := ribcage (dot, horn ribs (4) stack (5), 1.25) bend (90);");
    assert_places(&text, &[-2.0, -2.0, -5.0, -5.0].map(|x| [x, 0.0, 0.0]));
    let ribs = ribs(&text);
    assert_eq!(scales(&ribs), [1.0, 1.0, 0.25, 0.25]);
    assert_eq!(ribs.iter().map(Rib::is_mirrored).collect::<Vec<_>>(), [false, true, false, true]);
}

#[test]
fn a_mirror_of_a_mirror_is_not_mirrored() {
    let ribs = ribs(&format!("{DOT} a := ribcage (ribcage (dot, dot, 1), dot, 1);"));
    assert_eq!(ribs.iter().map(Rib::is_mirrored).collect::<Vec<_>>(), [false, true, true, false]);
}

#[test]
fn a_chain_backbone_is_shared_out_by_ribs() {
    let cage = |links: &str| format!("{DOT} a := ribcage (dot, chain ({links}) stack (100), 2);");
    // The pairs stand 1 and 3 ribs along: 2/3 of the first link, and 3/5 of the second.
    let links = "horn ribs (1.5) stack (3), horn stack (50), horn ribs (2.5) stack (10), horn";
    assert_places(&cage(links), &[102.0, 102.0, 109.0, 109.0].map(|y| [0.0, y, 0.0]));
    assert_places(&cage("horn stack (3)"), &[[0.0, 100.0, 0.0]; 4]);
}

#[test]
fn the_innermost_colour_wins() {
    let ribs = ribs(&format!(
        "{DOT} red := horn ribs (1) dot colour (1, 0, 0);
         all := group (dot, chain (dot, red, dot) colour (0, 0, 1), dot);"
    ));
    let (grey, red, blue) = ([0.8; 3], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]);
    assert_eq!(ribs.iter().map(|rib| rib.colour).collect::<Vec<_>>(), [grey, blue, red, blue, grey]);
}

#[test]
fn a_name_with_clauses_ends_where_its_form_does() {
    assert_places(
        &format!("{DOT} {ARM} a := chain (arm colour (1, 0, 0) stack (1), dot);"),
        &[1.0, 3.0, 5.0].map(|y| [0.0, y, 0.0]),
    );
}

#[test]
fn definitions_come_in_any_order() {
    assert_places(
        &format!("a := chain (arm, dot); {DOT} {ARM} b := group (a);"),
        &[0.0, 2.0, 4.0].map(|y| [0.0, y, 0.0]),
    );
}
