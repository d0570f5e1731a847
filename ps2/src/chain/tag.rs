//! The DMA tag, and the order in which a chain's tags are visited.

use super::{Chain, MemoryAddress, QWORD_BYTES};
use crate::bits::{Field, join_words, split_words};
use crate::{DmaFault, Error, Feature};

pub(crate) const MAX_TAG_QWORDS: usize = u16::MAX as usize;

const QWC: Field = Field::bits(0, 15);
const ID: Field = Field::bits(28, 30);
const ADDR: Field = Field::bits(32, 62);
const SPR: Field = Field::bit(63);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TagId {
    Refe,
    Cnt,
    Next,
    Ref,
    Refs,
    Call,
    Ret,
    End,
}

/// The lower half of a tag. PCE and IRQ do nothing with one channel and with TIE off.
#[derive(Clone, Copy)]
pub(crate) struct DmaTag {
    pub(crate) id: TagId,
    pub(crate) qwords: u16,
    pub(crate) address: MemoryAddress,
    pub(crate) in_scratchpad: bool,
}

impl DmaTag {
    pub(crate) fn to_words(self) -> [u32; 2] {
        let place = ADDR.put(self.address.0) | SPR.put(self.in_scratchpad);
        split_words(QWC.put(self.qwords) | ID.put(self.id as u8) | place)
    }

    fn from_words(low: u32, high: u32) -> Self {
        use TagId::*;
        let bits = join_words(low, high);
        Self {
            id: [Refe, Cnt, Next, Ref, Refs, Call, Ret, End][ID.get(bits) as usize],
            qwords: QWC.get(bits) as u16,
            address: MemoryAddress(ADDR.get(bits) as u32),
            in_scratchpad: SPR.is_set(bits),
        }
    }

    /// ADDR, for the kinds of tag that use it.
    fn target(self) -> Result<MemoryAddress, DmaFault> {
        if self.in_scratchpad {
            return Err(DmaFault::Unsupported(Feature::Scratchpad));
        }
        aligned(self.address)
    }
}

/// What one tag sends.
#[derive(Clone, Copy, Default)]
pub(crate) struct Transfer {
    pub(crate) tag: MemoryAddress,
    pub(crate) data: MemoryAddress,
    pub(crate) qwords: u32,
}

/// The channel's TADR and call stack, which alone decide the rest of its way through a chain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Walk {
    next: Option<MemoryAddress>,
    /// Innermost first.
    returns: [Option<MemoryAddress>; 2],
}

impl Walk {
    pub(crate) fn new(chain: &Chain) -> Self {
        Self { next: Some(chain.start()), returns: [None; 2] }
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
        let read = |at| chain.qword(at).ok_or(DmaFault::OutsideMemory(at));
        let [low, high, ..] = read(aligned(at)?)?;
        let tag = DmaTag::from_words(low, high);
        let qwords = u32::from(tag.qwords);
        let after_tag = at.plus_qwords(1);
        let after_data = after_tag.plus_qwords(qwords);
        let [inner, outer] = self.returns;
        let (data, next) = match tag.id {
            TagId::Refe => (tag.target()?, None),
            TagId::Cnt => (after_tag, Some(after_data)),
            TagId::Next => (after_tag, Some(tag.target()?)),
            TagId::Ref | TagId::Refs => (tag.target()?, Some(after_tag)),
            TagId::Call if outer.is_some() => return Err(DmaFault::CallTooDeep),
            TagId::Call => {
                self.returns = [Some(after_data), inner];
                (after_tag, Some(tag.target()?))
            }
            TagId::Ret => {
                self.returns = [outer, None];
                (after_tag, inner)
            }
            TagId::End => (after_tag, None),
        };
        // A link that leads nowhere is the fault of the tag that holds it.
        next.map(read).transpose()?;
        self.next = next;
        Ok(Transfer { tag: at, data, qwords })
    }
}

/// Refuses an endless chain before it runs, since one turn of its loop may be a whole frame.
///
/// Nothing writes to main memory, so a walk that repeats a state repeats for ever. Brent's method
/// finds that with one remembered state. Other faults are left for the run to meet in their turn.
pub(crate) fn check_ends(chain: &Chain, max_tags: u64) -> Result<(), Error> {
    let mut walk = Walk::new(chain);
    let mut landmark = walk;
    let mut tags = 0_u64;
    while let Ok(Some(Transfer { tag, .. })) = walk.advance(chain) {
        tags += 1;
        if walk == landmark {
            return Err(Error::Dma { tag, fault: DmaFault::Loop });
        }
        if tags > max_tags {
            return Err(Error::Dma { tag, fault: DmaFault::TooManyTags(max_tags) });
        }
        if tags.is_power_of_two() {
            landmark = walk;
        }
    }
    Ok(())
}

fn aligned(address: MemoryAddress) -> Result<MemoryAddress, DmaFault> {
    match address.0 % QWORD_BYTES {
        0 => Ok(address),
        _ => Err(DmaFault::Misaligned(address)),
    }
}
