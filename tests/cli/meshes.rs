//! Mesh informs: drawn on both paths, and carried by whatever is made from them.

use lifeform_picture::Picture;

use crate::paths::assert_paths_agree;
use crate::support::{Sandbox, assert_has};

const SHELL: &str = include_str!("../../docs/examples/shell.obj");
/// A closed pyramid, with two of its five faces wound the wrong way.
const PYRAMID: &str =
    "v -1 0 -1\nv 1 0 -1\nv 1 0 1\nv -1 0 1\nv 0 2 0\nf 1 2 3 4\nf 1 2 5\nf 3 2 5\nf 3 4 5\nf 1 4 5\n";
const SPRAY: &str =
    "arm := horn ribs (12) mesh (\"part.obj\", 1.5) twist (400, 1) stack (14) bend (70) grow (0.5);
spray := mirror (branch (arm, 5, 140, 137.5));\n";

fn with_spray(folder: &str, sandbox: Sandbox, mesh: &str) -> Sandbox {
    sandbox.write(&format!("{folder}/part.obj"), mesh);
    sandbox.write(&format!("{folder}/spray.form"), SPRAY);
    sandbox
}

fn drawn(sandbox: &Sandbox, file: &str, picture: &str) -> Picture {
    sandbox.run(&format!("render {file} --path vu --size 160x120 -o {picture}"));
    sandbox.picture(picture)
}

fn text(sandbox: &Sandbox, name: &str) -> String {
    std::fs::read_to_string(sandbox.path(name)).unwrap()
}

#[test]
fn open_and_miswound_meshes_are_the_same_on_both_paths() {
    for mesh in [SHELL, PYRAMID] {
        let sandbox = with_spray("a", Sandbox::new(), mesh);
        assert_paths_agree(&sandbox, "a/spray.form");
        sandbox.write("a/one.form", "one := mesh (\"part.obj\") stretch (1, 1.5, 1);");
        assert_paths_agree(&sandbox, "a/one.form --orbit 160,-30");
    }
}

#[test]
fn a_mesh_is_named_and_counted() {
    let sandbox = with_spray("a", Sandbox::without_adapter(), PYRAMID);
    let rib = &sandbox.json("ribs a/spray.form --json")["ribs"][0];
    assert_eq!([&rib["primitive"], &rib["mesh"]], ["mesh", "part.obj"]);
    assert_eq!(rib["size"], serde_json::json!([1.5]));
    // Each sharp face is a strip of its own: four triangles and a square.
    let figures = sandbox.json("bench a/spray.form --json");
    assert_eq!([&figures["ribs"], &figures["triangles"], &figures["vertices"]], [120, 120 * 6, 120 * 16]);
}

#[test]
fn pictures_and_children_outlive_the_file() {
    let sandbox = with_spray("a", Sandbox::without_adapter(), SHELL);
    let before = drawn(&sandbox, "a/spray.form", "before.png");
    sandbox.run("mutate a/spray.form --count 4 --seed 1 -o kids");
    std::fs::remove_dir_all(sandbox.path("a")).unwrap();

    assert!(drawn(&sandbox, "before.png", "after.png") == before);
    let children = std::fs::read_dir(sandbox.path("kids")).unwrap().map(|entry| entry.unwrap().file_name());
    let children: Vec<_> =
        children.filter_map(|name| name.into_string().ok()).filter(|name| name.ends_with(".form")).collect();
    assert_eq!(children.len(), 4);
    for child in children {
        assert_has(&sandbox.run(&format!("ribs kids/{child}")), &["mesh (\"part.obj\", "]);
        sandbox.run(&format!("fmt --write kids/{child}"));
        sandbox.run(&format!("check kids/{child}"));
    }
}

#[test]
fn two_meshes_of_one_name_stay_apart() {
    let sandbox = with_spray("b", with_spray("a", Sandbox::without_adapter(), SHELL), PYRAMID);
    sandbox.run("between a/spray.form b/spray.form --at 0.5 -o half.form");
    sandbox.run("marry a/spray.form b/spray.form --seed 1 -o child.form");
    for folder in ["a", "b"] {
        std::fs::remove_dir_all(sandbox.path(folder)).unwrap();
    }
    // The shell has 22 triangles and 132 squares.
    assert_eq!(sandbox.json("bench half.form --json")["triangles"], 120 * (286 + 6));
    assert_has(&text(&sandbox, "half.form"), &["embed \"part.obj\"", "embed \"part-2.obj\""]);
    assert_has(&sandbox.run("ribs child.form"), &["mesh (\"part"]);
}

#[test]
fn a_missing_or_broken_mesh_is_an_error_at_its_line() {
    let sandbox = Sandbox::new();
    sandbox.write("empty.stl", "");
    sandbox.write("torn.obj", PYRAMID.replace("f 3 4 5", "f 3 4 6"));
    for (file, cause) in [
        ("gone.obj", "there is no such file"),
        ("empty.stl", "it is empty"),
        ("torn.obj", "on its line 9, a face uses vertex 6"),
    ] {
        sandbox.write("a.form", format!("# One rib.\na := mesh (\"{file}\");"));
        assert_has(&sandbox.fails("check a.form"), &["a.form:2:12: error", file, cause]);
    }
}

#[test]
fn a_script_reads_meshes_only_from_its_own_folder() {
    let sandbox = with_spray(".", Sandbox::new(), PYRAMID);
    let buffer = r#"{"asset": {"version": "2.0"}, "buffers": [{"byteLength": 36, "uri": "..%2Fpart.obj"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}], "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}]}"#;
    sandbox.write("in/reach.gltf", buffer);
    let mut paths =
        vec!["../part.obj".to_owned(), sandbox.path("part.obj").display().to_string(), "reach.gltf".into()];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(sandbox.path("part.obj"), sandbox.path("in/link.obj")).unwrap();
        paths.push("link.obj".into());
    }
    for path in paths {
        sandbox.write("in/a.form", format!("a := mesh (\"{path}\");"));
        assert_has(&sandbox.fails("check in/a.form"), &["it is outside the script's folder"]);
    }

    let picture = Picture::filled(lifeform_picture::Size::clamped(4, 4), [0; 3]);
    sandbox.write("spray.png", picture.to_png_with_genome(SPRAY).unwrap());
    assert_has(&sandbox.fails("check spray.png"), &["only a `.form` file may read other files"]);
}

#[test]
fn a_library_finds_meshes_beside_itself() {
    let sandbox = with_spray("lib", with_spray(".", Sandbox::without_adapter(), SHELL), PYRAMID);
    sandbox.write(
        "both.form",
        "include \"lib/spray.form\";\nsize := 1;\nboth := group (arm, mesh (\"part.obj\", size)) # No end.",
    );
    let before = drawn(&sandbox, "both.form --set size=4", "before.png");
    for file in ["part.obj", "lib/part.obj"] {
        std::fs::remove_file(sandbox.path(file)).unwrap();
    }
    assert!(drawn(&sandbox, "before.png", "after.png") == before);
    assert_eq!(sandbox.json("bench before.png --json")["triangles"], 12 * 6 + 286);
}

#[test]
fn the_manuals_example_is_the_same_on_both_paths() {
    let sandbox = Sandbox::new();
    sandbox.write("shell.obj", SHELL);
    sandbox.write("shells.form", include_str!("../../docs/examples/shells.form"));
    assert_paths_agree(&sandbox, "shells.form");
}
