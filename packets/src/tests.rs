//! Whole frames on the emulated console.

use glam::{DVec2, DVec4};
use lifeform_horn::{GrowOptions, Mesh, Scene, grow};
use lifeform_picture::{Agreement, Size};
use lifeform_ps2::BusCycles;

use crate::chain::FULL_CHAIN_BYTES;
use crate::frame::draw_with;
use crate::microprogram::{HOISTED, Microprogram};
use crate::{DrawError, DrawOptions, Frame, draw};

const HORN: &str =
    "a := horn ribs (12) torus (2, 0.5) sphere (1) twist (90, 1) stack (9) bend (60) grow (0.5);";

fn scene(text: &str) -> Scene {
    Scene::new(grow(&lifeform_formbuild::parse("a", text).unwrap(), &GrowOptions::default()).unwrap())
}

fn small() -> DrawOptions {
    DrawOptions { size: Size::clamped(192, 128), ..Default::default() }
}

/// Draws with the first `from` in the microprogram's source replaced.
fn draw_edited(scene: &Scene, options: &DrawOptions, from: &str, to: &str) -> Frame {
    assert!(HOISTED.contains(from), "{from}");
    let program = Microprogram::assemble(&HOISTED.replacen(from, to, 1)).unwrap();
    draw_with(scene, options, &program, FULL_CHAIN_BYTES).unwrap()
}

#[test]
fn every_vertex_goes_through_the_short_loop_of_sixteen_cycles() {
    let frame = draw(&scene(HORN), &small()).unwrap();
    assert_eq!((frame.transformed_vertices, frame.clip_tested_vertices), (6 * 156 + 6 * 132, 0));
    assert_eq!((frame.loop_cycles, frame.report.triangles), (16, 6 * 144 + 6 * 120));
}

#[test]
fn changing_one_microinstruction_changes_the_picture() {
    let scene = scene(HORN);
    let frame = draw(&scene, &small()).unwrap();
    for (from, to) in
        [("mulax.xyz  acc,vf08,vf24x", "mulay.xyz acc,vf08,vf24y"), ("ftoi4.xyz  vf27", "ftoi0.xyz  vf27")]
    {
        let edited = draw_edited(&scene, &small(), from, to);
        assert!(
            Agreement::between(&frame.picture, &edited.picture, scene.background).share_within(8) < 0.5,
            "{to}"
        );
    }
}

#[test]
fn adding_a_stall_changes_the_count_and_not_the_picture() {
    let scene = scene(HORN);
    let frame = draw(&scene, &small()).unwrap();
    // Reading vf25 one pair after `minix` writes it waits three cycles. No pair is added.
    let pair = "mulax      acc,vf01,vf20x       nop                                 ; > transform";
    let stalled = draw_edited(&scene, &small(), pair, "mulax acc,vf01,vf20x  move.xyz vf30,vf25");
    assert_eq!(stalled.picture, frame.picture);
    assert_eq!(stalled.loop_cycles, 19);
    let added = (stalled.report.cycles.0 - frame.report.cycles.0) as f64 / frame.transformed_vertices as f64;
    assert!((2.5..=3.0).contains(&added), "{added}");
}

#[test]
fn the_picture_does_not_depend_on_timing_or_on_where_the_chain_is_cut() {
    let scene = scene(HORN);
    let frame = draw(&scene, &small()).unwrap();
    let program = Microprogram::assemble(HOISTED).unwrap();
    assert_eq!(draw_with(&scene, &small(), &program, 300).unwrap().picture, frame.picture);

    let [mut slow_gs, mut slow_vif] = [small(), small()];
    slow_gs.timing.gouraud_setup = BusCycles(60);
    slow_vif.timing.unpack_qword = BusCycles(200);
    for options in [slow_gs, slow_vif] {
        let slow = draw(&scene, &options).unwrap();
        assert_eq!(slow.picture, frame.picture);
        assert!(slow.report.cycles.0 > 2 * frame.report.cycles.0);
    }
}

#[test]
fn the_clipping_loop_draws_what_the_short_loop_does() {
    let scene = scene(HORN);
    let clipped = draw_edited(&scene, &small(), "ibne    vi06,vi00,clip_strip", "b clip_strip");
    assert_eq!(clipped.clip_tested_vertices, clipped.transformed_vertices);
    assert_eq!((clipped.picture, clipped.loop_cycles), (draw(&scene, &small()).unwrap().picture, 20));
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
                (census.vertices, inside),
                "{case}"
            );
        }
    }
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
        assert_eq!(pick.call, pick.kick + 1, "the first call only sets up");
        // The witness is a picture in which that rib alone is not black.
        let mut marked = scene.clone();
        marked.form = scene.form.recoloured(|rib, _| [f32::from(rib == pick.rib); 3]).into();
        assert_ne!(draw(&marked, &options).unwrap().picture.pixels()[usize::from(place)][..3], [0; 3]);
    }
    assert_eq!([[0, 0], [500, 5]].map(|pixel| crate::pick(&scene, &options, pixel).unwrap()), [None; 2]);
}
