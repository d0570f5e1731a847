//! `lifeform render`.

use std::path::PathBuf;

use anyhow::Result;

use crate::input::{self, FILE_HELP};
use crate::output::{check_png_path, write_png};
use crate::painter::{Painter, Painting};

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
    #[command(flatten)]
    painting: Painting,
}

pub(crate) fn run(Arguments { file, output, painting }: Arguments) -> Result<()> {
    let script = painting.drawing.open(&file)?;
    check_png_path(&output, script.path())?;
    let genome = input::parse(&script)?;
    let scene = painting.drawing.scene(&genome)?;
    let mut painter = Painter::new(&painting)?;
    painter.shading.check_is_not_input(&output)?;
    write_png(&output, &painter.paint(&scene)?, Some(&genome))
}
