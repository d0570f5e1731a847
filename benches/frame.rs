//! Each phase of the Lobster's frame, from text to pixels.

use std::error::Error;
use std::time::{Duration, Instant};

use criterion::{Criterion, Throughput};
use lifeform_formbuild::{Genome, parse};
use lifeform_gpu::Renderer;
use lifeform_horn::{Detail, Form, GrowOptions, Scene, grow};
use lifeform_mutator::{MutateOptions, litter};

const LOBSTER: &str = include_str!("lobster.form");
const MILLION: &str = include_str!("million.form");

const LITTER: usize = 8;

fn main() -> Result<(), Box<dyn Error>> {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let limits = GrowOptions::default();
    let (lobster, million) = (parse("lobster", LOBSTER)?, parse("million", MILLION)?);
    criterion.bench_function("parse/lobster", |timer| timer.iter(|| parse("lobster", LOBSTER)));
    criterion.bench_function("grow/lobster", |timer| timer.iter(|| grow(&lobster, &limits)));
    criterion.bench_function("grow/million", |timer| timer.iter(|| grow(&million, &limits)));

    // Each turn breeds a litter of eight and grows it, so the throughput is in children.
    let mut breeding = criterion.benchmark_group("breed");
    breeding.throughput(Throughput::Elements(LITTER as u64));
    let mut seed = 0;
    breeding.bench_function("lobster", |timer| {
        timer.iter(|| {
            seed += 1;
            breed(&lobster, seed)
        })
    });
    breeding.finish();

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
            compare_breeding_with_drawing(&lobster, &mut renderer)?;
        }
        Err(error) => eprintln!("frame/gpu is skipped: {error}"),
    }
    frame.finish();
    criterion.final_summary();
    Ok(())
}

fn breed(parent: &Genome, seed: u64) -> Result<Vec<Form>, Box<dyn Error>> {
    let children = litter(parent, LITTER, seed, &MutateOptions::default())?;
    Ok(children.iter().map(|child| grow(child, &GrowOptions::default())).collect::<Result<_, _>>()?)
}

/// Breeds litters and draws those same children, and prints the ratio of the two costs.
fn compare_breeding_with_drawing(parent: &Genome, renderer: &mut Renderer) -> Result<(), Box<dyn Error>> {
    const LITTERS: u32 = 10;
    let (mut breeding, mut drawing) = (Duration::ZERO, Duration::ZERO);
    for seed in 0..LITTERS {
        let started = Instant::now();
        let children = breed(parent, seed.into())?;
        breeding += started.elapsed();
        for child in children {
            drawing += renderer.draw(&Scene::new(child), &lifeform_gpu::DrawOptions::default())?.time;
        }
    }
    let [breeding, drawing] = [breeding, drawing].map(|time| time / (LITTERS * LITTER as u32));
    let (ratio, adapter) = (breeding.div_duration_f64(drawing), renderer.adapter());
    println!(
        "One child: {breeding:.2?} to mutate and grow, {drawing:.2?} to draw on {adapter}; ratio {ratio:.3}"
    );
    Ok(())
}
