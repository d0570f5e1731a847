//! `lifeform vu`: a file for each of its commands.

mod cost;
mod run;

use anyhow::Result;

/// Assemble, run, time and debug VU1 microcode
#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Run(run::Arguments),
    Cost(cost::Arguments),
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    match arguments.command {
        Command::Run(arguments) => run::run(arguments),
        Command::Cost(arguments) => cost::run(arguments),
    }
}
