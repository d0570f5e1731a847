//! The inspector, driven with no window.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use lifeform_horn::{GrowOptions, Scene, grow};
use lifeform_picture::{Picture, Size};

use super::mode::{Mode, Path};
use super::state::{Command, Drawn, Inspector, Job};

fn scene(ribs: u32) -> Scene {
    let genome = lifeform_formbuild::parse("a", &format!("a := horn ribs ({ribs}) sphere (1) stack (5);"));
    Scene::new(grow(&genome.unwrap(), &GrowOptions::default()).unwrap())
}

fn opened() -> Inspector {
    let mut inspector = Inspector::new(Default::default());
    inspector.apply(Command::ResizeCanvas(Size::clamped(90, 70)));
    inspector.apply(Command::Load(scene(3)));
    inspector
}

fn finish(inspector: &mut Inspector, job: &Job, grey: u8) {
    let picture = Arc::new(Picture::filled(job.options.size, [grey; 3]));
    let time = Duration::from_millis(1);
    let drawn =
        Drawn { picture, by: String::new(), time, host_time: time, engine: None, cycles_per_vertex: None };
    inspector.apply(Command::Drawn(job.shot, Ok(drawn)));
}

fn draw_all(inspector: &mut Inspector, wants_figures: bool) -> Vec<(Path, String)> {
    let mut order = Vec::new();
    while let Some(job) = inspector.take_jobs(true, wants_figures).pop() {
        order.push((job.shot.path, job.options.size.to_string()));
        finish(inspector, &job, 0);
    }
    order
}

#[test]
fn the_path_on_show_is_drawn_first_and_nothing_twice() {
    let mut inspector = opened();
    inspector.apply(Command::SetMode(Mode::Console));
    assert_eq!(
        draw_all(&mut inspector, true),
        [(Path::Console, "640x448".into()), (Path::Wgpu, "640x448".into())]
    );
}

#[test]
fn a_painted_view_draws_the_paths_only_for_their_figures() {
    let mut inspector = opened();
    inspector.apply(Command::SetSmoothed(false));
    assert_eq!(draw_all(&mut inspector, false), [(Path::Wgpu, "90x70".into())]);
    inspector.apply(Command::SetLook(Arc::new(lifeform_methods::Look::studio())));
    assert_eq!(draw_all(&mut inspector, false), []);
    assert_eq!(
        draw_all(&mut inspector, true),
        [(Path::Wgpu, "90x70".into()), (Path::Console, "640x448".into())]
    );
}

#[test]
fn compared_pictures_show_the_same_moment() {
    let mut inspector = opened();
    inspector.apply(Command::SetMode(Mode::Difference));
    let jobs = inspector.take_jobs(true, true);
    finish(&mut inspector, &jobs[0], 100);
    inspector.apply(Command::Orbit([10.0, 0.0]));
    assert!(inspector.take_jobs(true, true).is_empty());
    finish(&mut inspector, &jobs[1], 103);
    assert_eq!(inspector.comparison().unwrap().agreement.largest_difference(), 3);

    let jobs = inspector.take_jobs(true, true);
    assert_eq!(jobs.iter().map(|job| job.scene.camera.yaw).collect::<Vec<_>>(), [45.0, 45.0]);
    finish(&mut inspector, &jobs[0], 200);
    assert_eq!(inspector.comparison().unwrap().agreement.largest_difference(), 3);
}

#[test]
fn a_reload_keeps_the_view() {
    let mut inspector = opened();
    inspector.apply(Command::Zoom(2.0));
    inspector.apply(Command::Load(scene(7)));
    assert_eq!(inspector.census().ribs, 7);
    assert_eq!(inspector.scene().unwrap().camera.zoom, 2.0);
    inspector.apply(Command::ResetCamera);
    assert_eq!(inspector.scene().unwrap().camera.zoom, 1.0);
}

#[test]
fn a_heavy_form_lowers_its_detail_and_a_light_one_has_it_back() {
    let mut inspector = opened();
    inspector.apply(Command::Load(scene(150_000)));
    assert!(inspector.census().triangles <= 10_000_000 && inspector.census().ribs == 150_000);
    inspector.apply(Command::Load(scene(3)));
    assert_eq!(inspector.detail().to_string(), "12x6");
}

#[test]
fn with_no_adapter_it_turns_to_the_console() {
    let mut inspector = opened();
    inspector.apply(Command::LoseWgpu);
    assert_eq!(inspector.mode(), Mode::Console);
    assert_eq!(inspector.take_jobs(true, true)[0].shot.path, Path::Console);
}

#[test]
fn a_heavy_form_is_rough_until_it_rests_and_nothing_waits_for_the_whole() {
    let mut inspector = opened();
    inspector.apply(Command::Load(scene(20_000)));
    inspector.apply(Command::SetMode(Mode::Console));
    let rough = inspector.take_jobs(false, false).remove(0);
    finish(&mut inspector, &rough, 1);
    assert!(inspector.roughness(Path::Console).is_some() && inspector.take_jobs(false, false).is_empty());

    let overtaken = inspector.take_jobs(true, false).remove(0);
    for (degrees, is_cancelled) in [(None, false), (Some(10.0), true)] {
        degrees.into_iter().for_each(|degrees| inspector.apply(Command::Orbit([degrees, 0.0])));
        inspector.cancel_stale(true, false);
        assert_eq!(overtaken.is_cancelled.load(Ordering::Relaxed), is_cancelled);
    }
    let rough = inspector.take_jobs(false, false).remove(0);
    finish(&mut inspector, &rough, 2);
    assert!(inspector.take_jobs(true, false).is_empty());
    finish(&mut inspector, &overtaken, 3);
    assert_eq!(inspector.drawn(Path::Console).unwrap().unwrap().picture.pixels()[0][0], 2);

    assert_eq!(draw_all(&mut inspector, false).len(), 1);
    assert!(inspector.roughness(Path::Console).is_none());
}
