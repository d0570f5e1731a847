//! `lifeform fmt`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lifeform_files::{encode_like, read_bytes, write_whole};

use crate::input::{self, FILE_HELP};
use crate::output::write_script;

/// Tidy a script's layout, keeping its comments
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  lifeform fmt shell.form\n  lifeform fmt --write *.form")]
pub(crate) struct Arguments {
    #[arg(value_name = "FILE", required = true, help = FILE_HELP)]
    files: Vec<PathBuf>,
    /// Rewrite each file, instead of printing it
    #[arg(short, long)]
    write: bool,
    /// Print nothing, but fail if a file is not tidy
    #[arg(long, conflicts_with = "write")]
    check: bool,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    input::for_each(&arguments.files, |file| tidy(file, &arguments))
}

fn tidy(file: &Path, arguments: &Arguments) -> Result<()> {
    let script = input::open(file)?;
    let tidied = lifeform_formbuild::format(&script.name, &script.text)?;
    if arguments.check {
        ensure!(tidied == script.text, "{} is not tidy; `lifeform fmt --write` would change it", script.name);
        return Ok(());
    }
    if !arguments.write {
        return write_script(None, &tidied);
    }
    let path = script.path().filter(|path| path.is_file() && !script.is_in_picture());
    let path =
        path.with_context(|| format!("{} is not a script file, so it cannot be rewritten", script.name))?;
    if tidied == script.text {
        return Ok(());
    }
    let bytes = encode_like(&read_bytes(path)?, &tidied).with_context(|| {
        format!(
            "{} is left as it is: some of its bytes are not in the encoding that it declares",
            script.name
        )
    })?;
    Ok(write_whole(path, &bytes)?)
}
