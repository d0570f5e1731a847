//! The GIF: gives the GS to one path at a time, and feeds it that path's packet.
//!
//! The paths ask for the GIF in their order of priority on each cycle, so the first to ask wins.

mod burst;
mod parser;
mod reader;
pub(crate) mod tag;

use lifeform_vu::{Cycles, Qword, QwordAddress, Vu};

use crate::clock::{Contention, Edge, Schedule, Tick, VU_CYCLES_PER_BUS_CYCLE};
use crate::dmac::Port;
use crate::gs::{Gs, Write};
use crate::runner::Runner;
use crate::{Activity, BusCycles, Cause, Error, Event, GifFault, GifPath, GifSource, MemoryAddress, Work};
use parser::Item;
use reader::Reader;

/// The port to the GS carries one register write a cycle.
const PORT_WRITE: BusCycles = BusCycles(1);

#[derive(Default)]
pub(crate) struct Gif {
    pub(crate) schedule: Schedule,
    pub(crate) kicks: u64,
    pub(crate) gs: Gs,
    pub(crate) masks_path3: bool,
    /// Whether PATH3's channel or FIFO still holds anything.
    pub(crate) path3_has_more: bool,
    owner: Option<Owner>,
    /// A PATH3 upload that has given way.
    suspended: Option<Owner>,
    last_path: Option<GifPath>,
    readers: [Reader; 3],
    /// Where PATH1 reads next.
    next_qword: QwordAddress,
    contention: Contention,
}

/// The packet that holds the GIF.
#[derive(Clone, Copy)]
struct Owner {
    path: GifPath,
    first_tag: GifSource,
    since: Tick,
    phase: Phase,
}

/// The GIF is freed from a packet that ends or yields once the GS has taken its latest quadword.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Sending,
    Yielding,
    Ending,
}

impl Gif {
    /// Whether neither PATH1 nor PATH2 is active or queued.
    pub(crate) fn is_idle(&self, vu: &Vu) -> bool {
        self.owner.is_none_or(|owner| owner.path == GifPath::Path3) && !vu.has_kick()
    }

    /// Whether PATH3 is neither active nor asking. While it is masked it does not ask.
    pub(crate) fn is_path3_idle(&self) -> bool {
        self.path3_packet().is_none() && (self.masks_path3 || !self.path3_has_more)
    }

    /// The PATH2 packet that holds the GIF until more DIRECT data comes.
    pub(crate) fn open_direct_packet(&self) -> Option<MemoryAddress> {
        match self.owner {
            Some(Owner { first_tag: GifSource::Path2(at), phase: Phase::Sending, .. }) => Some(at),
            _ => None,
        }
    }

    /// DIRECT cuts into a PATH3 upload that gives way, and DIRECTHL does not.
    pub(crate) fn accepts_direct(&self, now: Tick, cuts_in: bool) -> bool {
        let is_free = self.owner.is_none() && (cuts_in || self.suspended.is_none());
        self.schedule.is_ready(now) && (is_free || self.open_direct_packet().is_some())
    }

    pub(crate) fn send_direct(&mut self, edge: Edge, qword: Qword, at: MemoryAddress) -> Result<(), Error> {
        if self.owner.is_none() {
            self.open(edge, GifPath::Path2, GifSource::Path2(at));
        }
        self.send(edge, GifPath::Path2, GifSource::Path2(at), qword)
    }

    /// Ends a finished packet, starts a waiting kick, and reads one quadword of PATH1.
    #[inline]
    pub(crate) fn step(&mut self, edge: Edge, runner: &mut Runner, limit: Cycles) -> Result<(), Error> {
        if !self.schedule.is_ready(edge.now) {
            return Ok(());
        }
        if let Some(owner) = self.owner.take_if(|owner| owner.phase != Phase::Sending) {
            self.release(edge, owner, &mut runner.vu);
        }
        if self.owner.is_none() {
            let Some(at) = runner.vu.take_kick() else { return Ok(()) };
            self.kicks += 1;
            self.next_qword = at;
            self.open(edge, GifPath::Path1, GifSource::Path1(at));
        }
        self.read_path1(edge, runner, limit)
    }

    /// Whether it is reading a packet from VU memory.
    pub(crate) fn is_sending_kick(&self) -> bool {
        matches!(self.owner, Some(Owner { path: GifPath::Path1, phase: Phase::Sending, .. }))
    }

    /// Where PATH1 reads next, if it holds the GIF.
    pub(crate) fn next_kicked_qword(&self) -> Option<QwordAddress> {
        self.owner.filter(|owner| owner.path == GifPath::Path1).map(|_| self.next_qword)
    }

    /// The first cycle from `next` on in which it can act, unless VU1 or VIF1 does so first.
    #[inline]
    pub(crate) fn due(&self, next: Tick, vu: &Vu) -> Tick {
        let is_held = match self.owner {
            None => !vu.has_kick(),
            Some(owner) => owner.path != GifPath::Path1 && owner.phase == Phase::Sending,
        };
        let ready_at = self.schedule.ready_at();
        if is_held && ready_at < next { Tick::NEVER } else { ready_at.max(next) }
    }

    /// Reads what it can of a kicked packet, from this edge up to `until`, when no other chip acts.
    #[inline]
    pub(crate) fn read_until(&mut self, until: Tick, edge: Edge, runner: &Runner, limit: Cycles) {
        let Some(Owner { since, .. }) = self.owner.filter(|_| self.is_sending_kick()) else { return };
        let until = until.min(Tick::holding(Cycles(since.cycles().0.saturating_add(limit.0))));
        if until > edge.now.max(self.schedule.ready_at()) {
            // A quadword takes at least a cycle.
            let most =
                usize::try_from(until.since(edge.now).0 / VU_CYCLES_PER_BUS_CYCLE).unwrap_or(usize::MAX);
            self.read_ahead(
                edge.now,
                until,
                runner.steady_from(self.next_qword, most, edge.now),
                edge.timing,
            );
        }
    }

    /// Reads one quadword of PATH3, if the other paths have left the GIF free.
    #[inline(never)]
    pub(crate) fn step_path3(&mut self, edge: Edge, port: &mut Port) -> Result<(), Error> {
        self.path3_has_more = !port.is_done() || port.fifo.words() > 0;
        let packet = self.path3_packet();
        let is_free = self.owner.is_none_or(|owner| owner.path == GifPath::Path3);
        if !self.schedule.is_ready(edge.now) || !is_free || (self.masks_path3 && packet.is_none()) {
            return Ok(());
        }
        let Some(words) = port.fifo.pop_array::<4>() else {
            return match packet {
                Some(at) if port.is_done() => Err(Error::Gif { at, fault: GifFault::Truncated }),
                _ => Ok(()),
            };
        };
        let from = GifSource::Path3(words[0].at);
        if let Some(upload) = self.suspended.take() {
            self.grant(edge, Owner { phase: Phase::Sending, ..upload });
        } else if self.owner.is_none() {
            self.open(edge, GifPath::Path3, from);
        }
        self.send(edge, GifPath::Path3, from, words.map(|word| word.value))
    }

    pub(crate) fn activity(&mut self, now: Tick) -> Activity {
        let cause = match self.owner.or(self.suspended) {
            _ if !self.schedule.is_ready(now) => Some(Cause::Gs),
            Some(Owner { path: GifPath::Path1, .. }) => Some(Cause::Memory),
            Some(_) => Some(Cause::Data),
            None => (self.masks_path3 && self.path3_has_more).then_some(Cause::Mask),
        };
        self.schedule.activity(now, || cause)
    }

    /// The first tag of the PATH3 packet that is under way.
    fn path3_packet(&self) -> Option<GifSource> {
        let active = self.owner.filter(|owner| owner.path == GifPath::Path3);
        active.or(self.suspended).map(|owner| owner.first_tag)
    }

    #[inline]
    fn read_path1(&mut self, edge: Edge, runner: &mut Runner, limit: Cycles) -> Result<(), Error> {
        let Some(Owner { path: GifPath::Path1, first_tag, since, .. }) = self.owner else {
            return Ok(());
        };
        if edge.now.since(since) > limit {
            return Err(Error::Gif { at: first_tag, fault: GifFault::Endless(limit) });
        }
        if !self.schedule.is_ready(edge.now) || self.contention.loses_cycle(edge.stolen) {
            return Ok(());
        }
        let at = self.next_qword;
        self.next_qword = at.offset(1);
        self.send(edge, GifPath::Path1, GifSource::Path1(at), runner.read(at, edge.now))
    }

    fn open(&mut self, edge: Edge, path: GifPath, from: GifSource) {
        edge.tell(|| Event::PacketStart { path, from });
        self.grant(edge, Owner { path, first_tag: from, since: edge.now, phase: Phase::Sending });
    }

    fn grant(&mut self, edge: Edge, owner: Owner) {
        if self.last_path.replace(owner.path).is_some_and(|last| last != owner.path) {
            self.schedule.work_on(Work::Packet(owner.path), edge.now, edge.timing.gif_path_change);
        }
        self.owner = Some(owner);
    }

    #[cold]
    fn release(&mut self, edge: Edge, owner: Owner, vu: &mut Vu) {
        if owner.phase == Phase::Yielding {
            self.suspended = Some(owner);
            return;
        }
        if owner.path == GifPath::Path1 {
            vu.finish_kick();
        }
        edge.tell(|| Event::PacketEnd { path: owner.path });
    }

    #[inline]
    fn send(&mut self, edge: Edge, path: GifPath, from: GifSource, qword: Qword) -> Result<(), Error> {
        let blame = |fault| Error::Gif { at: from, fault };
        let item = self.readers[path as usize].read(qword).map_err(blame)?;
        edge.tell(|| Event::GifQword { path, from, qword, role: self.readers[path as usize].role(&item) });
        match item {
            Item::Tag(prim) => self.deliver(edge, path, prim, edge.timing.gif_tag),
            Item::Packed(write) => self.deliver(edge, path, write, edge.timing.gif_packed_qword),
            Item::Reglist(writes) => {
                writes.into_iter().try_for_each(|write| self.deliver(edge, path, write, PORT_WRITE))
            }
        }
        .map_err(blame)?;
        let reader = &self.readers[path as usize];
        if let Some(owner) = &mut self.owner {
            if reader.packet_ended() {
                owner.phase = Phase::Ending;
            } else if path == GifPath::Path3 && edge.control.intermittent && reader.ended_image_slice() {
                owner.phase = Phase::Yielding;
            }
        }
        Ok(())
    }

    #[inline]
    fn deliver(
        &mut self,
        edge: Edge,
        path: GifPath,
        write: Option<Write>,
        cost: BusCycles,
    ) -> Result<(), GifFault> {
        self.schedule.work_on(Work::Packet(path), edge.now, cost.max(PORT_WRITE));
        if let Some(write) = write {
            self.gs.write(write, self.schedule.ready_at(), edge.timing)?;
            self.schedule.wait_until(self.gs.accepts_at());
        }
        Ok(())
    }
}
