//! `lifeform render`.

use std::path::PathBuf;

use anyhow::Result;

use crate::input::FILE_HELP;
use crate::painter::{Painting, write_picture};

/// Draw one picture, with no window
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lifeform render lobster -o lobster.png --size 1920x1080\n  lifeform render murex -o cutout.png --size 6000x6000 --transparent\n  lifeform render urchin -o close.png --zoom 2 --param aperture=0.4 --param focus=-0.3\n  lifeform render lobster -o ps2.png --path vu\n  lifeform render lobster -o toon.png --look toon"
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
    write_picture(&output, &script, &painting, &painting.open_look()?)
}
