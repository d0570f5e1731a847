//! `lifeform marry`, and the two parents that `between` takes too.

use std::path::PathBuf;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use lifeform_formbuild::Genome;
use lifeform_mutator::{BreedError, Marriage, marry};

use crate::input::{self, FILE_HELP};
use crate::options::Folders;
use crate::output::{check_is_not_read_by, write_script};

/// Cross two genomes
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lifeform marry lobster urchin --seed 1 --how splice -o child.form")]
pub(crate) struct Arguments {
    #[command(flatten)]
    parents: Parents,
    /// The same seed gives the same child
    #[arg(long, value_name = "N")]
    seed: u64,
    /// How the genes are shared out
    #[arg(long, value_name = "KIND", default_value_t, value_parser = marriages())]
    how: Marriage,
}

#[derive(clap::Args)]
pub(super) struct Parents {
    #[arg(help = FILE_HELP)]
    a: PathBuf,
    /// The other genome
    b: PathBuf,
    /// The script to write [default: standard output]
    #[arg(short, long, value_name = "OUT.form")]
    output: Option<PathBuf>,
    #[command(flatten)]
    folders: Folders,
}

pub(crate) fn run(Arguments { parents, seed, how }: Arguments) -> Result<()> {
    parents.write_child(|a, b| marry(a, b, how, seed))
}

impl Parents {
    pub(super) fn write_child(
        &self,
        cross: impl FnOnce(&Genome, &Genome) -> Result<Genome, BreedError>,
    ) -> Result<()> {
        let [a, b] = [self.folders.open(&self.a)?, self.folders.open(&self.b)?];
        if let Some(output) = &self.output {
            [&a, &b].into_iter().try_for_each(|parent| check_is_not_read_by(output, parent))?;
        }
        let child = cross(&input::parse(&a)?, &input::parse(&b)?).map_err(explained)?;
        write_script(self.output.as_deref(), child.text())
    }
}

/// A script's errors are printed in a form of their own.
pub(super) fn explained(error: BreedError) -> anyhow::Error {
    match error {
        BreedError::Parent(diagnostics) => diagnostics.into(),
        error => error.into(),
    }
}

fn marriages() -> impl TypedValueParser<Value = Marriage> {
    PossibleValuesParser::new(Marriage::ALL.iter().map(Marriage::to_string))
        .try_map(|name| name.parse::<Marriage>())
}
