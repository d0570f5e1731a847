//! The chains that Lifeform itself draws with.

use lifeform_horn::{GrowOptions, Scene, grow};
use lifeform_packets::{Dataflow, DrawOptions, Program, draw, pack};

use super::*;

const HORN: &str =
    "a := horn ribs (8) torus (2, 0.5) sphere (1) twist (90, 1) stack (9) bend (60) grow (0.5);";

const UNEVEN: &str = "a := horn ribs (4) torus (2, 0.5) sphere (1) stack (9) stretch (1, 2, 0.5);";

fn scene(text: &str) -> Scene {
    Scene::new(grow(&lifeform_formbuild::parse("a", text).unwrap(), &GrowOptions::default()).unwrap())
}

fn assert_no_finding(scene: &Scene, mut options: DrawOptions) {
    for (&program, &dataflow) in Program::ALL.iter().flat_map(|it| std::iter::repeat(it).zip(Dataflow::ALL)) {
        (options.program, options.dataflow) = (program, dataflow);
        let [chain] = &pack(scene, &options).unwrap()[..] else { panic!("more than one chain") };
        let run = run(chain, Timing::default());
        assert_eq!(text(&run.findings), "", "{program} on {dataflow}");
        assert!(!run.has_halted && !run.kicked.0.is_empty());
    }
}

#[test]
fn the_lobster_has_no_finding() {
    let mut lobster = scene(include_str!("../../../../benches/lobster.form"));
    let [chain] = &pack(&lobster, &DrawOptions::default()).unwrap()[..] else {
        panic!("more than one chain")
    };
    assert_eq!(text(&run(chain, Timing::default()).findings), "");
    lobster.form = lobster.form.thinned(100).into();
    assert_no_finding(&lobster, DrawOptions::default());
}

#[test]
fn ribs_across_the_guard_band_and_the_near_plane_have_none() {
    for (zoom, dolly) in [(60.0, 0.0), (0.3, 0.85)] {
        for inform in ["torus (2, 1.5)", "sphere (1)"] {
            let mut scene = scene(&format!("a := horn ribs (1) {inform};"));
            (scene.camera.zoom, scene.camera.dolly, scene.camera.pitch) = (zoom, dolly, 20.0);
            assert!(draw(&scene, &DrawOptions::default()).unwrap().clip_tested_vertices > 0);
            assert_no_finding(&scene, DrawOptions::default());
        }
    }
}

#[test]
fn ribs_of_uneven_scale_have_none() {
    assert_no_finding(&scene(UNEVEN), DrawOptions::default());
}

#[test]
fn primitives_of_any_detail_have_none() {
    for (text, detail) in [(HORN, "3x3"), (HORN, "17x9"), (HORN, "64x32"), (UNEVEN, "64x32")] {
        let mut options = DrawOptions::default();
        options.detail = detail.parse().unwrap();
        assert_no_finding(&scene(text), options);
    }
}

#[test]
fn a_frame_without_the_flushe_before_a_new_primitive_has_a_race() {
    const FLUSHE: u32 = 0x1000_0000;
    const MSCAL: u32 = 0x1400_0000;
    let mut options = DrawOptions::default();
    options.program = Program::Hoisted;
    let chain = pack(&scene(HORN), &options).unwrap().remove(0);
    let racy = patched(&chain, &[MSCAL, FLUSHE], &[MSCAL, 0]);
    let findings = run(&racy, Timing::default()).findings;
    assert!(findings.iter().all(|finding| finding.kind == FindingKind::UnpackOverProgram));
    assert!(text(&findings).contains("put FLUSHE before the UNPACK"));
}
