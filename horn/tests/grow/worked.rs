//! The values that fix the core language's meaning, and the scripts that others have printed.

use std::{env, fs};

use lifeform_horn::{Primitive, Rib};

use crate::{ARM, LOBSTER, assert_heights, assert_near, form, ribs};

const NECK: &str = "neck := horn ribs (18) torus (2.1, 0.4) twist (40, 1) stack (8.0) bend (80) grow (0.9);";

#[test]
fn worked_matrices() {
    let cases = [
        ("group (neck)", 9, [-2.6173, 3.0254, -0.3420], [-0.6098, 0.7267, 0.0]),
        ("group (neck)", 17, [-7.3690, 1.6817, -0.6126], [-0.8767, 0.2258, 0.0]),
        ("chain (neck, neck)", 27, [-10.9483, -0.3403, 0.6356], [-0.7171, -0.3005, 0.3528]),
        ("branch (arm, 4, 180, 90)", 1, [-0.9682, 1.7500, 0.0], [-0.4841, 0.8750, 0.0]),
        ("branch (arm, 4, 180, 90)", 3, [0.0, 1.2500, 1.5612], [0.0, 0.6250, 0.7806]),
        ("ribcage (arm, neck, 2)", 1, [-1.0162, 1.7585, -2.0921], [-0.1589, -0.0578, -0.9592]),
        ("ribcage (arm, neck, 2)", 3, [-0.3804, 1.9899, 1.7448], [0.1589, 0.0578, 0.9592]),
    ];
    for (form, index, translation, y_axis) in cases {
        let matrix = ribs(&format!("{NECK} {ARM} it := {form};"))[index].matrix;
        assert_near(matrix.translation, translation);
        assert_near(matrix.matrix3.y_axis, y_axis);
    }
}

#[test]
fn worked_heights() {
    assert_heights("ribs (9) build (5) stack (11)", &[0.0, 2.2, 4.4, 6.6, 8.8, 11.0, 13.2, 15.4, 17.6]);
    assert_heights("ribs (3.5) stack (7)", &[0.0, 1.0, 3.0, 5.0]);
}

#[test]
fn the_manuals_heights() {
    let manual = include_str!("../../../docs/language.md");
    let rows = manual.lines().skip_while(|line| !line.contains("Heights of the ribs")).skip(2);
    let rows: Vec<_> = rows.map_while(|row| row.strip_prefix("| `")?.split_once("` |")).collect();
    assert!(!rows.is_empty());
    for (clauses, heights) in rows {
        let heights = heights.trim_end_matches('|').split(',').map(|height| height.trim().parse().unwrap());
        assert_heights(clauses, &heights.collect::<Vec<_>>());
    }
}

#[test]
fn the_lobster() {
    let ribs = ribs(LOBSTER);
    assert_eq!(ribs.len(), 1612);
    // One leg of thirty ribs in each of fourteen pairs.
    assert_eq!(ribs.iter().filter(|rib| rib.is_mirrored()).count(), 420);
    assert!(ribs.iter().all(Rib::is_evenly_scaled));
}

#[test]
fn a_pasted_script_grows_the_same_ribs() {
    let clean = ribs(LOBSTER);
    let variants = [
        LOBSTER.to_uppercase(),
        LOBSTER.replace('\n', "\r\n"),
        LOBSTER.replace('\n', "\r"),
        LOBSTER.replace(' ', "\u{a0}").replace('-', "\u{2013}"),
        LOBSTER.replace('-', "\u{2212}").replace("colour", "color").replace("(0.", "(."),
        format!("\u{feff}{}", LOBSTER.trim_end().trim_end_matches(';')),
    ];
    for variant in variants {
        assert!(ribs(&variant) == clean, "{variant}");
    }
}

#[test]
fn the_articles_declarations_as_printed() {
    let path =
        concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/papers/green-procedural-rendering-on-ps2.txt");
    let Ok(article) = fs::read_to_string(path) else {
        assert!(env::var_os("LIFEFORM_REQUIRE_SHARED").is_none(), "{path} is missing");
        eprintln!("skipped: {path} is missing");
        return;
    };
    let declaration = |name: &str| {
        let rest = &article[article.find(&format!("{name} := horn")).unwrap()..];
        form(&rest[..=rest.find(';').unwrap()])
    };
    let neck = declaration("neck");
    assert_eq!(neck.ribs(), ribs(NECK));
    assert_eq!(neck.primitives(), [Primitive::Torus { ring: 2.1, tube: 0.4 }]);
    let myhorn = declaration("myhorn");
    assert_eq!(myhorn.ribs().len(), 9);
    assert_near(myhorn.ribs()[8].matrix.translation, [0.0, 17.6, 0.0]);
}
