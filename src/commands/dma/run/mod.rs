//! `lifeform dma run`.

mod outputs;
mod results;
mod stream;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use lifeform_files::Inputs;
use lifeform_workbench::{Checker, GsDump, Recorder};

use crate::chain_file::{CHAIN_HELP, Layout};
use crate::options::{FloatsName, parse_count};
use crate::output::{print, print_json, say};
use crate::replay::Replay;
use outputs::Outputs;
use results::Results;

/// Replay a DMA chain on the emulated PS2, and say where its time went
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[arg(help = CHAIN_HELP, required_unless_present = "vif")]
    chain: Option<PathBuf>,
    /// Instead of a chain, feed these little-endian words straight to VIF1
    #[arg(long, value_name = "STREAM.bin", conflicts_with_all = ["chain", "Layout"])]
    vif: Option<PathBuf>,
    /// Let VIF1 run dry after so many words of the stream, a multiple of 4
    #[arg(long, value_name = "WORDS", conflicts_with = "chain")]
    split: Option<usize>,
    /// The word in every lane of VU1's data memory beforehand
    #[arg(long, value_name = "HEX", default_value = "0", value_parser = parse_word)]
    fill: u32,
    /// How VU1 rounds
    #[arg(long, value_enum, default_value = "fast")]
    float: FloatsName,
    /// Look for races and other faults, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// Give up after N cycles [default: 25 million and 100 for each byte of a chain file, or 10 million in
    /// one microprogram or packet]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    max_cycles: Option<u64>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    layout: Layout,
}

const EXAMPLES: &str = "\
Examples:
  lifeform dma run lobster.chain -o lobster.png --check
  lifeform dma run lobster.chain --timeline ribs.svg --cycles 100000..108000
  lifeform dma run eeMemory.bin --start 0x200000 --tte -o frame.png
  lifeform dma run --vif stream.bin --fill ffffffff --json";

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let Arguments { outputs, layout, .. } = &arguments;
    let input = arguments.vif.as_deref().or(arguments.chain.as_deref()).unwrap_or(Path::new(""));
    let (mut inputs, is_stream) = (Inputs::default(), arguments.vif.is_some());
    let chains = match is_stream {
        true => stream::open(&mut inputs, input, arguments.split)?.into(),
        false => layout.open(&mut inputs, input)?,
    };
    outputs.check(&inputs)?;

    let mut replay = Replay::new(input, &chains, arguments.max_cycles, arguments.float.into());
    replay.console.vu_mut().data_mut().fill([arguments.fill; 4]);
    let mut recorder = Recorder::within(outputs.cycles_to_record());
    let mut checker = arguments.check.then(|| Checker::with_limits(replay.limits.clone()));
    let mut dump = outputs.wants_gs_dump().then(GsDump::default);
    let outcome = replay.run(&mut (&mut recorder, (&mut checker, &mut dump)));
    let findings = checker.map(|checker| checker.finish(&outcome));
    let (outcome, timeline) = (replay.conclude(outcome), recorder.finish());

    let stream_fill = is_stream.then_some(arguments.fill);
    let results = Results {
        outcome: &outcome,
        timeline: &timeline,
        findings: findings.as_deref(),
        console: &replay.console,
        stream_fill,
    };
    if arguments.json {
        print_json(&results.to_json())?;
    } else {
        print(|out| results.write_text(out))?;
    }
    // The timeline up to a fault helps to explain it, but half a picture would mislead.
    let timelines = outputs.write_timelines(&timeline);
    if let Some(tag) = outcome?.stopped_at {
        say(format_args!(
            "note: the IRQ bit of the tag at {tag} stopped its channel; --answer-interrupts goes on"
        ));
    }
    timelines?;
    outputs.write_frames(&replay.console, dump)?;
    let count = findings.map_or(0, |findings| findings.len());
    ensure!(count == 0, "{} has {count} finding{}", input.display(), if count == 1 { "" } else { "s" });
    Ok(())
}

fn parse_word(text: &str) -> Result<u32, &'static str> {
    u32::from_str_radix(text.strip_prefix("0x").unwrap_or(text), 16)
        .map_err(|_| "give up to eight hexadecimal digits, as in ffffffff")
}
