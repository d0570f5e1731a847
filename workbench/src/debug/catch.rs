//! Stops a chain where one of its microprograms starts.

use std::ops::ControlFlow;

use lifeform_ps2::{Event, MemoryAddress, Observer, Probe};
use lifeform_vu::{Cycles, Vu};

use super::DebugError;

/// An observer that keeps VU1 as a microprogram finds it, for a [`Debugger`](crate::Debugger).
pub struct Catch {
    wanted: u64,
    starts: u64,
    caught: Option<Caught>,
}

/// The moment at which a microprogram starts.
#[non_exhaustive]
pub struct Caught {
    /// VU1, before the program's first pair.
    pub vu: Vu,
    /// The VIF code that started it.
    pub code: MemoryAddress,
    /// When that was.
    pub at: Cycles,
}

impl Catch {
    /// Waits for the MSCAL, MSCALF or MSCNT of this number, counting from 0.
    pub fn new(start: u64) -> Self {
        Self { wanted: start, starts: 0, caught: None }
    }

    /// Whether the start has come, and so no later chain should run.
    fn has_caught(&self) -> bool {
        self.caught.is_some()
    }

    /// Fails if the run ended first.
    pub fn finish(self) -> Result<Caught, DebugError> {
        let Self { wanted, starts, caught } = self;
        caught.ok_or_else(|| {
            DebugError(format!("there is no call {wanted}: the chain makes {starts}, counted from 0"))
        })
    }
}

impl Observer for Catch {
    fn event(&mut self, now: Cycles, event: &Event, chips: &Probe<'_>) -> ControlFlow<()> {
        if let Event::ProgramStart { code, .. } = *event {
            if self.starts == self.wanted {
                self.caught = Some(Caught { vu: chips.vu().clone(), code, at: now });
            }
            self.starts += 1;
        }
        if self.has_caught() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
