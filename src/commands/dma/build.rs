//! `lifeform dma build`.

use std::path::PathBuf;

use anyhow::Result;

use crate::input::{self, FILE_HELP};
use crate::options::Drawing;
use crate::output::check_is_not_input;

/// Save the DMA chain that draws a form on the PS2
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lifeform dma build lobster -o lobster.chain")]
pub(crate) struct Arguments {
    #[arg(help = FILE_HELP)]
    file: PathBuf,
    /// The chain file to write
    #[arg(short, long, value_name = "CHAIN")]
    output: PathBuf,
    #[command(flatten)]
    drawing: Drawing,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let script = arguments.drawing.open(&arguments.file)?;
    check_is_not_input(&arguments.output, script.path())?;
    let scene = arguments.drawing.scene(&input::parse(&script)?)?;
    let chains = lifeform_packets::pack(&scene, &arguments.drawing.for_console())?;
    Ok(lifeform_files::write_whole(&arguments.output, &lifeform_ps2::chain_file::write(&chains))?)
}
