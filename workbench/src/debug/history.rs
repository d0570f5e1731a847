//! Stepping, and going back by replaying from a saved state.

use std::sync::Arc;

use lifeform_vu::{Cycles, Kick, Step, Vu};

use super::DebugError;

/// When there are more saved states than this, every other one goes.
const MOST_CHECKPOINTS: usize = 64;
const FIRST_SPACING: u64 = 1024;
/// Only the latest kicks are kept for showing.
const MOST_KICKS: usize = 8;

/// The VU between two pairs.
#[derive(Clone)]
pub(super) struct Machine {
    pub(super) vu: Vu,
    pub(super) pairs: u64,
    pub(super) cycles: Cycles,
    pub(super) kick_count: u64,
    pub(super) latest_kicks: Vec<(Cycles, Arc<Kick>)>,
}

pub(super) struct History {
    now: Machine,
    /// In time order. The first is the start, and none is later than `now`.
    checkpoints: Vec<Checkpoint>,
    spacing: u64,
}

struct Checkpoint {
    machine: Machine,
    /// An edit cannot be replayed, so its checkpoint is never thinned out.
    is_edit: bool,
}

impl Machine {
    /// Runs until one pair has issued. After the last one it also waits for the unit to stop.
    fn step(&mut self) -> Result<(), DebugError> {
        let fail = |error: lifeform_vu::RunError| DebugError(error.to_string());
        while self.vu.is_running() {
            let step = self.vu.step().map_err(fail)?;
            self.cycles += Cycles(1);
            let has_issued = matches!(step, Step::Issued { .. });
            self.pairs += u64::from(has_issued);
            while let Some(kick) = self.vu.drain_kick().map_err(fail)? {
                self.kick_count += 1;
                self.latest_kicks.drain(..self.latest_kicks.len().saturating_sub(MOST_KICKS - 1));
                self.latest_kicks.push((self.cycles, Arc::new(kick)));
            }
            if has_issued && !self.vu.is_stopping() {
                break;
            }
        }
        Ok(())
    }

    /// Steps again through pairs that have been run before, so any error has been reported.
    fn replay(&mut self) -> bool {
        let before = self.pairs;
        self.step().ok();
        self.pairs > before
    }
}

impl History {
    pub(super) fn new(vu: Vu) -> Self {
        let now = Machine { vu, pairs: 0, cycles: Cycles(0), kick_count: 0, latest_kicks: Vec::new() };
        Self {
            checkpoints: vec![Checkpoint { machine: now.clone(), is_edit: true }],
            now,
            spacing: FIRST_SPACING,
        }
    }

    pub(super) fn now(&self) -> &Machine {
        &self.now
    }

    pub(super) fn step(&mut self) -> Result<(), DebugError> {
        self.now.step()?;
        if self.now.pairs.is_multiple_of(self.spacing) {
            self.checkpoints.push(Checkpoint { machine: self.now.clone(), is_edit: false });
            if self.checkpoints.iter().filter(|saved| !saved.is_edit).count() > MOST_CHECKPOINTS {
                self.spacing *= 2;
                self.checkpoints
                    .retain(|saved| saved.is_edit || saved.machine.pairs.is_multiple_of(self.spacing));
            }
        }
        Ok(())
    }

    /// Changes the present. Going back to before it undoes the change.
    pub(super) fn edit(&mut self, change: impl FnOnce(&mut Vu)) {
        change(&mut self.now.vu);
        self.checkpoints.retain(|saved| saved.machine.pairs < self.now.pairs);
        self.checkpoints.push(Checkpoint { machine: self.now.clone(), is_edit: true });
    }

    /// Returns to when `pairs` pairs had issued.
    pub(super) fn rewind(&mut self, pairs: u64) {
        self.checkpoints.retain(|saved| saved.machine.pairs <= pairs);
        if let Some(saved) = self.checkpoints.last() {
            self.now = saved.machine.clone();
        }
        while self.now.pairs < pairs && self.now.replay() {}
    }

    /// The latest moment before the present at which a test finds something. `begin` makes a test
    /// for each stretch that is replayed, and the test sees the machine after each pair.
    pub(super) fn search_back<Found, Test: FnMut(&Machine) -> Option<Found>>(
        &self,
        begin: impl Fn(&Machine) -> Test,
    ) -> Option<(u64, Found)> {
        let mut end = self.now.pairs.saturating_sub(1);
        self.checkpoints.iter().rev().find_map(|saved| {
            let (mut machine, mut test, mut latest) = (saved.machine.clone(), begin(&saved.machine), None);
            while machine.pairs < end && machine.replay() {
                latest = test(&machine).map(|found| (machine.pairs, found)).or(latest);
            }
            end = end.min(saved.machine.pairs);
            latest
        })
    }
}
