//! What can go wrong on the PS2 path.

use lifeform_picture::Size;
use lifeform_ps2::gs::{MAX_WINDOW, VRAM_PAGES};

/// Why a scene could not be drawn.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DrawError {
    /// A side is longer than the GS can address.
    #[error("the GS draws at most {MAX_WINDOW} pixels a side, and the picture is {0}")]
    SideTooLong(Size),
    /// The frame and Z buffers do not fit in VRAM.
    #[error(
        "a {size} frame and Z buffer need {pages} pages, and the GS's 4 MB hold {VRAM_PAGES}; 1024x512 and 800x608 fit"
    )]
    #[non_exhaustive]
    OutOfVram {
        /// The size that was asked for.
        size: Size,
        /// The 8 KB pages that it needs.
        pages: usize,
    },
    /// The look's texture does not fit in VRAM beside the frame and Z buffers.
    #[error("a {0} frame and Z buffer leave the GS no room for the look's texture; draw a smaller picture")]
    NoRoomForTexture(Size),
    /// The chains are too large to be kept all at once. It holds the limit, in bytes.
    #[error("the frame's chains come to more than {} MiB, the most that is kept; lower the detail", .0 >> 20)]
    TooManyBytes(usize),
    /// The look needs something that VU1 cannot do.
    #[error(transparent)]
    Method(#[from] lifeform_methods::MethodError),
    /// The look's microprogram does not fit VU1.
    #[error("the microprogram cannot be used: {0}")]
    Microprogram(String),
    /// One piece of the frame does not fit in main memory.
    #[error(transparent)]
    Chain(#[from] lifeform_ps2::ChainTooLarge),
    /// The caller no longer wanted the frame.
    #[error("the frame was cancelled")]
    #[doc(hidden)]
    Cancelled,
    /// The console stopped.
    #[error(transparent)]
    Console(#[from] lifeform_ps2::Error),
}
