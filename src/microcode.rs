//! Turns a command's PROGRAM into microcode.

use std::path::Path;

use anyhow::{Context, Result};
use lifeform_vu::Program;

use crate::output::say;

/// Assembles a source file, or reads a `.bin`. Warnings go to standard error.
pub(crate) fn open(path: &Path) -> Result<Program> {
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("bin")) {
        let bytes = lifeform_files::read_bytes(path)?;
        return Program::from_bytes(&bytes).with_context(|| format!("{} is not microcode", path.display()));
    }
    let program = lifeform_vu::assemble(&lifeform_files::read_text(path)?)?;
    program.warnings().iter().for_each(|warning| say(format_args!("warning: {warning}")));
    Ok(program)
}
