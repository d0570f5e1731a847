//! PATH1 as the VU sees it: kicks on their way to the GIF.

use crate::QwordAddress;

#[derive(Clone, Default)]
pub(super) struct Kicks {
    /// Issued by the last pair. It waits for one more, whose store is part of the packet.
    issued: Option<QwordAddress>,
    /// Free to start.
    ready: Option<QwordAddress>,
    open: bool,
}

impl Kicks {
    #[inline]
    pub(super) fn take(&mut self, program_ended: bool) -> Option<QwordAddress> {
        if self.open {
            return None;
        }
        let address = self.ready.take().or_else(|| self.issued.take_if(|_| program_ended))?;
        self.open = true;
        Some(address)
    }

    #[inline]
    pub(super) fn any(&self) -> bool {
        self.issued.is_some() || self.is_busy()
    }

    /// Whether [`take`](Self::take) would give a kick.
    #[inline]
    pub(super) fn can_take(&self, program_ended: bool) -> bool {
        !self.open && (self.ready.is_some() || self.issued.is_some() && program_ended)
    }

    /// Whether the last pair was an `xgkick`.
    #[inline]
    pub(super) fn is_issued(&self) -> bool {
        self.issued.is_some()
    }

    #[inline]
    pub(super) fn finish(&mut self) {
        self.open = false;
    }

    /// Whether the last pair's kick found the path busy, and it still is.
    #[inline(always)]
    pub(super) fn holds_next_pair(&self) -> bool {
        self.issued.is_some() && self.is_busy()
    }

    /// Called as each pair issues, before its own `xgkick`.
    #[inline(always)]
    pub(super) fn release(&mut self) {
        if self.issued.is_some() {
            self.ready = self.issued.take();
        }
    }

    #[inline]
    pub(super) fn issue(&mut self, address: QwordAddress) {
        self.issued = Some(address);
    }

    #[inline(always)]
    fn is_busy(&self) -> bool {
        self.open || self.ready.is_some()
    }
}
