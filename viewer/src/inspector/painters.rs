//! A thread for each drawing path.

use std::sync::Arc;
use std::time::{Duration, Instant};

use lifeform_gpu::{GpuError, Renderer};
use lifeform_methods::Method;
use lifeform_packets::{CLOCK_HZ, DrawError};

use super::mode::Path;
use super::state::{Command, Drawn, Job};
use crate::worker::Worker;

pub(crate) struct Painters {
    wgpu: Worker<Job, Command>,
    console: Worker<Job, Command>,
}

impl Painters {
    pub(crate) fn new(context: &egui::Context) -> Self {
        let mut renderer = None;
        Self {
            wgpu: Worker::spawn(context, move |job: Job| {
                Command::Drawn(
                    job.shot,
                    draw_with_wgpu(&mut renderer, &job).map_err(|error| error.to_string()),
                )
            }),
            console: Worker::spawn(context, |job: Job| {
                Command::Drawn(job.shot, draw_on_console(&job).map_err(|error| error.to_string()))
            }),
        }
    }

    pub(crate) fn send(&self, job: Job) {
        match job.shot.path {
            Path::Wgpu => self.wgpu.send(job),
            Path::Console => self.console.send(job),
        }
    }

    pub(crate) fn finished(&self) -> impl Iterator<Item = Command> {
        self.wgpu.finished().chain(self.console.finished())
    }
}

/// A renderer that fails is dropped, so that a lost device is opened again for the next picture.
fn draw_with_wgpu(kept: &mut Option<(Renderer, Arc<Method>)>, job: &Job) -> Result<Drawn, GpuError> {
    let mut options = lifeform_gpu::DrawOptions::default();
    (options.size, options.detail) = (job.options.size, job.options.detail);
    options.look = job.options.look.clone();
    let method = Arc::clone(options.look.method());
    let is_cold = kept.as_ref().is_none_or(|(_, last)| !Arc::ptr_eq(last, &method));
    let mut renderer = kept.take().map_or_else(Renderer::new, |(renderer, _)| Ok(renderer))?;
    if is_cold {
        // A method's first frame includes compiling its shaders, which would spoil the figures.
        renderer.draw(&job.scene, &options)?;
    }
    let started = Instant::now();
    let frame = renderer.draw(&job.scene, &options)?;
    let host_time = started.elapsed();
    Ok(Drawn {
        picture: Arc::new(frame.picture),
        by: kept.insert((renderer, method)).0.adapter().to_string(),
        time: frame.time,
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
    let frame = lifeform_packets::draw(&job.scene, &job.options)?;
    let host_time = started.elapsed();
    Ok(Drawn {
        picture: Arc::new(frame.picture),
        by: format!("{} on {}, modelled", job.options.program, job.options.dataflow),
        time: Duration::from_secs_f64(frame.report.cycles.0 as f64 / CLOCK_HZ),
        host_time,
        cycles_per_vertex: job.scene.form.census(job.options.detail).per_vertex(frame.report.cycles.0 as f64),
    })
}
