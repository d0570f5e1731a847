//! `lifeform check`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::input::{FILE_HELP, Source};
use crate::options::Growing;
use crate::output::{grouped, print, say_error};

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
    if let [file] = &arguments.files[..] {
        return check(file, &arguments.growing);
    }
    let outcomes = arguments.files.iter().map(|file| check(file, &arguments.growing).inspect_err(say_error));
    let failed = outcomes.filter(Result::is_err).count();
    ensure!(failed == 0, "found errors in {failed} of {} scripts", arguments.files.len());
    Ok(())
}

/// Some errors, such as a rib that is infinitely large, show only when the form is grown.
fn check(file: &Path, growing: &Growing) -> Result<()> {
    let source = Source::open(file)?;
    let ribs = lifeform_horn::grow(&source.genome()?, &growing.options())?.ribs().len();
    print(|out| {
        writeln!(out, "{}: {} rib{}", source.name, grouped(ribs as u64), if ribs == 1 { "" } else { "s" })
    })
}
