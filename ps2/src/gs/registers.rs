//! Typed values of the GS's registers. A number too large for its field loses its top bits.

use lifeform_vu::Qword;

use super::layout::{Buffer, PAGE_WORDS, Storage};
use super::{MAX_WINDOW, PAGE_WIDTH, address};
use crate::Feature;
use crate::bits::{Field, from_halves, join_words};

/// A value for the GS register at an address. Each typed register converts into one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Write {
    /// The register's address.
    pub address: u8,
    /// Its 64 bits.
    pub value: u64,
}

impl Write {
    /// The A+D quadword that makes this write.
    pub fn to_qword(self) -> Qword {
        from_halves(self.value, self.address.into())
    }

    /// Redirects a register of context 1, for which typed registers convert, to context 2.
    /// Any other write is unchanged.
    pub fn in_second_context(self) -> Self {
        Self { address: self.address + u8::from(address::has_twin(self.address)), ..self }
    }
}

impl From<Write> for (u8, u64) {
    fn from(write: Write) -> Self {
        (write.address, write.value)
    }
}

/// Makes a typed register convert into a [`Write`].
macro_rules! writes_to {
    ($address:ident, |$register:ident: $type:ty| $value:expr) => {
        impl From<$type> for Write {
            fn from($register: $type) -> Self {
                Self { address: address::$address, value: $value }
            }
        }
    };
}
pub(super) use writes_to;

/// FRAME: where colour is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    /// FBP: the first VRAM page.
    pub page: u16,
    /// The width in pixels, which FBW rounds up to a multiple of 64. The Z buffer shares it.
    pub width: u16,
    /// PSM.
    pub format: ColourFormat,
    /// FBMSK: the bits of a pixel that drawing leaves alone.
    pub protected: u32,
}

/// A frame buffer's pixel format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColourFormat {
    /// A byte each of red, green, blue and alpha.
    Ct32,
    /// As CT32, with the alpha byte left alone.
    Ct24,
    /// Five bits each of red, green and blue, and one of alpha.
    Ct16,
    /// As CT16, with a page's blocks in another order.
    Ct16S = 0x0a,
}

impl Frame {
    const FBP: Field = Field::bits(0, 8);
    const FBW: Field = Field::bits(16, 21);
    const PSM: Field = Field::bits(24, 29);
    const FBMSK: Field = Field::bits(32, 63);

    /// A frame buffer with no bit protected.
    pub fn new(page: u16, width: u16, format: ColourFormat) -> Self {
        Self { page, width, format, protected: 0 }
    }

    pub(super) fn buffer(self) -> Buffer {
        let width = self.width.div_ceil(PAGE_WIDTH).into();
        Buffer::new(u32::from(self.page) * PAGE_WORDS, width, Storage::of_typed(self.format as u8))
    }

    pub(super) fn from_bits(bits: u64) -> Result<Self, Feature> {
        Ok(Self {
            page: Self::FBP.get(bits) as u16,
            width: Self::FBW.get(bits) as u16 * PAGE_WIDTH,
            format: match Self::PSM.get(bits) {
                0 => ColourFormat::Ct32,
                1 => ColourFormat::Ct24,
                2 => ColourFormat::Ct16,
                0x0a => ColourFormat::Ct16S,
                other => return Err(Feature::ColourFormat(other as u8)),
            },
            protected: Self::FBMSK.get(bits) as u32,
        })
    }
}

writes_to!(FRAME_1, |frame: Frame| Frame::FBP.put(frame.page)
    | Frame::FBW.put(frame.width.div_ceil(PAGE_WIDTH))
    | Frame::PSM.put(frame.format as u8)
    | Frame::FBMSK.put(frame.protected));

/// ZBUF: where depth is kept. Larger is nearer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Zbuf {
    /// ZBP: the first VRAM page.
    pub page: u16,
    /// PSM.
    pub format: DepthFormat,
    /// ZMSK: drawing tests depth but does not write it.
    pub protected: bool,
}

/// A Z buffer's format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DepthFormat {
    /// 32 bits.
    Z32,
    /// The low 24 bits of a word. A larger Z saturates.
    Z24,
    /// 16 bits. A larger Z saturates.
    Z16,
    /// As Z16, with a page's blocks in another order.
    Z16S = 0x0a,
}

impl Zbuf {
    const ZBP: Field = Field::bits(0, 8);
    const PSM: Field = Field::bits(24, 27);
    const ZMSK: Field = Field::bit(32);

    /// A Z buffer that drawing writes to.
    pub fn new(page: u16, format: DepthFormat) -> Self {
        Self { page, format, protected: false }
    }

    pub(super) fn buffer(self, frame: Frame) -> Buffer {
        let storage = Storage::of_typed(Storage::DEPTH | self.format as u8);
        Buffer::new(u32::from(self.page) * PAGE_WORDS, frame.buffer().width, storage)
    }

    pub(super) fn from_bits(bits: u64) -> Result<Self, Feature> {
        Ok(Self {
            page: Self::ZBP.get(bits) as u16,
            format: match Self::PSM.get(bits) {
                0 => DepthFormat::Z32,
                1 => DepthFormat::Z24,
                2 => DepthFormat::Z16,
                0x0a => DepthFormat::Z16S,
                other => return Err(Feature::DepthFormat(other as u8)),
            },
            protected: Self::ZMSK.is_set(bits),
        })
    }
}

writes_to!(ZBUF_1, |zbuf: Zbuf| Zbuf::ZBP.put(zbuf.page)
    | Zbuf::PSM.put(zbuf.format as u8)
    | Zbuf::ZMSK.put(zbuf.protected));

/// XYOFFSET: the vertex position of the window's top left pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct XyOffset {
    /// OFX, in sixteenths of a pixel.
    pub x: u16,
    /// OFY, in sixteenths of a pixel.
    pub y: u16,
}

impl XyOffset {
    pub(super) fn from_bits(bits: u64) -> Self {
        let [x, y] = crate::bits::split_words(bits).map(|word| word as u16);
        Self { x, y }
    }
}

writes_to!(XYOFFSET_1, |offset: XyOffset| join_words(offset.x.into(), offset.y.into()));

/// SCISSOR: the window pixels that may be drawn. Both ends are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scissor {
    /// The first column.
    pub left: u16,
    /// The last column.
    pub right: u16,
    /// The first row.
    pub top: u16,
    /// The last row.
    pub bottom: u16,
}

impl Scissor {
    const X0: Field = Field::bits(0, 10);
    const X1: Field = Field::bits(16, 26);
    const Y0: Field = Field::bits(32, 42);
    const Y1: Field = Field::bits(48, 58);

    /// The whole of a window, each side held to between 1 and [`MAX_WINDOW`] pixels.
    pub fn of_size(width: u16, height: u16) -> Self {
        let [right, bottom] = [width, height].map(|side| side.clamp(1, MAX_WINDOW) - 1);
        Self { left: 0, right, top: 0, bottom }
    }

    pub(super) fn from_bits(bits: u64) -> Self {
        let [left, right, top, bottom] =
            [Self::X0, Self::X1, Self::Y0, Self::Y1].map(|field| field.get(bits) as u16);
        Self { left, right, top, bottom }
    }
}

writes_to!(SCISSOR_1, |scissor: Scissor| Scissor::X0.put(scissor.left)
    | Scissor::X1.put(scissor.right)
    | Scissor::Y0.put(scissor.top)
    | Scissor::Y1.put(scissor.bottom));

/// PRMODECONT: where a primitive's attributes come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrModeCont {
    /// From PRIM, and not from PRMODE.
    pub use_prim: bool,
}

writes_to!(PRMODECONT, |control: PrModeCont| control.use_prim.into());

/// COLCLAMP: what becomes of a blended colour outside 0 to 255.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ColClamp {
    /// It is clamped, and does not wrap.
    pub clamp: bool,
}

writes_to!(COLCLAMP, |control: ColClamp| control.clamp.into());

/// DTHE: dithering.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dthe {
    /// It is on.
    pub dither: bool,
}

writes_to!(DTHE, |control: Dthe| control.dither.into());

/// FINISH: tells the CPU when all earlier drawing is done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Finish;

writes_to!(FINISH, |_finish: Finish| 0);
writes_to!(PRIM, |prim: super::Prim| prim.bits());
