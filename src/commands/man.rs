//! `lifeform man`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{Command, CommandFactory};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use crate::CommandLine;
use crate::output::{create_folder, print};

/// Print the man page, or write one for each command
#[derive(clap::Args)]
#[command(after_help = "Examples:
  lifeform man > lifeform.1    # Then read it with: man -l lifeform.1
  lifeform man -o man1         # Then move them to ~/.local/share/man/man1")]
pub(crate) struct Arguments {
    /// Write lifeform.1, lifeform-render.1 and the rest in this folder
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
}

pub(crate) fn run(Arguments { output }: Arguments) -> Result<()> {
    let mut command = CommandLine::command().disable_help_subcommand(true);
    command.build();
    match output {
        Some(folder) => create_folder(&folder).and_then(|()| write_pages(&command, &folder)),
        None => print(|out| write_page(&command, out)),
    }
}

fn write_pages(command: &Command, folder: &Path) -> Result<()> {
    let mut page = Vec::new();
    write_page(command, &mut page)?;
    lifeform_files::write_whole(&folder.join(Man::new(command.clone()).get_filename()), &page)?;
    command.get_subcommands().try_for_each(|inner| write_pages(inner, folder))
}

/// Left to itself, the generator fills the examples' lines into one paragraph.
fn write_page(command: &Command, out: &mut dyn Write) -> io::Result<()> {
    let source = concat!("Lifeform ", env!("CARGO_PKG_VERSION"));
    Man::new(command.clone().after_help(None)).source(source).render(out)?;
    let mut examples = Roff::new();
    examples.control("SH", ["EXAMPLES"]).control("nf", []);
    for line in command.get_after_help().map(ToString::to_string).unwrap_or_default().lines().skip(1) {
        examples.text([roman(line.trim_start())]);
    }
    examples.control("fi", []).to_writer(out)
}
