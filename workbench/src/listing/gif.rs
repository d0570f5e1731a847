//! Lists GIF tags, and the register writes under them.

use std::fmt::{self, Display};
use std::io;

use lifeform_ps2::gs::{Descriptor, GifFormat, GifTag};
use lifeform_ps2::{GifFault, MemoryAddress};
use lifeform_vu::Qword;

use super::fields::Style::Number;
use super::fields::{Field, bits_of, hex, named};
use super::page::{Depth, Page};
use super::registers::{PRIM, PRIMITIVE, packed_fields, register};

const TAG_UNUSED: Field = Field("", 16, 45, Number);
const TAG_PRIM: Field = Field("PRIM", 47, 57, Number);
const TAG_REGS: Field = Field("REGS", 64, 127, Number);
const WRITE_ADDRESS: Field = Field("ADDR", 64, 71, Number);
const RESERVED_PRIMITIVE: u64 = 7;

/// One path's place in its packet.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct GifStream {
    /// The first tag of the packet that has not ended.
    packet: Option<MemoryAddress>,
    tag: Qword,
    /// Of the tag's data, in descriptors or IMAGE quadwords.
    done: usize,
    total: usize,
}

impl GifStream {
    pub(super) fn take(
        &mut self,
        page: &mut Page,
        depth: Depth,
        at: MemoryAddress,
        qword: Qword,
    ) -> io::Result<()> {
        if self.done == self.total {
            self.start_tag(page, depth, at, qword)?;
        } else if GifTag::from_qword(self.tag).format == GifFormat::Reglist {
            for (half, offset) in qword.as_chunks().0.iter().zip([0, 8]).take(self.total - self.done) {
                let [low, high] = *half;
                self.item(page, depth.inner(), MemoryAddress(at.0.wrapping_add(offset)), [low, high, 0, 0])?;
            }
        } else {
            self.item(page, depth.inner(), at, qword)?;
        }
        if self.done == self.total && GifTag::from_qword(self.tag).end_of_packet {
            *self = Self::default();
        }
        Ok(())
    }

    /// Marks a packet that its chain leaves open.
    pub(super) fn finish(&mut self, page: &mut Page, depth: Depth) -> io::Result<()> {
        match std::mem::take(self) {
            Self { packet: None, .. } => Ok(()),
            Self { packet: Some(at), done, total, .. } if done == total => {
                page.error(at, depth, GifFault::Truncated)
            }
            Self { packet: Some(at), .. } => {
                page.error(at, depth, "the chain ends inside this packet's data; is NLOOP too large?")
            }
        }
    }

    fn start_tag(
        &mut self,
        page: &mut Page,
        depth: Depth,
        at: MemoryAddress,
        qword: Qword,
    ) -> io::Result<()> {
        let tag = GifTag::from_qword(qword);
        let total = usize::from(tag.loops) * per_loop(tag);
        *self = Self { packet: self.packet.or(Some(at)), tag: qword, done: 0, total };
        page.line(at, depth, format_args!("GIFtag {}", describe_tag(qword)))?;
        if total == 0 || tag.format != GifFormat::Packed {
            return Ok(());
        }
        if tag.prim.is_some() && PRIMITIVE.get(TAG_PRIM.get(bits_of(qword))) == RESERVED_PRIMITIVE {
            page.error(at, depth, GifFault::ReservedPrimitive)?;
        }
        let is_unknown = |it: &_| matches!(it, Descriptor::Reserved | Descriptor::Xyzf3 | Descriptor::Xyz3);
        let unknown = tag.descriptors().find(is_unknown);
        unknown.map_or(Ok(()), |it| page.error(at, depth, GifFault::UnknownDescriptor(it as u8)))
    }

    fn item(&mut self, page: &mut Page, depth: Depth, at: MemoryAddress, qword: Qword) -> io::Result<()> {
        let (tag, bits, index) = (GifTag::from_qword(self.tag), bits_of(qword), self.done);
        self.done += 1;
        let is_set_up =
            tag.format == GifFormat::Packed && tag.descriptors().all(|it| it == Descriptor::AddressData);
        let rows =
            if is_set_up { page.detail_rows() } else { page.data_rows().saturating_mul(per_loop(tag)) };
        if index == rows {
            page.left_out(at, depth, self.total - index)?;
        }
        let descriptor = tag.descriptors().nth(index % per_loop(tag)).unwrap_or(Descriptor::Nop);
        let mut show = |text: fmt::Arguments| if index < rows { page.line(at, depth, text) } else { Ok(()) };
        let address = match (tag.format, descriptor, packed_fields(descriptor)) {
            (GifFormat::Image, ..)
            | (GifFormat::Packed, Descriptor::Reserved | Descriptor::Xyzf3 | Descriptor::Xyz3, _) => {
                return show(format_args!("{}", hex(qword)));
            }
            (GifFormat::Packed, _, Some(fields)) => {
                return show(format_args!("{}{}", descriptor_name(descriptor), named(fields, bits)));
            }
            (GifFormat::Packed, Descriptor::AddressData, _) => WRITE_ADDRESS.get(bits) as u8,
            (_, Descriptor::AddressData, _) => Descriptor::Nop as u8,
            _ => descriptor as u8,
        };
        let Some((name, fields)) = register(address) else {
            show(format_args!("{}", hex(qword)))?;
            return page.error(at, depth, GifFault::UnknownRegister(address));
        };
        show(format_args!("{name}{}", named(fields, bits)))?;
        if address == Descriptor::Prim as u8 && PRIMITIVE.get(bits) == RESERVED_PRIMITIVE {
            page.error(at, depth, GifFault::ReservedPrimitive)?;
        }
        Ok(())
    }
}

pub(super) fn describe_tag(qword: Qword) -> impl Display {
    let tag = GifTag::from_qword(qword);
    fmt::from_fn(move |out| {
        let format = ["PACKED", "REGLIST", "IMAGE"][tag.format as usize];
        write!(out, "{format} NLOOP={}{}", tag.loops, if tag.end_of_packet { " EOP" } else { "" })?;
        if tag.format != GifFormat::Image {
            write!(out, " REGS={}", tag.descriptors().map(descriptor_name).collect::<Vec<_>>().join(","))?;
        }
        if tag.prim.is_some() {
            write!(out, " PRE{}", named(PRIM, TAG_PRIM.get(bits_of(qword))))?;
        }
        Ok(())
    })
}

/// Whether data for VU1 has the shape of a PACKED tag: descriptors, and zero in every unused bit.
pub(super) fn looks_like_tag(qword: Qword) -> bool {
    let (tag, bits) = (GifTag::from_qword(qword), bits_of(qword));
    let (descriptors, count) = (TAG_REGS.get(bits), tag.descriptors().len() as u32);
    let uses_every_descriptor = descriptors.checked_ilog2().is_some_and(|top| top / 4 + 1 == count);
    tag.format == GifFormat::Packed && TAG_UNUSED.get(bits) == 0 && uses_every_descriptor && count < 16
}

fn per_loop(tag: GifTag) -> usize {
    if tag.format == GifFormat::Image { 1 } else { tag.descriptors().len() }
}

fn descriptor_name(descriptor: Descriptor) -> &'static str {
    match descriptor {
        Descriptor::AddressData => "A+D",
        _ => register(descriptor as u8).map_or("RESERVED", |(name, _)| name),
    }
}
