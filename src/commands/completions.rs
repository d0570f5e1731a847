//! `lifeform completions`.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use crate::CommandLine;
use crate::output::print;

/// Print a shell's completions
#[derive(clap::Args)]
#[command(after_help = "Examples:
  lifeform completions bash > lifeform.bash    # Then source it in ~/.bashrc
  lifeform completions zsh > _lifeform         # Then move it to a folder of $fpath
  lifeform completions fish > lifeform.fish    # Then move it to ~/.config/fish/completions")]
pub(crate) struct Arguments {
    /// The shell that will read them
    shell: Shell,
}

pub(crate) fn run(Arguments { shell }: Arguments) -> Result<()> {
    // The generator panics if it cannot write, as to a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut CommandLine::command(), "lifeform", &mut script);
    print(|out| out.write_all(&script))
}
