//! `lifeform bench`.

mod chart;
mod measure;
mod modelled;
mod sweep;
mod table;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use lifeform_genomes::Script;
use lifeform_methods::Look;
use serde::Serialize;

use crate::input::{self, FILE_HELP};
use crate::options::Drawing;
use crate::output::{check_is_not_read_by, print, print_json};
use crate::workload::Workload;
use measure::Subject;

/// The inner loop in Robin Green's "Procedural Rendering on PlayStation 2".
const ARTICLE_LOOP_CYCLES: u64 = 22;

/// Count cycles per vertex on both paths
#[derive(clap::Args)]
#[command(after_help = "Examples:
  lifeform bench
  lifeform bench shell.form --detail 24x12 --json
  lifeform bench --all --chart all.svg
  lifeform bench --sweep --program hoisted")]
pub(crate) struct Arguments {
    #[arg(default_value = "lobster", help = FILE_HELP)]
    file: PathBuf,
    /// Run each program on each dataflow
    #[arg(long, group = "series", conflicts_with_all = ["program", "dataflow"])]
    all: bool,
    /// Vary the detail, and each of the timing model's estimates, one at a time
    #[arg(long, group = "series")]
    sweep: bool,
    /// Write the figures of --all or --sweep as a chart
    #[arg(short = 'o', long, value_name = "OUT.svg", requires = "series")]
    chart: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    drawing: Drawing,
    #[command(flatten)]
    workload: Workload,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let script = arguments.drawing.open(&arguments.file)?;
    let shading = arguments.drawing.shading.open()?;
    if let Some(path) = &arguments.chart {
        shading.check_is_not_input(path)?;
        check_is_not_read_by(path, &script)?;
        check_svg_path(path)?;
        lifeform_files::check_writable(path)?;
    }
    // Warnings are printed once, here, and not on each timed run.
    input::parse(&script)?;
    let subject = Subject::grow(&script, &arguments.drawing, &shading.look, &arguments.workload)?;
    if arguments.all {
        let figures = subject.measure_all()?;
        arguments.print(&figures, |out| table::write_all(out, &subject, &figures))?;
        arguments.write_chart(|| chart::all(&subject, &figures))
    } else if arguments.sweep {
        let sweep = sweep::measure(&subject)?;
        arguments.print(&sweep, |out| table::write_sweep(out, &subject, &sweep))?;
        arguments.write_chart(|| chart::sweep(&subject, &sweep))
    } else {
        let figures = subject.measure()?;
        arguments.print(&figures, |out| table::write(out, &subject, &figures))
    }
}

pub(super) fn print_table(script: &Script, drawing: &Drawing, look: &Look) -> Result<()> {
    let subject = Subject::grow(script, drawing, look, &Workload::default())?;
    let figures = subject.measure()?;
    print(|out| table::write(out, &subject, &figures))
}

impl Arguments {
    fn print(
        &self,
        figures: &impl Serialize,
        table: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        if self.json { print_json(figures) } else { print(table) }
    }

    fn write_chart(&self, draw: impl FnOnce() -> String) -> Result<()> {
        let Some(path) = &self.chart else { return Ok(()) };
        Ok(lifeform_files::write_whole(path, draw().as_bytes())?)
    }
}

fn check_svg_path(path: &Path) -> Result<()> {
    let is_svg = path.extension().is_none_or(|extension| extension.eq_ignore_ascii_case("svg"));
    ensure!(is_svg, "cannot write {}: charts are SVG files, so end the name with .svg", path.display());
    Ok(())
}

/// A figure with this many decimals, or a dash if there is none.
fn cell(value: Option<f64>, decimals: usize) -> String {
    value.map_or("-".into(), |value| format!("{value:.decimals$}"))
}
