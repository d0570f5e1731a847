//! How the wgpu path's time and uploads grow with the ribs.
//!
//! `cargo bench -p lifeform -p lifeform-gpu --bench ribs`

use std::error::Error;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

use lifeform_gpu::{DrawOptions, PaintOptions, Renderer};
use lifeform_horn::{Detail, Form, Framing, Scene, stage};

type Outcome<T> = Result<T, Box<dyn Error>>;

const MILLION: &str = include_str!("../../benches/million.form");

fn main() -> Outcome<()> {
    let renderer = &mut Renderer::new()?;
    let tenth = MILLION.replace("ribs (200)", "ribs (20)");
    let (tenth, million) = (measure(renderer, &tenth)?, measure(renderer, MILLION)?);
    println!("On {}, at 640x448.\n", renderer.adapter());
    println!("| | 100,000 ribs | 1,000,000 ribs | Ratio |\n|---|--:|--:|--:|");
    for ((name, tenth), (_, million)) in tenth.into_iter().zip(million) {
        println!("| {name} | {tenth:.1} | {million:.1} | {:.1} |", million / tenth);
    }
    Ok(())
}

fn measure(renderer: &mut Renderer, script: &str) -> Outcome<Vec<(&'static str, f64)>> {
    let mut scene = stage(&lifeform_formbuild::parse("million", script)?, &Default::default())?;
    (scene.camera.framing, scene.lights.held_at) = (Framing::Steady, Some([35.0, 20.0]));
    let (mut timed, mut full) = (DrawOptions::default(), PaintOptions::default());
    (timed.detail, full.samples) = (Detail::new(3, 3)?, Some(1));
    let mut draft = full.clone();
    draft.is_draft = true;
    let paint = |renderer: &mut Renderer, scene: &Scene, options: &PaintOptions| {
        time(|| Ok(renderer.paint(scene, options, |_| ControlFlow::Continue(()))?))
    };

    // The shaders are compiled on a sample of the form.
    let mut sample = scene.clone();
    sample.form = Arc::new(Form::thinned(&scene.form, 20_000));
    for options in [&draft, &full] {
        paint(renderer, &sample, options)?;
    }
    renderer.draw(&sample, &timed)?;

    let before = renderer.uploaded_bytes();
    let mut rows = vec![("First draft, with the upload, ms", paint(renderer, &scene, &draft)?)];
    let uploaded = renderer.uploaded_bytes();
    scene.camera.yaw += 5.0;
    rows.push(("Draft after a move, ms", paint(renderer, &scene, &draft)?));
    rows.push(("Uploaded at first, kB", (uploaded - before) as f64 / 1e3));
    rows.push(("Uploaded after the move, kB", (renderer.uploaded_bytes() - uploaded) as f64 / 1e3));
    rows.push(("First full sample, with its shadows, ms", paint(renderer, &scene, &full)?));
    scene.camera.yaw += 5.0;
    rows.push(("Full sample after a move, ms", paint(renderer, &scene, &full)?));
    rows.push(("`draw` at 3x3, with the upload, ms", time(|| Ok(renderer.draw(&scene, &timed)?))?));
    scene.camera.zoom = 3.0;
    rows.push(("`draw` at 3x3 and zoom 3, ms", time(|| Ok(renderer.draw(&scene, &timed)?))?));
    Ok(rows)
}

fn time<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<f64> {
    let started = Instant::now();
    work().map(|_| started.elapsed().as_secs_f64() * 1e3)
}
