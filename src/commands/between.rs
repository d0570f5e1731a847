//! `lifeform between`.

use anyhow::Result;

use super::marry::Parents;
use crate::options::number_in;

/// Make the genome that lies part of the way from A to B
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lifeform between lobster child.form --at 0.25 -o nearly.form")]
pub(crate) struct Arguments {
    #[command(flatten)]
    parents: Parents,
    /// 0 is A, and 1 is B
    #[arg(long, value_name = "FRACTION", default_value_t = 0.5, value_parser = number_in(0.0..=1.0))]
    at: f64,
}

pub(crate) fn run(Arguments { parents, at }: Arguments) -> Result<()> {
    parents.write_child(|a, b| lifeform_mutator::between(a, b, at))
}
