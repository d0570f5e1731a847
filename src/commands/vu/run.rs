//! `lifeform vu run`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use lifeform_vu::{CODE_PAIRS, Cycles, Kick, PairAddress, Program, Qword, Vu};
use lifeform_workbench::{read_state, spell_float, write_state};
use serde_json::{Value, json};

use crate::options::FloatsName;
use crate::output::{grouped, print, print_json, say};

/// PATH1's best rate. It lets the limit stop a program that does nothing but kick.
const CYCLES_PER_KICKED_QWORD: u64 = 2;
/// Packets beyond this many quadwords in all are counted, but not shown.
const MOST_SHOWN_QWORDS: u64 = 1 << 16;

/// Run VU1 microcode to its E bit, and print the registers, memory and kicked packets
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lifeform vu run transform.vsm --state in.json --json")]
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
    #[arg(long, value_name = "N", default_value_t = 100_000_000)]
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
    let program = crate::microcode::open(&arguments.program)?;
    let name = arguments.program.display();
    ensure!(!program.pairs().is_empty(), "{name} holds no microcode");
    let entry = match &arguments.entry {
        Some(label) => program.label(label).with_context(|| format!("{name} has no label `{label}`"))?,
        None => PairAddress::new(0),
    };
    let mut vu = Vu::default();
    vu.load(program.pairs());
    vu.set_floats(arguments.float.into());
    if let Some(path) = &arguments.state {
        read_state(&lifeform_files::read_text(path)?, &mut vu).with_context(|| path.display().to_string())?;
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
    for _ in 0..arguments.repeat.unwrap_or(0) {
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

fn to_json(vu: &Vu, outcome: &Outcome, rate: Option<u64>) -> Value {
    let kick = |kick: &Kick| {
        let qwords: Vec<_> =
            kick.qwords.iter().map(|qword| qword.map(|word| format!("{word:08x}"))).collect();
        json!({"at": kick.at.get(), "qwords": qwords})
    };
    let mut state = write_state(vu);
    state["cycles"] = outcome.cycles.into();
    state["pairs"] = outcome.pairs.into();
    state["stalls"] = outcome.stalls().into();
    state["kicks"] = outcome.kicks.iter().map(kick).collect();
    state["kicks_omitted"] = outcome.kicks_omitted.into();
    if let Some(rate) = rate {
        state["pairs_per_second"] = rate.into();
    }
    state
}

fn write_text(
    out: &mut dyn Write,
    vu: &Vu,
    before: &[Qword],
    outcome: &Outcome,
    rate: Option<u64>,
) -> io::Result<()> {
    let [cycles, pairs, stalls] = [outcome.cycles, outcome.pairs, outcome.stalls()].map(grouped);
    writeln!(out, "{cycles} cycles: {pairs} pairs and {stalls} stalled")?;
    if let Some(rate) = rate {
        writeln!(out, "{} pairs a second on this host", grouped(rate))?;
    }

    let registers = vu.registers();
    writeln!(out, "\nRegisters that are not zero")?;
    let vf = registers.vf.iter().enumerate().skip(1).map(|(n, value)| (format!("vf{n:02}"), &value[..]));
    let scalars = [("q", [registers.q]), ("p", [registers.p]), ("i", [registers.i]), ("r", [registers.r])];
    // R's exponent is fixed, so its zero reads as 1.0.
    let scalars = scalars.iter().filter(|scalar| **scalar != ("r", [1_f32.to_bits()]));
    let named = scalars.map(|(name, value)| (name.to_string(), &value[..]));
    for (name, words) in vf.chain([("acc".into(), &registers.acc[..])]).chain(named) {
        if words.iter().any(|&word| word != 0) {
            write_words(out, &name, words)?;
        }
    }
    for (n, value) in registers.vi.iter().enumerate().filter(|&(_, &value)| value != 0) {
        writeln!(out, "  vi{n:02}  {value:04x}  {}", *value as i16)?;
    }
    writeln!(
        out,
        "\nFlags\n  mac {:04x}  status {:03x}  clip {:06x}",
        registers.mac, registers.status, registers.clip
    )?;

    let changed: Vec<_> = vu.data().iter().enumerate().filter(|&(at, qword)| *qword != before[at]).collect();
    if !changed.is_empty() {
        writeln!(out, "\nQuadwords that changed")?;
    }
    changed.into_iter().try_for_each(|(at, qword)| write_words(out, &at.to_string(), qword))?;

    for (number, kick) in (1..).zip(&outcome.kicks) {
        writeln!(out, "\nKick {number}")?;
        for (offset, qword) in (0..).zip(&kick.qwords) {
            write_words(out, &kick.at.offset(offset).get().to_string(), qword)?;
        }
    }
    if outcome.kicks_omitted > 0 {
        writeln!(out, "\nLater kicks that are not shown: {}", grouped(outcome.kicks_omitted))?;
    }
    Ok(())
}

fn write_words(out: &mut dyn Write, name: &str, words: &[u32]) -> io::Result<()> {
    let hex: Vec<_> = words.iter().map(|word| format!("{word:08x}")).collect();
    let floats: Vec<_> = words.iter().map(|&word| spell_float(word)).collect();
    writeln!(out, "  {name:<4}  {}  {}", hex.join(" "), floats.join(", "))
}
