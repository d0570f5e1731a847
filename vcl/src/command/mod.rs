//! The command that both `vcl` and `lifeform vcl` run. It is not part of the library's interface.

mod arguments;
mod files;
mod header;
mod messages;
mod report;
mod verification;

use std::path::Path;

use anyhow::{Result, ensure};
use lifeform_files::{Inputs, Kind};
use lifeform_vu::Vu;

use crate::{CompileError, Options, compile_with, macros};
pub use arguments::{Arguments, respell};
use files::{Text, write};
use messages::{Messages, say};
pub use verification::read_state_file;

/// Compiles, and writes the results. A failure has been reported by the time that it returns `false`.
#[must_use]
pub fn run(arguments: &Arguments) -> bool {
    let messages = Messages { is_quiet: arguments.quiet, is_microsoft_style: arguments.microsoft_style };
    match compile(arguments, messages) {
        Ok(()) => return true,
        Err(error) => match error.downcast_ref::<CompileError>() {
            Some(error) => messages.errors(error.diagnostics()),
            None => say(format_args!("error: {error:#}")),
        },
    }
    false
}

fn compile(arguments: &Arguments, messages: Messages) -> Result<()> {
    let mut inputs = Inputs::new(&arguments.include_folders);
    let source = Text::read(&mut inputs, arguments.input.as_deref().unwrap_or(Path::new("-")))?;
    let options = arguments.options(&source);
    let output = arguments.output.as_deref().filter(|path| *path != Path::new("-"));
    if arguments.expand {
        return expand(&source, &options, inputs, output, messages);
    }
    let states = arguments.states.iter().map(|path| {
        let mut vu = Vu::default();
        read_state_file(&mut inputs, path, &mut vu).map(|()| vu)
    });
    let states = states.collect::<Result<_>>()?;
    let compiled =
        compile_with(&source.name, &source.text, &options, |from, wanted| inputs.include(from, wanted));
    if compiled.is_err() {
        Kind::VCL.check(Path::new(&source.name), source.text.as_bytes())?;
    }
    let compiled = compiled?;
    messages.warnings(compiled.warnings());

    // Nothing is written until everything has succeeded, so that `make` never keeps a bad result.
    let header_path = arguments.header.as_deref();
    output.into_iter().chain(header_path).try_for_each(|path| inputs.check_spared(path))?;
    let is_shared = output.zip(header_path).is_some_and(|(a, b)| Inputs::is_same_place(a, b));
    ensure!(!is_shared, "-o and -j name the same file");
    let header =
        header_path.map(|_| header::of_labels(&compiled, &source, &arguments.symbols)).transpose()?;
    let verdict = arguments
        .verify
        .then(|| verification::run(&compiled, &source.name, arguments, states))
        .transpose()?;

    if let Some((path, header)) = header_path.zip(header) {
        write(Some(path), &header)?;
    }
    if arguments.json {
        output.map(|path| write(Some(path), compiled.vsm())).transpose()?;
        return write(None, &report::json(&compiled, verdict.as_ref(), output.is_none()));
    }
    write(output, compiled.vsm())?;
    let report = report::text(arguments.report.then_some(&compiled), verdict.as_ref());
    match output {
        Some(_) => write(None, &report)?,
        None if !report.is_empty() => say(report),
        None => {}
    }
    Ok(())
}

/// Writes what the macro layers make of the source.
fn expand(
    source: &Text,
    options: &Options,
    mut inputs: Inputs,
    output: Option<&Path>,
    messages: Messages,
) -> Result<()> {
    let (lines, warnings) = macros::expand(&source.name, &source.text, options, &mut |from, wanted| {
        inputs.include(from, wanted)
    })?;
    messages.warnings(&warnings);
    output.map(|path| inputs.check_spared(path)).transpose()?;
    write(output, &lines.iter().flat_map(|line| [&line.text, "\n"]).collect::<String>())
}
