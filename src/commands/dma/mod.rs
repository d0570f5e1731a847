//! `lifeform dma`: a file for each of its commands.

mod build;
mod dis;
mod run;

use anyhow::Result;

/// Save, list, replay and check DMA chains
#[derive(clap::Args)]
#[command(after_help = "Examples:
  lifeform dma build lobster -o lobster.chain
  lifeform dma run lobster.chain -o lobster.png")]
pub(crate) struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Build(build::Arguments),
    Dis(dis::Arguments),
    Run(run::Arguments),
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    match arguments.command {
        Command::Build(arguments) => build::run(arguments),
        Command::Dis(arguments) => dis::run(arguments),
        Command::Run(arguments) => run::run(arguments),
    }
}
