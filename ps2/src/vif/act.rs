//! What each VIF code does.

use lifeform_vu::{QwordAddress, Vu};

use super::code::{self, Code, command};
use super::unpack::{Mode, Unpack, Written};
use super::{Progress, Start, State, Vif, Wait};
use crate::bits::join_words;
use crate::chain::WORD_BYTES;
use crate::clock::Edge;
use crate::fifo::{Fifo, Word};
use crate::gif::Gif;
use crate::runner::Runner;
use crate::{BusCycles, Error, Event, VifFault, Work};

impl Vif {
    /// Does one piece of work, if it can.
    #[inline(never)]
    pub(super) fn act(
        &mut self,
        edge: Edge,
        fifo: &mut Fifo,
        runner: &mut Runner,
        gif: &mut Gif,
    ) -> Result<Progress, Error> {
        let timing = edge.timing;
        let Word { at: code, value: word } = self.current;
        let (state, work, cost) = match self.state {
            State::Decode => {
                let Some(word) = fifo.pop() else { return Ok(Progress::Starved) };
                let state = self.decode(edge, word, gif).map_err(|fault| self.error(fault))?;
                (state, Work::Decode, timing.vif_code)
            }
            State::Waiting(wait) => {
                if wait.holds(&runner.vu, gif) {
                    return Ok(Progress::Blocked);
                }
                edge.tell(|| Event::VifWaitOver { at: code, word });
                let (state, cost) = self.after_wait(timing.program_start);
                (state, Work::Start, cost)
            }
            State::Start => {
                runner.trust_again();
                self.start_program(edge, &mut runner.vu);
                (State::Decode, Work::Start, BusCycles(0))
            }
            State::Register { index } => {
                let Some(word) = fifo.pop() else { return Ok(Progress::Starved) };
                (self.set_register(index, word.value), Work::Decode, timing.vif_code)
            }
            State::Mpg { at, pairs } => {
                let Some([lower, upper]) = fifo.pop_array() else { return Ok(Progress::Starved) };
                runner.vu.write_pair(at, join_words(lower.value, upper.value));
                let rest = State::Mpg { at: at.offset(1), pairs: pairs - 1 };
                (rest.unless(pairs == 1), Work::Load, timing.mpg_pair)
            }
            State::Direct { qwords, is_first } => {
                if !gif.accepts_direct(edge.now, self.code().command() == command::DIRECT) {
                    return Ok(Progress::Blocked);
                }
                let Some(words) = fifo.pop_array() else { return Ok(Progress::Starved) };
                if is_first {
                    edge.tell(|| Event::VifWaitOver { at: code, word });
                }
                gif.send_direct(edge, words.map(|word| word.value), words[0].at)?;
                self.schedule.wait_until(gif.schedule.ready_at());
                let rest = State::Direct { qwords: qwords - 1, is_first: false };
                (rest.unless(qwords == 1), Work::Decode, BusCycles(0))
            }
            State::Unpack(mut unpack) => {
                if self.contention.loses_cycle(edge.stolen) {
                    return Ok(Progress::Blocked);
                }
                let wrote = unpack.write_next(&mut self.registers, fifo, runner, edge.now);
                self.state = State::Unpack(unpack).unless(unpack.is_done());
                let Some(Written { at, fields, indeterminate }) = wrote.map_err(|fault| self.error(fault))?
                else {
                    return Ok(Progress::Starved);
                };
                edge.tell(|| Event::Unpacked { code, at, written: fields, indeterminate });
                return Ok(Progress::Worked(Work::Unpack, timing.unpack_qword));
            }
        };
        self.state = state;
        Ok(Progress::Worked(work, cost))
    }

    fn decode(&mut self, edge: Edge, word: Word, gif: &mut Gif) -> Result<State, VifFault> {
        if self.is_stalled {
            return Err(VifFault::Interrupt);
        }
        self.current = word;
        edge.tell(|| Event::VifCode { at: word.at, word: word.value });
        let code = self.code();
        self.interrupts += u64::from(code.interrupts());
        self.is_stalled = code.stalls_for_cpu() && !edge.control.answers_interrupts;
        let boundary = code.data_alignment() as u32 * WORD_BYTES;
        if !word.at.0.wrapping_add(WORD_BYTES).is_multiple_of(boundary) {
            return Err(VifFault::Misaligned(boundary));
        }
        Ok(match code.command() {
            command::FLUSHE | command::MSCAL | command::MSCNT | command::MPG => State::Waiting(Wait::Program),
            command::FLUSH | command::MSCALF => State::Waiting(Wait::ProgramAndGif),
            command::FLUSHA => State::Waiting(Wait::ProgramAndPath3),
            command::STMASK | command::STROW | command::STCOL => State::Register { index: 0 },
            command::DIRECT | command::DIRECTHL => {
                State::Direct { qwords: code::IMM.get_count(code.0), is_first: true }
            }
            command::FIRST_UNPACK..=command::LAST_UNPACK => {
                State::Unpack(Unpack::new(code, QwordAddress::new(self.buffers.tops))?)
            }
            _ => {
                self.set_from_code(code, gif)?;
                State::Decode
            }
        })
    }

    fn set_from_code(&mut self, code: Code, gif: &mut Gif) -> Result<(), VifFault> {
        let buffers = &mut self.buffers;
        match code.command() {
            // Only the CPU can see the mark.
            command::NOP | command::MARK => {}
            command::MSKPATH3 => gif.masks_path3 = code::MSKPATH3_MASKS.is_set(code.0),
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
            command::STROW => {
                self.registers.indeterminate_row = 0;
                &mut self.registers.row
            }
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

    fn start_program(&mut self, edge: Edge, vu: &mut Vu) {
        vu.set_top(self.buffers.tops, self.buffers.itops);
        self.buffers.select(!self.buffers.on_second);
        match self.code().command() {
            command::MSCNT => vu.resume(),
            _ => vu.start(self.code().pair_address()),
        }
        self.programs += 1;
        let (code, entry) = (self.current.at, vu.pc());
        self.latest_start = Start { code, entry, at: edge.now };
        edge.tell(|| Event::ProgramStart { code, entry });
    }
}
