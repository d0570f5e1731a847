//! How a span passes between the interpreter and compiled code.

use super::Vu;
use super::delayed::Time;
use super::span::Journal;
use crate::jit::{Arrival, Settings};

impl Vu {
    pub(super) fn use_jit(&mut self, wanted: bool) {
        if wanted {
            self.jit.get_or_insert_default();
        } else if let Some(mut jit) = self.jit.take() {
            jit.forget_all(&mut self.code);
        }
    }

    /// Runs compiled code where there is some, and elsewhere interprets as far as the next branch.
    pub(super) fn run_compiled(&mut self, end: Time, mut journal: Option<&mut Journal>) {
        let (began, keeps_sticky) = (self.state.now, self.state.flags.keeps_sticky);
        let settings = Settings { floats: self.floats, keeps_sticky, stop_bits: self.stop_bits };
        let mut arrival = self.is_at_entry.then_some(Arrival::Entry);
        if let Some(jit) = &mut self.jit {
            jit.begin_span(&mut self.code);
        }
        while self.can_run_ahead() {
            if let Some((jit, how)) = self.jit.as_mut().zip(arrival)
                && let Some(ready) = jit.find(settings, how, &self.state, &self.code)
            {
                if self.state.now + ready.reach() <= end {
                    if let Some(journal) = journal.as_mut().filter(|_| ready.stores()) {
                        journal.keep_data(&mut self.state);
                    }
                    ready.run(&mut self.state, end);
                    arrival = Some(Arrival::Entry);
                    continue;
                }
                // The next span may have room for it.
                if self.state.now > began {
                    break;
                }
            }
            if !self.interpret_to_branch(end, journal.as_deref_mut()) {
                return;
            }
            arrival = Some(Arrival::Branch);
        }
        self.is_at_entry = true;
    }
}
