//! Packing a frame, and running it on the console.

use std::ops::ControlFlow;

use lifeform_horn::Scene;
use lifeform_picture::Picture;
use lifeform_ps2::{Chain, Console, Event, Observer, Probe, Report};
use lifeform_vu::Cycles;

use crate::chain::{FULL_CHAIN_BYTES, Passes, write_frame};
use crate::microprogram::Microprogram;
use crate::screen::Screen;
use crate::source::Loop;
use crate::{DrawError, DrawOptions, Engine};

/// With the chain file's headers, it is still small enough to be read.
const MOST_PACKED_BYTES: usize = 500 << 20;

/// A picture from the emulated console, and what the emulator counted while drawing it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    /// The frame buffer.
    pub picture: Picture,
    /// The modelled cycles, from the first DMA quadword to the last pixel, and each chip's share.
    pub report: Report,
    /// The engine that ran, which is the interpreter where the one asked for cannot.
    pub engine: Engine,
    /// The cycles of one turn of the vertex loop that ran most, to the nearest whole cycle.
    pub loop_cycles: u64,
    /// The vertices that went through any vertex loop.
    pub transformed_vertices: u64,
    /// Those of them that were tested against the guard band and the near plane.
    pub clip_tested_vertices: u64,
}

/// Packs a scene and draws it on a console that has just been reset.
pub fn draw(scene: &Scene, options: &DrawOptions) -> Result<Frame, DrawError> {
    draw_while(scene, options, || true)
}

/// As [`draw`], but it gives up between chains once the frame is no longer wanted.
pub fn draw_while(
    scene: &Scene,
    options: &DrawOptions,
    is_wanted: impl FnMut() -> bool,
) -> Result<Frame, DrawError> {
    draw_with(scene, options, &*Microprogram::of(options)?, FULL_CHAIN_BYTES, is_wanted)
}

/// Packs a scene into chains, to be run in order. There is more than one only if the frame is
/// larger than the console's memory, and they may come to 500 MiB.
pub fn pack(scene: &Scene, options: &DrawOptions) -> Result<Vec<Chain>, DrawError> {
    let (mut chains, mut bytes) = (Vec::new(), 0);
    write_frame(scene, options, &*Microprogram::of(options)?, Passes::ALL, FULL_CHAIN_BYTES, |chain| {
        bytes += chain.memory().len();
        chains.push(chain);
        if bytes > MOST_PACKED_BYTES { Err(DrawError::TooManyBytes(MOST_PACKED_BYTES)) } else { Ok(()) }
    })?;
    Ok(chains)
}

/// Draws a scene as [`draw`] does, for an observer. Nothing runs after the observer has stopped it.
pub fn observe(scene: &Scene, options: &DrawOptions, observer: &mut impl Observer) -> Result<(), DrawError> {
    run_observed(scene, options, observer).map(drop)
}

/// The microprogram that draws with these options, with its labels and source lines.
pub fn microprogram(options: &DrawOptions) -> Result<lifeform_vu::Program, DrawError> {
    Ok(Microprogram::of(options)?.code.clone())
}

/// Gives the rib that each MSCAL draws.
pub(crate) fn run_observed(
    scene: &Scene,
    options: &DrawOptions,
    observer: &mut impl Observer,
) -> Result<Vec<u32>, DrawError> {
    let mut console = reset_console(options);
    let mut observer = Stoppable { observer, has_stopped: false };
    write_frame(scene, options, &*Microprogram::of(options)?, Passes::ALL, FULL_CHAIN_BYTES, |chain| {
        if !observer.has_stopped {
            console.run_observed(&chain, &mut observer)?;
        }
        Ok(())
    })
    .map(|written| written.calls)
}

/// Remembers that an observer has ended the run, since a frame can have more chains to come.
struct Stoppable<Inner> {
    observer: Inner,
    has_stopped: bool,
}

impl<Inner: Observer> Observer for Stoppable<Inner> {
    fn event(&mut self, now: Cycles, event: &Event, chips: &Probe<'_>) -> ControlFlow<()> {
        let flow = self.observer.event(now, event, chips);
        self.has_stopped |= flow.is_break();
        flow
    }
}

fn reset_console(options: &DrawOptions) -> Console {
    let mut console = Console::new(options.timing.clone());
    console.set_floats(options.floats);
    console
}

pub(crate) fn draw_with(
    scene: &Scene,
    options: &DrawOptions,
    program: &Microprogram,
    full_bytes: usize,
    mut is_wanted: impl FnMut() -> bool,
) -> Result<Frame, DrawError> {
    let mut console = reset_console(options);
    let engine = console.set_engine(options.engine.for_vu()).map_or(Engine::Interpreter, |()| options.engine);
    let mut report = Report::default();
    let written = write_frame(scene, options, program, Passes::ALL, full_bytes, |chain| {
        if !is_wanted() {
            return Err(DrawError::Cancelled);
        }
        report += console.run(&chain)?;
        Ok(())
    })?;
    let busiest =
        Loop::ALL.into_iter().max_by_key(|&kind| (written.vertices[kind as usize], kind == Loop::Short));
    let transformed_vertices = written.vertices.iter().sum();
    Ok(Frame {
        picture: Screen::new(options.size)?.read(&console),
        report,
        engine,
        loop_cycles: program.loop_cycles(busiest.unwrap_or(Loop::Short), console.vu()),
        transformed_vertices,
        clip_tested_vertices: transformed_vertices - written.vertices[Loop::Short as usize],
    })
}
