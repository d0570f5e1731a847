//! `lifeform render`.

use std::path::PathBuf;

use anyhow::Result;
use lifeform_gpu::{GpuError, Renderer};
use lifeform_horn::Scene;
use lifeform_methods::Look;
use lifeform_picture::Picture;

use crate::input::{self, FILE_HELP};
use crate::options::Drawing;
use crate::output::{check_png_path, say, write_png};

/// Draw one picture, with no window
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lifeform render lobster -o lobster.png --size 1920x1080 --detail 32x16\n  lifeform render lobster -o ps2.png --path vu\n  lifeform render lobster -o toon.png --look toon"
)]
pub(crate) struct Arguments {
    #[arg(help = FILE_HELP)]
    file: PathBuf,
    /// The picture to write
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,
    /// What draws it
    #[arg(long, value_enum, default_value_t)]
    path: DrawingPath,
    #[command(flatten)]
    drawing: Drawing,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub(super) enum DrawingPath {
    /// wgpu, or the PS2 if there is no adapter
    #[default]
    Gpu,
    /// The emulated PlayStation 2
    Vu,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let script = arguments.drawing.open(&arguments.file)?;
    check_png_path(&arguments.output, script.path())?;
    let shading = arguments.drawing.shading.open()?;
    shading.check_is_not_input(&arguments.output)?;
    let genome = input::parse(&script)?;
    let scene = arguments.drawing.scene(&genome)?;
    write_png(
        &arguments.output,
        &draw(&scene, &shading.look, arguments.path, &arguments.drawing)?,
        Some(&genome),
    )
}

pub(super) fn draw(scene: &Scene, look: &Look, path: DrawingPath, drawing: &Drawing) -> Result<Picture> {
    if path == DrawingPath::Gpu {
        match Renderer::new() {
            Err(error @ GpuError::NoAdapter) => {
                say(format_args!("{error}, so the emulated PS2 draws the picture"))
            }
            renderer => return Ok(renderer?.draw(scene, &drawing.for_wgpu_alone(scene, look)?)?.picture),
        }
    }
    Ok(lifeform_packets::draw(scene, &drawing.for_console(look))?.picture)
}
