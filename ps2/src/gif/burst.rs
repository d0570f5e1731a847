//! Reads many quadwords of a kicked packet at once, ahead of the clock.

use lifeform_vu::{Cycles, Qword};

use super::parser::Next;
use super::{Gif, PORT_WRITE, Phase};
use crate::clock::{Edge, Tick};
use crate::gs::{Descriptor, Vertices};
use crate::{BusCycles, Control, GifPath, GifSource, Timing};

const PATH1: usize = GifPath::Path1 as usize;
/// Fewer quadwords than this are quicker to read singly.
const FEW: usize = 4;

impl Gif {
    /// Does what [`step`](Self::step) would on the ticks from `now` up to `until`, for as many of
    /// `qwords` as cannot fault. They are VU memory from the place that PATH1 reads next.
    pub(crate) fn read_ahead(&mut self, now: Tick, until: Tick, mut qwords: &[Qword], timing: &Timing) {
        while let [first, ..] = *qwords
            && self.is_sending_kick()
            && let now = now.max(self.schedule.ready_at())
            && now < until
        {
            let in_loops =
                if qwords.len() < FEW { 0 } else { self.read_vertices(now, until, qwords, timing) };
            let read = match in_loops {
                0 if self.is_next_harmless() => {
                    let edge =
                        Edge { now, timing, stolen: Cycles(0), control: Control::default(), log: None };
                    let outcome = self.send(edge, GifPath::Path1, GifSource::Path1(self.next_qword), first);
                    debug_assert!(outcome.is_ok());
                    1
                }
                0 => return,
                read => read,
            };
            self.next_qword = self.next_qword.offset(read as _);
            qwords = &qwords[read..];
        }
    }

    fn is_next_harmless(&self) -> bool {
        use Descriptor::*;
        match self.readers[PATH1].next() {
            Next::Tag | Next::Packed(Prim | Rgbaq | St | Uv | Fog | Nop) => true,
            Next::Packed(Xyz2 | Xyzf2) => self.gs.is_ready_to_draw(),
            _ => false,
        }
    }

    /// Hands the GS whole loops of vertices, and gives the quadwords that it took.
    fn read_vertices(&mut self, now: Tick, until: Tick, qwords: &[Qword], timing: &Timing) -> usize {
        let reader = &mut self.readers[PATH1];
        let Some((layout, loops_left)) = reader.vertices().filter(|_| self.gs.takes_vertices()) else {
            return 0;
        };
        let qword_time = timing.gif_packed_qword.max(PORT_WRITE).0;
        let Some(loop_time) = qword_time.checked_mul(layout.qwords as u32) else { return 0 };
        // A loop is taken if its last quadword is read in time.
        let lead = Tick::default().after(BusCycles(loop_time - qword_time));
        let loops = loops_left.min(qwords.len() / layout.qwords);
        if loops == 0 || now.after(BusCycles(loop_time - qword_time)) >= until {
            return 0;
        }
        self.schedule.wait_until(now);
        let taken = self.gs.take_vertices(&mut Vertices {
            layout,
            qwords: &qwords[..loops * layout.qwords],
            loop_time: BusCycles(loop_time),
            until: Tick::holding(until.since(lead)),
            gif: &mut self.schedule,
            timing,
        });
        reader.skip_loops(&layout, taken);
        if let Some(owner) = self.owner.as_mut().filter(|_| reader.packet_ended()) {
            owner.phase = Phase::Ending;
        }
        taken * layout.qwords
    }
}
