//! Packing a frame, and running it on the console.

use lifeform_horn::Scene;
use lifeform_picture::Picture;
use lifeform_ps2::{Chain, Console, Report};

use crate::chain::{FULL_CHAIN_BYTES, write_frame};
use crate::microprogram::Microprogram;
use crate::screen::Screen;
use crate::{DrawError, DrawOptions};

/// A picture from the emulated console, and what the emulator counted while drawing it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    /// The frame buffer.
    pub picture: Picture,
    /// The modelled cycles, from the first DMA quadword to the last pixel, and each chip's share.
    pub report: Report,
    /// The cycles of one turn of the vertex loop that ran most, to the nearest whole cycle.
    pub loop_cycles: u64,
    /// The vertices that went through any vertex loop.
    pub transformed_vertices: u64,
    /// Those of them that went through the clipping loop.
    pub clip_tested_vertices: u64,
}

/// Packs a scene and draws it on a console that has just been reset.
pub fn draw(scene: &Scene, options: &DrawOptions) -> Result<Frame, DrawError> {
    draw_with(scene, options, &Microprogram::built_in(options.program)?, FULL_CHAIN_BYTES)
}

/// Packs a scene into chains, to be run in order. There is more than one only if the frame is
/// larger than the console's memory.
pub fn pack(scene: &Scene, options: &DrawOptions) -> Result<Vec<Chain>, DrawError> {
    let mut chains = Vec::new();
    write_frame(scene, options, &Microprogram::built_in(options.program)?, FULL_CHAIN_BYTES, |chain| {
        chains.push(chain);
        Ok(())
    })?;
    Ok(chains)
}

pub(crate) fn draw_with(
    scene: &Scene,
    options: &DrawOptions,
    program: &Microprogram,
    full_bytes: usize,
) -> Result<Frame, DrawError> {
    let mut console = Console::new(options.timing.clone());
    let mut report = Report::default();
    write_frame(scene, options, program, full_bytes, |chain| {
        report += console.run(&chain)?;
        Ok(())
    })?;
    let [short, clipping] = program.count_loops(console.vu());
    let busiest = std::cmp::max_by_key(clipping, short, |count| count.turns);
    Ok(Frame {
        picture: Screen::new(options.size)?.read(&console),
        report,
        loop_cycles: (busiest.cycles + busiest.turns / 2) / busiest.turns.max(1),
        transformed_vertices: short.turns + clipping.turns,
        clip_tested_vertices: clipping.turns,
    })
}
