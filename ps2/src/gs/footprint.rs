//! Counts the pixels, blocks and page breaks of a primitive, which set its fill time.

use std::ops::Range;

use super::{PAGE_HEIGHT, PAGE_WIDTH};
use crate::{BusCycles, Timing};

/// The 16 pixel pipes fill one aligned block of this size in a cycle, or half of one if textured.
pub(super) const BLOCK_WIDTH: u32 = 8;
pub(super) const TEXTURED_BLOCK_WIDTH: u32 = 4;
const BLOCK_HEIGHT: u32 = 2;

/// The GS is taken to sweep each band of two rows from left to right, and the bands downward.
#[derive(Default)]
pub(super) struct Footprint {
    pub(super) pixels: u64,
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
        self.pixels += columns.len() as u64;
        self.blocks += new_cells(block_width);
        self.page_breaks += new_cells(PAGE_WIDTH.into()) - u32::from(stays_in_page);
        self.open_page = Some((pages.end - 1, page_row));
        self.last_row = Some((band, columns));
    }

    /// Ends the primitive, and gives the time to fill it.
    pub(super) fn take_fill_time(&mut self, timing: &Timing, block_cost: u32) -> BusCycles {
        self.last_row = None;
        let breaks = std::mem::take(&mut self.page_breaks).saturating_mul(timing.page_break.0);
        BusCycles(std::mem::take(&mut self.blocks).saturating_mul(block_cost).saturating_add(breaks))
    }
}

/// The aligned cells of a width that some columns touch.
fn cells(columns: &Range<u32>, width: u32) -> Range<u32> {
    columns.start / width..columns.end.div_ceil(width)
}
