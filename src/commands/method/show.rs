//! `lifeform method show`.

use anyhow::{Context, Result};
use clap::builder::PossibleValuesParser;
use lifeform_methods::{BUILT_IN, Method};

use crate::output::print;

/// Print a built-in method's text, to start your own from
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lifeform method show toon > mine.wgsl")]
pub(crate) struct Arguments {
    /// A built-in method
    #[arg(value_parser = PossibleValuesParser::new(BUILT_IN))]
    name: String,
}

pub(super) fn run(Arguments { name }: Arguments) -> Result<()> {
    let method = Method::built_in(&name).with_context(|| format!("there is no built-in method `{name}`"))?;
    print(|out| out.write_all(method.text().as_bytes()))
}
