//! `lifeform vu asm`

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use lifeform_files::Inputs;
use lifeform_workbench::{ObjectFormat, write_object};

use crate::{microcode, output};

/// Assemble dvp-as source into raw binary, a C or Rust array, or an ELF object
#[derive(clap::Args)]
#[command(after_help = "Examples:
  lifeform vu asm light.vsm -o light.bin
  lifeform vu asm light.vsm -I include -o light.o")]
pub(crate) struct Arguments {
    /// A .vsm, .dsm or .vu file, or - for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// What to write [default: by the extension of OUT]
    #[arg(long)]
    format: Option<Format>,
    /// Look for included files in this folder too
    #[arg(short = 'I', long = "include", value_name = "FOLDER")]
    folders: Vec<PathBuf>,
    /// What the names of arrays and symbols start with [default: the name of IN]
    #[arg(long)]
    name: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The bytes alone (.bin)
    Bin,
    /// A C array (.c)
    C,
    /// A static C array (.h)
    H,
    /// A Rust array (.rs)
    Rust,
    /// An object for the EE linker (.o, .vo, .elf)
    Elf,
}

const EXTENSIONS: [(&[&str], Format); 5] = [
    (&["bin"], Format::Bin),
    (&["c"], Format::C),
    (&["h"], Format::H),
    (&["rs"], Format::Rust),
    (&["o", "vo", "elf"], Format::Elf),
];

pub(crate) fn run(Arguments { input, output, format, folders, name }: Arguments) -> Result<()> {
    let format = match format.map_or_else(|| format_of(&output), Ok)? {
        Format::Bin => ObjectFormat::Binary,
        Format::C => ObjectFormat::C,
        Format::H => ObjectFormat::CHeader,
        Format::Rust => ObjectFormat::Rust,
        Format::Elf => ObjectFormat::Elf,
    };
    let mut inputs = Inputs::new(&folders);
    let program = microcode::assemble(&mut inputs, &input)?;
    inputs.check_spared(&output)?;
    let bytes = write_object(&program, format, &name.unwrap_or_else(|| name_of(&input)))
        .with_context(|| Inputs::name(&input).display().to_string())?;
    let is_array = !matches!(format, ObjectFormat::Binary | ObjectFormat::Elf);
    if is_array && !program.linkage().addresses.is_empty() {
        output::say(
            "warning: the addresses in this array count from its first byte; a linker moves those in a .o file",
        );
    }
    if output == Path::new("-") {
        return output::print(|out| out.write_all(&bytes));
    }
    Ok(lifeform_files::write_whole(&output, &bytes)?)
}

fn format_of(path: &Path) -> Result<Format> {
    let known = EXTENSIONS.iter().find(|(extensions, _)| microcode::has_extension(path, extensions));
    known.map(|&(_, format)| format).with_context(|| {
        format!(
            "cannot tell what to write to {}: end the name with .bin, .c, .h, .rs or .o, or give --format",
            path.display()
        )
    })
}

/// The file's name, made into an identifier.
fn name_of(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let name = stem.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        return name;
    }
    format!("vu_{}", name.trim_matches('_')).trim_end_matches('_').into()
}
