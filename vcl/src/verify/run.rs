//! One run of the source beside the output.

use lifeform_vu::{Floats, Qword, QwordAddress, RunError, Step, Vu};

use super::VerifyOptions;
use super::compare::{self, Difference};
use super::listing::Listing;
use super::machine::{Machine, Void};
use super::program::Program;
use super::seeded::State;
use crate::Diagnostic;
use crate::source::Statement;

/// More than the slowest instruction takes, with any padding round it.
const CLOCKS_PER_STEP: u64 = 80;
/// For prologues and extra iterations.
const SPARE_CLOCKS: u64 = 20_000;

/// A packet's address, and its quadwords unless it has no end.
pub(super) type Kicked = (QwordAddress, Option<Vec<Qword>>);

pub(super) enum Verdict {
    Agrees,
    Void(Void),
    Differs(Diagnostic),
    Aliases(Diagnostic),
}

pub(super) struct Runner<'a> {
    program: &'a Program<'a>,
    listing: &'a Listing,
    options: &'a VerifyOptions,
    source: Machine<'a>,
    output: Vu,
    /// For each loop, whether it ran before a stop at which the two agreed.
    reached: Vec<bool>,
}

pub(super) fn exact_vu() -> Vu {
    let mut vu = Vu::default();
    vu.set_floats(Floats::Exact);
    vu
}

impl<'a> Runner<'a> {
    pub(super) fn new(program: &'a Program<'a>, listing: &'a Listing, options: &'a VerifyOptions) -> Self {
        let reached = vec![false; program.flow.loops.len()];
        Self { program, listing, options, source: Machine::new(program), output: loaded(listing), reached }
    }

    /// Compares everything first. Only a difference makes it use what the source has licensed.
    pub(super) fn run(&mut self, state: &State, entry: usize, name: &str) -> Verdict {
        match self.attempt(state, entry, name, false) {
            Verdict::Differs(_) => self.attempt(state, entry, name, true),
            verdict => verdict,
        }
    }

    pub(super) fn unreached_loops(&self) -> Vec<Diagnostic> {
        let unreached = (0..self.reached.len()).filter(|&index| !self.reached[index]);
        let describe = |index: usize| {
            let place = self.program.place(self.program.flow.loops[index].head);
            let cause = place.diagnostic(format!("no run reached {}", self.program.name_loop(index)));
            cause.with_hint("supply a state that does")
        };
        unreached.map(describe).collect()
    }

    fn attempt(&mut self, state: &State, entry: usize, name: &str, inquires: bool) -> Verdict {
        let (statement, address) = self.program.entries[entry];
        // A run that was abandoned can leave a kick queued.
        if self.output.has_kick() {
            self.output = loaded(self.listing);
        }
        self.source.start(state, statement, inquires);
        state.apply(&mut self.output);
        self.output.start(address);
        for stop in 1..=self.options.stops.max(1) {
            let at = match self.source.run(self.options.step_limit) {
                Ok(at) => at,
                Err(void) => return Verdict::Void(void),
            };
            self.output.resume();
            let compared = self
                .run_output(at)
                .and_then(|kicked| compare::at_stop(self.program, at, &self.source, &self.output, &kicked));
            if let Err(Difference { at, what }) = compared {
                let difference = self.program.place(at).diagnostic(format!("{name}, stop {stop}: {what}"));
                let inquiry = self.source.inquiry.as_ref();
                let meeting = inquiry.and_then(|inquiry| inquiry.meetings.explain(self.program, &difference));
                return meeting.map_or(Verdict::Differs(difference), Verdict::Aliases);
            }
            self.reached.iter_mut().zip(&self.source.reached).for_each(|(ever, now)| *ever |= now);
            if matches!(self.program.source.statements[at].0, Statement::Exit(..)) {
                break;
            }
        }
        Verdict::Agrees
    }

    fn run_output(&mut self, at: usize) -> Result<Vec<Kicked>, Difference> {
        let fault = |what: String| Difference { at, what };
        let limit = self.source.steps.saturating_mul(CLOCKS_PER_STEP).saturating_add(SPARE_CLOCKS);
        let mut kicked = Vec::new();
        for _ in 0..limit {
            let pc = self.output.pc();
            if self.output.is_running()
                && !self.output.is_stopping()
                && pc.index() >= self.listing.assembled.pairs().len()
            {
                return Err(fault(format!(
                    "the source stops here, but the output runs past its end, to {pc}"
                )));
            }
            let step = self.output.step().map_err(|error| fault(format!("the output meets an {error}")))?;
            // One packet too many is enough to show a difference.
            while kicked.len() <= self.source.packets.len() {
                match self.output.drain_kick() {
                    Ok(Some(kick)) => kicked.push((kick.at, Some(kick.qwords))),
                    Err(RunError::EndlessPacket { at }) => kicked.push((at, None)),
                    _ => break,
                }
            }
            if step == Step::Idle || kicked.len() > self.source.packets.len() {
                return Ok(kicked);
            }
        }
        let pc = self.output.pc();
        Err(fault(format!("the source stops here, but the output still runs after {limit} clocks, at {pc}")))
    }
}

fn loaded(listing: &Listing) -> Vu {
    let mut vu = exact_vu();
    vu.load(listing.assembled.pairs());
    vu
}
