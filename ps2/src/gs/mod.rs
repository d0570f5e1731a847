//! The Graphics Synthesizer's registers, and the GIF tags that carry them.

pub(crate) mod address;
mod chip;
mod clut;
mod cost;
mod draw;
mod drawn;
mod footprint;
mod image;
mod layout;
mod lines;
mod overlap;
mod packed;
mod pipeline;
mod pixel;
mod pixel_registers;
mod places;
mod prim;
mod raster;
mod registers;
mod sampler;
mod shading;
mod spans;
mod state;
mod strips;
mod texture_registers;
mod transfer;
mod vertex;
mod vram;

pub use crate::gif::tag::{ADC, Descriptor, GifFormat, GifTag};
#[doc(hidden)]
pub use draw::{Drawing, Instructions, Pipelines, Tally};
pub use drawn::DrawnArea;
pub use image::{Image, ImageError, Palette, TextureFormat};
pub use pixel_registers::{
    Alpha, AlphaFailure, AlphaTest, BlendColour, BlendFactor, Comparison, DepthTest, FogCol, Test,
};
pub use prim::{Prim, Primitive};
pub use registers::{
    ColClamp, ColourFormat, DepthFormat, Dthe, Finish, Frame, PrModeCont, Scissor, Write, XyOffset, Zbuf,
};
pub use texture_registers::{Clamp, Filter, Tex0, Tex1, TexA, TexFlush, TextureFunction, Wrap};
pub use vertex::{Fog, Rgbaq, St, Uv, Xyz2};

pub(crate) use chip::Gs;
pub(crate) use packed::VertexLayout;
pub(crate) use strips::Vertices;

/// The size of VRAM.
pub const VRAM_BYTES: usize = 4 * 1024 * 1024;
/// The size of a VRAM page, the unit in which buffers are placed.
pub const PAGE_BYTES: usize = 8192;
/// The size of a VRAM block, the unit in which textures and palettes are placed.
pub const BLOCK_BYTES: usize = 256;
/// The number of pages in VRAM.
pub const VRAM_PAGES: usize = VRAM_BYTES / PAGE_BYTES;
/// A page's width in 32- or 24-bit pixels.
pub const PAGE_WIDTH: u16 = 64;
/// A page's height in 32- or 24-bit pixels.
pub const PAGE_HEIGHT: u16 = 32;
/// The greatest width or height that can be drawn.
pub const MAX_WINDOW: u16 = 2048;
/// Steps of a vertex's X or Y in one pixel.
pub const SUBPIXELS: u16 = 16;

/// The pages that a 32- or 24-bit frame buffer or Z buffer takes.
pub fn buffer_pages(width: u16, height: u16) -> usize {
    usize::from(width.div_ceil(PAGE_WIDTH)) * usize::from(height.div_ceil(PAGE_HEIGHT))
}
