//! `lifeform method`: a file for each of its commands.

mod check;
mod export;
mod list;
mod parameters;
mod show;

use anyhow::Result;

/// List, check and export render methods
#[derive(clap::Args)]
#[command(after_help = "Examples:
  lifeform method show toon > mine.wgsl
  lifeform method check mine.wgsl")]
pub(crate) struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// List the built-in methods and their parameters
    #[command(after_help = "Example:\n  lifeform method list")]
    List,
    Show(show::Arguments),
    Check(check::Arguments),
    Export(export::Arguments),
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    match arguments.command {
        Command::List => list::run(),
        Command::Show(arguments) => show::run(arguments),
        Command::Check(arguments) => check::run(arguments),
        Command::Export(arguments) => export::run(arguments),
    }
}
