//! Spans: runs of clocks in which the unit touches nothing shared but data memory.

use super::delayed::Time;
use super::marks::Blocks;
use super::state::State;
use super::{Activity, Step, Vu};
use crate::isa::Unit;
use crate::{Cycles, DATA_QWORDS, PairAddress, Qword, QwordAddress};

/// Keeps the end of a span well within the range of the clock.
const LONGEST: u64 = 1 << 32;
/// Bounds the journal.
const MOST_INTERPRETED: usize = 1 << 16;

/// What it takes to undo a span.
#[derive(Clone, Default)]
pub(super) struct Journal {
    /// The registers at the start. Its data memory is as compiled code first found it.
    before: State,
    has_data: bool,
    /// What the interpreter overwrote before that.
    overwritten: Vec<(QwordAddress, Qword)>,
    /// The address of each interpreted clock, and whether the pair there issued.
    clocks: Vec<(PairAddress, bool)>,
}

impl Journal {
    /// Bringing a copy up to date costs less than having compiled code save what each store overwrites.
    #[cfg(feature = "jit")]
    pub(super) fn keep_data(&mut self, state: &mut State) {
        if !std::mem::replace(&mut self.has_data, true) {
            for qwords in state.changed.drain() {
                self.before.data[qwords.clone()].copy_from_slice(&state.data[qwords]);
            }
        }
    }
}

#[doc(hidden)]
impl Vu {
    /// Does what up to `most` steps would, and says how many. It stops short of any clock that
    /// would stop the unit, fault, or issue, release or wait for a kick, and may stop sooner.
    #[inline]
    pub fn run_ahead(&mut self, most: Cycles) -> Cycles {
        if most.0 == 0 || !self.can_run_ahead() { Cycles(0) } else { self.run_with_journal(most) }
    }

    /// Whether the latest span loaded from this quadword.
    #[inline]
    pub fn loaded_ahead(&self, at: QwordAddress) -> bool {
        self.state.marks.has(at, false)
    }

    /// Whether the latest span stored to this quadword.
    #[inline]
    pub fn stored_ahead(&self, at: QwordAddress) -> bool {
        self.state.marks.has(at, true)
    }

    /// How many quadwords in a row the latest span did not store to, up to `most` or the end of memory.
    #[inline]
    pub fn unstored_from(&self, at: QwordAddress, most: usize) -> usize {
        self.state.marks.unstored_from(at, most)
    }

    /// Undoes the latest span, but for the kicks and the quadwords that it did not store to. The
    /// unit must not have run since, nor its program memory have changed.
    pub fn take_back(&mut self) {
        let Some(journal) = self.journal.take() else { return };
        let state = &mut self.state;
        for at in (0..DATA_QWORDS as u16).map(QwordAddress::new) {
            if journal.has_data && state.marks.has(at, true) {
                state.data[at.index()] = journal.before.data[at.index()];
            }
        }
        for (at, qword) in journal.overwritten {
            state.data[at.index()] = qword;
        }
        state.copy_registers(&journal.before);
        state.marks.clear(&mut state.changed);
        // The copy goes with the journal.
        state.changed = Blocks::ALL;
        for (at, issued) in journal.clocks {
            let line = &mut self.code[at.index()];
            *if issued { &mut line.issues } else { &mut line.stalls } -= 1;
        }
        #[cfg(feature = "jit")]
        if let Some(jit) = &mut self.jit {
            jit.take_back();
        }
        self.is_at_entry = false;
    }
}

impl Vu {
    #[inline]
    pub(super) fn can_run_ahead(&self) -> bool {
        self.activity == Activity::Running
            && !self.state.kicks.is_issued()
            && self.code[self.pc().index()].plain_pair(self.stop_bits).is_some()
    }

    fn run_with_journal(&mut self, most: Cycles) -> Cycles {
        let mut journal = self.journal.take().unwrap_or_default();
        journal.before.copy_registers(&self.state);
        journal.has_data = false;
        journal.overwritten.clear();
        journal.clocks.clear();
        let state = &mut *self.state;
        state.marks.clear(&mut state.changed);
        let ran = self.run_span(most, Some(&mut journal));
        self.journal = Some(journal);
        ran
    }

    /// Runs at least one clock, since the caller has seen that the first pair is plain.
    pub(super) fn run_span(&mut self, most: Cycles, mut journal: Option<&mut Journal>) -> Cycles {
        let began = self.state.now;
        let end = began + most.0.min(LONGEST);
        #[cfg(feature = "jit")]
        if self.jit.is_some() {
            self.run_compiled(end, journal);
            return Cycles(self.state.now - began);
        }
        while self.interpret_to_branch(end, journal.as_deref_mut()) {}
        Cycles(self.state.now - began)
    }

    /// Says whether it stopped just after a branch. If not, the span is over.
    pub(super) fn interpret_to_branch(&mut self, end: Time, mut journal: Option<&mut Journal>) -> bool {
        loop {
            let at = self.pc();
            let pair = self.code[at.index()].plain_pair(self.stop_bits);
            self.is_at_entry = pair.is_none();
            let Some(pair) = pair.filter(|_| self.state.now < end) else { return false };
            let is_branch = pair.lower.unit == Unit::Branch;
            if let Some(journal) = &mut journal {
                if journal.clocks.len() == MOST_INTERPRETED {
                    return false;
                }
                // A pair that stalls now may not issue within the span.
                let issues = self.state.hazard(pair).is_none();
                journal.clocks.push((at, issues));
                if issues
                    && pair.lower.moves_data()
                    && let Some((at, is_store)) = self.state.reach(&pair.lower)
                {
                    if is_store && !journal.has_data && !self.state.marks.has(at, true) {
                        journal.overwritten.push((at, self.state.data[at.index()]));
                    }
                    self.state.marks.set(at, is_store);
                }
            }
            if matches!(self.step(), Ok(Step::Issued { .. })) && is_branch {
                return true;
            }
        }
    }
}
