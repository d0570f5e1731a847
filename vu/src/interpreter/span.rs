//! Spans: runs of clocks in which the unit touches nothing shared but data memory.

use super::state::State;
use super::{Activity, Step, Vu};
use crate::isa::LowerOp;
use crate::{Cycles, DATA_QWORDS, Engine, NoJit, PairAddress, QwordAddress};

#[derive(Clone)]
pub(super) struct Span {
    before: State,
    loaded: [bool; DATA_QWORDS],
    stored: [bool; DATA_QWORDS],
    /// Each clock's address, and whether the pair there issued.
    clocks: Vec<(PairAddress, bool)>,
}

impl Vu {
    /// Chooses the engine. At first it is the interpreter.
    ///
    /// # Errors
    ///
    /// If the engine cannot run here. The interpreter then stays.
    pub fn set_engine(&mut self, engine: Engine) -> Result<(), NoJit> {
        engine.check()
    }
}

#[doc(hidden)]
impl Vu {
    /// Does what up to `most` steps would, and says how many. It stops short of any clock that
    /// would stop the unit, fault, or issue, release or wait for a kick.
    pub fn run_ahead(&mut self, most: Cycles) -> Cycles {
        if most.0 == 0 || !self.can_run_ahead() {
            return Cycles(0);
        }
        let (loaded, stored) = ([false; DATA_QWORDS], [false; DATA_QWORDS]);
        let mut span = Box::new(Span { before: (*self.state).clone(), loaded, stored, clocks: Vec::new() });
        while (span.clocks.len() as u64) < most.0.min(1 << 16) && self.can_run_ahead() {
            let next = self.next_issue();
            let issued = matches!(self.step(), Ok(Step::Issued { .. }));
            if let Some(memory) = next.memory.filter(|_| issued) {
                let marks = if memory.is_store { &mut span.stored } else { &mut span.loaded };
                marks[memory.at.index()] = true;
            }
            span.clocks.push((next.at, issued));
        }
        Cycles(self.span.insert(span).clocks.len() as u64)
    }

    /// Whether the latest span loaded from this quadword.
    pub fn loaded_ahead(&self, at: QwordAddress) -> bool {
        self.span.as_ref().is_some_and(|span| span.loaded[at.index()])
    }

    /// Whether the latest span stored to this quadword.
    pub fn stored_ahead(&self, at: QwordAddress) -> bool {
        self.span.as_ref().is_some_and(|span| span.stored[at.index()])
    }

    /// How many quadwords in a row the latest span did not store to, up to `most` or the end of memory.
    pub fn unstored_from(&self, at: QwordAddress, most: usize) -> usize {
        let all = (at.index()..DATA_QWORDS).take(most);
        all.take_while(|&at| !self.stored_ahead(QwordAddress::new(at as u16))).count()
    }

    /// Undoes the latest span, but for the kicks and the quadwords that it did not store to.
    pub fn take_back(&mut self) {
        let Some(mut span) = self.span.take() else { return };
        for at in (0..DATA_QWORDS).filter(|&at| !span.stored[at]) {
            span.before.data[at] = self.state.data[at];
        }
        span.before.kicks = self.state.kicks.clone();
        *self.state = span.before;
        for (at, issued) in span.clocks {
            let line = &mut self.code[at.index()];
            *if issued { &mut line.issues } else { &mut line.stalls } -= 1;
        }
    }

    fn can_run_ahead(&self) -> bool {
        let is_plain = |pair: &super::Pair| {
            pair.lower.operation != LowerOp::Kick && pair.upper_word & self.stop_bits == 0
        };
        self.activity == Activity::Running
            && !self.state.kicks.is_issued()
            && self.code[self.pc().index()].pair.as_ref().is_ok_and(is_plain)
    }
}
