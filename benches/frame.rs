//! Each phase of the Lobster's frame, from text to pixels.

use std::error::Error;

use criterion::{Criterion, Throughput};
use lifeform_formbuild::parse;
use lifeform_gpu::Renderer;
use lifeform_horn::{Detail, GrowOptions, Scene, grow};

const LOBSTER: &str = include_str!("lobster.form");
const MILLION: &str = include_str!("million.form");

fn main() -> Result<(), Box<dyn Error>> {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let limits = GrowOptions::default();
    let (lobster, million) = (parse("lobster", LOBSTER)?, parse("million", MILLION)?);
    criterion.bench_function("parse/lobster", |timer| timer.iter(|| parse("lobster", LOBSTER)));
    criterion.bench_function("grow/lobster", |timer| timer.iter(|| grow(&lobster, &limits)));
    criterion.bench_function("grow/million", |timer| timer.iter(|| grow(&million, &limits)));

    let scene = Scene::new(grow(&lobster, &limits)?);
    let console = lifeform_packets::DrawOptions::default();
    // Failing here is better than timing an error.
    lifeform_packets::draw(&scene, &console)?;
    let mut frame = criterion.benchmark_group("frame");
    frame.throughput(Throughput::Elements(scene.form.census(Detail::default()).vertices));
    frame.bench_function("pack", |timer| timer.iter(|| lifeform_packets::pack(&scene, &console)));
    frame.bench_function("vu", |timer| timer.iter(|| lifeform_packets::draw(&scene, &console)));
    match Renderer::new() {
        Ok(mut renderer) => {
            let options = lifeform_gpu::DrawOptions::default();
            renderer.draw(&scene, &options)?;
            frame.bench_function("gpu", |timer| timer.iter(|| renderer.draw(&scene, &options)));
        }
        Err(error) => eprintln!("frame/gpu is skipped: {error}"),
    }
    frame.finish();
    criterion.final_summary();
    Ok(())
}
