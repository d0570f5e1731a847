//! OBJ and STL, as exporters write them.

use super::*;

pub(crate) fn ascii_stl(faces: &[[usize; 3]]) -> String {
    let facet = |face: &[usize; 3]| {
        let corners =
            face.map(|index| CORNERS[index]).map(|[x, y, z]| format!("  vertex {x:e} {y:e} {z:e}\n"));
        format!("facet normal nan nan nan\n outer loop\n{} endloop\nendfacet\n", corners.concat())
    };
    format!("solid\n{}endsolid\n", faces.iter().map(facet).collect::<String>())
}

pub(crate) fn binary_stl() -> Vec<u8> {
    let mut file = [format!("{:79}\n", "solid box").as_bytes(), &12_u32.to_le_bytes()].concat();
    for face in box_faces() {
        file.extend([0; 12]);
        file.extend(face.into_iter().flat_map(|index| CORNERS[index]).flat_map(f32::to_le_bytes));
        file.extend([0; 2]);
    }
    file
}

#[test]
fn every_way_of_writing_the_box_gives_the_box() {
    let faces = box_faces();
    let plain = obj(&CORNERS, &SIDES);
    let dressed = plain
        .replace("\nv", " 1 0.5 0.5 # Red.\nv")
        .replace("f 1 4", "vt 0\nusemtl\ng lid\nl 1 2\nf -8/1 \\\n4/1");
    let files: [(&str, Vec<u8>); 8] = [
        ("a.obj", plain.replace('-', "\u{2212}").replace(' ', "\u{a0}\u{200b}").into()),
        ("a.obj", plain.into()),
        ("A.OBJ", format!("\u{feff}mtllib gone.mtl\n{dressed}").replace('\n', "\r\n").into()),
        ("a.stl", ascii_stl(&faces).into()),
        ("a.stl", ascii_stl(&faces).to_uppercase().into()),
        ("a.stl", (ascii_stl(&faces[..5]) + &ascii_stl(&faces[5..])).into()),
        ("a.stl", binary_stl()),
        ("a.stl", [binary_stl(), vec![0; 70]].concat()),
    ];
    for (name, file) in files {
        assert_is_the_box(&read(name, file).unwrap());
    }
}

#[test]
fn a_concave_polygon_keeps_its_notch() {
    // An L of area 20 in a square of 6 by 6, begun where a fan would cover the notch.
    let corners =
        [[6.0, 2.0], [2.0, 2.0], [2.0, 6.0], [0.0, 6.0], [0.0, 0.0], [6.0, 0.0]].map(|[x, y]| [x, y, 0.0]);
    let areas =
        triangles(&read("l.obj", obj(&corners, &[[0, 1, 2, 3, 4, 5]])).unwrap()).into_iter().map(area);
    assert!(areas.clone().all(|area| area.z > 0.0));
    assert!((areas.map(Vec3::length).sum::<f32>() - 20.0 / 18.0).abs() < 1e-3);
}

#[test]
fn a_files_normals_are_used_on_the_side_that_it_faces() {
    for (given, expected) in
        [("0 3 4", [0.0, 0.6, 0.8]), ("0 -3 -4", [0.0, 0.6, 0.8]), ("nan 0 0", [0.0, 0.0, 1.0])]
    {
        let model =
            read("a.obj", format!("v 0 0 0\nv 1 0 0\nv 0 1 0\nvn {given}\nf 1//1 2//1 3//1")).unwrap();
        assert!(model.vertices().all(|(_, normal)| normal.abs_diff_eq(expected.into(), 2e-3)), "{given}");
    }
}

#[test]
fn a_broken_file_is_explained() {
    let three = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
    assert_refused("a.obj", " \n", "it is empty");
    assert_refused("a.fbx", three, "does not end in .obj");
    assert_refused("a.obj", three, "it has no triangles");
    assert_refused("a.obj", binary_stl(), "it is a binary file");
    assert_refused("a.obj", format!("{three}f 1 2 2"), "none of its triangles has any area");
    assert_refused("a.obj", format!("{three}f 1 2 4"), "line 4, a face uses vertex 4, but there are 3");
    assert_refused("a.obj", format!("{three}f 0 1 2"), "line 4, a face uses vertex 0");
    assert_refused("a.obj", format!("{three}vn 0 0 1\nf 1//-9 2//1 3//1"), "line 5, a face uses normal -9");
    assert_refused("a.obj", format!("{three}f 1 2"), "line 4, a face must have 3");
    assert_refused("a.obj", "\nv 0 nan 0", "line 2, `nan` is not a finite number");
    assert_refused("a.obj", "v 0 1e39 0", "`1e39` is not a finite number");
    assert_refused("a.obj", "g\n".repeat(2_000_001), "more than 2000000 lines");
    assert_refused("a.gltf", format!("{{\"nodes\": [{}", "{},".repeat(500_000)), "more than 1000000 values");
    assert_refused("a.obj", "v 0,5 1 0", "the decimal mark is a point");

    let text = ascii_stl(&box_faces());
    assert_refused("a.stl", &text[..text.len() - "endsolid\n".len()], "it has no `endsolid`");
    assert_refused(
        "a.stl",
        text.replacen("endloop", "vertex 0 0 0", 1),
        "line 7, `vertex` stands where STL has `endloop`",
    );
    assert_refused("a.stl", &binary_stl()[..400], "it holds 6 of its 12 triangles");
    let mut file = binary_stl();
    file[84 + 50 + 12..][..4].copy_from_slice(&f32::NAN.to_le_bytes());
    assert_refused("a.stl", &file, "its triangle 2 is not a finite number");
    file[80..84].fill(0xff);
    assert_refused("a.stl", &file, "it holds 12 of its 4294967295 triangles");
}
