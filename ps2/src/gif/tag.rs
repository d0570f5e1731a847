//! The GIF tag.

use lifeform_vu::Qword;

use crate::bits::{Field, from_halves, halves};
use crate::gs::Prim;

/// The bit of a PACKED vertex's w lane that queues the vertex without drawing.
pub const ADC: u32 = 0x8000;

/// The quadword that says what the data after it means.
///
/// ```
/// use lifeform_ps2::gs::{Descriptor, GifTag, Prim, Primitive};
///
/// let tag = GifTag::packed(156, [Descriptor::Rgbaq, Descriptor::Xyz2])
///     .with_prim(Prim::gouraud(Primitive::TriangleStrip));
/// assert_eq!(tag.to_qword(), [0x8000 + 156, 0x2006_4000, 0x51, 0]);
/// assert_eq!(GifTag::from_qword(tag.to_qword()), tag);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GifTag {
    /// NLOOP: how many times the descriptors repeat, up to [`MAX_LOOPS`](Self::MAX_LOOPS).
    pub loops: u16,
    /// EOP: this tag's data ends the packet.
    pub end_of_packet: bool,
    /// PRE and PRIM: a value for the PRIM register, written before PACKED data.
    pub prim: Option<Prim>,
    /// FLG.
    pub format: GifFormat,
    descriptor_count: u32,
    descriptors: u64,
}

/// How the data after a [`GifTag`] is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GifFormat {
    /// A quadword for each descriptor, a field to a lane.
    Packed,
    /// Half a quadword for each descriptor, as the GS register holds it.
    Reglist,
    /// Pixels for an upload.
    Image,
}

/// The register that an item of GIF data goes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Descriptor {
    /// PRIM.
    Prim,
    /// RGBAQ. PACKED takes the low byte of each lane.
    Rgbaq,
    /// ST.
    St,
    /// UV.
    Uv,
    /// XYZF2. PACKED drops the low 4 bits of z, and obeys [`ADC`].
    Xyzf2,
    /// XYZ2. PACKED takes z whole, and obeys [`ADC`].
    Xyz2,
    /// TEX0 of context 1.
    Tex0First,
    /// TEX0 of context 2.
    Tex0Second,
    /// CLAMP of context 1.
    ClampFirst,
    /// CLAMP of context 2.
    ClampSecond,
    /// FOG.
    Fog,
    /// Reserved.
    Reserved,
    /// XYZF3.
    Xyzf3,
    /// XYZ3.
    Xyz3,
    /// A+D: any register, as [`Write::to_qword`](crate::gs::Write::to_qword) lays it out.
    AddressData,
    /// Nothing.
    Nop,
}

const NLOOP: Field = Field::bits(0, 14);
const EOP: Field = Field::bit(15);
const PRE: Field = Field::bit(46);
const PRIM: Field = Field::bits(47, 57);
const FLG: Field = Field::bits(58, 59);
const NREG: Field = Field::bits(60, 63);
const DESCRIPTOR_BITS: u32 = 4;

impl GifTag {
    /// The most that NLOOP holds.
    pub const MAX_LOOPS: u16 = 0x7fff;

    /// A PACKED tag of 1 to 16 descriptors that ends its packet and leaves PRIM alone.
    pub fn packed<const N: usize>(loops: u16, descriptors: [Descriptor; N]) -> Self {
        const { assert!(N >= 1 && N <= 16, "a GIF tag has 1 to 16 descriptors") };
        let place = |(descriptor, index)| Field::element(DESCRIPTOR_BITS, index).put(descriptor);
        Self {
            loops,
            end_of_packet: true,
            prim: None,
            format: GifFormat::Packed,
            descriptor_count: N as u32,
            descriptors: descriptors.map(|it| it as u8).into_iter().zip(0..).map(place).sum(),
        }
    }

    /// The same tag, writing PRIM first.
    pub fn with_prim(self, prim: Prim) -> Self {
        Self { prim: Some(prim), ..self }
    }

    /// REGS, as far as NREG reaches.
    pub fn descriptors(self) -> impl ExactSizeIterator<Item = Descriptor> {
        (0..self.descriptor_count).map(move |index| self.descriptor(index))
    }

    /// Encodes the tag.
    pub fn to_qword(self) -> Qword {
        let low = NLOOP.put(self.loops)
            | EOP.put(self.end_of_packet)
            | PRE.put(self.prim.is_some())
            | PRIM.put(self.prim.map_or(0, Prim::bits))
            | FLG.put(self.format as u8)
            | NREG.put(self.descriptor_count);
        from_halves(low, self.descriptors)
    }

    /// Decodes any quadword as a tag.
    pub fn from_qword(qword: Qword) -> Self {
        let [low, descriptors] = halves(qword);
        Self {
            loops: NLOOP.get(low) as u16,
            end_of_packet: EOP.is_set(low),
            prim: PRE.is_set(low).then(|| Prim::from_bits(PRIM.get(low))),
            format: match FLG.get(low) {
                0 => GifFormat::Packed,
                1 => GifFormat::Reglist,
                _ => GifFormat::Image,
            },
            descriptor_count: NREG.get_count(low),
            descriptors,
        }
    }

    pub(super) fn descriptor(&self, index: u32) -> Descriptor {
        use Descriptor::*;
        const BY_NUMBER: [Descriptor; 16] = [
            Prim,
            Rgbaq,
            St,
            Uv,
            Xyzf2,
            Xyz2,
            Tex0First,
            Tex0Second,
            ClampFirst,
            ClampSecond,
            Fog,
            Reserved,
            Xyzf3,
            Xyz3,
            AddressData,
            Nop,
        ];
        BY_NUMBER[Field::element(DESCRIPTOR_BITS, index).get(self.descriptors) as usize]
    }
}
