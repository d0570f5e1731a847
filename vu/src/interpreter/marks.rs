//! Which quadwords a span has touched.

use crate::{DATA_QWORDS, QwordAddress};

/// For each quadword, a byte that is 1 if it was loaded from, and another if it was stored to.
#[derive(Clone)]
#[repr(transparent)]
pub(crate) struct Marks([[u8; 2]; DATA_QWORDS]);

/// Some blocks of data memory, a bit for each.
#[derive(Clone, Copy)]
pub(crate) struct Blocks(u32);

const BLOCK_QWORDS: usize = DATA_QWORDS / u32::BITS as usize;
const STORED: u16 = u16::from_ne_bytes([0, 1]);

impl Blocks {
    pub(super) const ALL: Self = Self(u32::MAX);

    #[inline(always)]
    pub(super) fn add(&mut self, at: QwordAddress) {
        self.0 |= 1 << (at.index() / BLOCK_QWORDS);
    }

    /// Empties the set, and gives the quadwords of each run of blocks.
    #[cfg(feature = "jit")]
    pub(super) fn drain(&mut self) -> impl Iterator<Item = std::ops::Range<usize>> + use<> {
        let mut left = u64::from(std::mem::take(&mut self.0));
        std::iter::from_fn(move || {
            let first = (left != 0).then(|| left.trailing_zeros())?;
            let end = first + (left >> first).trailing_ones();
            left &= u64::MAX << end;
            Some(first as usize * BLOCK_QWORDS..end as usize * BLOCK_QWORDS)
        })
    }
}

/// A fold has no branch, so it looks at a whole group at once.
#[inline(always)]
fn has_store<const N: usize>(group: &[[u8; 2]; N]) -> bool {
    group.iter().fold(0, |all, &mark| all | u16::from_ne_bytes(mark)) & STORED != 0
}

impl Marks {
    /// Takes every mark off, and adds the blocks that were stored to.
    #[inline]
    pub(super) fn clear(&mut self, stored: &mut Blocks) {
        for (index, block) in self.0.as_chunks_mut::<BLOCK_QWORDS>().0.iter_mut().enumerate() {
            stored.0 |= u32::from(has_store(block)) << index;
            *block = [[0; 2]; BLOCK_QWORDS];
        }
    }

    #[inline]
    pub(super) fn set(&mut self, at: QwordAddress, is_store: bool) {
        self.0[at.index()][usize::from(is_store)] = 1;
    }

    #[inline]
    pub(super) fn has(&self, at: QwordAddress, is_store: bool) -> bool {
        self.0[at.index()][usize::from(is_store)] != 0
    }

    #[inline]
    pub(super) fn unstored_from(&self, at: QwordAddress, most: usize) -> usize {
        const GROUP: usize = 16;
        let marks = &self.0[at.index()..][..most.min(DATA_QWORDS - at.index())];
        let whole = marks.as_chunks::<GROUP>().0.iter().take_while(|group| !has_store(group)).count() * GROUP;
        whole + marks[whole..].iter().take_while(|[_, stored]| *stored == 0).count()
    }
}

impl Default for Marks {
    fn default() -> Self {
        Self([[0; 2]; DATA_QWORDS])
    }
}
