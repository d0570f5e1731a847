//! What only glTF has: instances, materials and a camera.

use serde_json::Value;

use super::judges::Judges;
use super::{assert_near, numbers, sandbox};
use crate::support::Sandbox;

/// The JSON chunk and the binary one.
fn chunks(sandbox: &Sandbox, file: &str) -> (Value, Vec<u8>) {
    let bytes = std::fs::read(sandbox.path(file)).unwrap();
    let end = 20 + u32::from_le_bytes(bytes[12..16].try_into().unwrap()) as usize;
    (serde_json::from_slice(&bytes[20..end]).unwrap(), bytes[end + 8..].to_vec())
}

pub(super) fn document(sandbox: &Sandbox, file: &str) -> Value {
    chunks(sandbox, file).0
}

fn named<'a>(list: &'a Value, name: &str) -> &'a Value {
    list.as_array().unwrap().iter().find(|item| item["name"] == name).unwrap_or_else(|| panic!("no {name}"))
}

#[test]
fn the_khronos_validator_accepts_the_gallery_and_awkward_ribs() {
    let Some(judges) = Judges::find() else { return };
    let sandbox = sandbox();
    sandbox.write(
        "flat.form",
        "a := horn ribs (4) cylinder (1, 0) sphere (0) cone (1, 0) cube (1, 0, 1) stack (3);",
    );
    let mut lines: Vec<String> = lifeform_genomes::ALL.iter().map(|genome| genome.name.into()).collect();
    for script in ["awkward.form", "sheets.form", "flat.form"] {
        lines
            .extend(["", "--flatten", "--size 50 --orbit 0,90"].map(|options| format!("{script} {options}")));
    }
    let export = |(index, line)| {
        sandbox.run(&format!("export {line} -o {index}.glb"));
        format!("{index}.glb")
    };
    judges.validate_gltf(&sandbox, &lines.iter().enumerate().map(export).collect::<Vec<_>>());
}

#[test]
fn ribs_share_their_shapes_under_named_parts() {
    let sandbox = sandbox();
    let said = sandbox.json("export lobster -o a.glb --json");
    assert!(said["bytes"].as_u64().unwrap() < 500 * said["ribs"].as_u64().unwrap(), "{said}");
    sandbox.run("export awkward.form -o a.glb");
    let document = document(&sandbox, "a.glb");
    assert!(document.get("extensionsRequired").is_none());
    let ribs = |part| named(&document["nodes"], part)["children"].as_array().unwrap();
    assert_eq!((ribs("kit").len(), ribs("écaille").len()), (12, 6));
    let is_sheared =
        |node: &Value| document["nodes"][node.as_u64().unwrap() as usize].get("children").is_some();
    assert!(ribs("écaille").iter().any(is_sheared) && !ribs("kit").iter().any(is_sheared));
}

#[test]
fn colours_are_in_linear_light() {
    // sRGB's 0.2 and 0.8, by the standard's formula.
    let linear = [0.033_105, 0.603_827, 1.0];
    let sandbox = sandbox();
    sandbox.write("a.form", "a := horn ribs (1) cube (1) colour (0.2, 0.8, 1) metal (0.25);");
    sandbox.run("export a.form -o a.glb");
    let terms = &document(&sandbox, "a.glb")["materials"][0]["pbrMetallicRoughness"];
    assert_near(numbers(&terms["baseColorFactor"]), linear, 1e-5, "material");
    assert!(terms["metallicFactor"] == 1 && terms["roughnessFactor"] == 0.25);

    sandbox.run("export a.form -o flat.glb --flatten");
    let (document, binary) = chunks(&sandbox, "flat.glb");
    let accessor = document["meshes"][0]["primitives"][0]["attributes"]["COLOR_0"].as_u64().unwrap();
    let offset = document["accessors"][accessor as usize]["byteOffset"].as_u64().unwrap() as usize;
    let levels = binary[offset..].as_chunks().0;
    assert_near(
        [0, 1, 2].map(|index| f64::from(u16::from_le_bytes(levels[index])) / 65535.0),
        linear,
        2e-5,
        "vertex",
    );
}

#[test]
fn the_camera_frames_the_form_from_the_orbit() {
    let sandbox = sandbox();
    sandbox.write("ball.form", "a := horn ribs (1) sphere (2); b := a offset (1, 5, 0);");
    for (options, centre, radius) in
        [("", [1.0, 5.0, 0.0], 2.0), ("--solid --resolution 16", [0.0, 0.05, 0.0], 0.05)]
    {
        sandbox.run(&format!("export ball.form -o a.glb --orbit 90,0 {options}"));
        let document = document(&sandbox, "a.glb");
        let node = named(&document["nodes"], "camera");
        let eye: [f64; 3] = numbers(&node["translation"]);
        assert_near([eye[1], eye[2]], [centre[1], centre[2]], radius * 0.02, options);
        assert_near(numbers(&node["rotation"]), [0.0, 0.5_f64.sqrt(), 0.0, 0.5_f64.sqrt()], 1e-6, options);
        let half_view = document["cameras"][0]["perspective"]["yfov"].as_f64().unwrap() / 2.0;
        assert_near([(radius / (eye[0] - centre[0])).asin().tan() / half_view.tan()], [0.94], 0.02, options);
    }
}
