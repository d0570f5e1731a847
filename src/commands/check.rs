//! `lifeform check`.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::input::{self, FILE_HELP};
use crate::options::Growing;
use crate::output::{grouped, print};

/// Report the errors and warnings in scripts
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lifeform check shell.form coral.form")]
pub(crate) struct Arguments {
    #[arg(value_name = "FILE", required = true, help = FILE_HELP)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    growing: Growing,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    input::for_each(&arguments.files, |file| check(file, &arguments.growing))
}

/// Some errors, such as a rib that is infinitely large, show only when the form is grown.
fn check(file: &Path, growing: &Growing) -> Result<()> {
    let script = growing.settings.open(file)?;
    let ribs = lifeform_horn::grow(&input::parse(&script)?, &growing.options())?.ribs().len();
    print(|out| {
        writeln!(out, "{}: {} rib{}", script.name, grouped(ribs as u64), if ribs == 1 { "" } else { "s" })
    })
}
