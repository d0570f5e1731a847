//! Each command's output, messages and exit status.

use std::io::{Read, Write};
use std::process::Stdio;

use serde_json::json;

use crate::support::{Sandbox, TUSK, assert_has, shared};

#[test]
fn the_benchmark_scripts_are_the_published_ones() {
    for (name, ours) in [
        ("lobster", include_str!("../../benches/lobster.form")),
        ("million", include_str!("../../benches/million.form")),
    ] {
        let Some(path) = shared(&format!("bench/{name}.form")) else { return };
        assert_eq!(std::fs::read_to_string(path).unwrap(), ours);
    }
}

#[test]
fn every_built_in_genome_is_free_of_warnings() {
    for genome in lifeform_genomes::ALL {
        let (stdout, stderr) = Sandbox::new().exits(0, &format!("check {}", genome.name));
        assert_has(&stdout, &[" ribs"]);
        assert_eq!(stderr, "");
    }
}

#[test]
fn check_reports_every_file_and_points_at_the_mistake() {
    let sandbox = Sandbox::new();
    sandbox.write("good.form", TUSK);
    sandbox.write("bad.form", "\na := horn ribs (3) spere (1);");
    let (stdout, stderr) = sandbox.exits(1, "check bad.form missing.form good.form");
    assert_eq!(stdout, "good.form: 9 ribs\n");
    assert_has(&stderr, &["bad.form:2:20", "spere (1)", "`sphere`", "cannot read missing.form", "2 of 3"]);
    assert_has(&sandbox.fails("check good.form --max-ribs 8"), &["good.form", "--max-ribs"]);
    assert_has(&sandbox.fails("check lobstr"), &["did you mean `lobster`?"]);
    assert_has(&sandbox.fails("bnech"), &["did you mean `bench`?"]);
}

#[test]
fn ribs_reads_standard_input_and_prints_column_major_matrices() {
    let sandbox = Sandbox::new();
    let mut child =
        sandbox.command("ribs - --json").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"a := horn ribs (2) torus (2.1, 0.4) stack (6);").unwrap();
    let listed: serde_json::Value =
        serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
    let matrix = [1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 3.0, 0.0, 1.0];
    assert_eq!(
        listed["ribs"][1],
        json!({"primitive": "torus", "size": [2.1, 0.4], "matrix": matrix, "colour": [0.8, 0.8, 0.8]})
    );
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    let sandbox = Sandbox::new();
    let mut child =
        sandbox.command("ribs lobster --json").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn bad_usage_exits_with_2() {
    for options in [
        "--size 0x5",
        "--detail 2x2",
        "--zoom 0",
        "--zoom nan",
        "--orbit 5",
        "--background red",
        "--path ray",
        "--look x",
    ] {
        let (_, stderr) = Sandbox::new().exits(2, &format!("render horn -o a.png {options}"));
        assert_has(&stderr, &[options.split(' ').next().unwrap()]);
    }
}

#[test]
fn a_failed_render_leaves_files_as_they_were() {
    let sandbox = Sandbox::new();
    sandbox.write("tusk", TUSK);
    sandbox.write("old.png", "old");
    assert_has(&sandbox.fails("render tusk -o ./tusk"), &["is the input"]);
    assert_has(&sandbox.fails("render tusk -o old.png --path vu --size 1920x1080"), &["4 MB"]);
    assert_has(&sandbox.fails("render tusk -o nowhere/a.png --path vu"), &["cannot write nowhere/a.png"]);
    assert_eq!(std::fs::read_to_string(sandbox.path("old.png")).unwrap(), "old");
    assert_eq!(std::fs::read_to_string(sandbox.path("tusk")).unwrap(), TUSK);
}

#[test]
fn a_form_with_no_ribs_draws_the_background() {
    let sandbox = Sandbox::new();
    sandbox.write("none.form", "none := horn sphere (1);");
    for path in ["gpu", "vu"] {
        sandbox.run(&format!("render none.form -o a.png --size 70x9 --background #0a141e --path {path}"));
        assert_eq!(sandbox.picture("a.png").pixels(), [[10, 20, 30, 255]; 630]);
    }
    assert!(sandbox.json("bench none.form --json")["vu"]["cycles_per_vertex"].is_null());
}

#[test]
fn with_no_display_it_writes_a_picture_and_prints_the_table() {
    let sandbox = Sandbox::new();
    sandbox.write("forms/my.tusk.form", TUSK);
    let (stdout, stderr) = sandbox.exits(0, "forms/my.tusk.form");
    assert_eq!(stderr, "There is no display, so the picture goes to my.tusk.png\n");
    assert_has(&stdout, &["9 ribs", "22.00", "modelled", "wgpu"]);
    let picture = sandbox.picture("my.tusk.png");
    assert!(picture.pixels().iter().any(|pixel| *pixel != picture.pixels()[0]));
}

#[test]
fn with_no_adapter_the_console_still_draws() {
    let sandbox = Sandbox::without_adapter();
    sandbox.write("tusk.form", TUSK);
    assert_has(&sandbox.exits(0, "render tusk.form -o fallback.png").1, &["no graphics adapter"]);
    sandbox.run("render tusk.form -o console.png --path vu");
    assert_eq!(sandbox.picture("fallback.png"), sandbox.picture("console.png"));
    assert!(sandbox.json("bench tusk.form --json")["gpu"].is_null());
    assert_has(&sandbox.fails("compare tusk.form"), &["no graphics adapter"]);
}

#[test]
fn where_no_jit_can_run_the_interpreter_draws_the_same_and_says_so() {
    let sandbox = Sandbox::new();
    sandbox.write("tusk.form", TUSK);
    let without_jit = |line: &str| {
        let output = sandbox.command(line).env("LIFEFORM_NO_JIT", "1").output().unwrap();
        assert_has(&String::from_utf8_lossy(&output.stderr), &["VU1 is interpreted", "LIFEFORM_NO_JIT"]);
        output.stdout
    };
    without_jit("render tusk.form --path vu -o interpreted.png");
    assert_eq!(sandbox.exits(0, "render tusk.form --path vu -o compiled.png").1, "");
    assert_eq!(sandbox.picture("interpreted.png"), sandbox.picture("compiled.png"));
    let figures: serde_json::Value = serde_json::from_slice(&without_jit("bench tusk.form --json")).unwrap();
    assert_eq!(figures["vu"]["engine"], "interpreter");
}
