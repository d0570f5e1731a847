//! The file that holds a frame's chains. `docs/dma.md` gives its layout.

use crate::chain::QWORD_BYTES;
use crate::{Chain, ChainTooLarge, Channel, Control, MemoryAddress, SCRATCHPAD_BYTES};

const MAGIC: &[u8; 8] = b"LFCHAIN\0";
const VERSION: u32 = 1;
/// Only a frame that outgrows main memory needs more than one.
const MOST_CHAINS: u32 = 4096;

const HAS_VIF_CHAIN: u32 = 0x01;
const HAS_GIF_CHAIN: u32 = 0x02;
const HAS_SCRATCHPAD: u32 = 0x04;
const TRANSFERS_TAGS: u32 = 0x08;
const STOPS_AT_IRQ: u32 = 0x10;
const INTERMITTENT: u32 = 0x20;
const ANSWERS_INTERRUPTS: u32 = 0x40;
const KNOWN_FLAGS: u32 = 0x7f;

/// Why a chain file cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// It does not start as one does.
    #[error("this is not a chain file")]
    NotAChainFile,
    /// A later Lifeform wrote it.
    #[error(
        "this chain file is of version {0}, and this Lifeform reads up to version {VERSION}; update Lifeform"
    )]
    Newer(u32),
    /// It is shorter than its headers say.
    #[error("the chain file is cut short")]
    Truncated,
    /// It holds something that its version does not allow.
    #[error("the chain file is damaged at byte {0}")]
    Damaged(usize),
    /// It claims more chains than are read. It holds the count.
    #[error("the chain file claims {0} chains, and the limit is {MOST_CHAINS}")]
    TooManyChains(u32),
    /// One of its chains is larger than main memory.
    #[error(transparent)]
    TooLarge(#[from] ChainTooLarge),
}

/// Whether a file starts as a chain file of any version does.
pub fn is_chain_file(file: &[u8]) -> bool {
    file.starts_with(MAGIC)
}

/// Stores chains that are to be run in order. [`read()`] takes up to 4,096.
pub fn write(chains: &[Chain]) -> Vec<u8> {
    let room = |chain: &Chain| 2 * QWORD_BYTES as usize + chain.memory().len() + chain.scratchpad().len();
    let mut file = Vec::with_capacity(QWORD_BYTES as usize + chains.iter().map(room).sum::<usize>());
    file.extend(MAGIC);
    file.extend([VERSION, chains.len() as u32].map(u32::to_le_bytes).as_flattened());
    for chain in chains {
        let [vif, gif] = [Channel::Vif1, Channel::Gif].map(|channel| chain.start_of(channel));
        let control = chain.control();
        let flags = [
            (HAS_VIF_CHAIN, vif.is_some()),
            (HAS_GIF_CHAIN, gif.is_some()),
            (HAS_SCRATCHPAD, !chain.scratchpad().is_empty()),
            (TRANSFERS_TAGS, chain.transfers_tags()),
            (STOPS_AT_IRQ, control.stops_at_irq),
            (INTERMITTENT, control.intermittent),
            (ANSWERS_INTERRUPTS, control.answers_interrupts),
        ];
        let flags = flags.into_iter().filter_map(|(flag, is_set)| is_set.then_some(flag)).sum();
        let header =
            [flags, vif.unwrap_or_default().0, gif.unwrap_or_default().0, chain.memory().len() as u32];
        file.extend(header.map(u32::to_le_bytes).as_flattened());
        file.extend(chain.memory());
        file.resize(file.len().next_multiple_of(QWORD_BYTES as usize), 0);
        file.extend(chain.scratchpad());
    }
    file
}

/// Reads the chains that [`write()`] stored.
pub fn read(file: &[u8]) -> Result<Vec<Chain>, ReadError> {
    if !is_chain_file(file) {
        return Err(ReadError::NotAChainFile);
    }
    let mut cursor = Cursor { file, at: MAGIC.len() };
    match cursor.word()? {
        0 => return Err(ReadError::Damaged(MAGIC.len())),
        VERSION => {}
        newer => return Err(ReadError::Newer(newer)),
    }
    let count = cursor.word()?;
    if count > MOST_CHAINS {
        return Err(ReadError::TooManyChains(count));
    }
    let chains = (0..count).map(|_| cursor.chain()).collect::<Result<_, _>>()?;
    if cursor.at < file.len() { Err(ReadError::Damaged(cursor.at)) } else { Ok(chains) }
}

struct Cursor<'a> {
    file: &'a [u8],
    at: usize,
}

impl<'a> Cursor<'a> {
    fn chain(&mut self) -> Result<Chain, ReadError> {
        let header = self.at;
        let (flags, vif, gif, length) = (self.word()?, self.word()?, self.word()?, self.word()? as usize);
        let has = |flag| flags & flag != 0;
        if has(!KNOWN_FLAGS) || !has(HAS_VIF_CHAIN | HAS_GIF_CHAIN) {
            return Err(ReadError::Damaged(header));
        }
        let memory = self.bytes(length)?.to_vec();
        self.bytes(self.at.next_multiple_of(QWORD_BYTES as usize) - self.at)?;
        let mut chain = match has(HAS_VIF_CHAIN) {
            true => Chain::new(memory, MemoryAddress(vif), has(TRANSFERS_TAGS))?,
            false => Chain::for_gif(memory, MemoryAddress(gif))?,
        };
        if has(HAS_GIF_CHAIN) {
            chain = chain.with_gif_chain(MemoryAddress(gif));
        }
        if has(HAS_SCRATCHPAD) {
            chain = chain.with_scratchpad(self.array::<SCRATCHPAD_BYTES>()?);
        }
        Ok(chain.with_control(Control {
            stops_at_irq: has(STOPS_AT_IRQ),
            intermittent: has(INTERMITTENT),
            answers_interrupts: has(ANSWERS_INTERRUPTS),
        }))
    }

    fn word(&mut self) -> Result<u32, ReadError> {
        self.array().copied().map(u32::from_le_bytes)
    }

    fn array<const N: usize>(&mut self) -> Result<&'a [u8; N], ReadError> {
        self.bytes(N)?.first_chunk().ok_or(ReadError::Truncated)
    }

    fn bytes(&mut self, count: usize) -> Result<&'a [u8], ReadError> {
        let bytes = self.file[self.at..].get(..count).ok_or(ReadError::Truncated)?;
        self.at += count;
        Ok(bytes)
    }
}
