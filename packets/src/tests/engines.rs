//! Everything that makes a frame fast, against a console that has none of it.

use lifeform_horn::Scene;
use lifeform_ps2::gs::{Drawing, Pipelines};
use lifeform_ps2::{Chain, Console};
use lifeform_vu::{CODE_PAIRS, Engine, Floats, PairAddress};

use super::{HORN, every_way, scene, small, with_look};
use crate::DrawOptions;
use crate::chain::{FULL_CHAIN_BYTES, Passes, write_frame};
use crate::microprogram::Microprogram;
use crate::screen::Screen;

/// Cuts the frame after every start, so that each kicked packet is still in VU memory when compared.
const ONE_START: usize = 0;

fn unit(console: &Console) -> impl PartialEq + use<> {
    let (vu, pairs) = (console.vu(), (0..CODE_PAIRS as u16).map(PairAddress::new));
    let profile: Vec<_> = pairs.map(|at| (vu.issue_count(at), vu.cycles_at(at))).collect();
    (vu.registers(), vu.pc(), *vu.data(), profile)
}

fn assert_agree(scene: &Scene, options: &DrawOptions, chain_bytes: usize) {
    let case =
        format!("{} on {}, {:?}, cut at {chain_bytes}", options.program, options.dataflow, options.floats);
    let [mut plain, mut fast] = [(); 2].map(|()| Console::new(options.timing.clone()));
    plain.step_plainly();
    plain.set_drawing(Drawing { pipelines: Pipelines::Reference, ..Drawing::default() });
    fast.set_engine(Engine::Jit).unwrap();
    fast.vu_mut().compile_at_once();
    plain.set_floats(options.floats);
    fast.set_floats(options.floats);

    let mut busy = 0;
    let run = |chain: Chain| {
        let report = plain.run(&chain)?;
        assert_eq!(fast.run(&chain)?, report, "{case}");
        assert!(unit(&fast) == unit(&plain), "{case}");
        busy += report.busy.vu.0;
        Ok(())
    };
    write_frame(scene, options, &Microprogram::of(options).unwrap(), Passes::ALL, chain_bytes, run).unwrap();
    let screen = Screen::new(options.size).unwrap();
    assert!(screen.read(&fast) == screen.read(&plain), "{case}");
    assert!(fast.vu().compiled_cycles().0 > busy * 9 / 10, "{case}: little was compiled");
}

/// It needs all three loops.
fn mixed_scene() -> Scene {
    let mut scene = scene(&format!(
        "{HORN} b := horn ribs (3) cone (1, 2) cube (1, 2, 1) stack (5) stretch (1, 2, 0.5); c := group (a, b);"
    ));
    scene.camera.dolly = 0.7;
    let frame = crate::draw(&scene, &small()).unwrap();
    assert!(0 < frame.clip_tested_vertices && frame.clip_tested_vertices < frame.transformed_vertices);
    scene
}

#[test]
fn the_engines_agree_on_every_program_and_dataflow() {
    let scene = mixed_scene();
    for options in every_way(&small()) {
        assert_agree(&scene, &options, FULL_CHAIN_BYTES);
        assert_agree(&scene, &options, ONE_START);
    }
}

#[test]
fn the_engines_agree_with_exact_floats_and_on_other_looks() {
    let scene = mixed_scene();
    assert_agree(&scene, &DrawOptions { floats: Floats::Exact, ..small() }, FULL_CHAIN_BYTES);
    for look in ["specular", "matcap", "ripple"] {
        assert_agree(&scene, &with_look(look), FULL_CHAIN_BYTES);
    }
}
