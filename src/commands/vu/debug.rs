//! `lifeform vu debug`.

use std::io::{self, BufRead, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use lifeform_ps2::{Console, Timing};
use lifeform_vu::{Cycles, PairAddress, Program, Vu};
use lifeform_workbench::{Catch, Debugger, read_state};

use crate::chain_file::Layout;
use crate::options::FloatsName;
use crate::output::{print, say};

/// Step through a microprogram, forwards and back
///
/// Commands come from the terminal, from standard input, or from a script. `help` lists them.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// A .vsm or .bin file. With --chain it only gives labels and source lines, and may be left out
    #[arg(required_unless_present = "chain")]
    program: Option<PathBuf>,
    /// Registers and memory to start from, as for `vu run`
    #[arg(long, value_name = "IN.json", conflicts_with = "chain")]
    state: Option<PathBuf>,
    /// Read commands from this file, and stop at the first that fails
    #[arg(long, value_name = "FILE")]
    script: Option<PathBuf>,
    /// How VU1 rounds
    #[arg(long, value_enum, default_value = "exact")]
    float: FloatsName,
    /// Pause a command after this many cycles, in case the program is endless
    #[arg(long, value_name = "N", default_value_t = Debugger::DEFAULT_LIMIT.0)]
    max_cycles: u64,
    /// Run this DMA chain until one of its microprograms starts, and debug that
    #[arg(long, value_name = "CHAIN")]
    chain: Option<PathBuf>,
    /// Which MSCAL, MSCALF or MSCNT of the chain, counting from 0
    #[arg(long, value_name = "N", default_value_t = 0, requires = "chain")]
    call: u64,
    #[command(flatten)]
    layout: Layout,
}

const EXAMPLES: &str = "\
Examples:
  lifeform vu debug light.vsm --state batch.json
  lifeform vu debug light.vsm --script steps.txt
  lifeform vu debug --chain frame.chain --call 40";

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let program = arguments.program.as_deref().map(crate::microcode::open).transpose()?;
    let program = program.unwrap_or_else(|| Program::from_pairs(Vec::new()));
    let vu = match &arguments.chain {
        Some(chain) => catch(chain, &arguments)?,
        None => start(&program, &arguments)?,
    };
    let mut debugger = Debugger::new(vu, program);
    debugger.set_limit(Cycles(arguments.max_cycles));
    show(&debugger.status())?;
    match &arguments.script {
        Some(path) => {
            let script = lifeform_files::read_text(path)?;
            follow(&mut debugger, &path.display().to_string(), script.lines().map(|line| Ok(line.into())))
        }
        None if io::stdin().is_terminal() => converse(&mut debugger),
        None => follow(&mut debugger, "standard input", io::stdin().lock().lines()),
    }
}

fn start(program: &Program, arguments: &Arguments) -> Result<Vu> {
    let mut vu = Vu::default();
    vu.set_floats(arguments.float.into());
    vu.load(program.pairs());
    if let Some(path) = &arguments.state {
        read_state(&lifeform_files::read_text(path)?, &mut vu).with_context(|| path.display().to_string())?;
    }
    vu.start(PairAddress::new(0));
    Ok(vu)
}

fn catch(path: &Path, arguments: &Arguments) -> Result<Vu> {
    let mut console = Console::new(Timing::default());
    console.set_floats(arguments.float.into());
    let mut catch = Catch::new(arguments.call);
    for chain in arguments.layout.open(path)? {
        if !catch.has_caught() {
            console.run_observed(&chain, &mut catch).with_context(|| path.display().to_string())?;
        }
    }
    let caught = catch.finish().with_context(|| path.display().to_string())?;
    say(format_args!("call {} is at {}, in cycle {} of the chain", arguments.call, caught.code, caught.at));
    Ok(caught.vu)
}

/// Each command is echoed, so that the output reads as a session does.
fn follow(
    debugger: &mut Debugger,
    name: &str,
    lines: impl Iterator<Item = io::Result<String>>,
) -> Result<()> {
    for (number, line) in (1..).zip(lines) {
        let place = || format!("{name}:{number}");
        let line = line.with_context(place)?;
        let printed = debugger.execute(&line).with_context(place)?;
        if !line.trim().is_empty() {
            show(&format!("(vu) {}\n{printed}", line.trim()))?;
        }
        if debugger.has_quit() {
            break;
        }
    }
    Ok(())
}

/// A mistake does not end the session, and an empty line repeats the last command.
fn converse(debugger: &mut Debugger) -> Result<()> {
    let mut last = String::new();
    while !debugger.has_quit() {
        write!(io::stderr(), "(vu) ").ok();
        let mut line = Vec::new();
        if io::stdin().lock().read_until(b'\n', &mut line).context("cannot read the terminal")? == 0 {
            break;
        }
        if !line.trim_ascii().is_empty() {
            last = String::from_utf8_lossy(&line).into();
        }
        match debugger.execute(&last) {
            Ok(printed) => show(&printed)?,
            Err(error) => say(format_args!("error: {error}")),
        }
    }
    Ok(())
}

fn show(text: &str) -> Result<()> {
    print(|out| out.write_all(text.as_bytes()))
}
