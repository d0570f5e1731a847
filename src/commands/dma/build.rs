//! `lifeform dma build`.

use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::input::{self, FILE_HELP};
use crate::options::Drawing;
use crate::output::{check_is_not_read_by, print};
use crate::workload::Workload;

/// Save the DMA chain that draws a form on the PS2
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lifeform dma build lobster -o lobster.chain\n  lifeform dma build lobster --explain --dataflow triple"
)]
pub(crate) struct Arguments {
    #[arg(help = FILE_HELP)]
    file: PathBuf,
    /// The chain file to write
    #[arg(short, long, value_name = "CHAIN", required_unless_present = "explain")]
    output: Option<PathBuf>,
    /// Print the map of VU memory, and what each pass of the packet compiler saved
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    drawing: Drawing,
    #[command(flatten)]
    workload: Workload,
}

pub(crate) fn run(Arguments { file, output, explain, drawing, workload }: Arguments) -> Result<()> {
    let script = drawing.open(&file)?;
    let shading = drawing.shading.open()?;
    if let Some(output) = &output {
        check_is_not_read_by(output, &script)?;
        shading.check_is_not_input(output)?;
    }
    let scene = drawing.scene(&input::parse(&script)?)?;
    let options = drawing.for_console(&shading.look);
    let cannot_pack = || format!("cannot pack {}", script.name);
    workload.check_triangles(&scene.form, options.detail, 1).with_context(cannot_pack)?;
    if let Some(output) = &output {
        let chains = lifeform_packets::pack(&scene, &options).with_context(cannot_pack)?;
        lifeform_files::write_whole(output, &lifeform_ps2::chain_file::write(&chains))?;
    }
    if explain {
        let explanation = lifeform_packets::explain(&scene, &options)?.to_string();
        print(|out| writeln!(out, "{}", explanation.trim_end()))?;
    }
    Ok(())
}
