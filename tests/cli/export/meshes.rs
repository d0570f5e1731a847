//! Separate ribs, in every mesh format.

use std::f64::consts::PI;

use serde_json::{Value, json};

use super::judges::Judges;
use super::{assert_closed, assert_near, numbers, sandbox};
use crate::support::{Sandbox, assert_has};

/// The volume and the centre of mass, from the ribs' matrices and the primitives' closed forms.
fn exact_mass(sandbox: &Sandbox) -> (f64, [f64; 3]) {
    let (mut volume, mut moment) = (0.0, [0.0; 3]);
    for rib in sandbox.json("ribs awkward.form --json")["ribs"].as_array().unwrap() {
        let [a, b, c] = [0, 1, 2].map(|index| rib["size"][index].as_f64().unwrap_or(0.0));
        let (own, height) = match rib["primitive"].as_str().unwrap() {
            "torus" => (2.0 * PI * PI * a * b * b, 0.0),
            "sphere" => (4.0 / 3.0 * PI * a.powi(3), 0.0),
            "cube" => (a * b * c, 0.0),
            "cylinder" => (PI * a * a * b, 0.0),
            "cone" => (PI * a * a * b / 3.0, -b / 4.0),
            _ => (PI * a * a * (b + 4.0 / 3.0 * a), 0.0),
        };
        let m: [f64; 16] = numbers(&rib["matrix"]);
        let term = |i: usize| {
            m[i] * (m[4 + (i + 1) % 3] * m[8 + (i + 2) % 3] - m[4 + (i + 2) % 3] * m[8 + (i + 1) % 3])
        };
        let own = own * (term(0) + term(1) + term(2)).abs();
        volume += own;
        moment = [0, 1, 2].map(|axis| moment[axis] + own * (m[12 + axis] + height * m[4 + axis]));
    }
    (volume, moment.map(|moment| moment / volume))
}

fn sides(facts: &Value) -> [f64; 3] {
    let [low, high]: [[f64; 3]; 2] = [numbers(&facts["low"]), numbers(&facts["high"])];
    [0, 1, 2].map(|axis| high[axis] - low[axis])
}

#[test]
fn every_format_holds_the_same_closed_ribs_facing_outward() {
    let Some(judges) = Judges::find() else { return };
    let sandbox = sandbox();
    let files = ["a.glb", "flat.glb", "a.obj", "a.ply", "a.stl", "a.3mf"];
    let said = files.map(|file| {
        let flatten = if file == "flat.glb" { "--flatten" } else { "" };
        sandbox.json(&format!("export awkward.form -o {file} --detail 48x24 --json {flatten}"))
    });
    let (volume, centre) = exact_mass(&sandbox);
    let measured = judges.measure(&sandbox, &files);
    let (low, high): ([f64; 3], [f64; 3]) = (numbers(&measured[0]["low"]), numbers(&measured[0]["high"]));
    for ((file, facts), said) in files.iter().zip(&measured).zip(&said) {
        assert_closed(facts, file);
        assert_eq!(facts["triangles"], said["triangles"], "{file}");
        assert_near([facts["volume"].as_f64().unwrap() / volume], [1.0], 0.01, file);
        assert!(facts["normal_agreement"].as_f64().is_none_or(|cosine| cosine > 0.75), "{file}: {facts:#}");
        if file.ends_with("stl") || file.ends_with("3mf") {
            let [x, y, z] = [0, 1, 2].map(|axis| high[axis] - low[axis]);
            assert_near(sides(facts), [x, z, y], 1e-3, file);
            let corner = if file.ends_with("stl") { [-x / 2.0, -z / 2.0, 0.0] } else { [0.0; 3] };
            assert_near(numbers(&facts["low"]), corner, 1e-3, file);
            let from_corner = [centre[0] - low[0], high[2] - centre[2], centre[1] - low[1]];
            assert_near(
                numbers(&facts["centre"]),
                [0, 1, 2].map(|axis| corner[axis] + from_corner[axis]),
                0.1,
                file,
            );
        } else {
            assert_near(numbers(&facts["centre"]), centre, 0.1, file);
            assert_near(numbers(&facts["low"]), low, 1e-3, file);
            assert_near(numbers(&facts["high"]), high, 1e-3, file);
        }
    }
    for coloured in [2, 3, 5] {
        assert_eq!(
            measured[coloured]["colours"],
            json!(["0033ff", "33cc66", "ff0000"]),
            "{}",
            files[coloured]
        );
    }
    let three_mf = &measured[5];
    assert!(
        three_mf["manifold"] == true
            && three_mf["in_millimetres"] == true
            && three_mf["warnings"] == json!([])
    );
    assert_eq!(judges.check_stl(&sandbox, "a.stl"), 20);
}

#[test]
fn size_is_in_millimetres_and_stands_the_form_on_the_origin() {
    let Some(judges) = Judges::find() else { return };
    let sandbox = sandbox();
    sandbox.write("box.form", "a := horn ribs (1) cube (1, 4, 2); b := a offset (5, 6, 7);");
    let cases = [
        ("a.glb", "", [-0.01, 0.0, -0.02], [0.01, 0.08, 0.02]),
        ("flat.glb", "--flatten", [-0.01, 0.0, -0.02], [0.01, 0.08, 0.02]),
        ("a.obj", "", [-10.0, 0.0, -20.0], [10.0, 80.0, 20.0]),
        ("a.ply", "--up z", [-10.0, -20.0, 0.0], [10.0, 20.0, 80.0]),
        ("a.stl", "--up y", [-10.0, 0.0, -20.0], [10.0, 80.0, 20.0]),
        ("a.3mf", "", [0.0; 3], [20.0, 40.0, 80.0]),
    ];
    for (file, options, ..) in cases {
        sandbox.run(&format!("export box.form -o {file} --size 80 {options}"));
    }
    for (facts, (file, _, low, high)) in judges.measure(&sandbox, &cases.map(|case| case.0)).iter().zip(cases)
    {
        assert_near(numbers(&facts["low"]), low, 1e-5, file);
        assert_near(numbers(&facts["high"]), high, 1e-5, file);
    }
}

#[test]
fn an_open_mesh_is_written_once_and_warned_of_for_printing() {
    let sandbox = sandbox();
    let (stdout, stderr) = sandbox.exits(0, "export sheets.form -o a.stl");
    assert_has(&stdout, &["a.stl: 3 ribs, 6 triangles"]);
    assert_has(&stderr, &["open meshes", "--solid"]);
    assert_eq!(std::fs::metadata(sandbox.path("a.stl")).unwrap().len(), 84 + 6 * 50);
}

#[test]
fn an_obj_file_names_its_parts_and_its_library() {
    let sandbox = sandbox();
    assert_has(&sandbox.run("export awkward.form -o out#1.OBJ --detail 4x3"), &["out#1.OBJ and out_1.mtl"]);
    let text = |name| std::fs::read_to_string(sandbox.path(name)).unwrap();
    assert_has(&text("out#1.OBJ"), &["\nmtllib out_1.mtl\n", "\no kit\n", "\no écaille\n"]);
    assert_has(&text("out_1.mtl"), &["_0033FF\nKd 0 0.2 1\n", "\nPm 1\n"]);
}

#[cfg(unix)]
#[test]
fn an_odd_name_stays_text_in_every_format() {
    const NAME: &str = "solid <a> & \"b\" é\nend_header\n#error \\";
    let Some(judges) = Judges::find() else { return };
    let sandbox = sandbox();
    sandbox.write(&format!("{NAME}.form"), "a := horn ribs (1) cube (2);");
    let files = ["a.3mf", "a.glb", "a.obj", "a.ply", "a.stl", "a.pov"];
    for file in files {
        let output =
            sandbox.command(&format!("export -o {file}")).arg(format!("{NAME}.form")).output().unwrap();
        assert!(output.status.success());
    }
    let measured = judges.measure(&sandbox, &files[..5]);
    measured.iter().for_each(|facts| assert_near([facts["volume"].as_f64().unwrap()], [8.0], 1e-6, "volume"));
    assert_eq!(measured[0]["name"], NAME.replace('\n', " "));
    assert_eq!(super::gltf::document(&sandbox, "a.glb")["nodes"][0]["name"], NAME);
    judges.check_stl(&sandbox, "a.stl");
    judges.trace(&sandbox, "a.pov", "+W8 +H8");
}
