//! `lifeform export`, judged by programs that we did not write.

mod gltf;
mod judges;
mod meshes;
mod povray;
mod refusals;
mod solids;

use serde_json::Value;

use crate::support::Sandbox;

/// Every primitive and material, with mirrored and sheared ribs. It has no symmetry, and no two ribs touch.
const AWKWARD: &str = "\
kit := horn ribs (6) torus (1, 0.4) sphere (1) cube (1, 2, 1.5) cylinder (0.6, 2) cone (1, 2) capsule (0.5, 1)
       stack (24) bend (50) colour (1, 0, 0) bone marble (0.7);
écaille := horn ribs (3) cube (1, 2, 3) stack (12) tilt (35) twist (100) colour (0, 0.2, 1) metal;
sheared := horn ribs (1) écaille stretch (1, 1.8, 0.6);
pair := mirror (group (kit offset (5, 0, 0), sheared offset (22, 2, 9)));
pearl := horn ribs (1) sphere (3) colour (0.2, 0.8, 0.4) shell;
bead := horn ribs (1) sphere (1.5) colour (0.2, 0.8, 0.4) glaze;
all := group (pair, pearl offset (12, -9, -7), bead offset (-3, 30, 11));
";

/// A square with no back, and a script that uses it.
const SHEET_OBJ: &str = "v 0 0 0\nv 4 0 0\nv 4 3 0\nv 0 3 0\nf 1 2 3 4\n";
const SHEETS: &str = "sheets := horn ribs (3) mesh (\"sheet.obj\", 2) stack (9) twist (100);";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("awkward.form", AWKWARD);
    sandbox.write("sheet.obj", SHEET_OBJ);
    sandbox.write("sheets.form", SHEETS);
    sandbox
}

fn numbers<const N: usize>(list: &Value) -> [f64; N] {
    std::array::from_fn(|index| list[index].as_f64().unwrap())
}

#[track_caller]
fn assert_near<const N: usize>(actual: [f64; N], expected: [f64; N], tolerance: f64, what: &str) {
    let is_near =
        actual.iter().zip(expected).all(|(actual, expected)| (actual - expected).abs() <= tolerance);
    assert!(is_near, "{what}: {actual:?} for {expected:?}");
}

#[track_caller]
fn assert_closed(facts: &Value, what: &str) {
    assert!(facts["watertight"] == true && facts["consistent"] == true, "{what}: {facts:#}");
}
