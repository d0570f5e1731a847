//! `lifeform dma dis`

use anyhow::{Result, bail};
use lifeform_workbench::{ListingOptions, list};

use crate::chain_file::Source;
use crate::output::print;

/// List a chain's DMA tags, VIF codes, microcode and GIF packets, and mark its errors
#[derive(clap::Args)]
#[command(after_help = "Examples:
  lifeform dma dis lobster.chain --brief
  lifeform dma dis board.dsm --full")]
pub(crate) struct Arguments {
    /// Show this many elements of each UNPACK, and loops of each GIF tag [default: 4]
    #[arg(long, value_name = "N", group = "detail")]
    rows: Option<usize>,
    /// Show all the data
    #[arg(long, group = "detail")]
    full: bool,
    /// Show only tags and codes
    #[arg(long, group = "detail")]
    brief: bool,
    /// Show a subroutine, or a ref tag's data, every time that it is sent
    #[arg(long)]
    repeats: bool,
    #[command(flatten)]
    source: Source,
}

pub(crate) fn run(Arguments { rows, full, brief, repeats, source }: Arguments) -> Result<()> {
    let chains = source.open()?;
    let mut options = ListingOptions::default();
    options.data_rows = rows.or(options.data_rows).filter(|_| !full);
    (options.brief, options.repeats) = (brief, repeats);
    let mut errors = 0;
    print(|out| list(&chains, &options, out).map(|count| errors = count))?;
    match errors {
        0 => Ok(()),
        1 => bail!("{} has an error, marked in the listing", source.path().display()),
        _ => bail!("{} has {errors} errors, marked in the listing", source.path().display()),
    }
}
