//! `lifeform vu dis`

use std::path::PathBuf;

use anyhow::Result;

use crate::{microcode, output};

/// Disassemble raw microcode into text that assembles back to the same bytes
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Raw microcode, or - for standard input. A .vsm, .dsm or .vu file is assembled first
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

pub(crate) fn run(Arguments { input, output }: Arguments) -> Result<()> {
    let (program, inputs) = if microcode::has_extension(&input, &["vsm", "dsm", "vu"]) {
        microcode::assemble(&input, &[])?
    } else {
        (microcode::read_binary(&input)?, vec![input])
    };
    if let Some(output) = &output {
        inputs.iter().try_for_each(|input| output::check_is_not_input(output, Some(input)))?;
    }
    output::write_script(output.as_deref(), &lifeform_vu::disassemble(program.pairs()))
}
