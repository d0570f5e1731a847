//! The `vcl` command, which stands in for Sony's in a Makefile.

#![forbid(unsafe_code)]

use std::process::ExitCode;

use clap::{Args, Command, FromArgMatches};
use lifeform_vcl::command::{self, Arguments};

/// Sony's status for every failure, bad usage included.
const FAILURE: u8 = 255;

fn main() -> ExitCode {
    let line = Arguments::augment_args(Command::new("vcl")).version(env!("CARGO_PKG_VERSION"));
    let matches = line.try_get_matches_from(command::respell(std::env::args_os()));
    let has_succeeded = match matches.and_then(|matches| Arguments::from_arg_matches(&matches)) {
        Ok(arguments) => command::run(&arguments),
        Err(stop) => {
            stop.print().ok();
            // `--help` and `--version` stop here too.
            !stop.use_stderr()
        }
    };
    if has_succeeded { ExitCode::SUCCESS } else { FAILURE.into() }
}
