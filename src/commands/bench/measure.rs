//! Takes the figures. Field names here are the keys of `bench --json`.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use lifeform_genomes::Script;
use lifeform_gpu::{GpuError, Renderer};
use lifeform_horn::{Census, Form, Scene};
use lifeform_methods::Look;
use lifeform_packets::{CLOCK_HZ, Dataflow, DrawOptions, Program};
use lifeform_ps2::BusCycles;
use serde::Serialize;

use super::modelled::{Modelled, count_each};
use crate::options::Drawing;
use crate::output::grouped;
use crate::workload::Workload;

/// How many timed runs a median has. There are fewer if they would take longer than is allowed.
#[derive(Clone, Copy)]
struct Runs {
    most: usize,
    allowed: Duration,
}

const THOROUGH: Runs = Runs { most: 21, allowed: Duration::from_secs(2) };
/// For each of many frames.
const BRIEF: Runs = Runs { most: 3, allowed: Duration::from_millis(300) };

/// What is measured.
pub(super) struct Subject {
    pub(super) name: String,
    pub(super) scene: Scene,
    pub(super) console: DrawOptions,
    wgpu: lifeform_gpu::DrawOptions,
    census: Census,
    build_time: Duration,
}

#[derive(Serialize)]
pub(super) struct Figures {
    ribs: u64,
    pub(super) vertices: u64,
    triangles: u64,
    size: String,
    detail: String,
    look: String,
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
    #[serde(flatten)]
    pub(super) modelled: Modelled,
    pub(super) host_ms: f64,
    pub(super) cycles_with_slow_setup: u64,
    pub(super) cycles_with_contention: u64,
}

#[derive(Clone, Serialize)]
pub(super) struct GpuFigures {
    pub(super) adapter: String,
    pub(super) software: bool,
    pub(super) timer: &'static str,
    pub(super) ms: f64,
    ns_per_vertex: Option<f64>,
    pub(super) cycles_per_vertex: Option<f64>,
}

impl Subject {
    pub(super) fn grow(script: &Script, drawing: &Drawing, look: &Look, workload: &Workload) -> Result<Self> {
        let grow = || timed(|| drawing.scene(&script.parse()?));
        let (console, wgpu) = (drawing.for_running(look), drawing.for_wgpu(look));
        workload
            .check_triangles(&grow()?.0.form, console.detail, 1)
            .with_context(|| format!("cannot draw {}", script.name))?;
        let (scene, build_time) = median(THOROUGH, grow)?;
        let census = scene.form.census(console.detail);
        Ok(Self { name: script.name.clone(), scene, console, wgpu, census, build_time })
    }

    /// The scene and how it is drawn, for a heading.
    pub(super) fn summary(&self) -> String {
        let Census { ribs, vertices, triangles, .. } = self.census;
        let [ribs, vertices, triangles] = [ribs, vertices, triangles].map(grouped);
        let DrawOptions { size, detail, .. } = self.console;
        let look = self.console.look.method().name();
        format!(
            "{ribs} ribs, {vertices} vertices, {triangles} triangles; {size}, detail {detail}, look {look}"
        )
    }

    pub(super) fn per_vertex(&self, cycles: u64) -> Option<f64> {
        self.census.per_vertex(cycles as f64)
    }

    /// The paths take turns, so that a change in the computer's speed touches both alike.
    pub(super) fn measure(&self) -> Result<Figures> {
        let mut wgpu = WgpuRuns::warm_up(self)?;
        let vu =
            self.measure_console(&self.console, THOROUGH, || wgpu.iter_mut().try_for_each(WgpuRuns::run))?;
        Ok(self.figures(vu, wgpu.map(WgpuRuns::figures)))
    }

    /// Each program on each dataflow. Neither changes what wgpu does, so it is measured once.
    pub(super) fn measure_all(&self) -> Result<Vec<Figures>> {
        let mut wgpu = WgpuRuns::warm_up(self)?;
        if let Some(wgpu) = &mut wgpu {
            median(THOROUGH, || timed(|| wgpu.run()))?;
        }
        let gpu = wgpu.map(WgpuRuns::figures);
        let mut options = self.console.clone();
        let mut all = Vec::new();
        for &program in Program::ALL {
            for &dataflow in Dataflow::ALL {
                (options.program, options.dataflow) = (program, dataflow);
                all.push(self.figures(self.measure_console(&options, BRIEF, || Ok(()))?, gpu.clone()));
            }
        }
        Ok(all)
    }

    fn figures(&self, vu: VuFigures, gpu: Option<GpuFigures>) -> Figures {
        Figures {
            ribs: self.census.ribs,
            vertices: self.census.vertices,
            triangles: self.census.triangles,
            size: self.console.size.to_string(),
            detail: self.console.detail.to_string(),
            look: self.console.look.method().name().into(),
            build: BuildFigures { ms: milliseconds(self.build_time) },
            vu,
            gpu,
        }
    }

    fn measure_console(
        &self,
        options: &DrawOptions,
        runs: Runs,
        mut before_each: impl FnMut() -> Result<()>,
    ) -> Result<VuFigures> {
        let (mut slow_setup, mut contention) = (options.clone(), options.clone());
        slow_setup.timing.gouraud_setup = BusCycles(4);
        contention.timing.memory_contention = 1;
        // These two frames are also the warm-up.
        let pessimistic = count_each(&self.scene, &[slow_setup, contention])?;
        let (frame, time) = median(runs, || {
            before_each()?;
            timed(|| Ok(lifeform_packets::draw(&self.scene, options)?))
        })?;
        Ok(VuFigures {
            modelled: Modelled::of(&frame, &self.scene, options),
            host_ms: milliseconds(time),
            cycles_with_slow_setup: pessimistic[0].cycles,
            cycles_with_contention: pessimistic[1].cycles,
        })
    }
}

/// The frames that wgpu has drawn of a subject.
struct WgpuRuns<'a> {
    subject: &'a Subject,
    renderer: Renderer,
    timer: &'static str,
    times: Vec<Duration>,
}

impl<'a> WgpuRuns<'a> {
    /// Gives nothing if there is no adapter.
    fn warm_up(subject: &'a Subject) -> Result<Option<Self>> {
        let mut renderer = match Renderer::new() {
            Err(GpuError::NoAdapter) => return Ok(None),
            renderer => renderer?,
        };
        let timer = renderer.draw(&subject.scene, &subject.wgpu)?.timer.name();
        Ok(Some(Self { subject, renderer, timer, times: Vec::new() }))
    }

    fn run(&mut self) -> Result<()> {
        // A copy of the form is new to the renderer, so each run uploads its ribs.
        let mut scene = self.subject.scene.clone();
        scene.form = Arc::new(Form::clone(&scene.form));
        self.times.push(self.renderer.draw(&scene, &self.subject.wgpu)?.time);
        Ok(())
    }

    fn figures(self) -> GpuFigures {
        let (adapter, census, time) = (self.renderer.adapter(), self.subject.census, middle(self.times));
        GpuFigures {
            adapter: adapter.to_string(),
            software: adapter.is_software,
            timer: self.timer,
            ms: milliseconds(time),
            ns_per_vertex: census.per_vertex(time.as_nanos() as f64),
            cycles_per_vertex: census.per_vertex(time.as_secs_f64() * CLOCK_HZ),
        }
    }
}

/// The median time, and the last run's result. The caller has warmed up.
fn median<T>(runs: Runs, mut run: impl FnMut() -> Result<(T, Duration)>) -> Result<(T, Duration)> {
    let started = Instant::now();
    let mut times = Vec::new();
    loop {
        let (value, time) = run()?;
        times.push(time);
        if times.len() == runs.most || started.elapsed() > runs.allowed {
            return Ok((value, middle(times)));
        }
    }
}

fn middle(mut times: Vec<Duration>) -> Duration {
    times.sort();
    times.get(times.len() / 2).copied().unwrap_or_default()
}

fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, Duration)> {
    let started = Instant::now();
    Ok((work()?, started.elapsed()))
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}
