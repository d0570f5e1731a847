//! Counts the blocks and page breaks of a primitive, which set its fill time.

use std::ops::Range;

use super::cost::Fill;
use super::pixel::Fragment;
use super::raster::Target;
use super::state::DrawState;
use super::{PAGE_HEIGHT, PAGE_WIDTH};

/// The 16 pixel pipes fill one aligned block of this size in a cycle, or half of one if textured.
pub(super) const BLOCK_WIDTH: u32 = 8;
pub(super) const TEXTURED_BLOCK_WIDTH: u32 = 4;
const BLOCK_HEIGHT: u32 = 2;

/// The GS is taken to sweep each band of two rows from left to right, and the bands downward.
#[derive(Default)]
pub(super) struct Footprint {
    blocks: u32,
    page_breaks: u32,
    /// The band and columns of this primitive's latest row.
    last_row: Option<(u32, Range<u32>)>,
    /// The column and row of the page drawn to last, by any primitive.
    open_page: Option<(u32, u32)>,
}

impl Footprint {
    /// Adds a row that is not empty, below those added before.
    #[inline(always)]
    pub(super) fn add_row(&mut self, y: i32, columns: &Range<i32>, block_width: u32) {
        let (y, columns) = (y as u32, columns.start as u32..columns.end as u32);
        let band = y / BLOCK_HEIGHT;
        let above = self.last_row.take().filter(|(last, _)| *last == band).map(|(_, row)| row);
        let new_cells = |width: u32| {
            let own = cells(&columns, width);
            let shared = above.as_ref().map_or(0, |above| {
                let above = cells(above, width);
                own.end.min(above.end).saturating_sub(own.start.max(above.start))
            });
            own.end - own.start - shared
        };
        let (pages, page_row) = (cells(&columns, PAGE_WIDTH.into()), y / u32::from(PAGE_HEIGHT));
        let stays_in_page = above.is_none() && self.open_page == Some((pages.start, page_row));
        self.blocks += new_cells(block_width);
        self.page_breaks += new_cells(PAGE_WIDTH.into()) - u32::from(stays_in_page);
        self.open_page = Some((pages.end - 1, page_row));
        self.last_row = Some((band, columns));
    }

    /// Ends the primitive.
    pub(super) fn take_fill(&mut self) -> Fill {
        self.last_row = None;
        Fill { blocks: std::mem::take(&mut self.blocks), page_breaks: std::mem::take(&mut self.page_breaks) }
    }
}

impl Target for Footprint {
    fn row(&mut self, state: &DrawState, y: i32, columns: Range<i32>, _: impl Fn(i32) -> Fragment) {
        self.add_row(y, &columns, state.block_width);
    }
}

/// The aligned cells of a width that some columns touch.
fn cells(columns: &Range<u32>, width: u32) -> Range<u32> {
    columns.start / width..columns.end.div_ceil(width)
}
