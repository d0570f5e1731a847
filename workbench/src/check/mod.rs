//! The race checker.
//!
//! It takes from a run only the VIF1 stream, which no timing changes, and replays each program on a
//! VU of its own. A program is replayed once VIF1 next waits for it, when every UNPACK that can
//! overlap it is known. A value that such an UNPACK may replace, or that nothing wrote, is then
//! followed as a `Doubt`, and is a finding only where it is used.

mod datum;
mod delayed;
mod doubt;
mod drawing;
mod fault;
mod finding;
mod flow;
mod halt;
mod memory;
mod packet;
mod party;
mod registers;
mod replay;
#[cfg(test)]
mod tests;
mod wording;

use std::ops::ControlFlow;

use lifeform_ps2::{Error, Event, GifRole, GifSource, Limits, Observer, Probe, Report};
use lifeform_vu::{Cycles, Qword};

use party::{Code, Start, Wait};
use replay::Replay;

pub use finding::{Finding, FindingKind, Party};

/// Finds races and other faults in the chains that it observes, by the ordering that the hardware
/// guarantees. It takes VU1's registers and data memory as never written when the first chain starts.
///
/// ```
/// use lifeform_ps2::{ChainBuilder, Console, Timing};
/// use lifeform_vu::{PairAddress, assemble};
/// use lifeform_workbench::{Checker, FindingKind};
///
/// let program = assemble("nop[e] sq vf00,0(vi05)\n nop nop")?;
/// let mut chain = ChainBuilder::new();
/// chain.cnt().mpg(PairAddress::new(0), program.pairs()).mscal(PairAddress::new(0));
///
/// let mut checker = Checker::new();
/// let outcome = Console::new(Timing::default()).run_observed(&chain.end()?, &mut checker);
/// let findings = checker.finish(&outcome);
/// assert_eq!(findings[0].kind, FindingKind::NeverWritten); // Nothing set vi05.
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Default)]
pub struct Checker {
    replay: Box<Replay>,
    /// How many chains have started.
    chains: u32,
    /// The VIF code being carried out.
    code: Code,
    /// Whether an MPG has come since the replay's program memory was copied.
    has_new_microcode: bool,
}

impl Checker {
    /// A checker for one console with the default [`Limits`], which may run several chains.
    pub fn new() -> Self {
        Self::default()
    }

    /// A checker for a console with these limits. It follows a program for as long as they allow.
    pub fn with_limits(limits: Limits) -> Self {
        let mut checker = Self::default();
        checker.replay.limits = limits;
        checker
    }

    /// The findings, in the order that they first happen. `outcome` is the last run's: some faults
    /// halt the console, and what came before a halt is still judged.
    pub fn finish(mut self, outcome: &Result<Report, Error>) -> Vec<Finding> {
        self.replay.wait(Wait::Program);
        let mut findings = self.replay.into_findings();
        if let Err(error) = outcome {
            halt::explain(error, self.chains.max(1), &mut findings);
        }
        findings
    }

    fn decoded(&mut self, code: Code) {
        self.code = code;
        self.has_new_microcode |= code.loads_microcode();
        if let Some(wait) = code.wait() {
            self.replay.wait(wait);
        }
    }

    fn sent_by_direct(&mut self, from: GifSource, qword: Qword, role: GifRole) {
        if let GifSource::Path2(at) = from {
            self.replay.direct(self.code, at, qword, role);
        }
    }
}

impl Observer for Checker {
    #[inline]
    fn event(&mut self, _: Cycles, event: &Event, chips: &Probe<'_>) -> ControlFlow<()> {
        match *event {
            Event::ChainStart => {
                if self.chains == 0 {
                    self.replay.copy_vu(chips.vu());
                }
                self.chains += 1;
            }
            Event::VifCode { at, word, .. } => self.decoded(Code { chain: self.chains, at, word }),
            Event::Unpacked { at, written, indeterminate, .. } => {
                self.replay.unpack(self.code, at, chips.vu().data()[at.index()], written, indeterminate);
            }
            Event::ProgramStart { entry, .. } => {
                if std::mem::take(&mut self.has_new_microcode) {
                    self.replay.copy_microcode(chips.vu());
                }
                self.replay.start(Start { code: self.code, entry }, chips.vu().top());
            }
            Event::GifQword { from, qword, role, .. } => self.sent_by_direct(from, qword, role),
            _ => {}
        }
        ControlFlow::Continue(())
    }
}
