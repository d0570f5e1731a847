//! `lifeform vu debug`.

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use lifeform_files::{Inputs, LARGEST_TEXT, decode_text};
use lifeform_vcl::command::read_state_file;
use lifeform_vu::{Cycles, PairAddress, Program, Vu};
use lifeform_workbench::{Catch, Debugger};

use crate::chain_file::Layout;
use crate::options::{FloatsName, parse_count};
use crate::output::{print, say};
use crate::replay::Replay;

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
    #[arg(long, value_name = "N", default_value_t = Debugger::DEFAULT_LIMIT.0, value_parser = parse_count)]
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
  lifeform vu debug --chain lobster.chain --call 40";

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let program = arguments
        .program
        .as_deref()
        .map(|path| crate::microcode::open(&mut Inputs::default(), path))
        .transpose()?;
    let program = program.unwrap_or_else(|| Program::from_pairs(Vec::new()));
    let vu = match &arguments.chain {
        Some(chain) => catch(chain, &arguments)?,
        None => start(&program, &arguments)?,
    };
    let mut debugger = Debugger::new(vu, program);
    debugger.set_limit(Cycles(arguments.max_cycles));
    show(&debugger.status())?;
    match &arguments.script {
        Some(path) => follow(
            &mut debugger,
            Inputs::name(path),
            std::iter::once(Inputs::default().text(path).map_err(Into::into)),
        ),
        None if io::stdin().is_terminal() => converse(&mut debugger),
        None => follow(
            &mut debugger,
            Path::new(Inputs::STANDARD_INPUT),
            std::iter::from_fn(|| piped_lines().transpose()),
        ),
    }
}

fn start(program: &Program, arguments: &Arguments) -> Result<Vu> {
    let mut vu = Vu::default();
    vu.set_floats(arguments.float.into());
    vu.load(program.pairs());
    if let Some(path) = &arguments.state {
        read_state_file(&mut Inputs::default(), path, &mut vu)?;
    }
    vu.start(PairAddress::new(0));
    Ok(vu)
}

fn catch(path: &Path, arguments: &Arguments) -> Result<Vu> {
    let chains = arguments.layout.open(&mut Inputs::default(), path)?;
    let limit = Some(arguments.max_cycles).filter(|&cycles| cycles > Debugger::DEFAULT_LIMIT.0);
    let mut catch = Catch::new(arguments.call);
    let mut replay = Replay::new(path, &chains, limit, arguments.float.into());
    let outcome = replay.run(&mut catch);
    replay.conclude(outcome)?;
    let caught = catch.finish().with_context(|| path.display().to_string())?;
    say(format_args!("call {} is at {}, in cycle {} of the chain", arguments.call, caught.code, caught.at));
    Ok(caught.vu)
}

/// The next line of standard input, so that another program can hold a dialogue. UTF-16 cannot be cut at
/// a byte, so it comes all at once.
fn piped_lines() -> Result<Option<String>> {
    let (mut input, mut bytes) = (io::stdin().lock().take(LARGEST_TEXT), Vec::new());
    input.read_until(b'\n', &mut bytes).context("cannot read standard input")?;
    if bytes.contains(&0) || bytes.starts_with(b"\xff\xfe") {
        input.read_to_end(&mut bytes).context("cannot read standard input")?;
    }
    Ok((!bytes.is_empty()).then(|| decode_text(Path::new(Inputs::STANDARD_INPUT), &bytes)).transpose()?)
}

/// Each command is echoed, so that the output reads as a session does. A reader that leaves ends it.
fn follow(debugger: &mut Debugger, name: &Path, texts: impl Iterator<Item = Result<String>>) -> Result<()> {
    let mut number = 0;
    for text in texts {
        for line in text?.lines().map(str::trim) {
            number += 1;
            let printed = debugger.execute(line).with_context(|| format!("{}:{number}", name.display()))?;
            if (!line.is_empty() && !show(&format!("(vu) {line}\n{printed}"))?) || debugger.has_quit() {
                return Ok(());
            }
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
            Ok(printed) => _ = show(&printed)?,
            Err(error) => say(format_args!("error: {error}")),
        }
    }
    Ok(())
}

/// Says whether anyone is still reading.
fn show(text: &str) -> Result<bool> {
    let mut is_read = false;
    print(|out| out.write_all(text.as_bytes()).and_then(|()| out.flush()).map(|()| is_read = true))?;
    Ok(is_read)
}
