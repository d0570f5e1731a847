//! What passes into and out of compiled code, apart from what it finds in the [`State`].

use super::graph::{Edge, Graph};
use crate::float::{Exact, Fast, FloatModel};
use crate::interpreter::delayed::Time;
use crate::interpreter::state::State;
use crate::isa::PIPELINE_LATENCY;
use crate::{Floats, PairAddress, Qword};

/// How far ahead a view must look to see every write.
pub(super) const NEWEST: u8 = PIPELINE_LATENCY - 1;
const CHANNELS: usize = Channel::Overwritten as usize + 1;

/// Something whose value depends on the clock in which it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Channel {
    Q,
    /// When that Q landed.
    QLanded,
    P,
    Clip,
    Mac,
    /// The status flags that sum up the MAC flags.
    Summary,
    Sticky,
    /// When the last `fsset` landed.
    StickySet,
    /// An integer register's old value. Its views look back, and not ahead.
    Overwritten,
}

/// A channel as a reader sees it so many clocks from now. Q and P have only 0 and [`NEWEST`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct View(pub(super) Channel, pub(super) u8);

/// What a compiled function needs, and the ways in which it can end.
#[derive(Default)]
pub(super) struct Interface {
    pub(super) views: Vec<View>,
    pub(super) exits: Vec<Edge>,
}

#[repr(C, align(16))]
pub(super) struct Frame {
    /// ACC, fs and ft for a call to Rust. A result takes the place of ACC.
    pub(super) operands: [Qword; 3],
    /// The time that the code must not pass.
    pub(super) end: Time,
    pub(super) views: [[u64; PIPELINE_LATENCY as usize]; CHANNELS],
    /// Where a jump goes.
    pub(super) target: u32,
}

impl Frame {
    #[inline]
    pub(super) fn new(interface: &Interface, state: &State, floats: Floats, end: Time) -> Self {
        let mut frame = Self { operands: Default::default(), end, views: Default::default(), target: 0 };
        for &view in &interface.views {
            frame.views[view.0 as usize][usize::from(view.1)] = match floats {
                Floats::Fast => read::<Fast>(state, view),
                Floats::Exact => read::<Exact>(state, view),
            };
        }
        frame
    }

    /// Finishes the state for the interpreter. The code has stored the registers, flags and time.
    #[inline]
    pub(super) fn leave(&self, graph: &Graph, exit: &Edge, state: &mut State) {
        let (now, pipeline) = (state.now, &exit.pipeline);
        let view = |channel: Channel, ahead: u8| self.views[channel as usize][usize::from(ahead)];
        (state.held, state.pc) = (pipeline.held, pipeline.pc);
        state.next_pc = if exit.is_jump { PairAddress::new(self.target as u16) } else { pipeline.next_pc };
        for (age, register) in (0..).zip(pipeline.overwritten) {
            let at = now.wrapping_sub(Time::from(age) + 1);
            let before = if register == 0 { 0 } else { view(Channel::Overwritten, age) as u16 };
            state.integers.remember(at, register, before);
        }
        let in_flight = |wait: u8| if wait == 0 { 0 } else { now + Time::from(wait) };
        let results = [
            (graph.divides, &mut state.flags.q, Channel::Q, view(Channel::QLanded, 0), pipeline.q_wait),
            (graph.uses_efu, &mut state.p, Channel::P, now, pipeline.p_wait),
        ];
        for (is_written, register, channel, landed, wait) in results {
            for (lands, ahead) in [(landed, 0), (in_flight(wait), NEWEST)] {
                // Anything older was there before the code ran.
                if is_written && lands > register.settles() {
                    register.write(lands, view(channel, ahead) as u32);
                }
            }
        }
    }
}

fn read<F: FloatModel>(state: &State, View(channel, ahead): View) -> u64 {
    let (flags, time) = (&state.flags, state.now + if ahead == NEWEST { u8::MAX } else { ahead } as Time);
    match channel {
        Channel::Q => flags.q(time).into(),
        Channel::QLanded => flags.q.landed_at(time),
        Channel::P => (*state.p.read(time)).into(),
        Channel::Clip => flags.clip(time).into(),
        Channel::Mac => flags.mac::<F>(time).into(),
        Channel::Summary => flags.summary::<F>(time).into(),
        Channel::Sticky => flags.sticky.read(time).bits.into(),
        Channel::StickySet => flags.sticky.read(time).last_set,
        Channel::Overwritten => {
            state.integers.overwritten(state.now, usize::from(ahead) + 1).map_or(0, |old| old.1.into())
        }
    }
}
