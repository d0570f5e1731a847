//! `lifeform vcl`: the `vcl` command, with this one's exit statuses.

use std::env::args_os;
use std::ffi::OsString;
use std::process::ExitCode;

use lifeform_vcl::command;
pub(crate) use lifeform_vcl::command::Arguments;

/// The process's arguments, with any of `vcl`'s that clap cannot read respelled.
pub(crate) fn command_line() -> Vec<OsString> {
    let is_vcl = args_os().nth(1).is_some_and(|word| word == "vcl");
    if is_vcl { command::respell(args_os()).collect() } else { args_os().collect() }
}

/// It prints its own errors, since `-p` chooses their style.
pub(crate) fn run(arguments: &Arguments) -> ExitCode {
    if command::run(arguments) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
