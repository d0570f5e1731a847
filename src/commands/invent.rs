//! `lifeform invent`.

use std::path::PathBuf;

use anyhow::Result;

use crate::output::write_script;

/// Make a new genome from nothing
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lifeform invent --seed 7 -o new.form")]
pub(crate) struct Arguments {
    /// The same seed gives the same genome
    #[arg(long, value_name = "N")]
    seed: u64,
    /// The script to write [default: standard output]
    #[arg(short, long, value_name = "OUT.form")]
    output: Option<PathBuf>,
}

pub(crate) fn run(Arguments { seed, output }: Arguments) -> Result<()> {
    write_script(output.as_deref(), lifeform_mutator::invent(seed)?.text())
}
