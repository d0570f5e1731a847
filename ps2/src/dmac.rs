//! The DMAC's VIF1 and GIF channels in source-chain mode, taking turns on the bus.

use crate::chain::tag::Walk;
use crate::clock::{Edge, Schedule, Tick};
use crate::fifo::Fifo;
use crate::{
    Activity, BusCycles, Cause, Chain, Channel, Error, Event, MemoryAddress, Timing, Transfer, Work,
};

const SLICE_QWORDS: u32 = 8;
const QWORD_COST: BusCycles = BusCycles(1);
const UPPER_HALF_WORD: usize = 2;

pub(crate) struct Dmac<'a> {
    pub(crate) schedule: Schedule,
    pub(crate) vif: Port<'a>,
    pub(crate) gif: Port<'a>,
    /// The channel that had the bus last.
    latest: Channel,
}

/// A channel, with the FIFO that it fills.
pub(crate) struct Port<'a> {
    pub(crate) fifo: Fifo,
    pub(crate) is_used: bool,
    pub(crate) interrupts: u64,
    /// The tag whose IRQ bit ended the transfer.
    pub(crate) stopped_at: Option<MemoryAddress>,
    channel: Channel,
    chain: &'a Chain,
    walk: Walk,
    /// The current tag, and where the rest of its data is.
    transfer: Transfer,
    qwords_left: u32,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    FetchTag,
    SendTag,
    AwaitRoom,
    Slice { qwords: u32 },
    AwaitRestart,
    Done,
}

impl<'a> Dmac<'a> {
    pub(crate) fn new(chain: &'a Chain, timing: &Timing) -> Self {
        Self {
            schedule: Schedule::default(),
            vif: Port::new(chain, Channel::Vif1, Fifo::new(timing.vif_decoder_qwords)),
            gif: Port::new(chain, Channel::Gif, Fifo::new(0)),
            latest: Channel::Gif,
        }
    }

    #[inline]
    pub(crate) fn step(&mut self, edge: Edge) -> Result<(), Error> {
        while !(self.vif.is_blocked() && self.gif.is_blocked()) && self.schedule.is_ready(edge.now) {
            self.take_turn(edge)?;
        }
        Ok(())
    }

    /// As [`step`](Self::step), where the GIF's channel is not used.
    #[inline(always)]
    pub(crate) fn step_vif(&mut self, edge: Edge) -> Result<(), Error> {
        while self.schedule.is_ready(edge.now) && !self.vif.is_blocked() {
            self.vif.state = self.vif.act(edge, &mut self.schedule)?;
        }
        Ok(())
    }

    /// The first cycle from `next` on in which it can act, unless a FIFO drains first.
    #[inline]
    pub(crate) fn due(&self, next: Tick) -> Tick {
        if self.vif.is_blocked() && self.gif.is_blocked() {
            Tick::NEVER
        } else {
            self.schedule.ready_at().max(next)
        }
    }

    pub(crate) fn activity(&mut self, now: Tick) -> Activity {
        let wait = || self.vif.cause().or(self.gif.cause());
        self.schedule.activity(now, wait)
    }

    /// The bus changes hands after each tag and each slice, if the other channel wants it.
    #[inline(never)]
    fn take_turn(&mut self, edge: Edge) -> Result<(), Error> {
        let (latest, other) = match self.latest {
            Channel::Vif1 => (&mut self.vif, &mut self.gif),
            Channel::Gif => (&mut self.gif, &mut self.vif),
        };
        let keeps_bus = matches!(latest.state, State::Slice { .. } | State::SendTag) && !latest.is_blocked();
        let port = if keeps_bus || other.is_blocked() { latest } else { other };
        self.latest = port.channel;
        port.state = port.act(edge, &mut self.schedule)?;
        Ok(())
    }
}

impl<'a> Port<'a> {
    pub(crate) fn is_done(&self) -> bool {
        self.state == State::Done
    }

    fn new(chain: &'a Chain, channel: Channel, fifo: Fifo) -> Self {
        Self {
            fifo,
            is_used: chain.start_of(channel).is_some(),
            interrupts: 0,
            stopped_at: None,
            channel,
            chain,
            walk: Walk::new(chain, channel),
            transfer: Transfer::default(),
            qwords_left: 0,
            state: if chain.start_of(channel).is_some() { State::FetchTag } else { State::Done },
        }
    }

    #[inline]
    fn is_blocked(&self) -> bool {
        match self.state {
            State::AwaitRoom => self.fifo.free_qwords() < SLICE_QWORDS as usize,
            State::SendTag => self.fifo.free_qwords() == 0,
            State::AwaitRestart => self.fifo.words() > 0,
            State::Done => true,
            State::FetchTag | State::Slice { .. } => false,
        }
    }

    fn cause(&self) -> Option<Cause> {
        match self.state {
            State::Done => None,
            State::AwaitRestart => Some(Cause::Restart),
            _ => Some(Cause::Room(self.channel)),
        }
    }

    #[inline(always)]
    fn act(&mut self, edge: Edge, bus: &mut Schedule) -> Result<State, Error> {
        let channel = self.channel;
        Ok(match self.state {
            State::FetchTag => {
                let Some(transfer) = self.walk.advance(self.chain)? else {
                    return Ok(State::Done);
                };
                (self.transfer, self.qwords_left) = (transfer, transfer.fields.qwords.into());
                bus.work_on(Work::Tag(channel), edge.now, edge.timing.dma_tag);
                edge.tell(|| Event::DmaTag { channel, at: transfer.tag });
                let sends_tag = channel == Channel::Vif1 && self.chain.transfers_tags();
                if sends_tag { State::SendTag } else { self.between_slices(edge) }
            }
            State::SendTag => {
                self.send(self.transfer.tag, UPPER_HALF_WORD)?;
                self.between_slices(edge)
            }
            State::AwaitRoom => {
                bus.work_on(Work::Transfer(channel), edge.now, edge.timing.dma_slice);
                State::Slice { qwords: self.qwords_left.min(SLICE_QWORDS) }
            }
            State::Slice { qwords } => {
                self.send(self.transfer.data, 0)?;
                self.transfer.data = self.transfer.data.plus_qwords(1);
                self.qwords_left -= 1;
                bus.work_on(Work::Transfer(channel), edge.now, QWORD_COST);
                match qwords - 1 {
                    0 => self.between_slices(edge),
                    qwords => State::Slice { qwords },
                }
            }
            State::AwaitRestart => State::FetchTag,
            State::Done => State::Done,
        })
    }

    #[inline(always)]
    fn between_slices(&mut self, edge: Edge) -> State {
        if self.qwords_left > 0 {
            return State::AwaitRoom;
        }
        if self.transfer.interrupts {
            self.interrupts += 1;
            if edge.control.answers_interrupts {
                return State::AwaitRestart;
            }
            self.stopped_at = Some(self.transfer.tag);
        }
        State::FetchTag
    }

    #[inline(always)]
    fn send(&mut self, at: MemoryAddress, first_word: usize) -> Result<(), Error> {
        let qword = self.chain.read(at).map_err(|fault| Error::Dma { tag: self.transfer.tag, fault })?;
        self.fifo.push(qword, at, first_word);
        Ok(())
    }
}
