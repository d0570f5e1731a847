//! Textures and palettes in VRAM, and the GIF packets that upload them.

use lifeform_vu::Qword;

use super::clut::position_in_rectangle;
use super::layout::{BLOCK_WORDS, Buffer, Storage};
use super::sampler::MAX_TEXTURE_SIDE;
use super::transfer::{DBP, DBW, DPSM, RRH, RRW};
use super::{
    BLOCK_BYTES, Descriptor, GifFormat, GifTag, PAGE_BYTES, PAGE_WIDTH, TexFlush, VRAM_BYTES, Write, address,
};

/// A texture's place in VRAM, and its shape.
///
/// ```
/// use lifeform_ps2::{ChainBuilder, Console, Timing, gs};
///
/// let image = gs::Image::new(0, 2, 1, gs::TextureFormat::Ct24);
/// let mut chain = ChainBuilder::new();
/// chain.cnt().direct(&image.upload(&[255, 0, 0, 0, 0, 255])?).direct_registers(&[
///     gs::Tex0::new(image, gs::TextureFunction::Modulate).into(),
///     gs::Tex1::new(gs::Filter::Bilinear).into(),
///     gs::Prim::gouraud(gs::Primitive::TriangleStrip).textured().into(),
/// ]);
///
/// let mut console = Console::new(Timing::default());
/// console.run(&chain.end()?)?;
/// let as_frame = gs::Frame::new(0, 64, gs::ColourFormat::Ct24);
/// assert_eq!(console.read_rgba(as_frame, 1..2, 0..1), [0, 0, 255, 128]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image {
    /// The first VRAM block. A page is 32 blocks.
    pub block: u16,
    /// In texels.
    pub width: u16,
    /// In texels.
    pub height: u16,
    /// PSM.
    pub format: TextureFormat,
}

/// A texel's format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TextureFormat {
    /// A byte each of red, green, blue and alpha.
    Ct32 = 0x00,
    /// A byte each of red, green and blue.
    Ct24 = 0x01,
    /// Five bits each of red, green and blue from the lowest bit, and one of alpha.
    Ct16 = 0x02,
    /// An index into a palette of 256.
    T8 = 0x13,
    /// An index into a palette of 16. The low half of a byte comes first.
    T4 = 0x14,
}

/// The place in VRAM of a palette of 32-bit colours. It takes 1 block for 16, and 4 for 256.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Palette {
    /// The first VRAM block.
    pub block: u16,
}

/// Why an upload could not be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ImageError {
    /// A side is 0 or over 1024.
    #[error("a texture's sides must be from 1 to {MAX_TEXTURE_SIDE}, not {0} x {1}")]
    Size(u16, u16),
    /// The data is not the image's size.
    #[error("the image needs {needed} bytes, and was given {given}")]
    Length {
        /// The bytes that its size and format need.
        needed: usize,
        /// The bytes given.
        given: usize,
    },
    /// The image would wrap round the end of VRAM.
    #[error("the image runs past the end of VRAM")]
    OutOfVram,
    /// A palette has neither 16 nor 256 colours.
    #[error("a palette has 16 or 256 colours, not {0}")]
    Colours(usize),
}

impl Image {
    /// An image that starts at a block.
    pub fn new(block: u16, width: u16, height: u16, format: TextureFormat) -> Self {
        Self { block, width, height, format }
    }

    /// The blocks from its first to its last, which is how far on the next image may start.
    pub fn blocks(self) -> usize {
        let buffer = Self { block: 0, ..self }.buffer();
        let [page_width, page_height] = buffer.storage.page_size();
        let [x, y] = [self.width, self.height].map(|side| u32::from(side.max(1)) - 1);
        let whole_pages = y / page_height * (x / page_width + 1) + x / page_width;
        let last_block = buffer.locate(x % page_width, y % page_height).0 / BLOCK_WORDS as usize;
        whole_pages as usize * (PAGE_BYTES / BLOCK_BYTES) + last_block + 1
    }

    /// A whole GIF packet that uploads texels, given row by row with no padding, and then writes
    /// TEXFLUSH. Send it with [`Packet::direct`](crate::Packet::direct).
    pub fn upload(self, texels: &[u8]) -> Result<Vec<Qword>, ImageError> {
        let Self { block, width, height, format } = self;
        let buffer = self.buffer();
        let needed = (usize::from(width) * usize::from(height))
            .saturating_mul(buffer.storage.bits as usize)
            .div_ceil(8);
        if width.min(height) == 0 || width.max(height) > MAX_TEXTURE_SIDE {
            return Err(ImageError::Size(width, height));
        } else if texels.len() != needed {
            return Err(ImageError::Length { needed, given: texels.len() });
        } else if usize::from(block) + self.blocks() > VRAM_BYTES / BLOCK_BYTES {
            return Err(ImageError::OutOfVram);
        }
        let set_up = [
            (address::BITBLTBUF, DBP.put(block) | DBW.put(buffer.width) | DPSM.put(format as u8)),
            (address::TRXPOS, 0),
            (address::TRXREG, RRW.put(width) | RRH.put(height)),
            (address::TRXDIR, 0),
        ];
        let open_tag = |loops: usize, format| {
            let mut tag = GifTag::packed(loops as u16, [Descriptor::AddressData]);
            (tag.end_of_packet, tag.format) = (false, format);
            tag.to_qword()
        };
        let mut packet = vec![open_tag(set_up.len(), GifFormat::Packed)];
        packet.extend(set_up.map(|(address, value)| Write { address, value }.to_qword()));
        for part in texels.chunks(usize::from(GifTag::MAX_LOOPS) * size_of::<Qword>()) {
            let qwords = part.chunks(size_of::<Qword>());
            packet.push(open_tag(qwords.len(), GifFormat::Image));
            packet.extend(qwords.map(padded_qword));
        }
        packet.extend([
            GifTag::packed(1, [Descriptor::AddressData]).to_qword(),
            Write::from(TexFlush).to_qword(),
        ]);
        Ok(packet)
    }

    pub(super) fn buffer(self) -> Buffer {
        let storage = Storage::of_typed(self.format as u8);
        let width = u32::from(self.width).next_multiple_of(storage.page_size()[0]) / u32::from(PAGE_WIDTH);
        Buffer::new(u32::from(self.block) * BLOCK_WORDS, width, storage)
    }
}

impl Palette {
    pub(super) const FORMAT: TextureFormat = TextureFormat::Ct32;

    /// A palette that starts at a block.
    pub fn new(block: u16) -> Self {
        Self { block }
    }

    /// A whole GIF packet that uploads 16 or 256 colours, given in the order of their indices.
    pub fn upload(self, colours: &[[u8; 4]]) -> Result<Vec<Qword>, ImageError> {
        let (width, height) = match colours.len() {
            16 => (8, 2),
            256 => (16, 16),
            count => return Err(ImageError::Colours(count)),
        };
        let mut arranged = colours.to_vec();
        for (index, &colour) in colours.iter().enumerate() {
            let [x, y] = position_in_rectangle(index, colours.len());
            arranged[y * usize::from(width) + x] = colour;
        }
        Image::new(self.block, width, height, Self::FORMAT).upload(arranged.as_flattened())
    }
}

fn padded_qword(bytes: &[u8]) -> Qword {
    let mut words = [[0; 4]; 4];
    words.as_flattened_mut()[..bytes.len()].copy_from_slice(bytes);
    words.map(u32::from_le_bytes)
}
