//! `lifeform vu`: a file for each of its commands.

mod asm;
mod cost;
mod debug;
mod dis;
mod run;

use anyhow::Result;

/// Assemble, run, time and debug VU1 microcode
#[derive(clap::Args)]
#[command(after_help = "Examples:
  lifeform vu asm light.vsm -o light.o
  lifeform vu cost light.vsm")]
pub(crate) struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Asm(asm::Arguments),
    Dis(dis::Arguments),
    Run(run::Arguments),
    Cost(cost::Arguments),
    Debug(debug::Arguments),
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    match arguments.command {
        Command::Asm(arguments) => asm::run(arguments),
        Command::Dis(arguments) => dis::run(arguments),
        Command::Run(arguments) => run::run(arguments),
        Command::Cost(arguments) => cost::run(arguments),
        Command::Debug(arguments) => debug::run(arguments),
    }
}
