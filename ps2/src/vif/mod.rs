//! VIF1: decodes the DMA stream, fills VU1's memories, starts its programs and feeds PATH2.

pub(crate) mod code;
mod unpack;

use lifeform_vu::{PairAddress, QwordAddress, Vu};

use crate::bits::join_words;
use crate::chain::WORD_BYTES;
use crate::clock::{Contention, Edge, Schedule, Tick};
use crate::fifo::{Fifo, Word};
use crate::gif::Gif;
use crate::{BusCycles, Error, MemoryAddress, VifFault};
use code::{Code, command};
use unpack::{Mode, Unpack, UnpackRegisters};

#[derive(Default)]
pub(crate) struct Vif {
    pub(crate) schedule: Schedule,
    pub(crate) programs: u64,
    /// The code that started the latest program, and when.
    pub(crate) latest_start: (MemoryAddress, Tick),
    state: State,
    /// The code being carried out, or the last one.
    current: Word,
    registers: UnpackRegisters,
    buffers: DoubleBuffer,
    contention: Contention,
}

/// What a code waits for before it acts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wait {
    Program,
    ProgramAndGif,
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
    },
    Unpack(Unpack),
}

/// BASE, OFST, DBF, TOPS and ITOPS.
#[derive(Default)]
struct DoubleBuffer {
    base: u16,
    offset: u16,
    on_second: bool,
    tops: u16,
    itops: u16,
}

impl Vif {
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
        let words_needed = match self.state {
            State::Decode => return Ok(fifo.words() == 0),
            State::Waiting(_) | State::Start => 0,
            State::Register { .. } => 1,
            State::Mpg { .. } => 2,
            State::Direct { .. } => 4,
            State::Unpack(unpack) => usize::from(unpack.needs_word(&self.registers)),
        };
        if fifo.words() < words_needed {
            return Err(self.error(VifFault::Truncated));
        }
        Ok(false)
    }

    #[inline]
    pub(crate) fn step(
        &mut self,
        edge: Edge,
        fifo: &mut Fifo,
        vu: &mut Vu,
        gif: &mut Gif,
    ) -> Result<(), Error> {
        // Most of a frame is spent in this wait.
        if matches!(self.state, State::Waiting(_)) && vu.is_running() {
            return Ok(());
        }
        while self.schedule.is_ready(edge.now) {
            match self.act(edge, fifo, vu, gif)? {
                Some(cost) => self.schedule.work(edge.now, cost),
                None => break,
            }
        }
        Ok(())
    }

    /// Does one piece of work and gives its cost, or gives `None` if it must wait.
    #[inline(never)]
    fn act(
        &mut self,
        edge: Edge,
        fifo: &mut Fifo,
        vu: &mut Vu,
        gif: &mut Gif,
    ) -> Result<Option<BusCycles>, Error> {
        let timing = edge.timing;
        let (state, cost) = match self.state {
            State::Decode => {
                let Some(word) = fifo.pop() else { return Ok(None) };
                let state = self.decode(word).map_err(|fault| self.error(fault))?;
                (state, timing.vif_code)
            }
            State::Waiting(wait) => {
                if vu.is_running() || (wait == Wait::ProgramAndGif && !gif.is_idle(vu)) {
                    return Ok(None);
                }
                self.after_wait(timing.program_start)
            }
            State::Start => {
                self.start_program(edge.now, vu);
                (State::Decode, BusCycles(0))
            }
            State::Register { index } => {
                let Some(word) = fifo.pop() else { return Ok(None) };
                (self.set_register(index, word.value), timing.vif_code)
            }
            State::Mpg { at, pairs } => {
                let Some([lower, upper]) = fifo.pop_array() else { return Ok(None) };
                vu.write_pair(at, join_words(lower.value, upper.value));
                let rest = State::Mpg { at: PairAddress::new(at.get() + 1), pairs: pairs - 1 };
                (rest.unless(pairs == 1), timing.mpg_pair)
            }
            State::Direct { qwords } => {
                if !gif.accepts_direct(edge.now) {
                    return Ok(None);
                }
                let Some(words) = fifo.pop_array() else { return Ok(None) };
                gif.send_direct(edge, words.map(|word| word.value), words[0].at)?;
                self.schedule.wait_until(gif.schedule.ready_at());
                (State::Direct { qwords: qwords - 1 }.unless(qwords == 1), BusCycles(0))
            }
            State::Unpack(mut unpack) => {
                if self.contention.loses_cycle(edge.stolen) {
                    return Ok(None);
                }
                let wrote = unpack.write_next(&mut self.registers, fifo, vu);
                self.state = State::Unpack(unpack).unless(unpack.is_done());
                let wrote = wrote.map_err(|fault| self.error(fault))?;
                return Ok(wrote.then_some(timing.unpack_qword));
            }
        };
        self.state = state;
        Ok(Some(cost))
    }

    fn decode(&mut self, word: Word) -> Result<State, VifFault> {
        if self.code().stalls_for_cpu() {
            return Err(VifFault::Interrupt);
        }
        self.current = word;
        let code = self.code();
        let boundary = code.data_alignment() as u32 * WORD_BYTES;
        if !(word.at.0 + WORD_BYTES).is_multiple_of(boundary) {
            return Err(VifFault::Misaligned(boundary));
        }
        Ok(match code.command() {
            command::FLUSHE | command::MSCAL | command::MSCNT | command::MPG => State::Waiting(Wait::Program),
            command::FLUSH | command::FLUSHA | command::MSCALF => State::Waiting(Wait::ProgramAndGif),
            command::STMASK | command::STROW | command::STCOL => State::Register { index: 0 },
            command::DIRECT | command::DIRECTHL => State::Direct { qwords: code::IMM.get_count(code.0) },
            command::FIRST_UNPACK..=command::LAST_UNPACK => {
                State::Unpack(Unpack::new(code, QwordAddress::new(self.buffers.tops))?)
            }
            _ => {
                self.set_from_code(code)?;
                State::Decode
            }
        })
    }

    fn set_from_code(&mut self, code: Code) -> Result<(), VifFault> {
        let buffers = &mut self.buffers;
        match code.command() {
            // With no PATH3 and no CPU, nothing can see the mask or the mark.
            command::NOP | command::MSKPATH3 | command::MARK => {}
            command::STCYCL => self.registers.cycle = code,
            command::STMOD => self.registers.mode = Mode::of(code),
            command::BASE => buffers.base = code.qword_address().get(),
            command::ITOP => buffers.itops = code.qword_address().get(),
            command::OFFSET => {
                buffers.offset = code.qword_address().get();
                buffers.select(false);
            }
            _ => return Err(VifFault::UnknownCommand),
        }
        Ok(())
    }

    fn set_register(&mut self, index: usize, value: u32) -> State {
        let words = match self.code().command() {
            command::STROW => &mut self.registers.row,
            command::STCOL => &mut self.registers.col,
            _ => std::slice::from_mut(&mut self.registers.mask),
        };
        words[index] = value;
        State::Register { index: index + 1 }.unless(index + 1 == words.len())
    }

    fn after_wait(&self, program_start: BusCycles) -> (State, BusCycles) {
        let code = self.code();
        match code.command() {
            command::MSCAL | command::MSCALF | command::MSCNT => (State::Start, program_start),
            command::MPG => {
                let pairs = code::NUM.get_count(code.0);
                (State::Mpg { at: code.pair_address(), pairs }, BusCycles(0))
            }
            _ => (State::Decode, BusCycles(0)),
        }
    }

    fn start_program(&mut self, now: Tick, vu: &mut Vu) {
        vu.set_top(self.buffers.tops, self.buffers.itops);
        self.buffers.select(!self.buffers.on_second);
        match self.code().command() {
            command::MSCNT => vu.resume(),
            _ => vu.start(self.code().pair_address()),
        }
        self.programs += 1;
        self.latest_start = (self.current.at, now);
    }

    fn code(&self) -> Code {
        Code(self.current.value)
    }

    fn error(&self, fault: VifFault) -> Error {
        Error::Vif { at: self.current.at, word: self.current.value, fault }
    }
}

impl State {
    /// Carries on in this state, unless the code is done.
    fn unless(self, done: bool) -> Self {
        if done { Self::Decode } else { self }
    }
}

impl DoubleBuffer {
    fn select(&mut self, second: bool) {
        self.on_second = second;
        self.tops = QwordAddress::new(self.base).offset(if second { self.offset } else { 0 }).get();
    }
}
