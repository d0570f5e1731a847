//! Remembers where drawing went, so that a chain's picture can be found without being told.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Frame;
use super::state::DrawState;

/// A frame buffer, and the rectangle that holds every scissor it was drawn with, as far as the
/// buffer's width and the end of VRAM allow. It is never empty.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DrawnArea {
    /// The buffer.
    pub frame: Frame,
    /// The rectangle's columns.
    pub columns: Range<u16>,
    /// The rectangle's rows.
    pub rows: Range<u16>,
}

#[derive(Default)]
pub(super) struct DrawnAreas {
    by_page_and_width: BTreeMap<(u16, u16), DrawnArea>,
    latest: (u16, u16),
}

impl DrawnAreas {
    pub(super) fn add(&mut self, state: &DrawState) {
        let frame = Frame { protected: 0, ..state.frame };
        let within = |side: &Range<i32>, end: u32| side.start as u16..end.min(side.end as u32) as u16;
        let columns = within(&state.columns, frame.width.into());
        let rows = within(&state.rows, frame.buffer().rows_before_wrap());
        if columns.is_empty() || rows.is_empty() {
            return;
        }
        self.latest = (frame.page, frame.width);
        let new = DrawnArea { frame, columns, rows };
        let area = self.by_page_and_width.entry(self.latest).or_insert_with(|| new.clone());
        let hull = |a: &Range<u16>, b: Range<u16>| a.start.min(b.start)..a.end.max(b.end);
        *area =
            DrawnArea { frame, columns: hull(&area.columns, new.columns), rows: hull(&area.rows, new.rows) };
    }

    pub(super) fn latest(&self) -> Option<DrawnArea> {
        self.by_page_and_width.get(&self.latest).cloned()
    }
}
