//! `lifeform [FILE]`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use lifeform_viewer::{Options, Script, ViewerError};

use super::{bench, render};
use crate::input::{FILE_HELP, Source};
use crate::options::Drawing;
use crate::output::{check_png_path, say, write_png};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[arg(default_value = "lobster", help = FILE_HELP)]
    file: PathBuf,
    #[command(flatten)]
    drawing: Drawing,
}

pub(crate) fn run(Arguments { file, drawing }: Arguments) -> Result<()> {
    let source = Source::open(&file)?;
    let mut script = Script::new(&source.name, &source.text);
    script.path.clone_from(&source.path);
    let mut options = Options::default();
    options.grow = drawing.growing.options();
    options.staging = drawing.staging();
    options.console = drawing.for_console();
    match lifeform_viewer::run(script, options) {
        Err(ViewerError::NoDisplay) => show_without_a_display(&source, &drawing),
        outcome => Ok(outcome?),
    }
}

fn show_without_a_display(source: &Source, drawing: &Drawing) -> Result<()> {
    let scene = drawing.scene(&source.genome()?)?;
    let stem = Path::new(&source.name).file_stem().unwrap_or_default();
    let picture = Path::new(stem).with_added_extension("png");
    check_png_path(&picture, source.path.as_deref())?;
    say(format_args!("There is no display, so the picture goes to {}", picture.display()));
    write_png(&picture, &render::draw(&scene, render::DrawingPath::Gpu, drawing)?)?;
    bench::print_table(source, drawing)
}
