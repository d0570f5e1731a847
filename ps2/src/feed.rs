//! Lets the DMAC and VIF1 run ahead of the GIF while VU1 is in a span, so that an UNPACK does not
//! cut a kicked packet into single quadwords.

use lifeform_vu::{DATA_QWORDS, Qword, QwordAddress, Vu};

use crate::Error;
use crate::chips::Chips;
use crate::clock::{Edge, Tick, VU_CYCLES_PER_BUS_CYCLE};
use crate::dmac::Dmac;

/// How far the two have got.
#[derive(Default)]
pub(crate) struct Feed {
    /// They have done all their work before this cycle.
    pub(crate) until: Tick,
    /// What they met in that cycle.
    pub(crate) fault: Option<Error>,
    /// What UNPACK overwrote, and when, in case the GIF faults first.
    overwritten: Vec<(Tick, QwordAddress, Qword)>,
}

impl Chips {
    /// Runs the cycles after this edge and before `horizon`, which must be within VU1's span. It stops
    /// short of anything that VU1 or the GIF could notice.
    #[inline(never)]
    pub(crate) fn feed_ahead(&mut self, edge: Edge, horizon: Tick, dmac: &mut Dmac) {
        let Self { vif, runner, gif, feed, .. } = self;
        let gif_reads = gif.next_kicked_qword();
        let has_unknown_kick = gif_reads.is_none() && runner.vu.has_kick();
        if has_unknown_kick || dmac.gif.is_used || gif.open_direct_packet().is_some() {
            return;
        }
        feed.overwritten.clear();
        let mut now = edge.now;
        feed.until = loop {
            now = dmac.due(now.next()).min(vif.due(now.next(), &dmac.vif.fifo, &runner.vu, gif));
            if now >= horizon {
                break horizon;
            }
            // The GIF reads at most a quadword a cycle.
            let reach = now.since(edge.now).0 / VU_CYCLES_PER_BUS_CYCLE;
            let is_unread = |at: QwordAddress, from: QwordAddress| {
                (at.index().wrapping_sub(from.index()) % DATA_QWORDS) as u64 >= reach
            };
            let may_write = |at: QwordAddress, vu: &Vu| {
                let is_touched = vu.loaded_ahead(at) || vu.stored_ahead(at);
                let is_free = !is_touched && gif_reads.is_none_or(|from| is_unread(at, from));
                if is_free {
                    feed.overwritten.push((now, at, vu.data()[at.index()]));
                }
                is_free
            };
            let edge = Edge { now, log: None, ..edge };
            let outcome =
                vif.step_apart(edge, &mut dmac.vif.fifo, runner, gif, may_write).and_then(|is_whole| {
                    if is_whole {
                        dmac.step_vif(edge)?;
                        if dmac.vif.is_done() {
                            vif.has_finished(now, &dmac.vif.fifo)?;
                        }
                    }
                    Ok(is_whole)
                });
            match outcome {
                Ok(true) => {}
                stopped => {
                    feed.fault = stopped.err();
                    break now;
                }
            }
        };
    }

    /// Undoes the writes that were to come after a fault of the GIF's in this cycle.
    #[cold]
    pub(crate) fn unfeed(&mut self) {
        while let Some((_, at, qword)) = self.feed.overwritten.pop_if(|(when, ..)| *when >= self.now) {
            self.runner.vu.data_mut()[at.index()] = qword;
        }
    }
}
