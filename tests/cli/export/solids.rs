//! `--solid`, as a slicer would read it.

use std::f64::consts::PI;

use serde_json::json;

use super::judges::Judges;
use super::{assert_closed, assert_near, sandbox};
use crate::support::assert_has;

/// Two balls of radius 2 whose centres are 2 apart, which at `--size 60` is 10 mm to the unit.
const PAIR: &str = "\
a := horn ribs (1) sphere (2) colour (1, 0, 0);
b := horn ribs (1) sphere (2) colour (0, 0, 1);
pair := group (a, b offset (0, 2, 0));";

#[test]
fn every_format_holds_one_watertight_union() {
    let Some(judges) = Judges::find() else { return };
    let sandbox = sandbox();
    sandbox.write("pair.form", PAIR);
    // Both balls, less the lens that they share.
    let volume = 2.0 * 4.0 / 3.0 * PI * 8000.0 - PI * (4.0 * 20.0 + 20.0) * 400.0 / 12.0;
    let files = ["a.glb", "a.obj", "a.ply", "a.stl", "a.3mf"];
    let said = files.map(|file| {
        sandbox.json(&format!("export pair.form -o {file} --solid --size 60 --resolution 48 --json"))
    });
    for ((file, facts), said) in files.iter().zip(judges.measure(&sandbox, &files)).zip(said) {
        assert_closed(&facts, file);
        assert!(
            facts["euler"] == 2 && said["solid"]["pieces"] == 1 && facts["triangles"] == said["triangles"]
        );
        let millimetre: f64 = if *file == "a.glb" { 0.001 } else { 1.0 };
        let measured = facts["volume"].as_f64().unwrap() / millimetre.powi(3);
        assert_near([measured / volume], [1.0], 0.02, file);
        assert_near([measured / said["solid"]["volume_mm3"].as_f64().unwrap()], [1.0], 1e-4, file);
        let up = if ["a.stl", "a.3mf"].contains(file) { 2 } else { 1 };
        assert_near(
            ["low", "high"].map(|end| facts[end][up].as_f64().unwrap() / millimetre),
            [0.0, 60.0],
            0.3,
            file,
        );
        if ["a.obj", "a.3mf"].contains(file) {
            assert_eq!(facts["colours"], json!(["0000ff", "ff0000"]), "{file}");
        }
    }
    judges.validate_gltf(&sandbox, &["a.glb"]);
    assert_eq!(judges.check_stl(&sandbox, "a.stl"), 1);
}

#[test]
fn the_lobster_needs_no_repair() {
    let Some(judges) = Judges::find() else { return };
    let sandbox = sandbox();
    let said = sandbox.run("export lobster -o a.stl --solid --resolution 128 --pieces join");
    assert_has(&said, &["a.stl: ", "volume: "]);
    assert_eq!(judges.check_stl(&sandbox, "a.stl"), 1);
    assert_closed(&judges.measure(&sandbox, &["a.stl"])[0], "lobster");
}

#[test]
fn colours_are_reduced_to_the_filaments() {
    let Some(judges) = Judges::find() else { return };
    let sandbox = sandbox();
    sandbox.write(
        "a.form",
        "a := horn ribs (12) sphere (1) stack (12) gradient (colour (1, 0, 0), colour (0, 0, 1));",
    );
    let said = sandbox.json("export a.form -o a.3mf --solid --resolution 48 --colours 3 --json");
    let mut filaments: Vec<_> = said["solid"]["colours"]
        .as_array()
        .unwrap()
        .iter()
        .map(|colour| &colour.as_str().unwrap()[1..])
        .collect();
    filaments.sort_unstable();
    let facts = &judges.measure(&sandbox, &["a.3mf"])[0];
    assert!(
        filaments.len() == 3 && facts["colours"] == json!(filaments) && facts["manifold"] == true,
        "{facts:#}"
    );

    // Slicers' codes for the first three filaments go with the first three colours.
    let model = judges.model_in_3mf(&sandbox, "a.3mf");
    for (index, code) in ["4", "8", "0C"].into_iter().enumerate() {
        let colour = &model.split("<m:color color=\"").nth(index + 1).unwrap()[..7];
        assert_eq!(said["solid"]["colours"][index], colour.to_lowercase());
        assert!(
            model.contains(&format!(
                r#"p1="{index}" slic3rpe:mmu_segmentation="{code}" paint_color="{code}""#
            ))
        );
    }
}
