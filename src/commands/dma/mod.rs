//! `lifeform dma`: a file for each of its commands.

use anyhow::Result;

/// Save, list, replay and check DMA chains
#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    match arguments.command {}
}
