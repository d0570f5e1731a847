//! `lifeform method check`.

use std::path::PathBuf;

use anyhow::Result;
use lifeform_vcl::LoopReport;
use serde::Serialize;

use super::parameters::{self, Described};
use crate::look::{METHOD_HELP, Values, method_name};
use crate::options::Microprogram;
use crate::output::{print, print_json};

/// Link a method and compile it for VU1, and print its parameters and its loops' cycles
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lifeform method check mine.wgsl --program hoisted")]
pub(crate) struct Arguments {
    #[arg(value_name = "NAME|FILE", help = METHOD_HELP, value_parser = method_name())]
    method: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    microprogram: Microprogram,
    #[command(flatten)]
    values: Values,
}

#[derive(Serialize)]
struct Findings<'a> {
    name: &'a str,
    textured: bool,
    program: String,
    dataflow: String,
    parameters: Vec<Described<'a>>,
    loops: Vec<Loop<'a>>,
}

#[derive(Serialize)]
struct Loop<'a> {
    label: &'a str,
    cycles: f64,
    bound: u32,
    bound_by: &'a str,
    notes: &'a [String],
}

impl<'a> Loop<'a> {
    fn of(LoopReport { label, cycles, bound, bound_by, notes, .. }: &'a LoopReport) -> Self {
        Self { label, cycles: *cycles, bound: *bound, bound_by, notes }
    }
}

pub(super) fn run(arguments: Arguments) -> Result<()> {
    let look = arguments.values.open(&arguments.method)?.look;
    let options = arguments.microprogram.for_console(&look);
    let (method, export) = (look.method(), lifeform_packets::export(&options)?);
    let findings = Findings {
        name: method.name(),
        textured: method.has_texture(),
        program: options.program.to_string(),
        dataflow: options.dataflow.to_string(),
        parameters: method.parameters().iter().map(Described::of).collect(),
        loops: export.loops.iter().map(Loop::of).collect(),
    };
    if arguments.json {
        return print_json(&findings);
    }
    print(|out| {
        let Findings { name, textured, program, dataflow, loops, .. } = &findings;
        writeln!(
            out,
            "{name} links, and compiles for VU1{}.",
            if *textured { " with a texture" } else { "" }
        )?;
        if !method.parameters().is_empty() {
            writeln!(out, "\nParameters:")?;
            parameters::write(out, method.parameters())?;
        }
        writeln!(out, "\nLoops of {program} on {dataflow} (modelled):")?;
        for Loop { label, cycles, bound, bound_by, notes } in loops {
            writeln!(out, "  {label:<28} {cycles} cycles; the bound is {bound}, set by {bound_by}")?;
            notes.iter().try_for_each(|note| writeln!(out, "  {:<28} {note}", ""))?;
        }
        Ok(())
    })
}
