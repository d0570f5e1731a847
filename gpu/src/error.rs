//! What can go wrong on the wgpu path.

use lifeform_picture::{PngError, Size};

/// Why a picture could not be drawn.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GpuError {
    /// wgpu found neither a graphics card nor a software driver.
    #[error("wgpu found no graphics adapter")]
    NoAdapter,
    /// The picture is larger than the adapter's textures.
    #[error("this adapter draws at most {longest_side} pixels a side, and the picture is {size}")]
    PictureTooLarge {
        /// The size that was asked for.
        size: Size,
        /// The adapter's limit.
        longest_side: u32,
    },
    /// Something is larger than the adapter's buffers.
    #[error("the {what} would take {bytes} bytes, and this adapter's buffers hold {limit}")]
    BufferTooLarge {
        /// What does not fit.
        what: &'static str,
        /// Its size.
        bytes: u64,
        /// The adapter's limit.
        limit: u64,
    },
    /// The adapter cannot compile a method's shader. The renderer can still draw other looks.
    #[error("this adapter refuses the method {method}: {cause}")]
    MethodRefused {
        /// The method's name.
        method: String,
        /// What wgpu said.
        cause: String,
    },
    /// The picture could not be written.
    #[error(transparent)]
    Png(#[from] PngError),
    /// The caller asked for it to stop.
    #[error("the picture was cancelled")]
    Cancelled,
    /// The driver was reset, or the card was removed. The renderer is of no more use, but a new one may work.
    #[error("the graphics device was lost ({0}); try again")]
    DeviceLost(String),
    /// The device ran out of memory or refused a command.
    #[error("the graphics device failed: {0}")]
    Device(String),
}

impl GpuError {
    pub(crate) fn device(cause: impl std::fmt::Display) -> Self {
        Self::Device(cause.to_string())
    }
}
