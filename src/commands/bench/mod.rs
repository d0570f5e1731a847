//! `lifeform bench`.

mod measure;
mod table;

use std::path::PathBuf;

use anyhow::Result;
use lifeform_genomes::Script;

use crate::input::{self, FILE_HELP};
use crate::options::Drawing;
use crate::output::{print, print_json};
use measure::measure;

/// Count cycles per vertex on both paths
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  lifeform bench\n  lifeform bench shell.form --detail 24x12 --json")]
pub(crate) struct Arguments {
    #[arg(default_value = "lobster", help = FILE_HELP)]
    file: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    drawing: Drawing,
}

pub(crate) fn run(Arguments { file, json, drawing }: Arguments) -> Result<()> {
    let script = drawing.open(&file)?;
    // Warnings are printed once, here, and not on each timed run.
    input::parse(&script)?;
    if json { print_json(&measure(&script, &drawing)?) } else { print_table(&script, &drawing) }
}

pub(super) fn print_table(script: &Script, drawing: &Drawing) -> Result<()> {
    let figures = measure(script, drawing)?;
    print(|out| table::write(out, &script.name, &figures))
}
