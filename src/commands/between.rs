//! `lifeform between`.

use anyhow::Result;
use lifeform_horn::{GrowOptions, grow};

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
    parents.write_child(|a, b| {
        let child = lifeform_mutator::between(a, b, at)?;
        // Some errors, such as a rib that is infinitely large, show only when a form is grown.
        [a, b].into_iter().try_for_each(|parent| grow(parent, &GrowOptions::default()).map(drop))?;
        Ok(child)
    })
}
