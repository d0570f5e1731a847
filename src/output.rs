//! Results to standard output and to files; messages to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use lifeform_formbuild::{Diagnostics, Genome};
use lifeform_genomes::Script;
use lifeform_picture::Picture;
use same_file::Handle;

/// Prints a message. There is nowhere to report a failure to do so.
pub(crate) fn say(message: impl Display) {
    writeln!(io::stderr(), "{}", message.to_string().trim_end()).ok();
}

pub(crate) fn say_error(error: &anyhow::Error) {
    match error.downcast_ref::<Diagnostics>() {
        Some(diagnostics) => say(diagnostics),
        None => say(format_args!("error: {error:#}")),
    }
}

pub(crate) fn exit_code(outcome: Result<()>) -> ExitCode {
    outcome.inspect_err(say_error).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

/// Writes a result. A reader that stops early, as `head` does, is not an error.
pub(crate) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.context("cannot write to standard output"),
    }
}

pub(crate) fn print_json(value: &impl serde::Serialize) -> Result<()> {
    print(|out| {
        serde_json::to_writer_pretty(&mut *out, value)?;
        writeln!(out)
    })
}

/// Refuses to write over one of the command's own inputs, under any of its names. With no `input` it may
/// have come from standard input.
pub(crate) fn check_is_not_input(path: &Path, input: Option<&Path>) -> Result<()> {
    // Opening a pipe would wait for its other end.
    let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok())?;
    let is_input =
        open(path).is_some_and(|file| Some(file) == input.map_or_else(|| Handle::stdin().ok(), open));
    ensure!(!is_input, "{} is the input; choose another place for the result", path.display());
    Ok(())
}

/// Refuses to write over a script, or over anything that it includes or loads.
pub(crate) fn check_is_not_read_by(path: &Path, script: &Script) -> Result<()> {
    check_is_not_input(path, script.path())?;
    let inputs = if path.is_file() { script.files_read() } else { Vec::new() };
    inputs.iter().try_for_each(|input| check_is_not_input(path, Some(input)))
}

/// Refuses a path that is the command's input, that names another kind of file, or that cannot be written.
pub(crate) fn check_png_path(path: &Path, input: Option<&Path>) -> Result<()> {
    check_is_not_input(path, input)?;
    let is_png = path.extension().is_none_or(|extension| extension.eq_ignore_ascii_case("png"));
    ensure!(is_png, "cannot write {}: pictures are PNG files, so end the name with .png", path.display());
    Ok(lifeform_files::check_writable(path)?)
}

/// A picture of one genome carries it, with whatever it includes.
pub(crate) fn write_png(path: &Path, picture: &Picture, genome: Option<&Genome>) -> Result<()> {
    let file = match genome {
        Some(genome) => picture.to_png_with_genome(genome.stand_alone()?.text())?,
        None => picture.to_png()?,
    };
    Ok(lifeform_files::write_whole(path, &file)?)
}

/// Writes a script to a file, or to standard output if there is none or it is `-`.
pub(crate) fn write_script(path: Option<&Path>, text: &str) -> Result<()> {
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => Ok(lifeform_files::write_whole(path, text.as_bytes())?),
        None => print(|out| out.write_all(text.as_bytes())),
    }
}

pub(crate) fn create_folder(path: &Path) -> Result<()> {
    std::fs::create_dir_all(path).with_context(|| format!("cannot make the folder {}", path.display()))
}

/// A count with commas between the thousands.
pub(crate) fn grouped(count: u64) -> String {
    thousands::Separable::separate_with_commas(&count)
}
