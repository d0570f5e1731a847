//! Follows what VU1 and the GIF may still be using, by the hardware's guarantees and not by timing.
//!
//! - A program has ended once a later one starts, or after FLUSHE.
//! - A kick is over after FLUSH, or once the next program has ended: it could not get past its own
//!   XGKICK before then.

use std::ops::Range;

use crate::layout::Slot;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wait {
    /// FLUSHE.
    ForProgram,
    /// FLUSH.
    ForKick,
}

#[derive(Default)]
pub(crate) struct InUse {
    /// What is free once the last program has ended.
    by_program: [Range<usize>; 4],
    /// What the last program kicks.
    by_kick: Range<usize>,
}

impl InUse {
    /// The least wait that lets an UNPACK write here. It is taken to be made.
    pub(crate) fn upload(&mut self, area: &Range<usize>) -> Option<Wait> {
        if overlap(area, &self.by_kick) {
            *self = Self::default();
            return Some(Wait::ForKick);
        }
        let is_busy = self.by_program.iter().any(|busy| overlap(area, busy));
        is_busy.then(|| self.by_program = Default::default()).map(|()| Wait::ForProgram)
    }

    /// The same for starting a program in a slot. MSCAL itself waits for the last program.
    pub(crate) fn start(&mut self, slot: &Slot, constants: Range<usize>) -> Option<Wait> {
        let last_kick = std::mem::replace(&mut self.by_kick, slot.output.clone());
        let wait = overlap(&slot.output, &last_kick).then_some(Wait::ForKick);
        self.by_program = [constants, slot.header.clone(), slot.input.clone(), last_kick];
        wait
    }
}

fn overlap(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start.max(b.start) < a.end.min(b.end)
}
