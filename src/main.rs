//! The `lifeform` command: it reads the command line and hands over to one file in `commands`.

mod chain_file;
mod commands;
#[cfg(target_os = "linux")]
mod headless;
mod input;
#[cfg(unix)]
mod leaving;
mod limit;
mod look;
mod microcode;
mod options;
mod output;
mod painter;
mod progress;
#[cfg(test)]
mod promised;
mod replay;
mod sheet;
#[cfg(unix)]
mod signals;
mod workload;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use commands::{
    animate, bench, between, check, compare, completions, dma, doctor, export, fmt, gallery, invent, man,
    marry, method, mutate, render, ribs, vcl, view, vu,
};

/// Grows William Latham's horned creatures from Form Build scripts, and draws them on an emulated
/// PlayStation 2 and with wgpu.
///
/// With no command it opens FILE in a window.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    view: view::Arguments,
}

const EXAMPLES: &str = "\
Examples:
  lifeform                           # Open the studio
  lifeform shell.form                # Open a script, and reload it whenever it is saved
  lifeform render lobster -o a.png   # Draw a picture
  lifeform bench                     # Count cycles per vertex on both paths";

#[derive(Subcommand)]
enum Command {
    Check(check::Arguments),
    Ribs(ribs::Arguments),
    Render(render::Arguments),
    Export(export::Arguments),
    Animate(animate::Arguments),
    Compare(compare::Arguments),
    Bench(bench::Arguments),
    Gallery(gallery::Arguments),
    Fmt(fmt::Arguments),
    Mutate(mutate::Arguments),
    Marry(marry::Arguments),
    Between(between::Arguments),
    Invent(invent::Arguments),
    Method(method::Arguments),
    Vcl(Box<vcl::Arguments>),
    Vu(vu::Arguments),
    Dma(dma::Arguments),
    Doctor(doctor::Arguments),
    Completions(completions::Arguments),
    Man(man::Arguments),
}

fn main() -> ExitCode {
    let words = vcl::command_line();
    let line = match CommandLine::try_parse_from(&words) {
        Ok(line) => line,
        Err(error) => match limit::explain(&error, CommandLine::command(), &words) {
            Some(message) => return output::exit_code(Err(anyhow::anyhow!(message))),
            None => error.exit(),
        },
    };
    #[cfg(target_os = "linux")]
    headless::quieten_mesa();
    #[cfg(unix)]
    signals::tidy_before_dying();
    output::exit_code(match line.command {
        None => view::run(line.view),
        Some(Command::Check(arguments)) => check::run(arguments),
        Some(Command::Ribs(arguments)) => ribs::run(arguments),
        Some(Command::Render(arguments)) => render::run(arguments),
        Some(Command::Export(arguments)) => export::run(arguments),
        Some(Command::Animate(arguments)) => animate::run(arguments),
        Some(Command::Compare(arguments)) => compare::run(arguments),
        Some(Command::Bench(arguments)) => bench::run(arguments),
        Some(Command::Gallery(arguments)) => gallery::run(arguments),
        Some(Command::Fmt(arguments)) => fmt::run(arguments),
        Some(Command::Mutate(arguments)) => mutate::run(arguments),
        Some(Command::Marry(arguments)) => marry::run(arguments),
        Some(Command::Between(arguments)) => between::run(arguments),
        Some(Command::Invent(arguments)) => invent::run(arguments),
        Some(Command::Method(arguments)) => method::run(arguments),
        Some(Command::Vcl(arguments)) => return vcl::run(&arguments),
        Some(Command::Vu(arguments)) => vu::run(arguments),
        Some(Command::Dma(arguments)) => dma::run(arguments),
        Some(Command::Doctor(arguments)) => doctor::run(arguments),
        Some(Command::Completions(arguments)) => completions::run(arguments),
        Some(Command::Man(arguments)) => man::run(arguments),
    })
}
