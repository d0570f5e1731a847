//! What verifying comes to.

use std::fmt;

use crate::Diagnostic;

/// No run showed a miscompile. It displays as a summary, then a paragraph for each reservation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verification {
    /// How many runs were started: one for each state and entry.
    pub runs: usize,
    /// How many agreed all the way to an exit, or to the last stop.
    pub counted: usize,
    /// The runs that the source did not finish, by cause.
    pub void: Vec<VoidRuns>,
    /// How many seeded runs differed after their pointers met. They do not count.
    pub aliased: usize,
    /// The first of those.
    pub aliasing: Option<Diagnostic>,
    /// How many loops the source has.
    pub loops: usize,
    /// The loops that ran before no stop that was compared.
    pub unreached_loops: Vec<Diagnostic>,
}

/// Runs that prove nothing, all for one reason.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct VoidRuns {
    /// How many there were.
    pub runs: usize,
    /// Where the source gave up, and why.
    pub reason: Diagnostic,
}

/// Why a program does not verify.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum VerifyError {
    /// The output does not do what the source says. It points at the line that gave the expected value.
    #[error("{0}")]
    Mismatch(Box<Diagnostic>),
    /// They differ, but accesses met that the compiler may take to be independent.
    #[error("{0}")]
    Aliasing(Box<Diagnostic>),
    /// The output cannot be run as it stands.
    #[error("cannot verify: {0}")]
    CannotRun(String),
}

impl Verification {
    pub(super) fn add_void(&mut self, reason: Diagnostic) {
        match self.void.iter_mut().find(|known| known.reason == reason) {
            Some(known) => known.runs += 1,
            None => self.void.push(VoidRuns { runs: 1, reason }),
        }
    }

    pub(super) fn add_aliasing(&mut self, aliasing: Diagnostic) {
        self.aliased += 1;
        self.aliasing.get_or_insert(aliasing);
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { runs, counted, void, aliased, aliasing, loops, unreached_loops } = self;
        match counted {
            0 => write!(out, "not verified: 0 of {runs} runs counted")?,
            _ => write!(out, "verified: {counted} of {runs} runs counted")?,
        }
        if *loops > 0 {
            write!(out, "; {} of {loops} loops reached", loops.saturating_sub(unreached_loops.len()))?;
        }
        for VoidRuns { runs, reason: Diagnostic { file, line, cause, .. } } in void {
            write!(out, "\n{runs} void: {file}:{line}: {cause}")?;
        }
        if let Some(aliasing) = aliasing {
            write!(out, "\n{aliased} not counted, as seeded pointers met: {aliasing}")?;
        }
        unreached_loops.iter().try_for_each(|unreached| write!(out, "\n{unreached}"))
    }
}
