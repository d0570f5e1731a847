//! The interpreter: when each pair issues, and when the unit stops.

mod alone;
#[cfg(feature = "jit")]
mod compiled;
pub(crate) mod decode;
pub(crate) mod delayed;
pub(crate) mod flags;
mod inspect;
pub(crate) mod integers;
mod kick;
pub(crate) mod lower;
pub(crate) mod marks;
mod packet;
mod preview;
mod run;
mod span;
pub(crate) mod state;
mod step;
#[cfg(test)]
mod tests;
mod upper;

use std::fmt;

pub use alone::LonePair;
pub use inspect::{Pending, PendingRegister, Registers};
pub use packet::Kick;
pub use preview::{Issue, MemoryUse, StaleBranch};
pub use step::{RunError, Stall, Step};

use crate::float::{Exact, Fast, FloatModel, Floats};
use crate::isa::{LowerOp, Resource, Undefined, Unit, bits};
use crate::{CODE_PAIRS, Cycles, DATA_QWORDS, PairAddress, Qword, QwordAddress};
use decode::Pair;
use state::State;

/// VU1, with its two memories. All its state is zero at first, and survives from run to run.
#[derive(Clone)]
pub struct Vu {
    code: Box<[Line; CODE_PAIRS]>,
    state: Box<State>,
    activity: Activity,
    floats: Floats,
    /// Whether the sticky flags are kept even if no code reads them.
    wants_sticky: bool,
    /// How many pairs in program memory read the status flags.
    status_readers: usize,
    /// The upper-word bits that stop the unit: E, and D and T where enabled.
    stop_bits: u32,
    /// What it takes to undo the latest span.
    journal: Option<Box<span::Journal>>,
    /// Whether runs are apt to pass this way again: it is no place where a span happened to be cut.
    is_at_entry: bool,
    #[cfg(feature = "jit")]
    pub(crate) jit: Option<Box<crate::jit::Jit>>,
}

impl Vu {
    /// Stores a pair in program memory, as MPG does. The lower word is in the low half.
    pub fn write_pair(&mut self, at: PairAddress, pair: u64) {
        let line = &mut self.code[at.index()];
        if line.encoded == pair {
            return;
        }
        let reads_status = |line: &Line| {
            let row = line.pair.ok().and_then(|pair| pair.lower.row);
            usize::from(row.is_some_and(|row| row.reads(Resource::Status)))
        };
        self.status_readers -= reads_status(line);
        line.encoded = pair;
        line.pair = Pair::decode(pair, at);
        self.status_readers += reads_status(line);
        self.choose_sticky();
        #[cfg(feature = "jit")]
        if let Some(jit) = &mut self.jit {
            jit.invalidate(at, &mut self.code);
        }
    }

    /// Stores pairs in program memory from address 0.
    pub fn load(&mut self, pairs: &[u64]) {
        for (at, &pair) in pairs.iter().enumerate() {
            self.write_pair(PairAddress::new(at as u16), pair);
        }
    }

    /// The pair at an address of program memory.
    pub fn pair(&self, at: PairAddress) -> u64 {
        self.code[at.index()].encoded
    }

    /// Chooses the arithmetic. At first it is [`Floats::Fast`].
    pub fn set_floats(&mut self, floats: Floats) {
        // Flags are worked out when read, and those that have landed must not change.
        let registers = self.registers();
        self.floats = floats;
        self.set_registers(&registers);
        self.choose_sticky();
    }

    /// Keeps the sticky flags from now on, even with fast floats and no code that reads them.
    #[doc(hidden)]
    pub fn keep_sticky_flags(&mut self) {
        self.wants_sticky = true;
        self.choose_sticky();
    }

    /// Data memory.
    #[inline]
    pub fn data(&self) -> &[Qword; DATA_QWORDS] {
        &self.state.data
    }

    /// Data memory, to write.
    #[inline]
    pub fn data_mut(&mut self) -> &mut [Qword; DATA_QWORDS] {
        self.state.changed = marks::Blocks::ALL;
        &mut self.state.data
    }

    /// One quadword of data memory, to write. It leaves less to copy before the next span.
    #[doc(hidden)]
    #[inline]
    pub fn qword_mut(&mut self, at: QwordAddress) -> &mut Qword {
        self.state.qword_mut(at)
    }

    /// Sets what `xtop` and `xitop` read. Each keeps ten bits.
    pub fn set_top(&mut self, top: u16, itop: u16) {
        self.state.top = QwordAddress::new(top);
        self.state.itop = QwordAddress::new(itop);
    }

    /// What `xtop` and `xitop` read.
    pub fn top(&self) -> (u16, u16) {
        (self.state.top.get(), self.state.itop.get())
    }

    /// Chooses whether a pair's D bit and T bit stop the unit, as FBRST does. At first neither does.
    pub fn enable_debug_stops(&mut self, d_bit: bool, t_bit: bool) {
        self.stop_bits =
            bits::E_BIT.mask() | bits::D_BIT.place(d_bit.into()) | bits::T_BIT.place(t_bit.into());
    }

    /// Starts a program, as MSCAL does. One that is still running is abandoned.
    pub fn start(&mut self, at: PairAddress) {
        self.state.restart(at);
        self.activity = Activity::Running;
        self.is_at_entry = true;
    }

    /// Carries on from where the last program stopped, as MSCNT does. A running one is left alone.
    pub fn resume(&mut self) {
        if !self.is_issuing() {
            self.start(self.pc());
        }
    }

    /// Whether the unit is busy, which includes waiting for a last division after the last pair.
    #[inline]
    pub fn is_running(&self) -> bool {
        self.activity != Activity::Idle
    }

    /// Whether the last pair has issued, and the unit is still busy.
    #[inline]
    #[doc(hidden)]
    pub fn is_stopping(&self) -> bool {
        matches!(self.activity, Activity::Stopping { .. })
    }

    /// The next pair to issue. After a stop, this is where [`resume`](Self::resume) carries on.
    #[inline]
    pub fn pc(&self) -> PairAddress {
        self.state.pc
    }

    /// Advances one clock: issues a pair or stalls.
    ///
    /// # Errors
    ///
    /// At an undefined instruction. The unit stays on that pair, and no time passes.
    pub fn step(&mut self) -> Result<Step, RunError> {
        if !self.is_issuing() {
            return Ok(self.wind_down());
        }
        let step = match self.floats {
            Floats::Fast => self.issue::<Fast>(),
            Floats::Exact => self.issue_exact(),
        };
        match step {
            Some(step) => Ok(step),
            None => Err(self.fault()),
        }
    }

    /// The address of a PATH1 transfer that may start now: the pair after its `xgkick` has run, and
    /// no earlier transfer is open. Taking it opens the transfer.
    #[inline]
    pub fn take_kick(&mut self) -> Option<QwordAddress> {
        let program_ended = !self.is_issuing();
        self.state.kicks.take(program_ended)
    }

    /// Whether a transfer is open or queued.
    #[inline]
    pub fn has_kick(&self) -> bool {
        self.state.kicks.any()
    }

    /// Closes the open transfer, once the GIF has read its last quadword.
    #[inline]
    pub fn finish_kick(&mut self) {
        self.state.kicks.finish();
    }

    /// Does what so many steps would, each of which is a [`Stall::Kick`].
    #[doc(hidden)]
    #[inline]
    pub fn wait_for_kick(&mut self, clocks: Cycles) {
        // No register is held for longer than this.
        let settling = clocks.0.min(4);
        (0..settling).for_each(|_| self.state.stall());
        self.state.now += clocks.0 - settling;
        self.code[self.state.pc.index()].stalls += clocks.0;
    }

    /// How many times a pair has issued from this address.
    pub fn issue_count(&self, at: PairAddress) -> u64 {
        self.profile(at).0
    }

    /// Clocks spent at this address: issues, the stalls before them, and any wait to stop after them.
    pub fn cycles_at(&self, at: PairAddress) -> Cycles {
        let (issues, stalls) = self.profile(at);
        Cycles(issues + stalls)
    }

    fn profile(&self, at: PairAddress) -> (u64, u64) {
        let line = &self.code[at.index()];
        #[cfg(feature = "jit")]
        if let Some(jit) = &self.jit {
            let (issues, stalls) = jit.profile(at);
            return (line.issues + issues, line.stalls + stalls);
        }
        (line.issues, line.stalls)
    }

    #[inline]
    fn is_issuing(&self) -> bool {
        matches!(self.activity, Activity::Running | Activity::LastPair)
    }

    fn choose_sticky(&mut self) {
        self.state.flags.keeps_sticky =
            self.wants_sticky || self.floats == Floats::Exact || self.status_readers > 0;
    }

    /// Out of line, to keep the fast path small.
    #[cold]
    #[inline(never)]
    fn issue_exact(&mut self) -> Option<Step> {
        self.issue::<Exact>()
    }

    /// Gives nothing at an undefined pair.
    #[inline(always)]
    fn issue<F: FloatModel>(&mut self) -> Option<Step> {
        let at = self.state.pc;
        let line = &mut self.code[at.index()];
        let pair = line.pair.as_ref().ok()?;
        if let Some(stall) = self.state.hazard(pair) {
            line.stalls = line.stalls.wrapping_add(1);
            self.state.stall();
            return Some(Step::Stalled(stall));
        }
        line.issues = line.issues.wrapping_add(1);
        self.state.execute::<F>(pair);

        let (unit, stop_bits) = (pair.lower.unit, pair.upper_word & self.stop_bits);
        if stop_bits != 0 || self.activity == Activity::LastPair {
            self.approach_stop(at, unit, stop_bits);
        }
        Some(Step::Issued { accessed_memory: unit == Unit::LoadStore })
    }

    /// E stops after one more pair. D and T stop at once, unless a branch has a delay slot to run.
    #[cold]
    fn approach_stop(&mut self, last: PairAddress, unit: Unit, stop_bits: u32) {
        let one_more = stop_bits == bits::E_BIT.mask() || unit == Unit::Branch;
        self.activity = if self.activity == Activity::Running && one_more {
            Activity::LastPair
        } else {
            Activity::stopping(last, self.state.stop())
        };
    }

    #[inline]
    fn wind_down(&mut self) -> Step {
        let Activity::Stopping { last, left } = self.activity else {
            return Step::Idle;
        };
        self.code[last.index()].stalls += 1;
        self.activity = Activity::stopping(last, left - 1);
        Step::Stalled(Stall::Stopping)
    }

    #[cold]
    fn fault(&self) -> RunError {
        let at = self.pc();
        let line = &self.code[at.index()];
        let (upper, lower) = bits::split_pair(line.encoded);
        match line.pair {
            Err(Undefined::Upper) => RunError::UndefinedUpper { at, word: upper },
            _ => RunError::UndefinedLower { at, word: lower },
        }
    }
}

impl Default for Vu {
    fn default() -> Self {
        let pair = Pair::decode(0, PairAddress::default());
        let lines = vec![Line { encoded: 0, pair, issues: 0, stalls: 0 }; CODE_PAIRS];
        Self {
            code: lines.try_into().unwrap_or_else(|_| unreachable!("the lengths are equal")),
            state: Box::default(),
            activity: Activity::Idle,
            floats: Floats::default(),
            wants_sticky: false,
            status_readers: 0,
            stop_bits: bits::E_BIT.mask(),
            journal: None,
            is_at_entry: false,
            #[cfg(feature = "jit")]
            jit: None,
        }
    }
}

impl fmt::Debug for Vu {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Vu");
        fields.field("pc", &self.pc()).field("activity", &self.activity).finish_non_exhaustive()
    }
}

/// One address of program memory, with its profile.
#[derive(Clone)]
pub(crate) struct Line {
    pub(crate) encoded: u64,
    pair: Result<Pair, Undefined>,
    pub(crate) issues: u64,
    pub(crate) stalls: u64,
}

impl Line {
    /// The pair, if a span can hold it: it is defined, and neither kicks nor stops the unit.
    #[inline(always)]
    pub(crate) fn plain_pair(&self, stop_bits: u32) -> Option<&Pair> {
        let pair = self.pair.as_ref().ok()?;
        (pair.lower.operation != LowerOp::Kick && pair.upper_word & stop_bits == 0).then_some(pair)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Activity {
    Running,
    /// The next pair to issue is the program's last.
    LastPair,
    /// Busy for `left` more clocks after the pair at `last`.
    Stopping {
        last: PairAddress,
        left: u64,
    },
    Idle,
}

impl Activity {
    #[inline]
    fn stopping(last: PairAddress, left: u64) -> Self {
        if left == 0 { Self::Idle } else { Self::Stopping { last, left } }
    }
}
