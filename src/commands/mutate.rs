//! `lifeform mutate`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::Result;
use lifeform_formbuild::Genome;
use lifeform_genomes::Script;
use lifeform_mutator::{Mark, MutateOptions, litter};

use super::marry::explained;
use crate::input::{self, FILE_HELP};
use crate::look::Shading;
use crate::options::{Settings, number_in, parse_count};
use crate::output::{check_is_not_read_by, create_folder, print, write_png, write_script};
use crate::sheet::contact_sheet;

/// Breed a litter of children, with a contact sheet to choose from
#[derive(clap::Args)]
#[command(after_help = "Examples:
  lifeform mutate lobster --seed 1 -o first
  lifeform mutate first/child-3.form --seed 2 --structure -o second
  lifeform mutate lobster --seed 3 --good first/child-3.form --bad first/child-5.form -o third")]
pub(crate) struct Arguments {
    #[arg(help = FILE_HELP)]
    file: PathBuf,
    /// The same seed gives the same litter
    #[arg(long, value_name = "N")]
    seed: u64,
    /// The folder for child-1.form and the rest, and sheet.png
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// How many children
    #[arg(long, value_name = "N", default_value_t = 8, value_parser = clap::value_parser!(u16).range(1..=1000))]
    count: u16,
    /// How far they stray, from 0 to 1
    #[arg(long, value_name = "R", default_value_t = MutateOptions::default().rate, value_parser = number_in(0.0..=1.0))]
    rate: f64,
    /// Change the script's structure too, not only its numbers
    #[arg(long)]
    structure: bool,
    /// Change only these definitions
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    only: Vec<String>,
    /// Steer towards an earlier child of FILE
    #[arg(long, value_name = "CHILD")]
    good: Vec<PathBuf>,
    /// Steer away from an earlier child of FILE
    #[arg(long, value_name = "CHILD")]
    bad: Vec<PathBuf>,
    /// The fewest and most ribs that a child may have [default: 20..200000]
    #[arg(long, value_name = "A..B", value_parser = parse_budget)]
    budget: Option<RangeInclusive<u64>>,
    /// Write no contact sheet
    #[arg(long)]
    no_sheet: bool,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    shading: Shading,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let script = arguments.settings.open(&arguments.file)?;
    let parent = input::parse(&script)?;
    let count = usize::from(arguments.count);
    let paths: Vec<PathBuf> =
        (1..=count).map(|number| arguments.output.join(format!("child-{number}.form"))).collect();
    let sheet = (!arguments.no_sheet).then(|| arguments.output.join("sheet.png"));
    let marked = marked_children(&arguments)?;
    for input in marked.iter().map(|(child, _)| child).chain([&script]) {
        paths.iter().chain(&sheet).try_for_each(|path| check_is_not_read_by(path, input))?;
    }
    let shading = arguments.shading.open_for_wgpu()?;
    sheet.iter().try_for_each(|path| shading.check_is_not_input(path))?;

    let children =
        litter(&parent, count, arguments.seed, &options(&arguments, &parent, &marked)?).map_err(explained)?;
    create_folder(&arguments.output)?;
    for (path, child) in paths.iter().zip(&children) {
        write_script(Some(path), child.text())?;
    }
    if let Some(path) = &sheet {
        let mut cells: Vec<_> = (1..).map(Some).zip(&children).collect();
        // With eight children this puts the parent in the middle, as in the studio.
        cells.insert(if count == 8 { 4 } else { 0 }, (None, &parent));
        write_png(path, &contact_sheet(&cells, &shading.look)?, None)?;
    }
    print(|out| paths.iter().chain(&sheet).try_for_each(|path| writeln!(out, "{}", path.display())))
}

fn marked_children(arguments: &Arguments) -> Result<Vec<(Script, Mark)>> {
    let good = arguments.good.iter().map(|file| (file, Mark::Good));
    let marked = good.chain(arguments.bad.iter().map(|file| (file, Mark::Bad)));
    marked.map(|(file, mark)| Ok((arguments.settings.folders.open(file)?, mark))).collect()
}

fn options(arguments: &Arguments, parent: &Genome, marked: &[(Script, Mark)]) -> Result<MutateOptions> {
    let mut options = MutateOptions::default();
    options.rate = arguments.rate;
    options.structure = arguments.structure;
    options.only.clone_from(&arguments.only);
    options.rib_budget = arguments.budget.clone().unwrap_or(options.rib_budget);
    for (child, mark) in marked {
        options.steering.mark(parent, &child.parse()?, *mark);
    }
    Ok(options)
}

fn parse_budget(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let budget = text
        .split_once("..")
        .and_then(|(least, most)| Some(parse_count(least).ok()?..=parse_count(most).ok()?));
    budget.filter(|budget| !budget.is_empty()).ok_or("give two counts, the smaller first, as in 20..200000")
}
