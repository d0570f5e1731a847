//! Turns a command's PROGRAM into microcode.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use lifeform_files::{Inputs, Kind, decode_text};
use lifeform_vu::Program;

use crate::output::say;

/// Assembles a source file, or reads a `.bin`, which must hold some code.
pub(crate) fn open(inputs: &mut Inputs, path: &Path) -> Result<Program> {
    let program =
        if has_extension(path, &["bin"]) { read_binary(inputs, path) } else { assemble(inputs, path) }?;
    ensure!(!program.pairs().is_empty(), "{} holds no microcode", Inputs::name(path).display());
    Ok(program)
}

pub(crate) fn read_binary(inputs: &mut Inputs, path: &Path) -> Result<Program> {
    let (name, bytes) = (Inputs::name(path), inputs.bytes(path)?);
    Kind::check_is_raw(name, &bytes)?;
    Program::from_bytes(&bytes).with_context(|| format!("{} is not raw microcode", name.display()))
}

/// Warnings go to standard error.
pub(crate) fn assemble(inputs: &mut Inputs, path: &Path) -> Result<Program> {
    let (name, bytes) = (Inputs::name(path), inputs.undecoded_text(path)?);
    let outcome = decode_text(name, &bytes).map(|text| {
        lifeform_vu::assemble_with(&name.to_string_lossy(), &text, |from, wanted| {
            inputs.include(from, wanted)
        })
    });
    if !matches!(&outcome, Ok(Ok(program)) if !program.bytes().is_empty()) {
        Kind::ASSEMBLY.check(name, &bytes)?;
    }
    match outcome? {
        Ok(program) => {
            program.warnings().iter().for_each(|warning| say(format_args!("warning: {warning}")));
            Ok(program)
        }
        Err(error) => {
            bail!(error.diagnostics().iter().map(ToString::to_string).collect::<Vec<_>>().join("\nerror: "))
        }
    }
}

pub(crate) fn is_source(path: &Path) -> bool {
    has_extension(path, &["vsm", "dsm", "vu"])
}

pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|actual| extensions.iter().any(|it| actual.eq_ignore_ascii_case(it)))
}
