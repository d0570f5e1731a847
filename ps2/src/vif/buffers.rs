//! VIF1's hardware double buffering.

use lifeform_vu::QwordAddress;

/// BASE, OFST, DBF, TOPS and ITOPS.
#[derive(Default)]
pub(super) struct DoubleBuffer {
    pub(super) base: u16,
    pub(super) offset: u16,
    pub(super) on_second: bool,
    pub(super) tops: u16,
    pub(super) itops: u16,
}

impl DoubleBuffer {
    pub(super) fn select(&mut self, second: bool) {
        self.on_second = second;
        self.tops = QwordAddress::new(self.base).offset(if second { self.offset } else { 0 }).get();
    }
}
