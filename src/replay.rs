//! Runs a user's chains on the console, within the limit that `--max-cycles` raises.

use std::ops::ControlFlow;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use lifeform_files::Inputs;
use lifeform_ps2::{
    Chain, Console, DmaFault, Error, Event, GifFault, Limits, Observer, Probe, Report, Timing,
};
use lifeform_vu::{Cycles, Floats};

use crate::chain_file::Chains;
use crate::output::grouped;

/// Five NTSC fields.
const LEAST_CYCLES: u64 = 25_000_000;
/// A frame of our own takes longer only as its chain grows.
const CYCLES_PER_BYTE: u64 = 100;
const RAISING: &str = "--max-cycles raises the limit";

pub(crate) struct Replay<'a> {
    pub(crate) console: Console,
    pub(crate) limits: Limits,
    name: &'a Path,
    chains: &'a [Chain],
    limit: Cycles,
    is_late: bool,
}

/// Passes events on until the time is up, and remembers who ended the run.
struct Deadline<'a> {
    observer: &'a mut dyn Observer,
    at: Cycles,
    is_past: bool,
    has_stopped: bool,
}

impl<'a> Replay<'a> {
    /// `max_cycles` bounds the run and each of its parts.
    pub(crate) fn new(path: &'a Path, source: &'a Chains, max_cycles: Option<u64>, floats: Floats) -> Self {
        let mut limits = Limits::default();
        if let Some(cycles) = max_cycles {
            (limits.program_cycles, limits.packet_cycles) = (Cycles(cycles), Cycles(cycles));
            limits.chain_tags = limits.chain_tags.max(cycles);
        }
        let mut console = Console::with_limits(Timing::default(), limits.clone());
        console.set_floats(floats);
        let limit = Cycles(max_cycles.unwrap_or(LEAST_CYCLES + CYCLES_PER_BYTE * source.built_bytes));
        Self { console, limits, name: Inputs::name(path), chains: &source.chains, limit, is_late: false }
    }

    /// Runs until the end, a fault, the limit, or the observer's wish.
    pub(crate) fn run(&mut self, observer: &mut dyn Observer) -> Result<Report, Error> {
        let mut deadline = Deadline { observer, at: self.limit, is_past: false, has_stopped: false };
        let mut report = Report::default();
        for chain in self.chains {
            report += self.console.run_observed(chain, &mut deadline)?;
            if deadline.has_stopped {
                break;
            }
        }
        self.is_late = deadline.is_past;
        Ok(report)
    }

    /// Makes an error of a run that did not finish, with the file's name and any way to go further.
    pub(crate) fn conclude(&self, outcome: Result<Report, Error>) -> Result<Report> {
        let (name, limit) = (self.name.display(), grouped(self.limit.0));
        ensure!(!self.is_late, "{name}: the run has not ended after {limit} cycles; {RAISING}");
        match outcome {
            Ok(report) => Ok(report),
            Err(
                error @ (Error::EndlessProgram { .. }
                | Error::Gif { fault: GifFault::Endless(_), .. }
                | Error::Dma { fault: DmaFault::TooManyTags(_), .. }),
            ) => bail!("{name}: {error} ({RAISING})"),
            Err(error) => bail!("{name}: {error}"),
        }
    }
}

impl Observer for Deadline<'_> {
    fn event(&mut self, now: Cycles, event: &Event, chips: &Probe<'_>) -> ControlFlow<()> {
        self.is_past = now > self.at;
        self.has_stopped = self.is_past || self.observer.event(now, event, chips).is_break();
        if self.has_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
