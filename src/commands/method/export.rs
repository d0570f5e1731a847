//! `lifeform method export`.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::look::{METHOD_HELP, Values, method_name};
use crate::options::Microprogram;
use crate::output::{create_folder, print};

/// Write a method's VCL and microcode, headed by their contract, for your own PS2 program
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lifeform method export toon -o vu1 --dataflow double")]
pub(crate) struct Arguments {
    #[arg(value_name = "NAME|FILE", help = METHOD_HELP, value_parser = method_name())]
    method: PathBuf,
    /// The folder for NAME.vcl and NAME.vsm, and NAME.png if the method has a texture
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    #[command(flatten)]
    microprogram: Microprogram,
    #[command(flatten)]
    values: Values,
}

pub(super) fn run(Arguments { method, output, microprogram, values }: Arguments) -> Result<()> {
    let opened = values.open(&method)?;
    let export = lifeform_packets::export(&microprogram.for_console(&opened.look))?;
    let name = Path::new(method.file_stem().unwrap_or_default());
    let path = |extension| output.join(name.with_added_extension(extension));
    let mut files = vec![(path("vcl"), export.vcl.into_bytes()), (path("vsm"), export.vsm.into_bytes())];
    if let Some(texture) = opened.look.texture() {
        files.push((path("png"), texture.to_png()?));
    }

    files.iter().try_for_each(|(path, _)| opened.check_is_not_input(path))?;
    create_folder(&output)?;
    files.iter().try_for_each(|(path, contents)| lifeform_files::write_whole(path, contents))?;
    print(|out| files.iter().try_for_each(|(path, _)| writeln!(out, "{}", path.display())))
}
