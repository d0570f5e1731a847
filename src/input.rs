//! Turns a command's FILE into a script.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::CommandFactory;
use lifeform_formbuild::Genome;

use crate::output::say;

pub(crate) const FILE_HELP: &str = "A .form file, - for standard input, or a built-in genome's name";

pub(crate) struct Source {
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) path: Option<PathBuf>,
}

impl Source {
    /// A file wins over a built-in genome of the same name.
    pub(crate) fn open(file: &Path) -> Result<Self> {
        if file == Path::new("-") {
            let name = Path::new("stdin");
            let text = lifeform_files::decode_text(name, &lifeform_files::read_stream(name, io::stdin())?)?;
            return Ok(Self { name: name.display().to_string(), text, path: None });
        }
        let name = file.display().to_string();
        if let Some(genome) = lifeform_genomes::find(&name).filter(|_| !file.is_file()) {
            return Ok(Self { name: genome.name.into(), text: genome.text.into(), path: None });
        }
        if !file.exists() && name.chars().all(char::is_alphanumeric) {
            bail!("there is no file or built-in genome called `{name}`; {}", suggestion(&name));
        }
        Ok(Self { name, text: lifeform_files::read_text(file)?, path: Some(file.into()) })
    }

    /// Parses the script, and prints its warnings.
    pub(crate) fn genome(&self) -> Result<Genome> {
        let genome = lifeform_formbuild::parse(&self.name, &self.text)?;
        genome.warnings().iter().for_each(say);
        Ok(genome)
    }
}

/// A bare word may be a misspelt genome or a misspelt command.
fn suggestion(word: &str) -> String {
    let line = crate::CommandLine::command();
    let genomes = || lifeform_genomes::ALL.iter().map(|genome| genome.name);
    let known = genomes().chain(line.get_subcommands().map(clap::Command::get_name));
    match known.map(|name| (strsim::damerau_levenshtein(word, name), name)).min() {
        Some((..=2, name)) => format!("did you mean `{name}`?"),
        _ => format!("the built-in genomes are {}", genomes().collect::<Vec<_>>().join(", ")),
    }
}
