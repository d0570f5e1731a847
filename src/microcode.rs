//! Turns a command's PROGRAM into microcode.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use lifeform_vu::Program;

use crate::output::say;

/// Assembles a source file, or reads a `.bin`. Warnings go to standard error.
pub(crate) fn open(path: &Path) -> Result<Program> {
    if has_extension(path, &["bin"]) { read_binary(path) } else { Ok(assemble(path, &[])?.0) }
}

pub(crate) fn read_binary(path: &Path) -> Result<Program> {
    let (name, bytes) = read(path)?;
    Program::from_bytes(&bytes).with_context(|| format!("{} is not raw microcode", name.display()))
}

/// The program, and every file that went into it. Includes are sought beside the file that names
/// them, then in `folders`, then in the current folder.
pub(crate) fn assemble(path: &Path, folders: &[PathBuf]) -> Result<(Program, Vec<PathBuf>)> {
    let (name, bytes) = read(path)?;
    let text = lifeform_files::decode_text(name, &bytes)?;
    let mut inputs = vec![name.to_owned()];
    let outcome = lifeform_vu::assemble_with(&name.to_string_lossy(), &text, |from, wanted| {
        // A name that is not Unicode has lost something, so its path is looked up.
        let from = inputs.iter().find(|input| input.to_string_lossy() == from);
        let beside = from.and_then(|from| from.parent()).unwrap_or(Path::new(""));
        let found = find_include(wanted, beside, folders).map_err(|error| error.to_string())?;
        let text = lifeform_files::read_text(&found).map_err(|error| error.to_string())?;
        let name = found.to_string_lossy().into_owned();
        if !inputs.contains(&found) {
            inputs.push(found);
        }
        Ok((name, text))
    });
    let program = outcome.map_err(|error| {
        anyhow!(error.diagnostics().iter().map(ToString::to_string).collect::<Vec<_>>().join("\nerror: "))
    })?;
    program.warnings().iter().for_each(|warning| say(format_args!("warning: {warning}")));
    Ok((program, inputs))
}

pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|actual| extensions.iter().any(|it| actual.eq_ignore_ascii_case(it)))
}

/// What to call the input, and its bytes. `-` is standard input.
fn read(path: &Path) -> Result<(&Path, Vec<u8>)> {
    let (name, bytes) = if path == Path::new("-") {
        let name = Path::new("<stdin>");
        (name, lifeform_files::read_stream(name, std::io::stdin().lock())?)
    } else {
        (path, lifeform_files::read_bytes(path)?)
    };
    let is_object = bytes.starts_with(b"\x7fELF") && !has_extension(path, &["bin"]);
    ensure!(
        !is_object,
        "{} is an ELF file; take out its code with `objcopy -O binary -j .vutext`",
        name.display()
    );
    Ok((name, bytes))
}

fn find_include(wanted: &str, beside: &Path, folders: &[PathBuf]) -> Result<PathBuf> {
    let folders = || [beside].into_iter().chain(folders.iter().map(PathBuf::as_path)).chain([Path::new("")]);
    folders().map(|folder| folder.join(wanted)).find(|path| path.is_file()).ok_or_else(|| {
        let mut names: Vec<_> =
            folders().map(|folder| folder.to_str().filter(|name| !name.is_empty()).unwrap_or(".")).collect();
        names.dedup();
        anyhow!("cannot find the file `{wanted}`; looked in {}", names.join(", "))
    })
}
