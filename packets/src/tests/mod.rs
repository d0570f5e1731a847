//! Whole frames on the emulated console.

#[cfg(feature = "jit")]
mod engines;

use glam::{DVec2, DVec4};
use lifeform_horn::{GrowOptions, Mesh, Scene, grow};
use lifeform_methods::{BUILT_IN, Look, Method};
use lifeform_picture::{Agreement, Size};
use lifeform_ps2::{BusCycles, Console};

use crate::chain::{FULL_CHAIN_BYTES, Passes, write_frame};
use crate::frame::draw_with;
use crate::microprogram::{Microprogram, Plan};
use crate::{Dataflow, DrawError, DrawOptions, Frame, Program, draw, export};

const HORN: &str =
    "a := horn ribs (12) torus (2, 0.5) sphere (1) twist (90, 1) stack (9) bend (60) grow (0.5);";

fn scene(text: &str) -> Scene {
    Scene::new(grow(&lifeform_formbuild::parse("a", text).unwrap(), &GrowOptions::default()).unwrap())
}

fn small() -> DrawOptions {
    DrawOptions { size: Size::clamped(192, 128), ..Default::default() }
}

fn every_way(options: &DrawOptions) -> impl Iterator<Item = DrawOptions> {
    let pairs = Program::ALL.iter().flat_map(|program| std::iter::repeat(program).zip(Dataflow::ALL));
    pairs.map(|(&program, &dataflow)| DrawOptions { program, dataflow, ..options.clone() })
}

fn with_look(name: &str) -> DrawOptions {
    DrawOptions { look: Look::new(Method::built_in(name).unwrap()), ..small() }
}

/// Draws with the scheduled code changed.
fn draw_edited(scene: &Scene, options: &DrawOptions, from: &str, to: &str) -> Frame {
    let program = Plan::new(options).unwrap().finish(options, |vsm| vsm.replace(from, to)).unwrap();
    draw_with(scene, options, &program, FULL_CHAIN_BYTES, || true).unwrap()
}

#[test]
fn each_program_has_the_loop_and_the_vertices_of_its_design() {
    let strips = 6 * 156 + 6 * 132;
    // A fan's centre and the seam of 13 vertices a ring are sent as often as they are needed.
    for (program, cycles, vertices) in
        [(Program::Paper, 20, strips), (Program::Hoisted, 15, strips), (Program::Shared, 15, 6 * 78 + 6 * 67)]
    {
        let frame = draw(&scene(HORN), &DrawOptions { program, ..small() }).unwrap();
        assert_eq!((frame.transformed_vertices, frame.clip_tested_vertices), (vertices, 0));
        assert_eq!((frame.loop_cycles, frame.report.triangles), (cycles, 6 * 144 + 6 * 120));
    }
}

#[test]
fn vertices_are_shared_at_fine_detail_too() {
    let (scene, options) = (scene(HORN), DrawOptions { detail: "64x32".parse().unwrap(), ..small() });
    let listed = scene.form.census(options.detail).vertices;
    assert!(draw(&scene, &options).unwrap().transformed_vertices < listed * 7 / 10);
}

#[test]
fn the_lobster_meets_its_targets() {
    let scene = scene(include_str!("../../../benches/lobster.form"));
    let cycles = |program, dataflow| {
        let frame = draw(&scene, &DrawOptions { program, dataflow, ..Default::default() }).unwrap();
        frame.report.cycles.0 as f64 / 234_288.0
    };
    assert!(
        cycles(Program::Hoisted, Dataflow::Quad) <= 17.5 && cycles(Program::Shared, Dataflow::Quad) <= 9.0
    );
    let [single, double, quad] =
        [Dataflow::Single, Dataflow::Double, Dataflow::Quad].map(|it| cycles(Program::Paper, it));
    assert!(single > double && double > quad, "{single}, {double}, {quad}");
}

#[test]
fn every_program_on_every_dataflow_draws_one_picture() {
    let uneven = format!(
        "{HORN} b := horn ribs (3) cone (1, 2) cube (1, 2, 1) stack (5) stretch (1, 2, 0.5); c := group (a, b);"
    );
    for (look, detail, zoom) in
        [("plain", "3x3", 1.0), ("plain", "12x6", 30.0), ("plain", "64x32", 1.0), ("matcap", "20x9", 1.0)]
    {
        let (mut scene, options) =
            (scene(&uneven), DrawOptions { detail: detail.parse().unwrap(), ..with_look(look) });
        scene.camera.zoom = zoom;
        let usual = draw(&scene, &options).unwrap();
        for options in every_way(&options) {
            let frame = draw(&scene, &options).unwrap();
            let agreement = Agreement::between(&usual.picture, &frame.picture, scene.background);
            assert!(agreement.covered() > 1000 && agreement.share_within(2) >= 0.995, "{options:?}");
            assert_eq!(frame.report.triangles, usual.report.triangles);
        }
    }
}

#[test]
fn every_loop_of_every_built_in_method_is_at_its_bound() {
    for name in BUILT_IN {
        for &program in Program::ALL {
            let loops = export(&DrawOptions { program, ..with_look(name) }).unwrap().loops;
            assert_eq!(loops.iter().filter(|report| report.label.ends_with("_vertex")).count(), 3);
            loops.iter().for_each(|report| {
                assert_eq!(report.cycles, f64::from(report.bound), "{name}, {program}: {report}")
            });
        }
    }
}

#[test]
fn a_parameter_changes_the_picture_and_not_the_microprogram() {
    let (scene, before, mut after) = (scene(HORN), with_look("rim"), with_look("rim"));
    after.look.set("tint", &[1.0, 0.0, 0.0]).unwrap();
    assert_ne!(draw(&scene, &before).unwrap().picture, draw(&scene, &after).unwrap().picture);
    assert_eq!(export(&before).unwrap().vcl, export(&after).unwrap().vcl);
}

#[test]
fn a_method_with_more_uniforms_than_registers_loads_them_as_it_goes() {
    let body = "var sum = vec3f(); for (var n = 0; n < 12; n++) { sum += abs(normal * (k + f32(n)) + surface); } return sum * 0.01;";
    let text = format!(
        "//! chain: f -> colour\n//! param k: f32 = 0.5\nfn f(normal: vec3f, surface: vec3f, k: f32) -> vec3f {{ {body} }}"
    );
    let look = Look::new(Method::parse("9 lives.wgsl", &text, |_| Err(String::new())).unwrap().into());
    let (scene, hoisted) = (scene(HORN), DrawOptions { look, ..small() });
    let paper = DrawOptions { program: Program::Paper, ..hoisted.clone() };
    let [hoisted, paper] = [hoisted, paper].map(|options| draw(&scene, &options).unwrap().picture);
    assert!(Agreement::between(&hoisted, &paper, scene.background).share_within(2) >= 0.995);
}

#[test]
fn a_cached_method_is_used_and_a_damaged_one_is_rebuilt() {
    let folder = tempfile::tempdir().unwrap();
    let options = DrawOptions { cache: Some(folder.path().join("methods")), ..small() };
    let pairs = || Plan::new(&options).unwrap().finish(&options, |vsm| vsm).unwrap().code.pairs().to_vec();
    let fresh = pairs();
    let file = std::fs::read_dir(folder.path().join("methods")).unwrap().next().unwrap().unwrap().path();
    let whole = std::fs::read_to_string(&file).unwrap();
    let altered = whole.replace("ftoi4.xyz vf", "ftoi0.xyz vf");
    for damaged in [&altered, &whole[..999], ""] {
        std::fs::write(&file, damaged).unwrap();
        assert!(pairs() == fresh && std::fs::read_to_string(&file).unwrap() == whole);
    }
    let json = altered.split_once('\n').unwrap().1;
    std::fs::write(&file, format!("{:08x}\n{json}", crc32fast::hash(json.as_bytes()))).unwrap();
    assert_ne!(pairs(), fresh);
}

#[test]
fn changing_one_kind_of_microinstruction_changes_the_picture() {
    let scene = scene(HORN);
    let frame = draw(&scene, &small()).unwrap();
    for (from, to) in [("maxx.xyz", "minix.xyz"), ("ftoi4.xyz", "ftoi0.xyz")] {
        let edited = draw_edited(&scene, &small(), from, to);
        assert!(
            Agreement::between(&frame.picture, &edited.picture, scene.background).share_within(8) < 0.5,
            "{to}"
        );
    }
}

#[test]
fn adding_pairs_changes_the_count_and_not_the_picture() {
    let scene = scene(HORN);
    let frame = draw(&scene, &small()).unwrap();
    let slowed = draw_edited(&scene, &small(), "\nrib:", &format!("\nrib:{}", "\nnop nop".repeat(100)));
    assert_eq!(slowed.picture, frame.picture);
    let added = slowed.report.cycles.0 - frame.report.cycles.0;
    assert!((1200..1600).contains(&added), "twelve ribs of 100 cycles, and loading the pairs: {added}");
}

#[test]
fn the_picture_does_not_depend_on_timing_or_on_passes_or_on_where_the_chain_is_cut() {
    let scene = scene(HORN);
    for options in every_way(&small()) {
        let (frame, program) = (draw(&scene, &options).unwrap(), Microprogram::of(&options).unwrap());
        assert_eq!(draw_with(&scene, &options, &program, 300, || true).unwrap().picture, frame.picture);

        let [mut slow_gs, mut slow_vif] = [options.clone(), options.clone()];
        slow_gs.timing.gouraud_setup = BusCycles(60);
        slow_vif.timing.unpack_qword = BusCycles(200);
        for options in [slow_gs, slow_vif] {
            let slow = draw(&scene, &options).unwrap();
            assert_eq!(slow.picture, frame.picture);
            assert!(slow.report.cycles.0 > 2 * frame.report.cycles.0);
        }

        let mut console = Console::new(Default::default());
        write_frame(&scene, &options, &program, Passes::None, FULL_CHAIN_BYTES, |it| {
            Ok(console.run(&it).map(drop)?)
        })
        .unwrap();
        let unoptimised = crate::screen::Screen::new(options.size).unwrap().read(&console);
        assert!(Agreement::between(&frame.picture, &unoptimised, scene.background).share_within(0) > 0.999);
    }
}

/// Counts, in double precision, the triangles whose corners are all in the guard band and beyond
/// the near plane, and those with a corner behind the eye.
fn count_triangles(scene: &Scene, options: &DrawOptions) -> (u64, u64) {
    let view = scene.view(options.size.width(), options.size.height());
    let middle = DVec2::new(options.size.width().into(), options.size.height().into()) / 2.0;
    let is_inside = |point: &DVec4| {
        point.w > point.z && (point.truncate().truncate() / point.w - middle).abs().max_element() < 2047.0
    };
    let (mut inside, mut behind) = (0, 0);
    for rib in scene.form.ribs() {
        let mesh = Mesh::new(scene.form.primitive(rib), options.detail);
        for corners in mesh.triangles() {
            let world =
                corners.map(|index| rib.matrix.transform_point3(mesh.vertices()[index as usize].position));
            let points = world.map(|point| view.world_to_raster * point.as_dvec3().extend(1.0));
            inside += u64::from(points.iter().all(is_inside));
            behind += u64::from(points.iter().any(|point| point.w < 0.0));
        }
    }
    (inside, behind)
}

#[test]
fn a_rib_across_the_guard_band_or_near_plane_loses_just_the_triangles_that_are_outside() {
    for inform in ["torus (2, 1.5)", "sphere (1)"] {
        for (zoom, dolly, pitch) in
            [(45.0, 0.0, 20.0), (60.0, 0.0, 65.0), (90.0, 0.0, 40.0), (0.3, 0.85, 20.0), (0.1, 0.8, 10.0)]
        {
            let mut scene = scene(&format!("a := horn ribs (1) {inform};"));
            (scene.camera.zoom, scene.camera.dolly, scene.camera.pitch) = (zoom, dolly, pitch);
            let frame = draw(&scene, &small()).unwrap();
            let census = scene.form.census(small().detail);
            let (inside, behind) = count_triangles(&scene, &small());
            let case = format!("{inform} at zoom {zoom}, dolly {dolly}");
            assert!(
                0 < inside && inside < census.triangles && (dolly == 0.0 || behind > 0),
                "{case}: {inside}"
            );
            assert_eq!(
                (frame.clip_tested_vertices, frame.report.triangles),
                (frame.transformed_vertices, inside),
                "{case}"
            );
            let linear = draw(&scene, &DrawOptions { program: Program::Hoisted, ..small() }).unwrap();
            assert_eq!(
                (linear.clip_tested_vertices, linear.report.triangles),
                (census.vertices, inside),
                "{case}"
            );
        }
    }
}

#[test]
fn a_frame_is_given_up_at_the_first_chain_that_is_not_wanted() {
    let (program, mut asked) = (Microprogram::of(&small()).unwrap(), 0);
    let outcome = draw_with(&scene(HORN), &small(), &program, 300, || {
        asked += 1;
        asked < 3
    });
    assert!(matches!(outcome, Err(DrawError::Cancelled)) && asked == 3);
}

#[test]
fn ribs_that_are_off_screen_are_not_sent() {
    let mut scene = scene(HORN);
    scene.camera.pan = [3.0, 0.0];
    let frame = draw(&scene, &small()).unwrap();
    assert_eq!(frame.transformed_vertices, 0);
    assert!(frame.picture.pixels().iter().all(|pixel| pixel[..3] == scene.background));
}

#[test]
fn a_picture_must_fit_the_gs() {
    let at = |size: &str| draw(&scene(HORN), &DrawOptions { size: size.parse().unwrap(), ..small() });
    for size in ["1024x512", "800x608", "2048x1", "1x2048", "1x1", "333x77"] {
        assert_eq!(at(size).unwrap().picture.size().to_string(), size);
    }
    assert!(matches!(at("1024x513"), Err(DrawError::OutOfVram { pages: 544, .. })));
    let textured = DrawOptions { size: "1024x512".parse().unwrap(), ..with_look("toon") };
    assert!(matches!(draw(&scene(HORN), &textured), Err(DrawError::NoRoomForTexture(_))));
    assert!(matches!(at("2049x1"), Err(DrawError::SideTooLong(_))));
}

#[test]
fn a_pixel_is_traced_to_the_rib_that_shows_there() {
    let scene = scene(HORN);
    let options = DrawOptions { detail: "40x8".parse().unwrap(), ..small() };
    let picture = draw(&scene, &options).unwrap().picture;
    let covered = (0..).zip(picture.pixels()).filter(|(_, pixel)| pixel[..3] != scene.background);
    let places: Vec<u16> = covered.map(|(place, _)| place).step_by(211).collect();
    assert!(places.len() > 5);
    for place in places {
        let pick = crate::pick(&scene, &options, [place % 192, place / 192]).unwrap().unwrap();
        assert_eq!(pick.call, pick.kick);
        // The witness is a picture in which that rib alone is not black.
        let mut marked = scene.clone();
        marked.form = scene.form.recoloured(|rib, _| [f32::from(rib == pick.rib); 3]).into();
        assert_ne!(draw(&marked, &options).unwrap().picture.pixels()[usize::from(place)][..3], [0; 3]);
    }
    assert_eq!([[0, 0], [500, 5]].map(|pixel| crate::pick(&scene, &options, pixel).unwrap()), [None; 2]);
}
