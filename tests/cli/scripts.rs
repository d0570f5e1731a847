//! Scripts as files: the gallery, includes, `--set`, `fmt`, and genomes inside pictures.

use lifeform_picture::{Picture, Size};

use crate::paths::assert_paths_agree;
use crate::support::{Sandbox, TUSK, assert_has};

const MAIN: &str = "include \"parts/tête.form\";\ncount := 5;\nall := radial (tusk bend (40), count);\n";

fn with_includes() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("mine/main.form", MAIN);
    sandbox.write("mine/parts/tête.form", "include \"../tusk\";");
    sandbox.write("mine/tusk.form", TUSK);
    sandbox
}

#[test]
fn the_gallery_uses_every_word() {
    let scripts: Vec<String> = lifeform_genomes::ALL
        .iter()
        .map(|genome| {
            genome.text.lines().map(|line| line.split('#').next().unwrap()).collect::<Vec<_>>().join(" ")
        })
        .collect();
    assert!(scripts.len() >= 16);
    let used: Vec<&str> =
        scripts.iter().flat_map(|script| script.split(|letter: char| !letter.is_alphabetic())).collect();
    let unused: Vec<&str> = lifeform_formbuild::words::all()
        .iter()
        .map(|word| word.name)
        .filter(|name| !used.contains(name))
        .collect();
    // A built-in genome has no files beside it. `docs/examples` shows a mesh instead.
    assert_eq!(unused, ["mesh", "embed"]);
}

#[test]
fn the_gallery_is_written_out_without_losing_edits() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run("gallery -o forms").lines().count(), lifeform_genomes::ALL.len());
    assert_eq!(sandbox.run("ribs forms/urchin.form"), sandbox.run("ribs urchin"));
    sandbox.write("forms/fern.form", TUSK);
    assert_has(&sandbox.fails("gallery -o forms"), &["fern.form differs"]);
    assert_eq!(sandbox.run("check forms/fern.form"), "forms/fern.form: 9 ribs\n");
}

#[test]
fn every_primitive_is_the_same_on_both_paths_however_it_is_stretched() {
    let sandbox = Sandbox::new();
    let informs = "cube (2, 1, 3) cylinder (1, 2) cone (1, 3) capsule (0.7, 2) sphere (1.3) torus (1, 0.4)";
    for clauses in ["", "stretch (2, 0.4, 1)", "stretch (0.5, 1, 1.5) tilt (70)"] {
        sandbox.write("a.form", format!("row := horn ribs (12) {informs} stack (24) twist (100) bend (60) {clauses}; all := mirror (row);"));
        for options in ["", "--detail 40x20 --zoom 2"] {
            assert_paths_agree(&sandbox, &format!("a.form {options}"));
        }
    }
    sandbox.write("hoop.form", "hoop := horn ribs (1) torus (10, 1) stretch (1, 2, 1.2);");
    assert_paths_agree(&sandbox, "hoop.form --orbit 0,2 --dolly 0.95 --detail 48x8");
    for genome in ["jellyfish", "mutation"] {
        assert_paths_agree(&sandbox, &format!("{genome} --detail 6x4"));
    }
}

#[test]
fn set_overrides_a_named_number() {
    let sandbox = with_includes();
    assert_has(&sandbox.run("check mine/main.form"), &["45 ribs"]);
    assert_has(&sandbox.run("check mine/main.form --set Count=2"), &["18 ribs"]);
    assert_has(&sandbox.fails("check mine/main.form --set cuont=2"), &["cuont", "count"]);
}

#[test]
fn pictures_and_children_stand_alone() {
    let sandbox = with_includes();
    let ribs = sandbox.run("ribs mine/main.form --set count=3 --json");
    sandbox.run("render mine/main.form --set count=3 --path vu --size 64x64 -o render.png");
    sandbox.run("compare mine/main.form --set count=3 --size 64x64 -o compare.png");
    sandbox.run("mine/main.form --set count=3 --size 64x64");
    sandbox.run("mutate mine/main.form --seed 1 --no-sheet -o litter");
    std::fs::remove_dir_all(sandbox.path("mine")).unwrap();
    for picture in ["render.png", "compare.png", "main.png"] {
        assert_eq!(sandbox.run(&format!("ribs {picture} --json")), ribs);
    }
    sandbox.run("check litter/child-1.form");
}

#[test]
fn a_script_reaches_no_file_outside_its_folder_and_a_picture_reaches_none() {
    let sandbox = with_includes();
    sandbox.write("secret.form", TUSK);
    let mut paths = vec!["../secret.form".to_owned(), sandbox.path("secret.form").display().to_string()];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../secret.form", sandbox.path("mine/link.form")).unwrap();
        paths.push("link.form".into());
    }
    for path in paths {
        sandbox.write("mine/sly.form", format!("include \"{path}\"; all := group (tusk);"));
        assert_has(&sandbox.fails("check mine/sly.form"), &["sly.form:1:", "outside the script's folder"]);
    }
    let picture = Picture::filled(Size::clamped(1, 1), [0; 3]);
    sandbox.write("mine/sly.png", picture.to_png_with_genome(MAIN).unwrap());
    assert_has(&sandbox.fails("check mine/sly.png"), &["only the built-in libraries"]);
    sandbox.write("plain.png", picture.to_png().unwrap());
    assert_has(&sandbox.fails("check plain.png"), &["plain.png is a PNG with no genome"]);
}

#[test]
fn a_picture_in_format_1_opens() {
    let sandbox = Sandbox::new();
    sandbox.write("old.png", include_bytes!("../samples/genome-1.png"));
    assert_eq!(sandbox.run("check old.png"), "old.png: 9 ribs\n");
}

#[test]
fn fmt_prints_unless_told_to_write() {
    let sandbox = Sandbox::new();
    let untidy = "a:=horn   ribs(3)sphere( 1 )stack(2);# Note.";
    sandbox.write("a.form", untidy);
    let tidy = sandbox.run("fmt a.form");
    assert_has(&tidy, &["a := horn ribs (3) sphere (1) stack (2);", "# Note."]);
    assert_has(&sandbox.fails("fmt --check a.form"), &["a.form is not tidy"]);
    sandbox.run("fmt --write a.form");
    assert_eq!(std::fs::read_to_string(sandbox.path("a.form")).unwrap(), tidy);
    sandbox.run("fmt --check a.form");
}
