//! The GIF: gives the GS to one path at a time, and feeds it that path's packet.

mod parser;
pub(crate) mod tag;

use lifeform_vu::{Cycles, Qword, QwordAddress, Vu};

use crate::clock::{Contention, Edge, Schedule, Tick};
use crate::gs::{Gs, Write};
use crate::{BusCycles, Error, GifFault, GifSource, MemoryAddress};
use parser::{Item, Parser};

/// The port to the GS carries one register write a cycle.
const PORT_WRITE: BusCycles = BusCycles(1);

#[derive(Default)]
pub(crate) struct Gif {
    pub(crate) schedule: Schedule,
    pub(crate) kicks: u64,
    pub(crate) gs: Gs,
    owner: Option<Owner>,
    last_path: Option<std::mem::Discriminant<GifSource>>,
    /// PATH1 and PATH2 are never cut into, so they can share this.
    parser: Parser,
    contention: Contention,
}

/// The packet that holds the GIF.
#[derive(Clone, Copy)]
struct Owner {
    first_tag: GifSource,
    since: Tick,
    /// Where PATH1 reads next.
    next: Option<QwordAddress>,
    /// The last quadword is read, and the GIF is freed once the GS has taken it.
    is_ending: bool,
}

impl Gif {
    /// Whether neither PATH1 nor PATH2 is active or queued.
    pub(crate) fn is_idle(&self, vu: &Vu) -> bool {
        self.owner.is_none() && !vu.has_kick()
    }

    /// The PATH2 packet that holds the GIF until more DIRECT data comes.
    pub(crate) fn open_direct_packet(&self) -> Option<MemoryAddress> {
        match self.owner {
            Some(Owner { first_tag: GifSource::Path2(at), is_ending: false, .. }) => Some(at),
            _ => None,
        }
    }

    /// PATH1 has priority because it is stepped before VIF1 asks this.
    pub(crate) fn accepts_direct(&self, now: Tick) -> bool {
        self.schedule.is_ready(now) && (self.owner.is_none() || self.open_direct_packet().is_some())
    }

    pub(crate) fn send_direct(&mut self, edge: Edge, qword: Qword, at: MemoryAddress) -> Result<(), Error> {
        if self.owner.is_none() {
            self.grant(edge, GifSource::Path2(at), None);
        }
        self.send(edge, qword).map_err(|fault| Error::Gif { at: GifSource::Path2(at), fault })
    }

    /// Ends a finished packet, starts a waiting kick, and reads one quadword of PATH1.
    #[inline]
    pub(crate) fn step(&mut self, edge: Edge, vu: &mut Vu, limit: Cycles) -> Result<(), Error> {
        if !self.schedule.is_ready(edge.now) {
            return Ok(());
        }
        if let Some(ended) = self.owner.take_if(|owner| owner.is_ending)
            && ended.next.is_some()
        {
            vu.finish_kick();
        }
        if self.owner.is_none() {
            let Some(at) = vu.take_kick() else { return Ok(()) };
            self.kicks += 1;
            self.grant(edge, GifSource::Path1(at), Some(at));
        }
        self.read_path1(edge, vu, limit)
    }

    fn read_path1(&mut self, edge: Edge, vu: &Vu, limit: Cycles) -> Result<(), Error> {
        let Some(Owner { next: Some(next), first_tag, since, .. }) = &mut self.owner else {
            return Ok(());
        };
        if edge.now.since(*since) > limit {
            return Err(Error::Gif { at: *first_tag, fault: GifFault::Endless(limit) });
        }
        if !self.schedule.is_ready(edge.now) || self.contention.loses_cycle(edge.stolen) {
            return Ok(());
        }
        let at = std::mem::replace(next, next.offset(1));
        self.send(edge, vu.data()[at.index()]).map_err(|fault| Error::Gif { at: GifSource::Path1(at), fault })
    }

    fn grant(&mut self, edge: Edge, first_tag: GifSource, next: Option<QwordAddress>) {
        let path = std::mem::discriminant(&first_tag);
        if self.last_path.replace(path).is_some_and(|last| last != path) {
            self.schedule.work(edge.now, edge.timing.gif_path_change);
        }
        self.owner = Some(Owner { first_tag, since: edge.now, next, is_ending: false });
    }

    fn send(&mut self, edge: Edge, qword: Qword) -> Result<(), GifFault> {
        match self.parser.parse(qword)? {
            Item::Tag(prim) => self.deliver(edge, prim, edge.timing.gif_tag)?,
            Item::Packed(write) => self.deliver(edge, write, edge.timing.gif_packed_qword)?,
            Item::Reglist(writes) => {
                for write in writes {
                    self.deliver(edge, write, PORT_WRITE)?;
                }
            }
        }
        if let Some(owner) = &mut self.owner {
            owner.is_ending = self.parser.packet_ended();
        }
        Ok(())
    }

    #[inline]
    fn deliver(&mut self, edge: Edge, write: Option<Write>, cost: BusCycles) -> Result<(), GifFault> {
        self.schedule.work(edge.now, cost.max(PORT_WRITE));
        if let Some(write) = write {
            self.gs.write(write, self.schedule.ready_at(), edge.timing)?;
            self.schedule.wait_until(self.gs.accepts_at());
        }
        Ok(())
    }
}
