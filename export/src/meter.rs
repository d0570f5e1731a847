//! Counts a writer's steps for the progress function.

use std::io;
use std::ops::ControlFlow;

use crate::ExportError;

const STEPS_BETWEEN_REPORTS: u64 = 1 << 12;

pub(crate) struct Meter<'a> {
    report: &'a mut dyn FnMut(f32) -> ControlFlow<()>,
    /// The share that was done before the writing began.
    start: f32,
    done: u64,
    steps: u64,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(report: &'a mut dyn FnMut(f32) -> ControlFlow<()>, start: f32) -> Self {
        Self { report, start, done: 0, steps: 1 }
    }

    pub(crate) fn plan(&mut self, steps: u64) {
        self.steps = steps.max(1);
    }

    /// Fails if the work is cancelled.
    pub(crate) fn step(&mut self) -> io::Result<()> {
        if self.done.is_multiple_of(STEPS_BETWEEN_REPORTS) {
            let share = (self.done as f32 / self.steps as f32).min(1.0);
            if (self.report)(self.start + (1.0 - self.start) * share).is_break() {
                return Err(ExportError::Cancelled.carried());
            }
        }
        self.done += 1;
        Ok(())
    }
}
