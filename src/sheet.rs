//! Contact sheets: many forms in one picture, each with its number.

use std::ops::ControlFlow;

use anyhow::Result;
use lifeform_formbuild::Genome;
use lifeform_gpu::{GpuError, PaintOptions, Renderer};
use lifeform_horn::{Detail, GrowOptions, Scene, stage};
use lifeform_methods::Look;
use lifeform_picture::{Picture, Size};

use crate::look::console_options;
use crate::progress::Progress;

const SAMPLES: u32 = 4;
/// The PS2 draws a cell twice as large, to be reduced, which smooths its edges.
const OVERSAMPLING: u32 = 2;
/// Twice this is a frame that fits the GS, so a sheet needs no adapter.
const CELL: u32 = 320;
const MOST_RIBS: usize = 200_000;
const MOST_TRIANGLES: u64 = 1_500_000;

/// Lays the genomes out in rows. A cell with a number shows it in its corner.
pub(crate) fn contact_sheet(cells: &[(Option<usize>, &Genome)], look: &Look) -> Result<Picture> {
    let count = cells.len() as u32;
    let columns = count.saturating_sub(1).isqrt() + 1;
    let mut sheet = Picture::filled(Size::new(columns * CELL, count.div_ceil(columns) * CELL)?, [0; 3]);
    let mut renderer = match Renderer::new() {
        Err(GpuError::NoAdapter) => None,
        renderer => Some(renderer?),
    };
    let progress = Progress::new("Drawing");
    for (place, (number, genome)) in (0..).zip(cells) {
        let _ = progress.show(place as f32 / count as f32);
        let mut cell = draw_cell(renderer.as_mut(), stage(genome, &GrowOptions::default())?, look)?;
        if let Some(number) = number {
            stamp(&mut cell, *number);
        }
        sheet.paste(&cell, place % columns * CELL, place / columns * CELL);
    }
    Ok(sheet)
}

fn draw_cell(renderer: Option<&mut Renderer>, mut scene: Scene, look: &Look) -> Result<Picture> {
    scene.form = scene.form.thinned(MOST_RIBS).into();
    let detail = Detail::within(&scene.form, Detail::new(28, 14)?, MOST_TRIANGLES);
    let size = Size::new(CELL * OVERSAMPLING, CELL * OVERSAMPLING)?;
    let Some(renderer) = renderer else {
        let mut options = console_options(look);
        (options.size, options.detail) = (size, detail);
        return Ok(lifeform_packets::draw(&scene, &options)?.picture.reduced(OVERSAMPLING));
    };
    let mut options = PaintOptions::default();
    (options.size, options.look, options.samples) = (Size::new(CELL, CELL)?, look.clone(), Some(SAMPLES));
    Ok(renderer.paint(&scene, &options, |_| ControlFlow::Continue(()))?)
}

fn stamp(cell: &mut Picture, number: usize) {
    /// Five rows of three dots for each digit.
    const DIGITS: [&str; 10] = [
        "### #.# #.# #.# ###",
        ".#. ##. .#. .#. ###",
        "### ..# ### #.. ###",
        "### ..# .## ..# ###",
        "#.# #.# ### ..# ..#",
        "### #.. ### ..# ###",
        "### #.. ### #.# ###",
        "### ..# ..# ..# ..#",
        "### #.# ### #.# ###",
        "### #.# ### ..# ###",
    ];
    const DOT: u32 = 3;
    let dot = Picture::filled(Size::clamped(DOT, DOT), [140; 3]);
    for (place, digit) in (0..).zip(number.to_string().bytes()) {
        for (row, marks) in (0..).zip(DIGITS[usize::from(digit - b'0')].split(' ')) {
            for (column, _) in (0..).zip(marks.chars()).filter(|(_, mark)| *mark == '#') {
                cell.paste(&dot, DOT * (3 + 4 * place + column), DOT * (3 + row));
            }
        }
    }
}
