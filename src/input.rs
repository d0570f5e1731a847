//! Turns a command's FILE into a script.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clap::CommandFactory;
use lifeform_formbuild::Genome;
use lifeform_genomes::Script;

use crate::output::{say, say_error};

pub(crate) const FILE_HELP: &str =
    "A .form file, a PNG with a genome in it, - for standard input, or a built-in genome's name";

/// A file wins over a built-in genome of the same name.
pub(crate) fn open(file: &Path) -> Result<Script> {
    if file == Path::new("-") {
        return Ok(Script::read(Path::new("stdin"), io::stdin())?);
    }
    let name = file.display().to_string();
    if let Some(genome) = lifeform_genomes::find(&name).filter(|_| !file.is_file()) {
        return Ok(genome.script());
    }
    if !file.exists() && name.chars().all(char::is_alphanumeric) {
        bail!("there is no file or built-in genome called `{name}`; {}", suggestion(&name));
    }
    if !file.exists() && !name.is_ascii() && lifeform_files::as_typed(&name).starts_with('-') {
        bail!("there is no file called `{name}`; if it is an option, type its dashes as plain hyphens");
    }
    Ok(Script::open(file)?)
}

/// Parses a script, and prints its warnings.
pub(crate) fn parse(script: &Script) -> Result<Genome> {
    let genome = script.parse()?;
    genome.warnings().iter().for_each(say);
    Ok(genome)
}

/// Works on each file in turn, and goes on after an error.
pub(crate) fn for_each(files: &[PathBuf], work: impl Fn(&Path) -> Result<()>) -> Result<()> {
    if let [file] = files {
        return work(file);
    }
    let failed = files.iter().filter(|file| work(file).inspect_err(say_error).is_err()).count();
    ensure!(failed == 0, "found errors in {failed} of {} scripts", files.len());
    Ok(())
}

/// A bare word may be a misspelt genome or a misspelt command.
fn suggestion(word: &str) -> String {
    let line = crate::CommandLine::command();
    let genomes = lifeform_genomes::ALL.iter().map(|genome| genome.name);
    let known = genomes.chain(line.get_subcommands().map(clap::Command::get_name));
    match known.map(|name| (strsim::damerau_levenshtein(word, name), name)).min() {
        Some((..=2, name)) => format!("did you mean `{name}`?"),
        _ => "`lifeform gallery` lists the built-in genomes".into(),
    }
}
