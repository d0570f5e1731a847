//! Lists one channel's DMA tags in the order that they are read, and hands their data on.

use std::collections::{HashMap, HashSet};
use std::io;

use lifeform_ps2::{Chain, Channel, DmaFault, DmaTag, Error, MemoryAddress, TagId};
use lifeform_vu::Qword;
use thousands::Separable;

use super::gif::GifStream;
use super::page::{Depth, Page};
use super::vif::{Context, VifStream, Word};

/// Calls within calls can make a small chain all but endless, so a listing reads only this many
/// quadwords. It is four times main memory.
const MOST_QWORDS: u64 = 1 << 23;
/// As many as main memory holds.
const MOST_TAGS: u64 = 1 << 21;
/// Past this, what is being read is no chain.
const MOST_ERRORS: usize = 1000;

/// What the words read so far leave open, on VIF1's channel and on the GIF's.
type Streams = (Context, GifStream);

pub(super) struct Walker<'a, 'page> {
    chain: &'a Chain,
    channel: Channel,
    page: &'a mut Page<'page>,
    vif: &'a mut VifStream,
    path3: GifStream,
    listed_tags: HashSet<MemoryAddress>,
    listed_data: HashSet<(MemoryAddress, u16)>,
    /// What each tag did to the streams, so that a subroutine need not be read at every call.
    effects: HashMap<(MemoryAddress, Streams), Streams>,
    was_repeating: bool,
    qwords_read: u64,
}

impl<'a, 'page> Walker<'a, 'page> {
    pub(super) fn new(
        chain: &'a Chain,
        channel: Channel,
        page: &'a mut Page<'page>,
        vif: &'a mut VifStream,
    ) -> Self {
        Self {
            chain,
            channel,
            page,
            vif,
            path3: GifStream::default(),
            listed_tags: HashSet::new(),
            listed_data: HashSet::new(),
            effects: HashMap::new(),
            was_repeating: false,
            qwords_read: 0,
        }
    }

    pub(super) fn list(mut self) -> io::Result<()> {
        for (transfer, tags) in self.chain.tags(self.channel).zip(0..) {
            match transfer {
                Ok(transfer) if tags == MOST_TAGS => return self.give_up(transfer.tag, tags, "tags"),
                Ok(transfer) if self.qwords_read > MOST_QWORDS => {
                    return self.give_up(transfer.tag, MOST_QWORDS, "quadwords");
                }
                Ok(transfer) if self.page.errors > MOST_ERRORS => {
                    return self.give_up(transfer.tag, MOST_ERRORS as u64, "errors");
                }
                Ok(transfer) => self.visit(transfer.tag, None)?,
                Err(Error::Dma { tag, fault: fault @ DmaFault::Loop }) => return self.stop(tag, fault),
                Err(Error::Dma { tag, fault }) => {
                    self.visit(tag, Some(fault))?;
                    return self.stop(tag, fault);
                }
                Err(other) => return self.stop(self.chain.start(), other),
            }
        }
        self.page.is_quiet = false;
        self.vif.finish(self.page)?;
        self.path3.finish(self.page, Depth::CODE)
    }

    fn give_up(&mut self, at: MemoryAddress, limit: u64, what: &str) -> io::Result<()> {
        let limit = limit.separate_with_commas();
        self.stop(at, format!("the listing stops here, past its limit of {limit} {what}"))
    }

    /// What a broken chain leaves unfinished is no further error.
    fn stop(&mut self, at: MemoryAddress, cause: impl std::fmt::Display) -> io::Result<()> {
        *self.vif = VifStream::default();
        self.page.error(at, Depth::TAG, cause)
    }

    fn visit(&mut self, at: MemoryAddress, fault: Option<DmaFault>) -> io::Result<()> {
        let Some(qword) = self.chain.qword(at).filter(|_| at.0.is_multiple_of(16)) else { return Ok(()) };
        let tag = Tag { at, qword, fields: DmaTag::from_qword(qword) };
        self.qwords_read += 1;
        let is_repeat = !self.listed_tags.insert(at) && !self.page.options.repeats;
        self.page.is_quiet = is_repeat && self.was_repeating;
        self.page.line(at, Depth::TAG, if is_repeat { "(listed above)".into() } else { tag.describe() })?;
        (self.page.is_quiet, self.was_repeating) = (is_repeat, is_repeat);
        if let Some(fault) = fault {
            self.page.error(at, Depth::TAG, fault)?;
        }

        let before = self.streams().filter(|_| is_repeat).map(|streams| (at, streams));
        if let Some(&after) = before.and_then(|before| self.effects.get(&before)) {
            (self.vif.context, self.path3) = after;
        } else if fault.is_none() || !tag.refers() {
            self.send(tag)?;
            self.effects.extend(before.zip(self.streams()));
        }
        match tag.fields.id {
            TagId::Call if fault.is_none() => self.page.open_calls += 1,
            TagId::Ret => self.page.open_calls = self.page.open_calls.saturating_sub(1),
            _ => {}
        }
        Ok(())
    }

    /// `None` in the middle of a code's data.
    fn streams(&self) -> Option<Streams> {
        self.vif.waiting().is_none().then_some((self.vif.context, self.path3))
    }

    fn send(&mut self, tag: Tag) -> io::Result<()> {
        if self.channel == Channel::Vif1 && self.chain.transfers_tags() {
            if let Some(code) = self.vif.waiting() {
                let cause = format!("TTE makes this tag's upper half data of the VIF code at {code}");
                self.page.warning(tag.at, Depth::TAG, cause)?;
            }
            self.send_words(tag.at, tag.qword, 2)?;
        }
        let (start, qwords) = (tag.data(), tag.fields.qwords);
        if tag.refers()
            && qwords > 0
            && !self.listed_data.insert((start, qwords))
            && !self.page.options.repeats
        {
            self.vif.end_nops(self.page)?;
            self.page.line(start, Depth::CODE, "(listed above)")?;
            self.page.is_quiet = true;
        }
        for index in 0..u32::from(qwords) {
            let at = start.plus_qwords(index);
            let Some(qword) = self.chain.qword(at) else {
                self.vif.end_nops(self.page)?;
                return self.page.error(tag.at, Depth::TAG, DmaFault::OutsideMemory(at));
            };
            self.qwords_read += 1;
            match self.channel {
                Channel::Vif1 => self.send_words(at, qword, 0)?,
                _ => self.path3.take(self.page, Depth::CODE, at, qword)?,
            }
        }
        self.vif.end_nops(self.page)
    }

    fn send_words(&mut self, at: MemoryAddress, qword: Qword, first: usize) -> io::Result<()> {
        let mut words = (0..)
            .zip(qword)
            .map(|(lane, value)| Word { at: MemoryAddress(at.0 + 4 * lane), value })
            .skip(first);
        words.try_for_each(|word| self.vif.take(self.page, word))
    }
}

/// A tag as it stands in memory, which can be shown even if the DMAC cannot follow it.
#[derive(Clone, Copy)]
struct Tag {
    at: MemoryAddress,
    qword: Qword,
    fields: DmaTag,
}

impl Tag {
    /// Whether its data is at ADDR, and not after it.
    fn refers(self) -> bool {
        matches!(self.fields.id, TagId::Refe | TagId::Ref | TagId::Refs)
    }

    fn data(self) -> MemoryAddress {
        if self.refers() { self.fields.address } else { self.at.plus_qwords(1) }
    }

    fn describe(self) -> String {
        let DmaTag { id, qwords, address, irq, pce, .. } = self.fields;
        let uses_address = !matches!(id, TagId::Cnt | TagId::Ret | TagId::End);
        let parts = [
            Some(format!("{id} QWC={qwords}")),
            uses_address.then(|| format!("ADDR={address}")),
            (pce != 0).then(|| format!("PCE={pce}")),
            irq.then(|| "IRQ".into()),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}
