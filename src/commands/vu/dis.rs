//! `lifeform vu dis`

use std::path::PathBuf;

use anyhow::Result;
use lifeform_files::Inputs;

use crate::{microcode, output};

/// Disassemble raw microcode into text that assembles back to the same bytes
#[derive(clap::Args)]
#[command(after_help = "Example:
  lifeform vu dis light.bin -o listing.vsm")]
pub(crate) struct Arguments {
    /// Raw microcode, or - for standard input. A .vsm, .dsm or .vu file is assembled first
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

pub(crate) fn run(Arguments { input, output }: Arguments) -> Result<()> {
    let mut inputs = Inputs::default();
    let read = if microcode::is_source(&input) { microcode::assemble } else { microcode::read_binary };
    let program = read(&mut inputs, &input)?;
    output.as_ref().map(|output| inputs.check_spared(output)).transpose()?;
    output::write_script(output.as_deref(), &lifeform_vu::disassemble(program.pairs()))
}
