//! Writes VIF codes and their data under DMA tags.

use lifeform_vu::{PairAddress, Qword, QwordAddress};

use super::tag::{DmaTag, MAX_TAG_QWORDS, TagId};
use super::{MemoryAddress, QWORD_BYTES, QWORD_WORDS};
use crate::bits::split_words;
use crate::gs::{Descriptor, GifTag, Write};
use crate::vif::code::{Code, MAX_NUM, command};

/// The VIF codes under a DMA tag. It counts their quadwords and pads them with NOPs, and goes on
/// under a new tag when one is full.
#[derive(Clone, Debug)]
pub struct Packet {
    words: Vec<u32>,
    /// The index in `words` of the tag being filled.
    open_tag: Option<usize>,
}

/// Where an UNPACK writes in VU data memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    /// At this address.
    Absolute(QwordAddress),
    /// This many quadwords into the double buffer that the next program will find by XTOP.
    FromTops(u16),
}

impl Packet {
    /// The most quadwords that one UNPACK code writes.
    #[doc(hidden)]
    pub const MOST_UNPACKED: usize = MAX_NUM;

    /// STCYCL: UNPACK writes `write_length` quadwords in each `cycle_length`. `(1, 1)` is plain.
    pub fn stcycl(&mut self, cycle_length: u8, write_length: u8) -> &mut Self {
        self.code(Code::stcycl(cycle_length, write_length))
    }

    /// BASE: the first of the two buffers. Send it before [`offset`](Self::offset).
    pub fn base(&mut self, address: QwordAddress) -> &mut Self {
        self.code(Code::new(command::BASE, 0, address.get()))
    }

    /// OFFSET: the distance to the second buffer. It also makes the first one current.
    pub fn offset(&mut self, qwords: u16) -> &mut Self {
        self.code(Code::new(command::OFFSET, 0, qwords))
    }

    /// ITOP: what the next program's XITOP will read.
    pub fn itop(&mut self, value: u16) -> &mut Self {
        self.code(Code::new(command::ITOP, 0, value))
    }

    /// FLUSHE: waits for the microprogram to end.
    pub fn flushe(&mut self) -> &mut Self {
        self.code(Code::new(command::FLUSHE, 0, 0))
    }

    /// FLUSH: waits for the microprogram to end, and for the GIF to send its packets.
    pub fn flush(&mut self) -> &mut Self {
        self.code(Code::new(command::FLUSH, 0, 0))
    }

    /// MSCAL: waits for the microprogram to end, swaps the buffers, and starts one at `entry`.
    pub fn mscal(&mut self, entry: PairAddress) -> &mut Self {
        self.code(Code::new(command::MSCAL, 0, entry.get()))
    }

    /// MPG: loads instruction pairs at `at`, with a code for every 256.
    pub fn mpg(&mut self, mut at: PairAddress, pairs: &[u64]) -> &mut Self {
        for part in pairs.chunks(MAX_NUM) {
            let code = Code::new(command::MPG, part.len(), at.get());
            self.code_before(code, 2 * part.len());
            self.words.extend(part.iter().copied().flat_map(split_words));
            at = PairAddress::new(at.get() + MAX_NUM as u16);
        }
        self
    }

    /// UNPACK V4-32: copies quadwords to VU data memory, with a code for every 256.
    /// The parts are placed end to end, as a plain [`stcycl`](Self::stcycl) writes them.
    pub fn unpack(&mut self, to: Destination, qwords: &[Qword]) -> &mut Self {
        self.unpack_words(command::UNPACK_V4_32, QWORD_WORDS, to, qwords)
    }

    /// UNPACK V3-32: the same without sending w, which is left indeterminate.
    pub fn unpack_xyz(&mut self, to: Destination, qwords: &[Qword]) -> &mut Self {
        self.unpack_words(command::UNPACK_V3_32, QWORD_WORDS - 1, to, qwords)
    }

    /// DIRECT: sends GIF tags and their data down PATH2.
    pub fn direct(&mut self, qwords: &[Qword]) -> &mut Self {
        for part in qwords.chunks(MAX_TAG_QWORDS) {
            self.code_with_qwords(Code::new(command::DIRECT, 0, part.len() as u16), part);
        }
        self
    }

    /// DIRECT with a whole GIF packet that writes these GS registers in order.
    pub fn direct_registers(&mut self, writes: &[Write]) -> &mut Self {
        let mut qwords = Vec::new();
        let mut parts = writes.chunks(GifTag::MAX_LOOPS.into());
        while let Some(part) = parts.next() {
            let mut tag = GifTag::packed(part.len() as u16, [Descriptor::AddressData]);
            tag.end_of_packet = parts.len() == 0;
            qwords.push(tag.to_qword());
            qwords.extend(part.iter().map(|write| write.to_qword()));
        }
        self.direct(&qwords)
    }

    #[inline]
    fn unpack_words(&mut self, command: u8, words: usize, to: Destination, qwords: &[Qword]) -> &mut Self {
        let (mut at, from_tops) = match to {
            Destination::Absolute(at) => (at, false),
            Destination::FromTops(offset) => (QwordAddress::new(offset), true),
        };
        for part in qwords.chunks(MAX_NUM) {
            self.code_before(Code::unpack_words(command, at, from_tops, part.len()), words * part.len());
            part.iter().for_each(|qword| self.words.extend_from_slice(&qword[..words]));
            at = at.offset(MAX_NUM as u16);
        }
        self
    }

    pub(super) fn new() -> Self {
        Self { words: Vec::new(), open_tag: None }
    }

    pub(super) fn bytes(&self) -> usize {
        self.words.len().div_ceil(QWORD_WORDS) * QWORD_BYTES as usize
    }

    pub(super) fn write_to(&self, memory: &mut Vec<u8>) {
        let start = memory.len();
        memory.resize(start + size_of_val(&self.words[..]), 0);
        for (bytes, word) in memory[start..].as_chunks_mut().0.iter_mut().zip(&self.words) {
            *bytes = word.to_le_bytes();
        }
    }

    /// Gives the open tag its kind and its count. With none open, it adds an empty one.
    pub(super) fn close(&mut self, id: TagId, address: MemoryAddress) {
        let at = self.open();
        let end = self.words.len().next_multiple_of(QWORD_WORDS);
        self.words.resize(end, Code::NOP.0);
        let qwords = ((end - at) / QWORD_WORDS - 1) as u16;
        let tag = DmaTag::new(id, qwords, address).to_qword();
        self.words[at..][..2].copy_from_slice(&tag[..2]);
        self.open_tag = None;
    }

    pub(super) fn add_empty_tag(&mut self, id: TagId, address: MemoryAddress) {
        if self.open_tag.is_some() {
            self.close(TagId::Cnt, MemoryAddress::default());
        }
        self.close(id, address);
    }

    /// A new tag takes only its lower half, which leaves the upper half for codes.
    fn open(&mut self) -> usize {
        *self.open_tag.get_or_insert_with(|| {
            let at = self.words.len();
            self.words.extend([0, 0]);
            at
        })
    }

    fn code(&mut self, code: Code) -> &mut Self {
        self.code_before(code, 0);
        self
    }

    fn code_with_qwords(&mut self, code: Code, qwords: &[Qword]) {
        self.code_before(code, QWORD_WORDS * qwords.len());
        self.words.extend_from_slice(qwords.as_flattened());
    }

    /// A code and its data stay under one tag, or TTE would put the next tag's words in the data.
    fn code_before(&mut self, code: Code, data_words: usize) {
        let data_start = |words: &[u32]| (words.len() + 1).next_multiple_of(code.data_alignment());
        let tag = self.open();
        if data_start(&self.words) + data_words - tag > QWORD_WORDS * (1 + MAX_TAG_QWORDS) {
            self.close(TagId::Cnt, MemoryAddress::default());
            self.open();
        }
        self.words.resize(data_start(&self.words) - 1, Code::NOP.0);
        self.words.push(code.0);
    }
}
