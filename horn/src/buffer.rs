//! The memory that holds a form's ribs.

use std::fmt;
use std::ops::{Deref, DerefMut};

use memmap2::MmapMut;

use crate::Rib;

/// From here on a buffer holds at least one whole huge page.
const LEAST_MAPPED_BYTES: usize = 4 << 20;

/// Taking fresh memory from the system a page at a time costs several times more than growing the
/// ribs that fill it. So a large buffer is mapped by itself, and asks for huge pages.
pub(crate) enum Buffer {
    Heap(Vec<Rib>),
    Mapped { memory: MmapMut, length: usize },
}

impl Buffer {
    /// Ribs that are all zeros, or `None` if they do not fit in memory. Large buffers are not touched,
    /// so each page is first met by the thread that fills it.
    pub(crate) fn blank(length: usize) -> Option<Self> {
        let bytes = length.checked_mul(size_of::<Rib>())?;
        if bytes < LEAST_MAPPED_BYTES {
            return Some(Self::Heap(vec![bytemuck::Zeroable::zeroed(); length]));
        }
        let memory = MmapMut::map_anon(bytes).ok()?;
        // Small pages will do, if there are no others.
        #[cfg(target_os = "linux")]
        let _ = memory.advise(memmap2::Advice::HugePage);
        Some(Self::Mapped { memory, length })
    }

    /// The first `most` of these ribs.
    pub(crate) fn collect(most: usize, ribs: impl Iterator<Item = Rib>) -> Self {
        if most.saturating_mul(size_of::<Rib>()) >= LEAST_MAPPED_BYTES
            && let Some(Self::Mapped { mut memory, .. }) = Self::blank(most)
        {
            let slots: &mut [Rib] = bytemuck::cast_slice_mut(&mut memory);
            let mut length = 0;
            for (slot, rib) in slots.iter_mut().zip(ribs) {
                *slot = rib;
                length += 1;
            }
            return Self::Mapped { memory, length };
        }
        let mut list = Vec::with_capacity(most);
        list.extend(ribs.take(most));
        Self::Heap(list)
    }
}

impl Deref for Buffer {
    type Target = [Rib];

    #[inline]
    fn deref(&self) -> &[Rib] {
        match self {
            Self::Heap(ribs) => ribs,
            Self::Mapped { memory, length } => &bytemuck::cast_slice(memory)[..*length],
        }
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [Rib] {
        match self {
            Self::Heap(ribs) => ribs,
            Self::Mapped { memory, length } => &mut bytemuck::cast_slice_mut(memory)[..*length],
        }
    }
}

impl Default for Buffer {
    fn default() -> Self {
        Self::Heap(Vec::new())
    }
}

impl Clone for Buffer {
    fn clone(&self) -> Self {
        Self::collect(self.len(), self.iter().copied())
    }
}

impl fmt::Debug for Buffer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.deref().fmt(formatter)
    }
}
