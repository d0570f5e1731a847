//! The FIFO before VIF1 or the GIF: quadwords in from the DMAC, and words out.

use lifeform_vu::Qword;

use crate::MemoryAddress;
use crate::chain::{QWORD_WORDS, WORD_BYTES};

const FIFO_QWORDS: usize = 16;

/// A word of the stream, with its place in main memory for alignment and for errors.
#[derive(Clone, Copy, Default)]
pub(crate) struct Word {
    pub(crate) value: u32,
    pub(crate) at: MemoryAddress,
}

pub(crate) struct Fifo {
    /// Each word, and the number of the slot that it holds. The length is a power of two.
    ring: Box<[(Word, usize)]>,
    capacity: usize,
    /// Counts since the start.
    words_in: usize,
    words_out: usize,
    slots_in: usize,
}

impl Fifo {
    pub(crate) fn new(decoder_qwords: u8) -> Self {
        let capacity = FIFO_QWORDS + usize::from(decoder_qwords);
        let ring = vec![Default::default(); (capacity * QWORD_WORDS).next_power_of_two()].into();
        Self { ring, capacity, words_in: 0, words_out: 0, slots_in: 0 }
    }

    #[inline]
    pub(crate) fn free_qwords(&self) -> usize {
        self.capacity - self.oldest().map_or(0, |(_, slot)| self.slots_in.wrapping_sub(slot))
    }

    #[inline]
    pub(crate) fn words(&self) -> usize {
        self.words_in.wrapping_sub(self.words_out)
    }

    /// Where the oldest word came from.
    pub(crate) fn next_address(&self) -> Option<MemoryAddress> {
        self.oldest().map(|(word, _)| word.at)
    }

    /// Adds the words of a quadword from `first_word` on. Half a tag takes a whole slot.
    #[inline(always)]
    pub(crate) fn push(&mut self, qword: Qword, at: MemoryAddress, first_word: usize) {
        for (index, value) in qword.into_iter().enumerate().skip(first_word) {
            let word = Word { value, at: MemoryAddress(at.0 + index as u32 * WORD_BYTES) };
            self.ring[self.place(self.words_in)] = (word, self.slots_in);
            self.words_in = self.words_in.wrapping_add(1);
        }
        self.slots_in = self.slots_in.wrapping_add(1);
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<Word> {
        self.pop_array().map(|[word]| word)
    }

    /// Takes `N` words if they have all arrived.
    #[inline(always)]
    pub(crate) fn pop_array<const N: usize>(&mut self) -> Option<[Word; N]> {
        if self.words() < N {
            return None;
        }
        let mut words = [Word::default(); N];
        for word in &mut words {
            *word = self.ring[self.place(self.words_out)].0;
            self.words_out = self.words_out.wrapping_add(1);
        }
        Some(words)
    }

    #[inline(always)]
    fn oldest(&self) -> Option<(Word, usize)> {
        (self.words() > 0).then(|| self.ring[self.place(self.words_out)])
    }

    #[inline(always)]
    fn place(&self, count: usize) -> usize {
        count & (self.ring.len() - 1)
    }
}
