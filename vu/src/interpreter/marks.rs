//! Which quadwords a span has touched.

use crate::{DATA_QWORDS, QwordAddress};

/// For each quadword, a byte that is 1 if it was loaded from, and another if it was stored to.
#[derive(Clone)]
#[repr(transparent)]
pub(crate) struct Marks([[u8; 2]; DATA_QWORDS]);

impl Marks {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.0.fill([0; 2]);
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
        const STORED: u16 = u16::from_ne_bytes([0, 1]);
        let marks = &self.0[at.index()..][..most.min(DATA_QWORDS - at.index())];
        // A fold has no branch, so it looks at a whole group at once.
        let is_unstored = |group: &&[[u8; 2]; GROUP]| {
            group.iter().fold(0, |all, &mark| all | u16::from_ne_bytes(mark)) & STORED == 0
        };
        let whole = marks.as_chunks().0.iter().take_while(is_unstored).count() * GROUP;
        whole + marks[whole..].iter().take_while(|[_, stored]| *stored == 0).count()
    }
}

impl Default for Marks {
    fn default() -> Self {
        Self([[0; 2]; DATA_QWORDS])
    }
}
