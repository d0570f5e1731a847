//! `lifeform vu`: a file for each of its commands.

use anyhow::Result;

/// Assemble, run, time and debug VU1 microcode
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
