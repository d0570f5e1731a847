//! The two drawing paths: their figures, and that they draw the same picture.

use lifeform_picture::{Agreement, Picture};

use crate::support::Sandbox;

/// Draws both paths through `render`, so that `compare` is not its own witness.
fn both(sandbox: &Sandbox, arguments: &str) -> [Picture; 2] {
    ["gpu", "vu"].map(|path| {
        let options = "--look plain --size 640x448 --background #000000";
        let detail = if arguments.contains("--detail") { "" } else { "--detail 12x6" };
        let (_, messages) =
            sandbox.exits(0, &format!("render {arguments} {options} {detail} --path {path} -o {path}.png"));
        assert_eq!(messages, "");
        sandbox.picture(&format!("{path}.png"))
    })
}

#[track_caller]
pub(crate) fn assert_paths_agree(sandbox: &Sandbox, arguments: &str) {
    let [wgpu, console] = both(sandbox, arguments);
    let agreement = Agreement::between(&wgpu, &console, [0; 3]);
    assert!(agreement.covered() > 5000, "{arguments}: {} pixels", agreement.covered());
    assert!(agreement.share_within(8) >= 0.98, "{arguments}: {}", agreement.share_within(8));
}

#[test]
fn the_lobster_takes_at_most_9_cycles_a_vertex() {
    let figures = Sandbox::with_lobster().json("bench lobster.form --json");
    let (vu, gpu) = (&figures["vu"], &figures["gpu"]);
    assert_eq!([&figures["ribs"], &figures["vertices"], &figures["triangles"]], [1612, 234_288, 214_944]);
    // Each shared vertex is computed once, or twice if it lies on a seam.
    assert!((108_904..=117_860).contains(&vu["transformed_vertices"].as_u64().unwrap()), "{vu}");
    assert_eq!([&vu["program"], &vu["dataflow"], &vu["engine"]], ["shared", "quad", "jit"]);

    let number = |value: &serde_json::Value| value.as_f64().unwrap();
    let is_close = |a: f64, b: f64| (a / b - 1.0).abs() < 1e-6;
    // The GS alone needs 4.1.
    assert!((4.1..=9.0).contains(&number(&vu["cycles_per_vertex"])), "{vu}");
    assert!(is_close(number(&vu["cycles_per_vertex"]) * 234_288.0, number(&vu["cycles"])));
    assert!(is_close(number(&vu["console_fps"]) * number(&vu["cycles"]), 294.912e6));
    assert!(is_close(number(&gpu["ns_per_vertex"]) * 234_288.0, number(&gpu["ms"]) * 1e6));
    assert!(is_close(number(&gpu["cycles_per_vertex"]), number(&gpu["ns_per_vertex"]) * 0.294_912));
    assert!(number(&figures["build"]["ms"]) > 0.0 && number(&vu["host_ms"]) > 0.0);
    assert!(gpu["adapter"].is_string() && gpu["timer"].is_string());
}

#[test]
fn the_other_programs_and_dataflows_meet_their_targets_on_the_lobster() {
    let all = Sandbox::with_lobster().json("bench lobster.form --all --json");
    let figure = |program: &str, dataflow: &str, key: &str| {
        let mut runs = all.as_array().unwrap().iter().map(|figures| &figures["vu"]);
        runs.find(|vu| vu["program"] == program && vu["dataflow"] == dataflow).unwrap()[key].as_f64().unwrap()
    };
    assert!(figure("paper", "paper", "loop_cycles") <= 22.0);
    assert!(figure("hoisted", "quad", "cycles_per_vertex") <= 17.5);
    assert_eq!(figure("hoisted", "quad", "transformed_vertices"), 234_288.0);
    let [single, double, quad] = ["single", "double", "quad"].map(|it| figure("paper", it, "cycles"));
    assert!(single > double && double > quad, "{single}, {double}, {quad}");
}

#[test]
fn the_lobster_is_the_same_on_both_paths() {
    let sandbox = Sandbox::with_lobster();
    for view in ["", "--orbit 215,20", "--zoom 6"] {
        assert_paths_agree(&sandbox, &format!("lobster.form {view}"));
    }
}

#[test]
fn any_detail_is_the_same_on_both_paths() {
    for detail in ["3x3", "13x7", "64x32", "200x3"] {
        assert_paths_agree(&Sandbox::new(), &format!("backbone --detail {detail}"));
    }
}

#[test]
fn ribs_that_cross_the_guard_band_leave_no_wrapped_triangle() {
    let sandbox = Sandbox::new();
    // Seen edge on, the hoop is thousands of pixels wide.
    sandbox.write("hoop.form", "hoop := horn ribs (1) torus (30, 0.2);");
    assert_paths_agree(&sandbox, "hoop.form --orbit 0,0 --zoom 14 --detail 128x8");
}

#[test]
fn a_rib_that_crosses_the_near_plane_leaves_no_wrapped_triangle() {
    let sandbox = Sandbox::new();
    // The eye is inside the hoop, which passes on both sides of it and behind it.
    sandbox.write("hoop.form", "hoop := horn ribs (1) torus (10, 1);");
    assert_paths_agree(&sandbox, "hoop.form --orbit 0,2 --dolly 0.95 --detail 48x8");
}

#[test]
fn a_mirrored_sphere_is_lit_like_any_other() {
    let sandbox = Sandbox::new();
    // Each ribcage pair is a sphere and its mirror image in one place; the mirrored one is drawn last.
    sandbox.write("pair.form", "ball := horn ribs (1) sphere (1); spine := horn ribs (1) sphere (1); pair := ribcage (ball, spine, 1);");
    sandbox.write("ball.form", "ball := horn ribs (1) sphere (1);");
    let [expected, _] = both(&sandbox, "ball.form --detail 128x64");
    for picture in both(&sandbox, "pair.form --detail 128x64") {
        assert!(Agreement::between(&expected, &picture, [0; 3]).share_within(4) > 0.99);
    }
    // The key light is above and to the left.
    let red = |x: usize, y: usize| expected.pixels()[y * 640 + x][0];
    assert!(red(240, 140) / 2 > red(400, 320));
}

#[test]
fn compare_writes_both_pictures_and_their_difference() {
    let sandbox = Sandbox::new();
    let [wgpu, console] = both(&sandbox, "ribcage");
    let figures = sandbox.json("compare ribcage --background #000000 -o sheet.png --json");
    let agreement = Agreement::between(&wgpu, &console, [0; 3]);
    assert_eq!(figures["covered_pixels"], agreement.covered());
    assert!((figures["agreement"].as_f64().unwrap() - agreement.share_within(8)).abs() < 1e-12);
    let sheet = sandbox.picture("sheet.png");
    let panel = |place: usize| -> Vec<[u8; 4]> {
        sheet.pixels().chunks(640).skip(place).step_by(3).flatten().copied().collect()
    };
    assert!(panel(0) == wgpu.pixels() && panel(1) == console.pixels());
    assert!(panel(2) == lifeform_picture::difference(&wgpu, &console).pixels());
}
