//! `lifeform [FILE]`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use lifeform_genomes::Script;
use lifeform_viewer::{Options, ViewerError};

use super::bench;
use crate::input::FILE_HELP;
use crate::look::OpenLook;
use crate::options::Drawing;
use crate::output::say;
use crate::painter::write_picture;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[arg(help = format!("{FILE_HELP} [default: where you left off, or the Lobster]"))]
    file: Option<PathBuf>,
    #[command(flatten)]
    drawing: Drawing,
}

pub(crate) fn run(Arguments { file, drawing }: Arguments) -> Result<()> {
    let source = drawing.open(file.as_deref().unwrap_or(Path::new("lobster")))?;
    // `--set` names a number of the Lobster's, not of wherever the user left off.
    let script = (file.is_some() || !source.settings.is_empty()).then(|| source.clone());
    let shading = drawing.shading.open_for_wgpu()?;
    let mut options = Options::default();
    options.grow = drawing.growing.options();
    options.staging = drawing.viewing.staging();
    options.console = drawing.for_console(&shading.look);
    options.look = shading.look.clone();
    options.look_file.clone_from(&shading.file);
    options.data_folder = lifeform_history::data_folder();
    #[cfg(target_os = "linux")]
    crate::leaving::leave_if_the_display_is_lost();
    match lifeform_viewer::run(script, options) {
        Err(ViewerError::NoDisplay) => show_without_a_display(&source, &drawing, &shading),
        #[cfg(unix)]
        outcome => crate::leaving::leave_at_once(outcome.map_err(Into::into)),
        #[cfg(not(unix))]
        outcome => Ok(outcome?),
    }
}

fn show_without_a_display(source: &Script, drawing: &Drawing, shading: &OpenLook) -> Result<()> {
    let stem = Path::new(&source.name).file_stem().unwrap_or_default();
    let picture = Path::new(stem).with_added_extension("png");
    say(format_args!("There is no display, so the picture goes to {}", picture.display()));
    write_picture(&picture, source, &drawing.clone().into(), shading)?;
    bench::print_table(source, drawing, &shading.look)
}
