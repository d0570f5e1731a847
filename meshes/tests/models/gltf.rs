//! glTF in its three wrappings.

use base64::Engine;
use serde_json::{Value, json};

use super::*;

fn buffer() -> Vec<u8> {
    let indices = box_faces().into_iter().flatten().flat_map(|index| (index as u16).to_le_bytes());
    CORNERS.as_flattened().iter().flat_map(|x| x.to_le_bytes()).chain(indices).collect()
}

pub(crate) fn document() -> Value {
    json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 8, "type": "VEC3"},
            {"bufferView": 1, "componentType": 5123, "count": 36, "type": "SCALAR"},
        ],
        "bufferViews": [{"buffer": 0, "byteLength": 96}, {"buffer": 0, "byteOffset": 96, "byteLength": 72}],
        "buffers": [{"byteLength": 168}],
    })
}

pub(crate) fn glb(document: &Value) -> Vec<u8> {
    let mut json = document.to_string().into_bytes();
    json.resize(json.len().next_multiple_of(4), b' ');
    let word = |number: usize| (number as u32).to_le_bytes();
    let chunks = [&word(json.len())[..], b"JSON", &json, &word(168), b"BIN\0", &buffer()].concat();
    [&b"glTF"[..], &word(2), &word(12 + chunks.len()), &chunks].concat()
}

fn with(change: impl FnOnce(&mut Value)) -> Value {
    let mut document = document();
    change(&mut document);
    document
}

#[test]
fn a_buffer_may_be_inside_or_beside_the_file() {
    assert_is_the_box(&read("a.glb", glb(&document())).unwrap());
    let at = |uri: &str| with(|it| it["buffers"][0]["uri"] = uri.into()).to_string();
    let data = base64::engine::general_purpose::STANDARD.encode(buffer());
    assert_is_the_box(&read("a.gltf", at(&format!("data:application/octet-stream;base64,{data}"))).unwrap());
    let mut asked = Vec::new();
    let model = Model::read("a.gltf", at("my%20box.bin").as_bytes(), &mut |path| {
        asked.push(path.to_owned());
        Ok(buffer())
    });
    assert_is_the_box(&model.unwrap());
    assert_eq!(asked, ["my box.bin"]);
    assert_refused("a.gltf", at("box.bin"), "it needs `box.bin`, but there is no such file");
}

#[test]
fn nodes_place_their_meshes_and_their_children() {
    // The child's scale makes the box 4 by 2 by 4, and then its parent turns x into y.
    let turned = with(|it| {
        let half = std::f32::consts::FRAC_1_SQRT_2;
        it["nodes"] = json!([
            {"rotation": [0, 0, half, half], "children": [1]},
            {"scale": [-2, 0.5, 1], "mesh": 0},
            {"translation": [50, 0, 0], "mesh": 0},
        ]);
    });
    assert_is_the_box(&read("a.glb", glb(&turned)).unwrap());

    let pair = with(|it| {
        it["nodes"] =
            json!([{"mesh": 0}, {"mesh": 0, "matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 5, 0, 0, 1]}]);
        it["scenes"][0]["nodes"] = json!([0, 1]);
    });
    let model = read("a.glb", glb(&pair)).unwrap();
    assert_eq!(model.triangle_count(), 24);
    assert!(model.half_sizes().abs_diff_eq(Vec3::new(7.0, 4.0, 4.0) / 9.0, 1e-4));
}

#[test]
fn strips_fans_and_sparse_values_are_read() {
    // The first four corners are a side of 2 by 4. A strip of them folds back on itself.
    for (mode, facing) in [(5, 0.0), (6, 1.6)] {
        let side = with(|it| {
            it["meshes"][0]["primitives"] = json!([{"attributes": {"POSITION": 0}, "mode": mode}]);
            it["accessors"][0]["count"] = 4.into();
        });
        let total: Vec3 = triangles(&read("a.glb", glb(&side)).unwrap()).into_iter().map(area).sum();
        assert!((total.z - facing).abs() < 1e-3, "{mode}: {total}");
    }
    // Corner 0 is moved onto corner 1, which closes up the two triangles between them.
    let dented = with(|it| {
        it["accessors"][0]["sparse"] = json!({
            "count": 1,
            "indices": {"bufferView": 1, "componentType": 5123},
            "values": {"bufferView": 0, "byteOffset": 12},
        });
    });
    assert_eq!(read("a.glb", glb(&dented)).unwrap().triangle_count(), 10);
}

#[test]
fn a_broken_file_is_explained() {
    let cases: [(&str, Value, &str); 9] = [
        ("/nodes/0", json!({"children": [0]}), "node 0 is in the scene twice"),
        ("/nodes/0/mesh", json!(3), "it uses mesh 3, but has 1"),
        ("/meshes/0/primitives/0/attributes/POSITION", json!(7), "it uses accessor 7"),
        ("/accessors/0/count", json!(5), "but its accessor 0 has 5"),
        ("/accessors/0/type", json!("VEC2"), "accessor 0 is of the wrong type"),
        ("/accessors/1/count", json!(39), "accessor 1 passes the end"),
        ("/accessors/1/count", json!(u64::MAX), "more than 100000 triangles"),
        ("/bufferViews/1/byteOffset", json!(u64::MAX), "buffer view 1 passes the end"),
        ("/asset", json!(1), "it is not glTF 2"),
    ];
    for (place, value, cause) in cases {
        assert_refused("a.glb", glb(&with(|it| *it.pointer_mut(place).unwrap() = value)), cause);
    }
    let squeezed = with(|it| it["extensionsRequired"] = json!(["KHR_draco_mesh_compression"]));
    assert_refused("a.glb", glb(&squeezed), "export it without compression");
    assert_refused("a.glb", &glb(&document())[..300], "cut short");
    assert_refused("a.glb", b"glTF\x02\0\0\0\x04\0\0\0", "header is damaged");
}
