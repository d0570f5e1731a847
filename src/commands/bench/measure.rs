//! Takes the figures. Field names here are the keys of `bench --json`.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use lifeform_genomes::Script;
use lifeform_gpu::{GpuError, Renderer};
use lifeform_horn::{Census, Form, Scene};
use lifeform_packets::{CLOCK_HZ, DrawOptions};
use lifeform_ps2::{BusCycles, Timing};
use serde::Serialize;

use crate::options::Drawing;

/// Timed runs after the warm-up. There are fewer if they would take longer than [`TIME_ALLOWED`].
const RUNS: usize = 9;
const TIME_ALLOWED: Duration = Duration::from_secs(2);

#[derive(Serialize)]
pub(super) struct Figures {
    pub(super) ribs: u64,
    pub(super) vertices: u64,
    pub(super) triangles: u64,
    pub(super) size: String,
    pub(super) detail: String,
    pub(super) build: BuildFigures,
    pub(super) vu: VuFigures,
    pub(super) gpu: Option<GpuFigures>,
}

#[derive(Serialize)]
pub(super) struct BuildFigures {
    pub(super) ms: f64,
}

#[derive(Serialize)]
pub(super) struct VuFigures {
    pub(super) program: String,
    pub(super) dataflow: String,
    pub(super) engine: String,
    pub(super) cycles: u64,
    pub(super) cycles_per_vertex: Option<f64>,
    pub(super) loop_cycles: u64,
    pub(super) transformed_vertices: u64,
    pub(super) console_fps: f64,
    pub(super) host_ms: f64,
    pub(super) cycles_with_slow_setup: u64,
    pub(super) cycles_with_contention: u64,
}

#[derive(Serialize)]
pub(super) struct GpuFigures {
    pub(super) adapter: String,
    pub(super) software: bool,
    pub(super) timer: &'static str,
    pub(super) ms: f64,
    pub(super) ns_per_vertex: Option<f64>,
    pub(super) cycles_per_vertex: Option<f64>,
}

pub(super) fn measure(script: &Script, drawing: &Drawing) -> Result<Figures> {
    let (scene, build_time) = median(|| timed(|| drawing.scene(&script.parse()?)))?;
    let options = drawing.for_console();
    let census = scene.form.census(options.detail);
    Ok(Figures {
        ribs: census.ribs,
        vertices: census.vertices,
        triangles: census.triangles,
        size: options.size.to_string(),
        detail: options.detail.to_string(),
        build: BuildFigures { ms: milliseconds(build_time) },
        vu: measure_console(&scene, &options, census)?,
        gpu: measure_wgpu(&scene, &drawing.for_wgpu(), census)?,
    })
}

fn measure_console(scene: &Scene, options: &DrawOptions, census: Census) -> Result<VuFigures> {
    let (frame, host_time) = median(|| timed(|| Ok(lifeform_packets::draw(scene, options)?)))?;
    let cycles = frame.report.cycles.0;
    let cycles_with = |change: fn(&mut Timing)| {
        let mut options = options.clone();
        change(&mut options.timing);
        lifeform_packets::draw(scene, &options).map(|frame| frame.report.cycles.0)
    };
    Ok(VuFigures {
        program: options.program.to_string(),
        dataflow: options.dataflow.to_string(),
        engine: options.engine.to_string(),
        cycles,
        cycles_per_vertex: census.per_vertex(cycles as f64),
        loop_cycles: frame.loop_cycles,
        transformed_vertices: frame.transformed_vertices,
        console_fps: CLOCK_HZ / cycles as f64,
        host_ms: milliseconds(host_time),
        cycles_with_slow_setup: cycles_with(|timing| timing.gouraud_setup = BusCycles(4))?,
        cycles_with_contention: cycles_with(|timing| timing.memory_contention = 1)?,
    })
}

fn measure_wgpu(
    scene: &Scene,
    options: &lifeform_gpu::DrawOptions,
    census: Census,
) -> Result<Option<GpuFigures>> {
    let mut renderer = match Renderer::new() {
        Err(GpuError::NoAdapter) => return Ok(None),
        renderer => renderer?,
    };
    let (timer, time) = median(|| {
        // A copy of the form is new to the renderer, so each run uploads its ribs.
        let mut scene = scene.clone();
        scene.form = Arc::new(Form::clone(&scene.form));
        let frame = renderer.draw(&scene, options)?;
        Ok((frame.timer, frame.time))
    })?;
    Ok(Some(GpuFigures {
        adapter: renderer.adapter().to_string(),
        software: renderer.adapter().is_software,
        timer: timer.name(),
        ms: milliseconds(time),
        ns_per_vertex: census.per_vertex(time.as_nanos() as f64),
        cycles_per_vertex: census.per_vertex(time.as_secs_f64() * CLOCK_HZ),
    }))
}

/// The median time after a warm-up, and the last run's result.
fn median<T>(mut run: impl FnMut() -> Result<(T, Duration)>) -> Result<(T, Duration)> {
    run()?;
    let started = Instant::now();
    let mut times = Vec::new();
    loop {
        let (value, time) = run()?;
        times.push(time);
        if times.len() == RUNS || started.elapsed() > TIME_ALLOWED {
            times.sort();
            return Ok((value, times[times.len() / 2]));
        }
    }
}

fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, Duration)> {
    let started = Instant::now();
    Ok((work()?, started.elapsed()))
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}
