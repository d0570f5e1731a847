//! VIF1: decodes the DMA stream, fills VU1's memories, starts its programs and feeds PATH2.

mod act;
mod buffers;
pub(crate) mod code;
mod unpack;

use lifeform_vu::{PairAddress, Qword, QwordAddress, Vu};

use crate::clock::{Contention, Edge, Schedule, Tick};
use crate::dmac::Port;
use crate::fifo::{Fifo, Word};
use crate::gif::Gif;
use crate::runner::Runner;
use crate::{Activity, BusCycles, Cause, Error, MemoryAddress, VifFault, Work};
use buffers::DoubleBuffer;
use code::Code;
use unpack::{Unpack, UnpackRegisters};

#[derive(Default)]
pub(crate) struct Vif {
    pub(crate) schedule: Schedule,
    pub(crate) programs: u64,
    pub(crate) latest_start: Start,
    interrupts: u64,
    /// Whether the last code's I bit holds back the next.
    is_stalled: bool,
    /// Whether its last step ended for want of data.
    is_starved: bool,
    state: State,
    /// The code being carried out, or the last one.
    current: Word,
    registers: UnpackRegisters,
    buffers: DoubleBuffer,
    contention: Contention,
}

/// The start of a microprogram.
#[derive(Clone, Copy, Default)]
pub(crate) struct Start {
    pub(crate) code: MemoryAddress,
    pub(crate) entry: PairAddress,
    pub(crate) at: Tick,
}

/// What a code waits for before it acts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wait {
    Program,
    ProgramAndGif,
    ProgramAndPath3,
}

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Decode,
    Waiting(Wait),
    Start,
    /// The data word of STMASK, or word `index` of STROW or STCOL.
    Register {
        index: usize,
    },
    Mpg {
        at: PairAddress,
        pairs: u32,
    },
    Direct {
        qwords: u32,
        is_first: bool,
    },
    Unpack(Unpack),
}

/// What came of trying to act.
enum Progress {
    Worked(Work, BusCycles),
    Starved,
    Blocked,
}

impl Vif {
    pub(crate) fn row(&self) -> Qword {
        self.registers.row
    }

    /// Gives the run's interrupts, and answers the last as the CPU would between chains.
    pub(crate) fn end_run(&mut self) -> u64 {
        self.is_stalled = false;
        std::mem::take(&mut self.interrupts)
    }

    pub(crate) fn activity(&mut self, now: Tick, port: &Port, vu: &Vu) -> Activity {
        let cause = match self.state {
            // Only DIRECT holds VIF1 without working.
            _ if !self.schedule.is_ready(now) => Some(Cause::Direct),
            State::Waiting(_) => Some(if vu.is_running() { Cause::Program } else { Cause::Flush }),
            State::Decode if port.is_done() => None,
            _ if self.is_starved => Some(Cause::Data),
            State::Direct { .. } => Some(Cause::Direct),
            _ => Some(Cause::Memory),
        };
        self.schedule.activity(now, || cause)
    }

    /// The code that is waiting, if one is.
    pub(crate) fn waiting(&self) -> Option<(MemoryAddress, Wait)> {
        match self.state {
            State::Waiting(wait) => Some((self.current.at, wait)),
            _ => None,
        }
    }

    /// Whether VIF1 has nothing left to do, given that its FIFO will not be refilled.
    pub(crate) fn has_finished(&self, now: Tick, fifo: &Fifo) -> Result<bool, Error> {
        if !self.schedule.is_ready(now) {
            return Ok(false);
        }
        match self.state {
            State::Decode => Ok(fifo.words() == 0),
            _ if fifo.words() < self.words_needed() => Err(self.error(VifFault::Truncated)),
            _ => Ok(false),
        }
    }

    /// The first cycle from `next` on in which it can act, unless another chip does so first.
    #[inline]
    pub(crate) fn due(&self, next: Tick, fifo: &Fifo, vu: &Vu, gif: &Gif) -> Tick {
        if self.schedule.ready_at() >= next {
            return self.schedule.ready_at();
        }
        let is_held = match self.state {
            State::Waiting(wait) => wait.holds(vu, gif),
            State::Direct { .. } if gif.is_sending_kick() => true,
            _ => fifo.words() < self.words_needed(),
        };
        if is_held { Tick::NEVER } else { next }
    }

    #[inline]
    pub(crate) fn step(
        &mut self,
        edge: Edge,
        fifo: &mut Fifo,
        runner: &mut Runner,
        gif: &mut Gif,
    ) -> Result<(), Error> {
        // Most of a frame is spent in this wait.
        if matches!(self.state, State::Waiting(_)) && runner.vu.is_running() {
            return Ok(());
        }
        while self.schedule.is_ready(edge.now) {
            match self.act(edge, fifo, runner, gif)? {
                Progress::Worked(work, cost) => self.schedule.work_on(work, edge.now, cost),
                stuck => {
                    self.is_starved = matches!(stuck, Progress::Starved);
                    break;
                }
            }
        }
        Ok(())
    }

    /// As [`step`](Self::step) while VU1 is running, but it stops before any work that another chip
    /// could notice. Says whether it did the whole cycle.
    #[inline]
    pub(crate) fn step_apart(
        &mut self,
        edge: Edge,
        fifo: &mut Fifo,
        runner: &mut Runner,
        gif: &mut Gif,
        mut may_write: impl FnMut(QwordAddress, &Vu) -> bool,
    ) -> Result<bool, Error> {
        while self.schedule.is_ready(edge.now) {
            match &mut self.state {
                State::Waiting(_) => break,
                State::Decode if fifo.words() == 0 => break,
                State::Decode => {}
                State::Unpack(unpack) if fifo.words() == 0 && unpack.needs_word(&self.registers) => break,
                State::Unpack(unpack) if self.registers.keeps_row() => {
                    let at = unpack.next_address(&self.registers);
                    if !may_write(at, &runner.vu) {
                        return Ok(false);
                    }
                    if let Some(qword) = unpack.next_plain(&self.registers, fifo) {
                        *runner.vu.qword_mut(at) = qword;
                        if unpack.is_done() {
                            self.state = State::Decode;
                        }
                        self.schedule.work_on(Work::Unpack, edge.now, edge.timing.unpack_qword);
                        continue;
                    }
                }
                _ => return Ok(false),
            }
            let Progress::Worked(work, cost) = self.act(edge, fifo, runner, gif)? else { break };
            self.schedule.work_on(work, edge.now, cost);
        }
        Ok(true)
    }

    /// How much of the stream its next piece of work takes.
    #[inline]
    fn words_needed(&self) -> usize {
        match &self.state {
            State::Waiting(_) | State::Start => 0,
            State::Decode | State::Register { .. } => 1,
            State::Mpg { .. } => 2,
            State::Direct { .. } => 4,
            State::Unpack(unpack) => usize::from(unpack.needs_word(&self.registers)),
        }
    }

    fn code(&self) -> Code {
        Code(self.current.value)
    }

    fn error(&self, fault: VifFault) -> Error {
        Error::Vif { at: self.current.at, word: self.current.value, fault }
    }
}

impl Wait {
    fn holds(self, vu: &Vu, gif: &Gif) -> bool {
        vu.is_running()
            || (self != Self::Program && !gif.is_idle(vu))
            || (self == Self::ProgramAndPath3 && !gif.is_path3_idle())
    }
}

impl State {
    /// Carries on in this state, unless the code is done.
    fn unless(self, done: bool) -> Self {
        if done { Self::Decode } else { self }
    }
}
