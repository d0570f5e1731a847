//! Named numbers, parameters, includes and statements, by the ribs that they give.

use lifeform_formbuild::{Included, parse_with};
use lifeform_horn::{GrowOptions, Scene, grow, ribs_of, stage};

use crate::{ARM, assert_near, assert_places, form, genome, ribs};

#[test]
fn arithmetic_follows_the_usual_rules() {
    let sums = [
        ("1 + 2 * 3", 7.0),
        ("(1 + 2) * 3", 9.0),
        ("8 / 4 / 2", 1.0),
        ("n-1-1", 3.0),
        ("n \u{2212}1", 4.0),
        ("2 ^ 3 ^ 2", 512.0),
        ("-2 ^ 2", -4.0),
        ("2 ^ -1", 0.5),
        ("- -n * -2", -10.0),
        ("half (n + 1 [fixed])", 3.0),
    ];
    for (sum, value) in sums {
        assert_places(
            &format!("a := sphere (1) stack ({sum}); n := 5; half (n) := n / 2;"),
            &[[0.0, value, 0.0]],
        );
    }
}

#[test]
fn a_parameter_takes_a_number_a_colour_or_a_form() {
    let look = |text: &str| {
        ribs(&format!("{ARM} {text}")).iter().map(|rib| (rib.matrix, rib.colour)).collect::<Vec<_>>()
    };
    assert_eq!(
        look(
            "row (ribs, tint, part) := horn ribs (ribs) part stack (9) tint; a := row (3, colour (1, 0, 0), arm bend (9));"
        ),
        look("bent := group (arm) bend (9); a := horn ribs (3) bent stack (9) colour (1, 0, 0);"),
    );
}

#[test]
fn new_words_yield_to_names() {
    let text = "head := sphere (1); curl := 4; web (y) := head move (0, y, 0);
                a := horn ribs (1) head curl (curl, 0) head (web (1));";
    assert_places(text, &[[0.0; 3], [0.0, 5.0, 0.0]]);
}

#[test]
fn an_included_form_belongs_to_the_definition_that_uses_it() {
    let library = Included::new("parts", format!("{ARM} pair := mirror (arm bend (30));"));
    let text = "include \"parts\"; arm := cube (1); legs := pair; a := group (arm, legs);";
    let genome = parse_with("main", text, &mut |_, _| Ok(library.clone())).unwrap();
    let grown = grow(&genome, &GrowOptions::default()).unwrap();
    assert!(grown.ribs().iter().map(|rib| rib.part).eq([0, 2, 2, 2, 2]));
    assert_eq!(ribs_of(&genome, &grown, 1), [false, true, true, true, true]);
    let alone = ribs(genome.stand_alone().unwrap().text());
    assert!(alone.iter().map(|rib| rib.matrix).eq(grown.ribs().iter().map(|rib| rib.matrix)));
}

#[test]
fn a_definition_is_traced_to_its_ribs() {
    let text = "n := 2; half := n / 2; red := colour (1, 0, 0); spine := horn ribs (3) stack (3);
                eye := sphere (1) colour (0, 0, 1); leg (size) := cube (size);
                all := group (eye, leg (half), ribcage (leg (3), spine, 1)) red mottle (0.5);";
    let marks = |definition| -> String {
        ribs_of(&genome(text), &form(text), definition)
            .iter()
            .map(|&is_in| if is_in { '#' } else { '.' })
            .collect()
    };
    assert_eq!(
        [0, 1, 2, 3, 4, 5, 6, 7].map(marks),
        [".#..", ".#..", ".###", "..##", "#...", ".###", "####", "...."]
    );
}

#[test]
fn statements_set_the_stage() {
    let staged =
        |text: &str| stage(&genome(&format!("a := sphere (1); {text}")), &GrowOptions::default()).unwrap();
    let scene = staged(
        "camera (10, -20); sky := colour (1, 0.2, 0); background (sky); ambient (0, 0, 0.5); light (90, 30, colour (1, 0, 0))",
    );
    assert_eq!((scene.camera.yaw, scene.camera.pitch, scene.camera.zoom), (10.0, -20.0, 1.0));
    assert_eq!((scene.background, scene.lights.ambient.z), ([255, 51, 0], 0.5));
    assert_near(scene.lights.parallel[0].direction, [0.8660, 0.5, 0.0]);
    assert_eq!(scene.lights.parallel.map(|light| light.colour.element_sum()), [1.0, 0.0, 0.0]);
    let (plain, default) = (staged(""), Scene::new(form("a := horn;")));
    assert_eq!(
        (plain.camera, plain.lights, plain.background),
        (default.camera, default.lights, default.background)
    );
}
