//! The figures that the emulator counts. They are the same on any host, however busy it is.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use anyhow::{Context, Result};
use lifeform_horn::Scene;
use lifeform_packets::{CLOCK_HZ, DrawOptions, Frame};
use lifeform_vu::Cycles;
use serde::Serialize;

/// Field names here are keys under `vu` in `bench --json`.
#[derive(Clone, Serialize)]
pub(super) struct Modelled {
    pub(super) program: String,
    pub(super) dataflow: String,
    pub(super) engine: String,
    pub(super) cycles: u64,
    pub(super) cycles_per_vertex: Option<f64>,
    pub(super) loop_cycles: u64,
    pub(super) transformed_vertices: u64,
    pub(super) console_fps: f64,
    pub(super) busy: BusyShares,
}

/// The share of the frame, from 0 to 1, in which each unit worked.
#[derive(Clone, Serialize)]
pub(super) struct BusyShares {
    dmac: f64,
    vif1: f64,
    vu1: f64,
    gif: f64,
    gs: f64,
}

impl BusyShares {
    pub(super) const UNITS: [&str; 5] = ["DMAC", "VIF1", "VU1", "GIF", "GS"];

    /// In the order of [`Self::UNITS`].
    pub(super) fn percentages(&self) -> [f64; 5] {
        [self.dmac, self.vif1, self.vu1, self.gif, self.gs].map(|share| 100.0 * share)
    }
}

impl Modelled {
    pub(super) fn of(frame: &Frame, scene: &Scene, options: &DrawOptions) -> Self {
        let (cycles, busy) = (frame.report.cycles.0, frame.report.busy);
        let share = |working: Cycles| working.0 as f64 / cycles as f64;
        Self {
            program: options.program.to_string(),
            dataflow: options.dataflow.to_string(),
            engine: frame.engine.to_string(),
            cycles,
            cycles_per_vertex: scene.form.census(options.detail).per_vertex(cycles as f64),
            loop_cycles: frame.loop_cycles,
            transformed_vertices: frame.transformed_vertices,
            console_fps: CLOCK_HZ / cycles as f64,
            busy: BusyShares {
                dmac: share(busy.dmac),
                vif1: share(busy.vif),
                vu1: share(busy.vu),
                gif: share(busy.gif),
                gs: share(busy.gs),
            },
        }
    }
}

/// Draws the scene once with each of the options. Nothing is timed, so frames run side by side.
pub(super) fn count_each(scene: &Scene, frames: &[DrawOptions]) -> Result<Vec<Modelled>> {
    /// Each holds a chain as large as the console's memory.
    const MOST_THREADS: usize = 8;
    let next = AtomicUsize::new(0);
    let work = || {
        let places = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let counts = places.map_while(|place| Some((place, count(scene, frames.get(place)?))));
        counts.collect::<Vec<_>>()
    };
    let threads = thread::available_parallelism().map_or(1, NonZero::get).min(MOST_THREADS).min(frames.len());
    let mut counts: Vec<_> = thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        let helpers: Vec<_> =
            (1..threads).filter_map(|_| thread::Builder::new().spawn_scoped(scope, work).ok()).collect();
        let own = work();
        let others = helpers
            .into_iter()
            .flat_map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        others.chain(own).collect()
    });
    counts.sort_by_key(|(place, _)| *place);
    counts.into_iter().map(|(_, count)| count).collect()
}

fn count(scene: &Scene, options: &DrawOptions) -> Result<Modelled> {
    let DrawOptions { program, dataflow, detail, .. } = options;
    let frame = lifeform_packets::draw(scene, options)
        .with_context(|| format!("cannot run {program} on {dataflow} at detail {detail}"))?;
    Ok(Modelled::of(&frame, scene, options))
}
