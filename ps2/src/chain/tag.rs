//! The DMA tag, and the order in which a chain's tags are visited.

use std::fmt;

use lifeform_vu::Qword;

use super::{Chain, Channel, MemoryAddress, QWORD_BYTES};
use crate::bits::Field;
use crate::{DmaFault, Error};

pub(crate) const MAX_TAG_QWORDS: usize = u16::MAX as usize;

const QWC: Field = Field::bits(0, 15);
const PCE: Field = Field::bits(26, 27);
const ID: Field = Field::bits(28, 30);
const IRQ: Field = Field::bit(31);

/// Where a tag's data is, and which tag comes next. It displays as its usual name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TagId {
    /// Data at ADDR; the last tag.
    #[default]
    Refe,
    /// Data after the tag, and the next tag after that.
    Cnt,
    /// Data after the tag; the next tag at ADDR.
    Next,
    /// Data at ADDR; the next tag after this one.
    Ref,
    /// As `Ref`, since stall control is off.
    Refs,
    /// As `Next`, and a `Ret` comes back to after the data.
    Call,
    /// Data after the tag; then back to the caller, if there is one.
    Ret,
    /// Data after the tag; the last tag.
    End,
}

/// The lower half of a DMA tag.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DmaTag {
    /// ID.
    pub id: TagId,
    /// QWC.
    pub qwords: u16,
    /// ADDR, with SPR as its bit 31.
    pub address: MemoryAddress,
    /// IRQ, which counts only with [`Control::stops_at_irq`](crate::Control::stops_at_irq).
    pub irq: bool,
    /// PCE, which has no effect: the channels always take turns.
    pub pce: u8,
}

impl DmaTag {
    pub(crate) fn new(id: TagId, qwords: u16, address: MemoryAddress) -> Self {
        Self { id, qwords, address, irq: false, pce: 0 }
    }

    /// Decodes any quadword as a tag.
    pub fn from_qword([low, high, ..]: Qword) -> Self {
        use TagId::*;
        Self {
            id: [Refe, Cnt, Next, Ref, Refs, Call, Ret, End][ID.get(low) as usize],
            qwords: QWC.get(low) as u16,
            address: MemoryAddress(high),
            irq: IRQ.is_set(low),
            pce: PCE.get(low) as u8,
        }
    }

    pub(crate) fn to_qword(self) -> Qword {
        let low = QWC.put(self.qwords) | PCE.put(self.pce) | ID.put(self.id as u8) | IRQ.put(self.irq);
        [low as u32, self.address.0, 0, 0]
    }
}

impl fmt::Display for TagId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(["refe", "cnt", "next", "ref", "refs", "call", "ret", "end"][*self as usize])
    }
}

/// One visit to a tag.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transfer {
    /// Where the tag is.
    pub tag: MemoryAddress,
    /// What it says.
    pub fields: DmaTag,
    /// Where its data starts.
    pub data: MemoryAddress,
    /// Whether its IRQ bit stops a channel that would have gone on.
    pub(crate) interrupts: bool,
}

impl Chain {
    /// The tags in the order in which a channel visits them. A fault or a loop is the last item.
    pub fn tags(&self, channel: Channel) -> impl Iterator<Item = Result<Transfer, Error>> {
        // Nothing writes to memory, so a walk that repeats a state repeats for ever. Brent's method
        // finds that with one remembered state.
        let mut walk = Walk::new(self, channel);
        let (mut landmark, mut tags, mut looped_at) = (walk, 0_u64, None);
        std::iter::from_fn(move || {
            let outcome = match looped_at.take() {
                Some(tag) => Err(Error::Dma { tag, fault: DmaFault::Loop }),
                None => walk.advance(self).transpose()?,
            };
            tags += 1;
            match outcome {
                Err(_) => walk.next = None,
                Ok(transfer) if walk == landmark => looped_at = Some(transfer.tag),
                Ok(_) if tags.is_power_of_two() => landmark = walk,
                Ok(_) => {}
            }
            Some(outcome)
        })
    }

    /// Refuses an endless chain before it runs, since one turn of its loop may be a whole frame.
    /// Other faults are left for the run to meet in their turn.
    pub(crate) fn check_ends(&self, max_tags: u64) -> Result<(), Error> {
        for channel in [Channel::Vif1, Channel::Gif] {
            for (visit, count) in self.tags(channel).zip(1..) {
                match visit {
                    Err(error @ Error::Dma { fault: DmaFault::Loop, .. }) => return Err(error),
                    Ok(Transfer { tag, .. }) if count > max_tags => {
                        return Err(Error::Dma { tag, fault: DmaFault::TooManyTags(max_tags) });
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }
}

/// The channel's TADR and call stack, which alone decide the rest of its way through a chain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Walk {
    next: Option<MemoryAddress>,
    /// Innermost first.
    returns: [Option<MemoryAddress>; 2],
}

impl Walk {
    pub(crate) fn new(chain: &Chain, channel: Channel) -> Self {
        Self { next: chain.start_of(channel), returns: [None; 2] }
    }

    /// Reads the next tag and follows its link. `None` is the end of the chain.
    pub(crate) fn advance(&mut self, chain: &Chain) -> Result<Option<Transfer>, Error> {
        let Some(tag) = self.next else {
            return Ok(None);
        };
        let transfer = self.follow(chain, tag);
        transfer.map(Some).map_err(|fault| Error::Dma { tag, fault })
    }

    fn follow(&mut self, chain: &Chain, at: MemoryAddress) -> Result<Transfer, DmaFault> {
        let fields = DmaTag::from_qword(chain.read(aligned(at)?)?);
        let target = || aligned(fields.address);
        let after_tag = at.plus_qwords(1);
        let after_data = after_tag.plus_qwords(fields.qwords.into());
        let [inner, outer] = self.returns;
        let (data, mut next) = match fields.id {
            TagId::Refe => (target()?, None),
            TagId::Cnt => (after_tag, Some(after_data)),
            TagId::Next => (after_tag, Some(target()?)),
            TagId::Ref | TagId::Refs => (target()?, Some(after_tag)),
            TagId::Call => {
                if let [Some(inner), Some(outer)] = self.returns {
                    return Err(DmaFault::CallTooDeep { returns: [inner, outer] });
                }
                self.returns = [Some(after_data), inner];
                (after_tag, Some(target()?))
            }
            TagId::Ret => {
                self.returns = [outer, None];
                (after_tag, inner)
            }
            TagId::End => (after_tag, None),
        };
        let interrupts = fields.irq && chain.control.stops_at_irq && next.is_some();
        if interrupts && !chain.control.answers_interrupts {
            next = None;
        }
        // A link that leads nowhere is the fault of the tag that holds it.
        next.map(|next| chain.read(next)).transpose()?;
        self.next = next;
        Ok(Transfer { tag: at, fields, data, interrupts })
    }
}

fn aligned(address: MemoryAddress) -> Result<MemoryAddress, DmaFault> {
    match address.0 % QWORD_BYTES {
        0 => Ok(address),
        _ => Err(DmaFault::Misaligned(address)),
    }
}
