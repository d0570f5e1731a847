//! A sample of every stored format, as the first release wrote it. They are never changed, and must always open.

use std::fs;
use std::path::Path;

use lifeform_picture::Picture;
use serde_json::{Value, json};

use crate::support::{Sandbox, TUSK, assert_has};

fn samples() -> Sandbox {
    let (sandbox, samples) = (Sandbox::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples"));
    for folder in ["", "frames-1"] {
        let files = fs::read_dir(samples.join(folder)).unwrap().map(|entry| entry.unwrap().path());
        for file in files.filter(|path| path.is_file()) {
            sandbox.write(file.strip_prefix(&samples).unwrap().to_str().unwrap(), fs::read(&file).unwrap());
        }
    }
    sandbox
}

fn read_json(sandbox: &Sandbox, name: &str) -> Value {
    serde_json::from_slice(&fs::read(sandbox.path(name)).unwrap()).unwrap()
}

/// Later releases may add keys, and round a number differently.
#[track_caller]
fn assert_holds(found: &Value, kept: &Value) {
    match (found, kept) {
        (_, Value::Object(kept)) => kept.iter().for_each(|(key, kept)| assert_holds(&found[key], kept)),
        (Value::Array(found), Value::Array(kept)) => {
            assert_eq!(found.len(), kept.len());
            found.iter().zip(kept).for_each(|(found, kept)| assert_holds(found, kept));
        }
        (Value::Number(found), Value::Number(kept)) => {
            assert!((found.as_f64().unwrap() - kept.as_f64().unwrap()).abs() < 1e-4, "{found} for {kept}");
        }
        _ => assert_eq!(found, kept),
    }
}

#[test]
fn a_script_of_every_word_and_its_picture_give_the_same_ribs_mesh_and_background() {
    let sandbox = samples();
    let ribs = read_json(&sandbox, "script-1.ribs.json");
    for file in ["script-1.form", "genome-1-unicode.png"] {
        assert_holds(&sandbox.json(&format!("ribs {file} --json")), &ribs);
        sandbox.run(&format!("render {file} --path vu --size 16x12 -o a.png"));
        assert_eq!(sandbox.picture("a.png").pixels()[0], [0, 0, 255, 255]);
    }
    let script = fs::read_to_string(sandbox.path("script-1.form")).unwrap();
    let embedded = script.lines().last().unwrap();
    sandbox.write("tooth.form", format!("tooth := mesh (\"tooth.obj\");\n{embedded}"));
    assert_eq!(sandbox.json("export tooth.form -o a.stl --json")["triangles"], 4);
}

#[test]
fn a_picture_gives_its_script_and_one_from_a_newer_version_is_refused_by_name() {
    let sandbox = samples();
    assert_eq!(sandbox.run("fmt genome-1.png"), TUSK);
    let mut png = fs::read(sandbox.path("genome-1.png")).unwrap();
    let (old, new) = (b"tEXtLifeform format\x001", b"tEXtLifeform format\x002");
    let at = png.windows(old.len()).position(|chunk| chunk == old).unwrap();
    png.splice(at..at + old.len() + 4, [&new[..], &crc32fast::hash(new).to_be_bytes()].concat());
    sandbox.write("new.png", png);
    assert_has(&sandbox.fails("check new.png"), &["new.png", "format 2, from a newer Lifeform"]);
}

#[test]
fn a_journal_gives_its_tree_and_one_from_a_newer_version_is_refused_by_name() {
    let sandbox = samples();
    let journal = fs::read_to_string(sandbox.path("history-1.journal")).unwrap();
    sandbox.write("data/history/old.journal", &journal);
    sandbox.write("data/history/new.journal", journal.replace("history 1", "history 2"));
    let (listing, warnings) = sandbox.exits(0, "animate --lineages");
    assert_has(&listing, &["1  tusk  current\n", "2  tusk  favourite\n", "0  random\n"]);
    assert_has(&warnings, &["new.journal is from a newer Lifeform"]);
    sandbox.run("animate --lineage favourite --once --frames 3 --path vu --size 8x8 -o line");
    for (frame, ribs) in [9, 12, 21].into_iter().enumerate() {
        assert_has(&sandbox.run(&format!("check line/frame-0000{frame}.png")), &[&format!(": {ribs} ribs")]);
    }
}

#[test]
fn stamped_frames_are_joined() {
    let sandbox = samples();
    sandbox.run("animate --assemble frames-1 -o a.apng");
    let film = fs::read(sandbox.path("a.apng")).unwrap();
    assert!(film.windows(8).any(|chunk| chunk == b"acTL\0\0\0\x02"), "it does not have two frames");
    assert_eq!(Picture::from_png(&film).unwrap(), sandbox.picture("frames-1/frame-00000.png"));
    assert_eq!(sandbox.run("fmt frames-1/frame-00001.png"), TUSK);
}

#[test]
fn a_method_shades_both_paths() {
    let sandbox = samples();
    sandbox.write("ball.form", "ball := sphere (1);");
    // VU1 halves its texture's colour. wgpu's ink is red, and the finish swaps red and green.
    for (path, colour) in [("vu", [100, 50, 25, 255]), ("gpu", [0, 255, 0, 255])] {
        sandbox.run(&format!(
            "render ball.form --look method-1.wgsl --path {path} --size 16x16 --samples 1 -o a.png"
        ));
        assert_eq!(sandbox.picture("a.png").pixels()[16 * 8 + 8], colour);
    }
}

#[test]
fn a_program_in_each_form_runs_from_a_state() {
    let sandbox = samples();
    let state = read_json(&sandbox, "state-1.json");
    // (1, 2, 3, 4) + (10, 20, 30, 40)
    let sum = json!([11_f32, 22.0, 33.0, 44.0].map(|number| format!("{:08x}", number.to_bits())));
    for program in ["program-1.vsm", "program-1.bin"] {
        let after = sandbox.json(&format!("vu run {program} --state state-1.json --json"));
        assert_holds(&after, &state);
        assert_eq!(after["mem"]["15"], sum);
    }
    sandbox.run("vcl program-1.vcl -o compiled.vsm");
    assert_eq!(sandbox.json("vu run compiled.vsm --state state-1.json --json")["mem"]["15"], sum);
}

#[test]
fn a_chain_file_and_a_chains_source_draw_their_pictures() {
    let sandbox = samples();
    sandbox.run("dma run chain-1.dsm -o a.png");
    assert_eq!(sandbox.picture("a.png").pixels(), [[255, 128, 0, 255]; 8 * 4]);
    // Its first chain draws a horn, and its second a red square of 4 x 4 in the corner.
    assert_eq!(sandbox.json("dma run chain-1.chain -o b.png --json")["kicks"], 9);
    assert_eq!(sandbox.picture("b.png"), sandbox.picture("chain-1.png"));
}
