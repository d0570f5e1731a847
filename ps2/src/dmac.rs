//! The DMAC's VIF1 channel in source-chain mode.

use crate::chain::tag::{Transfer, Walk};
use crate::clock::{Edge, Schedule};
use crate::fifo::Fifo;
use crate::{BusCycles, Chain, DmaFault, Error, MemoryAddress};

const SLICE_QWORDS: u32 = 8;
const QWORD_COST: BusCycles = BusCycles(1);
const UPPER_HALF_WORD: usize = 2;

pub(crate) struct Dmac<'a> {
    pub(crate) schedule: Schedule,
    chain: &'a Chain,
    walk: Walk,
    /// What is left of the current tag's data.
    transfer: Transfer,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    FetchTag,
    SendTag,
    AwaitRoom,
    Slice { qwords: u32 },
    Done,
}

impl<'a> Dmac<'a> {
    pub(crate) fn new(chain: &'a Chain) -> Self {
        Self {
            schedule: Schedule::default(),
            chain,
            walk: Walk::new(chain),
            transfer: Transfer::default(),
            state: State::FetchTag,
        }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.state == State::Done
    }

    #[inline]
    pub(crate) fn step(&mut self, edge: Edge, fifo: &mut Fifo) -> Result<(), Error> {
        while !self.is_blocked(fifo) && self.schedule.is_ready(edge.now) {
            self.state = self.act(edge, fifo)?;
        }
        Ok(())
    }

    fn is_blocked(&self, fifo: &Fifo) -> bool {
        match self.state {
            State::AwaitRoom => fifo.free_qwords() < SLICE_QWORDS as usize,
            State::SendTag => fifo.free_qwords() == 0,
            State::Done => true,
            State::FetchTag | State::Slice { .. } => false,
        }
    }

    #[inline(never)]
    fn act(&mut self, edge: Edge, fifo: &mut Fifo) -> Result<State, Error> {
        Ok(match self.state {
            State::FetchTag => {
                let Some(transfer) = self.walk.advance(self.chain)? else {
                    return Ok(State::Done);
                };
                self.transfer = transfer;
                self.schedule.work(edge.now, edge.timing.dma_tag);
                if self.chain.transfers_tags() { State::SendTag } else { self.between_slices() }
            }
            State::SendTag => {
                self.send(fifo, self.transfer.tag, UPPER_HALF_WORD)?;
                self.between_slices()
            }
            State::AwaitRoom => {
                self.schedule.work(edge.now, edge.timing.dma_slice);
                State::Slice { qwords: self.transfer.qwords.min(SLICE_QWORDS) }
            }
            State::Slice { qwords } => {
                self.send(fifo, self.transfer.data, 0)?;
                self.transfer.data = self.transfer.data.plus_qwords(1);
                self.transfer.qwords -= 1;
                self.schedule.work(edge.now, QWORD_COST);
                match qwords - 1 {
                    0 => self.between_slices(),
                    qwords => State::Slice { qwords },
                }
            }
            State::Done => State::Done,
        })
    }

    fn between_slices(&self) -> State {
        if self.transfer.qwords == 0 { State::FetchTag } else { State::AwaitRoom }
    }

    fn send(&self, fifo: &mut Fifo, at: MemoryAddress, first_word: usize) -> Result<(), Error> {
        let qword = self
            .chain
            .qword(at)
            .ok_or(Error::Dma { tag: self.transfer.tag, fault: DmaFault::OutsideMemory(at) })?;
        fifo.push(qword, at, first_word);
        Ok(())
    }
}
