//! `lifeform vu cost`.

mod json;
mod text;

use std::path::{Path, PathBuf};

use anyhow::Result;
use lifeform_files::Inputs;
use lifeform_vu::cost::Cost;
use lifeform_vu::{PairAddress, Program, disassemble_pair};

use crate::output::{print, print_json, say};

/// Count each loop's cycles, with its stalls, their causes and its lower bound; and size by label
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lifeform vu cost light.vsm\n  lifeform vu cost light.vsm --against plain.vsm"
)]
pub(crate) struct Arguments {
    /// A .vsm source, or a .bin of pairs
    program: PathBuf,
    /// Show how PROGRAM's loops and size differ from those of another build
    #[arg(long, value_name = "OTHER")]
    against: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

struct Build {
    name: String,
    program: Program,
    cost: Cost,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let build = Build::open(&arguments.program)?;
    let other = arguments.against.as_deref().map(Build::open).transpose()?;
    match (other, arguments.json) {
        (None, true) => print_json(&json::report(&build)),
        (None, false) => print(|out| text::report(out, &build)),
        (Some(other), true) => print_json(&json::comparison(&build, &other)),
        (Some(other), false) => print(|out| text::comparison(out, &build, &other)),
    }
}

impl Build {
    fn open(path: &Path) -> Result<Self> {
        let name = Inputs::name(path).display().to_string();
        let program = crate::microcode::open(&mut Inputs::default(), path)?;
        let cost = Cost::of(&program);
        if let Some(first) = cost.undefined.first() {
            let count = cost.undefined.len();
            say(format_args!(
                "warning: {name}: no path is followed through undefined pairs ({count}, the first at {first})"
            ));
        }
        Ok(Self { name, program, cost })
    }

    /// The pair as the source has it, without its comment and padding, or else disassembled.
    fn text(&self, at: PairAddress) -> String {
        let source = self.program.source_line(at).map(|source| source.text);
        let row = source.unwrap_or_else(|| disassemble_pair(self.program.pairs()[at.index()], at));
        row.split(';').next().unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Each label's size in this build and in `other`.
    fn match_sizes<'a>(&'a self, other: &'a Self) -> Vec<(Option<&'a str>, Option<usize>, Option<usize>)> {
        let size = |build: &Self, label: Option<&str>| {
            build
                .cost
                .sections
                .iter()
                .find(|section| section.label.as_deref() == label)
                .map(|section| section.pairs)
        };
        let labels = |build: &'a Self| build.cost.sections.iter().map(|section| section.label.as_deref());
        let only_theirs = labels(other).filter(|&label| size(self, label).is_none());
        labels(self).chain(only_theirs).map(|label| (label, size(self, label), size(other, label))).collect()
    }
}
