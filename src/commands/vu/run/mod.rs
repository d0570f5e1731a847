//! `lifeform vu run`.

mod results;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use lifeform_files::Inputs;
use lifeform_vcl::command::read_state_file;
use lifeform_vu::{CODE_PAIRS, Cycles, Kick, PairAddress, Program, Vu};

use crate::options::{FloatsName, parse_count};
use crate::output::{grouped, print, print_json, say};
use results::{to_json, write_text};

/// PATH1's best rate. It lets the limit stop a program that does nothing but kick.
const CYCLES_PER_KICKED_QWORD: u64 = 2;
/// Packets beyond this many quadwords in all are counted, but not shown.
const MOST_SHOWN_QWORDS: u64 = 1 << 16;
/// The runs of `--repeat` may together take this many times `--max-cycles`.
const REPEAT_ALLOWANCE: u64 = 1000;
/// What even the shortest of them counts as, for restoring its state.
const LEAST_REPEAT_CYCLES: u64 = 100;

/// Run VU1 microcode to its E bit, and print the registers, memory and kicked packets
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lifeform vu run light.vsm --state batch.json --json")]
pub(crate) struct Arguments {
    /// A .vsm source, or a .bin of pairs
    program: PathBuf,
    /// Registers and data memory to start with; everything else is zero
    #[arg(long, value_name = "IN.json")]
    state: Option<PathBuf>,
    /// Start at this label, and not at address 0
    #[arg(long, value_name = "LABEL")]
    entry: Option<String>,
    /// How the host runs VU1
    #[arg(long, value_enum, default_value_t = Engine::Interpreter)]
    engine: Engine,
    /// The arithmetic
    #[arg(long, value_enum, default_value_t = FloatsName::Exact)]
    float: FloatsName,
    /// Time N more runs from the same state, and report the host's speed
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    repeat: Option<u64>,
    /// Give up on a program that has not stopped after N cycles
    #[arg(long, value_name = "N", default_value_t = 25_000_000, value_parser = parse_count)]
    max_cycles: u64,
    /// Print JSON, with every register and all of memory
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Engine {
    /// One clock at a time
    Interpreter,
    /// Compiled to machine code, with the same results
    Jit,
}

#[derive(Default)]
struct Outcome {
    cycles: u64,
    pairs: u64,
    kicks: Vec<Kick>,
    kicks_omitted: u64,
    kicked_qwords: u64,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let mut inputs = Inputs::default();
    let program = crate::microcode::open(&mut inputs, &arguments.program)?;
    let name = Inputs::name(&arguments.program).display();
    let entry = match &arguments.entry {
        Some(label) => program.label(label).with_context(|| format!("{name} has no label `{label}`"))?,
        None => PairAddress::new(0),
    };
    let mut vu = Vu::default();
    vu.load(program.pairs());
    vu.set_floats(arguments.float.into());
    if let Some(path) = &arguments.state {
        read_state_file(&mut inputs, path, &mut vu)?;
    }

    if let Engine::Jit = arguments.engine {
        match vu.set_engine(lifeform_vu::Engine::Jit) {
            Ok(()) => vu.compile_at_once(),
            Err(cause) => say(format_args!("note: VU1 is interpreted, since the JIT cannot run: {cause}")),
        }
    }

    let (registers, data) = (vu.registers(), *vu.data());
    let run_once = |vu: &mut Vu| -> Result<_> {
        vu.set_registers(&registers);
        *vu.data_mut() = data;
        vu.start(entry);
        let started = Instant::now();
        let result = run_to_end(vu, arguments.max_cycles);
        let elapsed = started.elapsed();
        Ok((result.with_context(|| place(&program, vu).unwrap_or_else(|| name.to_string()))?, elapsed))
    };
    // This run gives the results, and does any compiling. The others are timed.
    let (mut outcome, mut elapsed) = (run_once(&mut vu)?.0, Duration::ZERO);
    outcome.pairs = (0..CODE_PAIRS as u16).map(|at| vu.issue_count(PairAddress::new(at))).sum();
    let repeats = arguments.repeat.unwrap_or(0);
    let most =
        arguments.max_cycles.saturating_mul(REPEAT_ALLOWANCE) / outcome.cycles.max(LEAST_REPEAT_CYCLES);
    ensure!(
        repeats <= most,
        "{name} may be repeated {} times, and not {}; --max-cycles raises the limit",
        grouped(most),
        grouped(repeats)
    );
    for _ in 0..repeats {
        elapsed += run_once(&mut vu)?.1;
    }
    let seconds = elapsed.max(Duration::from_nanos(1)).as_secs_f64();
    let rate = arguments.repeat.map(|runs| (runs as f64 * outcome.pairs as f64 / seconds) as u64);

    if arguments.json {
        print_json(&to_json(&vu, &outcome, rate))
    } else {
        print(|out| write_text(out, &vu, &data, &outcome, rate))
    }
}

fn run_to_end(vu: &mut Vu, max_cycles: u64) -> Result<Outcome> {
    let mut outcome = Outcome::default();
    loop {
        outcome.cycles += vu.run(Cycles(max_cycles.saturating_sub(outcome.cycles).max(1)))?.0;
        while let Some(kick) = vu.drain_kick()? {
            outcome.kicked_qwords += kick.qwords.len() as u64;
            if outcome.kicked_qwords <= MOST_SHOWN_QWORDS {
                outcome.kicks.push(kick);
            } else {
                outcome.kicks_omitted += 1;
            }
        }
        if !vu.is_running() {
            return Ok(outcome);
        }
        if outcome.cycles.max(outcome.kicked_qwords * CYCLES_PER_KICKED_QWORD) >= max_cycles {
            bail!(
                "still running at VU address {} after {} cycles. Does the program reach an E bit? --max-cycles raises the limit",
                vu.pc(),
                grouped(max_cycles)
            );
        }
    }
}

impl Outcome {
    fn stalls(&self) -> u64 {
        self.cycles - self.pairs
    }
}

/// The source line of the pair that is next to issue.
fn place(program: &Program, vu: &Vu) -> Option<String> {
    program.source_line(vu.pc()).map(|source| format!("{}:{}", source.file, source.line))
}
