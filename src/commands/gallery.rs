//! `lifeform gallery`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use lifeform_genomes::{ALL, BuiltIn};

use crate::look::Shading;
use crate::output::{check_png_path, create_folder, print, write_png, write_script};
use crate::sheet::contact_sheet;

/// List the built-in genomes, or write them out
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  lifeform gallery\n  lifeform gallery -o forms --sheet gallery.png")]
pub(crate) struct Arguments {
    /// Write each one to this folder as NAME.form
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Write one picture of them all, numbered as in the list
    #[arg(long, value_name = "OUT.png")]
    sheet: Option<PathBuf>,
    #[command(flatten)]
    shading: Shading,
}

pub(crate) fn run(Arguments { output, sheet, shading }: Arguments) -> Result<()> {
    let shading = shading.open_for_wgpu()?;
    output.as_deref().map(write_scripts).transpose()?;
    if let Some(path) = sheet {
        check_png_path(&path, None)?;
        shading.check_is_not_input(&path)?;
        let genomes = ALL.iter().map(|genome| genome.script().parse()).collect::<Result<Vec<_>, _>>()?;
        let cells: Vec<_> = (1..).map(Some).zip(&genomes).collect();
        write_png(&path, &contact_sheet(&cells, &shading.look)?, None)?;
    }
    print(|out| {
        (1..).zip(ALL).try_for_each(|(number, genome)| {
            writeln!(out, "{number:>2}  {:<12}{}", genome.name, genome.summary())
        })
    })
}

/// People edit these copies, so one that has been changed is never written over.
fn write_scripts(folder: &Path) -> Result<()> {
    let path = |genome: &BuiltIn| folder.join(genome.name).with_extension("form");
    for genome in ALL {
        let is_free = std::fs::read(path(genome)).map_or(true, |there| there == genome.text.as_bytes());
        ensure!(
            is_free,
            "{} differs from the built-in genome; move it, or choose another folder",
            path(genome).display()
        );
    }
    create_folder(folder)?;
    ALL.iter().try_for_each(|genome| write_script(Some(&path(genome)), genome.text))
}
