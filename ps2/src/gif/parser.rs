//! Turns a packet's quadwords into GS register writes.

use lifeform_vu::Qword;

use super::tag::{ADC, Descriptor, GifFormat, GifTag};
use crate::GifFault;
use crate::bits::{Field, halves, join_words};
use crate::gs::{Rgbaq, VertexLayout, Write, Xyz2, address};

/// What one quadword turned out to be.
pub(super) enum Item {
    Tag(Option<Write>),
    Packed(Option<Write>),
    Reglist([Option<Write>; 2]),
}

/// What the next quadword will be.
pub(super) enum Next {
    Tag,
    Packed(Descriptor),
    Reglist,
}

/// One path's place in its packet.
pub(super) struct Parser {
    tag: GifTag,
    loops_left: u16,
    next_descriptor: u32,
    /// The Q of the latest PACKED ST, which travels with the next RGBAQ.
    q: f32,
}

impl Default for Parser {
    fn default() -> Self {
        Self::after(GifTag::from_qword([0; 4]))
    }
}

impl Parser {
    /// Whether the last quadword ended its packet.
    pub(super) fn packet_ended(&self) -> bool {
        self.loops_left == 0 && self.tag.end_of_packet
    }

    pub(super) fn next(&self) -> Next {
        match self.tag.format {
            _ if self.loops_left == 0 => Next::Tag,
            GifFormat::Packed => Next::Packed(self.tag.descriptor(self.next_descriptor)),
            _ => Next::Reglist,
        }
    }

    /// If a loop that kicks a vertex is about to start, its layout and the loops that are left.
    pub(super) fn vertices(&self) -> Option<(VertexLayout, usize)> {
        let starts_loop =
            self.loops_left > 0 && self.next_descriptor == 0 && self.tag.format == GifFormat::Packed;
        starts_loop.then(|| Some((VertexLayout::new(self.tag, self.q)?, self.loops_left.into())))?
    }

    /// Passes over loops of [`vertices`](Self::vertices). None leaves a Q that a later one takes.
    pub(super) fn skip_loops(&mut self, loops: usize) {
        self.loops_left -= loops as u16;
    }

    #[inline]
    pub(super) fn parse(&mut self, qword: Qword) -> Result<Item, GifFault> {
        if self.loops_left == 0 {
            *self = Self::after(GifTag::from_qword(qword));
            let writes_prim = self.tag.loops > 0 && self.tag.format == GifFormat::Packed;
            return Ok(Item::Tag(self.tag.prim.filter(|_| writes_prim).map(Write::from)));
        }
        match self.tag.format {
            GifFormat::Packed => self.packed(qword).map(Item::Packed),
            GifFormat::Reglist => Ok(Item::Reglist(halves(qword).map(|half| self.listed(half)))),
            GifFormat::Image => {
                self.loops_left -= 1;
                Ok(Item::Reglist(halves(qword).map(|value| Some(Write { address: address::HWREG, value }))))
            }
        }
    }

    fn after(tag: GifTag) -> Self {
        Self { tag, loops_left: tag.loops, next_descriptor: 0, q: 1.0 }
    }

    fn take_descriptor(&mut self) -> Descriptor {
        let descriptor = self.tag.descriptor(self.next_descriptor);
        self.next_descriptor += 1;
        if self.next_descriptor as usize == self.tag.descriptors().len() {
            self.next_descriptor = 0;
            self.loops_left -= 1;
        }
        descriptor
    }

    fn listed(&mut self, value: u64) -> Option<Write> {
        // The half after an odd number of values is padding.
        if self.loops_left == 0 {
            return None;
        }
        match self.take_descriptor() {
            Descriptor::AddressData | Descriptor::Nop => None,
            descriptor => Some(Write { address: descriptor as u8, value }),
        }
    }

    #[inline]
    fn packed(&mut self, qword: Qword) -> Result<Option<Write>, GifFault> {
        const LANE_UV: Field = Field::bits(0, 13);
        const LANE_Z24: Field = Field::bits(4, 27);
        const LANE_FOG: Field = Field::bits(4, 11);
        const REGISTER_U: Field = Field::bits(0, 13);
        const REGISTER_V: Field = Field::bits(16, 29);
        const REGISTER_FOG: Field = Field::bits(56, 63);

        let [x, y, z, w] = qword;
        let position = |z| Write::from(Xyz2 { x: x as u16, y: y as u16, z }).value;
        let fog = || REGISTER_FOG.put(LANE_FOG.get(w));
        let by_adc = |drawing, silent| if w & ADC == 0 { drawing } else { silent };
        let descriptor = self.take_descriptor();
        let own = descriptor as u8;
        let (address, value) = match descriptor {
            Descriptor::Rgbaq => {
                let rgba = [x as u8, y as u8, z as u8, w as u8];
                return Ok(Some(Rgbaq { rgba, q: self.q }.into()));
            }
            Descriptor::Xyz2 => (by_adc(own, address::XYZ3), position(z)),
            Descriptor::Xyzf2 => (by_adc(own, address::XYZF3), position(LANE_Z24.get(z) as u32) | fog()),
            Descriptor::St => {
                self.q = f32::from_bits(z);
                (own, join_words(x, y))
            }
            Descriptor::Uv => (own, REGISTER_U.put(LANE_UV.get(x)) | REGISTER_V.put(LANE_UV.get(y))),
            Descriptor::Fog => (own, fog()),
            Descriptor::Prim
            | Descriptor::Tex0First
            | Descriptor::Tex0Second
            | Descriptor::ClampFirst
            | Descriptor::ClampSecond => (own, join_words(x, y)),
            Descriptor::AddressData => (z as u8, join_words(x, y)),
            Descriptor::Nop => return Ok(None),
            Descriptor::Reserved | Descriptor::Xyzf3 | Descriptor::Xyz3 => {
                return Err(GifFault::UnknownDescriptor(own));
            }
        };
        Ok(Some(Write { address, value }))
    }
}
