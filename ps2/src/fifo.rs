//! The FIFO before VIF1 or the GIF: quadwords in from the DMAC, and words out.

use std::collections::VecDeque;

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
    slots: VecDeque<Slot>,
    capacity: usize,
    words: usize,
}

struct Slot {
    qword: Qword,
    at: MemoryAddress,
    next_word: usize,
}

impl Fifo {
    pub(crate) fn new(decoder_qwords: u8) -> Self {
        let capacity = FIFO_QWORDS + usize::from(decoder_qwords);
        Self { slots: VecDeque::with_capacity(capacity), capacity, words: 0 }
    }

    pub(crate) fn free_qwords(&self) -> usize {
        self.capacity - self.slots.len()
    }

    pub(crate) fn words(&self) -> usize {
        self.words
    }

    /// Where the oldest quadword came from.
    pub(crate) fn next_address(&self) -> Option<MemoryAddress> {
        self.slots.front().map(|slot| slot.at)
    }

    /// Adds the words of a quadword from `first_word` on. Half a tag takes a whole slot.
    pub(crate) fn push(&mut self, qword: Qword, at: MemoryAddress, first_word: usize) {
        self.words += QWORD_WORDS - first_word;
        self.slots.push_back(Slot { qword, at, next_word: first_word });
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<Word> {
        let slot = self.slots.front_mut()?;
        let word = Word {
            value: slot.qword[slot.next_word],
            at: MemoryAddress(slot.at.0 + slot.next_word as u32 * WORD_BYTES),
        };
        slot.next_word += 1;
        if slot.next_word == QWORD_WORDS {
            self.slots.pop_front();
        }
        self.words -= 1;
        Some(word)
    }

    /// Takes `N` words if they have all arrived.
    #[inline(always)]
    pub(crate) fn pop_array<const N: usize>(&mut self) -> Option<[Word; N]> {
        if self.words < N {
            return None;
        }
        let mut words = [Word::default(); N];
        for word in &mut words {
            *word = self.pop()?;
        }
        Some(words)
    }
}
