//! The figures of the timing model.

use crate::BusCycles;

/// The timing model's parameters. Each is an estimate unless it says that it is documented.
///
/// ```
/// use lifeform_ps2::{BusCycles, Timing};
///
/// let mut cautious = Timing::default();
/// cautious.gouraud_setup = BusCycles(4);
/// cautious.memory_contention = 1;
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timing {
    /// Reading a DMA tag. Default 8.
    pub dma_tag: BusCycles,
    /// Winning the bus for a slice of up to 8 quadwords. Default 4.
    pub dma_slice: BusCycles,
    /// Quadwords that VIF1's decoder holds beyond its FIFO's 16. Default 2.
    pub vif_decoder_qwords: u8,
    /// Decoding a VIF code, and each data word of STMASK, STROW or STCOL. Default 1.
    pub vif_code: BusCycles,
    /// Each quadword that UNPACK writes, in any format. Default 1.
    pub unpack_qword: BusCycles,
    /// Each instruction pair that MPG loads. Default 1.
    pub mpg_pair: BusCycles,
    /// From the end of a start code's wait to the program's first cycle. Default 2.
    pub program_start: BusCycles,
    /// VU cycles that PATH1 and UNPACK lose to each VU load or store that they meet.
    /// Default 0; the bound is 1.
    pub memory_contention: u8,
    /// A GIF tag, with or without PRIM. Default 2; the GIF takes at least 1.
    pub gif_tag: BusCycles,
    /// Each PACKED quadword. Default 1, which is also the least.
    pub gif_packed_qword: BusCycles,
    /// Giving the GIF to another path than the one that had it last. Default 0.
    pub gif_path_change: BusCycles,
    /// Setting up a flat triangle. Default 2, documented.
    pub flat_setup: BusCycles,
    /// Setting up a Gouraud triangle. Default 2; it may be as much as 4.
    pub gouraud_setup: BusCycles,
    /// Setting up a textured triangle. Default 4, derived from a documented figure.
    pub textured_setup: BusCycles,
    /// Setting up a point. Default 1, documented.
    pub point_setup: BusCycles,
    /// Setting up a line. Default 2.
    pub line_setup: BusCycles,
    /// Filling a block of pixels in fog, which takes 1 in clear air. Default 2.
    pub fogged_block: BusCycles,
    /// Setting up a sprite. Default 2.
    pub sprite_setup: BusCycles,
    /// Drawing into another VRAM page. Default 0.
    pub page_break: BusCycles,
    /// Primitives that the GIF may hand over beyond the one being drawn before it stalls.
    /// Default 1.
    pub gs_queue_primitives: u8,
}

impl Default for Timing {
    fn default() -> Self {
        Self {
            dma_tag: BusCycles(8),
            dma_slice: BusCycles(4),
            vif_decoder_qwords: 2,
            vif_code: BusCycles(1),
            unpack_qword: BusCycles(1),
            mpg_pair: BusCycles(1),
            program_start: BusCycles(2),
            memory_contention: 0,
            gif_tag: BusCycles(2),
            gif_packed_qword: BusCycles(1),
            gif_path_change: BusCycles(0),
            flat_setup: BusCycles(2),
            gouraud_setup: BusCycles(2),
            textured_setup: BusCycles(4),
            point_setup: BusCycles(1),
            line_setup: BusCycles(2),
            fogged_block: BusCycles(2),
            sprite_setup: BusCycles(2),
            page_break: BusCycles(0),
            gs_queue_primitives: 1,
        }
    }
}
