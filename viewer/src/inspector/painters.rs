//! Two threads for each drawing path, so that no picture waits for the whole of a heavy form.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use lifeform_gpu::{GpuError, Renderer};
use lifeform_methods::Method;
use lifeform_packets::{CLOCK_HZ, DrawError, Engine};

use super::mode::Path;
use super::rough::Sampler;
use super::state::{Command, Drawn, Job, Weight};
use crate::Arrival;
use crate::worker::Worker;

/// Enough to cover some pixel, so that every shader is compiled.
const WARMING_RIBS: usize = 2000;

type Painter = Worker<Job, (Command, Arrival)>;

/// By path, and then by whether the job is heavy.
pub(crate) struct Painters([[Painter; 2]; 2]);

impl Painters {
    pub(crate) fn new(context: &egui::Context) -> Self {
        Self([(); 2].map(|()| [(); 2].map(|()| painter(context))))
    }

    pub(crate) fn send(&self, job: Job) {
        self.0[job.shot.path as usize][usize::from(job.shot.weight == Weight::Heavy)].send(job);
    }

    pub(crate) fn finished(&self) -> impl Iterator<Item = (Command, Arrival)> {
        self.0.as_flattened().iter().flat_map(Worker::finished)
    }
}

fn painter(context: &egui::Context) -> Painter {
    let (mut renderer, mut sampler) = (None, Sampler::default());
    Worker::spawn(context, move |mut job: Job| {
        let is_refinement = job.shot.weight == Weight::Heavy;
        let arrival = Arrival { asked: Instant::now(), is_refinement, is_child: false };
        if let Weight::Rough(rough) = job.shot.weight {
            (job.scene.form, job.options.detail) = (sampler.sample(&job.scene.form, rough), rough.detail);
        }
        let drawn = match job.shot.path {
            Path::Wgpu => match draw_with_wgpu(&mut renderer, &job) {
                Err(GpuError::DeviceLost(_)) => draw_with_wgpu(&mut renderer, &job),
                drawn => drawn,
            }
            .map_err(|error| error.to_string()),
            Path::Console => draw_on_console(&job).map_err(|error| error.to_string()),
        };
        (Command::Drawn(job.shot, drawn), arrival)
    })
}

/// A renderer that fails is dropped, so that the next try opens a new device.
fn draw_with_wgpu(kept: &mut Option<(Renderer, Arc<Method>)>, job: &Job) -> Result<Drawn, GpuError> {
    let mut options = lifeform_gpu::DrawOptions::default();
    (options.size, options.detail) = (job.options.size, job.options.detail);
    options.look = job.options.look.clone();
    let method = Arc::clone(options.look.method());
    let is_cold = kept.as_ref().is_none_or(|(_, last)| !Arc::ptr_eq(last, &method));
    let mut renderer = kept.take().map_or_else(Renderer::new, |(renderer, _)| Ok(renderer))?;
    if is_cold {
        // A method's first frame includes compiling its shaders, which would spoil the figures.
        let mut light = job.scene.clone();
        light.form = Arc::new(light.form.thinned(WARMING_RIBS));
        renderer.draw(&light, &options)?;
    }
    let started = Instant::now();
    let frame = match job.shot.weight {
        Weight::Heavy => {
            renderer.draw_while(&job.scene, &options, || !job.is_cancelled.load(Ordering::Relaxed))
        }
        _ => renderer.draw(&job.scene, &options),
    };
    let host_time = started.elapsed();
    let by = renderer.adapter().to_string();
    *kept = matches!(frame, Ok(_) | Err(GpuError::Cancelled)).then_some((renderer, method));
    let frame = frame?;
    Ok(Drawn {
        picture: Arc::new(frame.picture),
        by,
        time: frame.time,
        engine: None,
        host_time,
        cycles_per_vertex: job
            .scene
            .form
            .census(options.detail)
            .per_vertex(frame.time.as_secs_f64() * CLOCK_HZ),
    })
}

fn draw_on_console(job: &Job) -> Result<Drawn, DrawError> {
    let started = Instant::now();
    let frame =
        lifeform_packets::draw_while(&job.scene, &job.options, || !job.is_cancelled.load(Ordering::Relaxed))?;
    let host_time = started.elapsed();
    let engine = match (frame.engine, job.options.engine.check()) {
        (Engine::Jit, _) => "VU1 is compiled by the JIT".into(),
        (_, Ok(())) => "VU1 is interpreted".into(),
        (_, Err(cause)) => format!("VU1 is interpreted, since the JIT cannot run: {cause}"),
    };
    Ok(Drawn {
        engine: Some(engine),
        picture: Arc::new(frame.picture),
        by: format!("{} on {}, modelled", job.options.program, job.options.dataflow),
        time: Duration::from_secs_f64(frame.report.cycles.0 as f64 / CLOCK_HZ),
        host_time,
        cycles_per_vertex: job.scene.form.census(job.options.detail).per_vertex(frame.report.cycles.0 as f64),
    })
}
