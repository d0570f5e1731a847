//! Reads GIF packets: finds where a kicked one ends, and hands its fields on.

use std::sync::Arc;

use lifeform_ps2::gs::{Descriptor, GifFormat, GifTag, Write};
use lifeform_ps2::{GifRole, MemoryAddress};
use lifeform_vu::{DATA_QWORDS, Qword, QwordAddress};

use super::datum::Datum;
use super::doubt::Cause;
use super::drawing::{Drawing, register};
use super::fault::{Fault, Log};
use super::memory::{Cell, Memory};
use super::party::{Code, Kick, Place};

/// Sends one kicked packet.
pub(super) struct Sender<'a> {
    pub(super) kick: Kick,
    pub(super) data: &'a [Qword; DATA_QWORDS],
    /// The kicks that everybody knows to be over.
    pub(super) kicks_over: u64,
    pub(super) memory: &'a mut Memory,
    pub(super) drawing: &'a mut Drawing,
    pub(super) log: &'a mut Log,
}

impl Sender<'_> {
    pub(super) fn send(mut self) {
        let (tags, fault) = self.find_tags();
        for at in tags {
            self.send_tag(at);
        }
        if let Some(fault) = fault {
            self.log.report(&fault);
        }
    }

    /// The tags that are meant as tags. What follows a missing EOP is not judged, as it is no packet.
    fn find_tags(&self) -> (Vec<QwordAddress>, Option<Fault>) {
        let mut tags: Vec<QwordAddress> = Vec::new();
        let mut length = 0;
        loop {
            let at = self.kick.packet.offset(length as u16);
            let tag = GifTag::from_qword(self.data[at.index()]);
            let is_unwritten = is_unwritten(self.memory.cell(at));
            length += 1 + data_qwords(tag);
            if is_unwritten && tags.is_empty() {
                return (vec![at], None);
            }
            if is_unwritten || length > DATA_QWORDS {
                // Zeroed memory reads as empty tags.
                while tags.len() > 1 && tags.last().is_some_and(|at| self.data[at.index()] == [0; 4]) {
                    tags.pop();
                }
                let tag = tags.last().copied().unwrap_or(at);
                let (writer, is_too_long) = (self.memory.cell(tag).writers[0], tags.is_empty());
                return (tags, Some(Fault::MissingEop { kick: self.kick, tag, writer, is_too_long }));
            }
            tags.push(at);
            if tag.end_of_packet {
                return (tags, None);
            }
        }
    }

    fn send_tag(&mut self, at: QwordAddress) {
        let tag = GifTag::from_qword(self.data[at.index()]);
        let has_sound_tag = !is_unwritten(self.memory.cell(at));
        self.read(at, |drawing, datum, log| drawing.tag(tag, datum, log));
        if !has_sound_tag {
            return;
        }
        let listed: Vec<Descriptor> = tag.descriptors().collect();
        let mut descriptors = listed.iter().copied().cycle().take(listed.len() * usize::from(tag.loops));
        for distance in 1..=data_qwords(tag) {
            self.read(at.offset(distance as u16), |drawing, datum, log| match tag.format {
                GifFormat::Packed => {
                    descriptors
                        .next()
                        .into_iter()
                        .for_each(|descriptor| drawing.packed(descriptor, datum, log));
                }
                GifFormat::Reglist => {
                    for (half, descriptor) in [0, 2].into_iter().zip(&mut descriptors) {
                        if !matches!(descriptor, Descriptor::AddressData | Descriptor::Nop) {
                            drawing.write(descriptor as u8, half, datum, log);
                        }
                    }
                }
                GifFormat::Image => datum.use_bits([u32::MAX; 4], "image data", log),
            });
        }
    }

    #[inline]
    fn read(&mut self, at: QwordAddress, take: impl FnOnce(&mut Drawing, &mut Datum<'_>, &mut Log)) {
        let mut datum = Datum::new(self.data[at.index()], Place::Kicked(self.kick, at), self.memory.cell(at));
        take(self.drawing, &mut datum, self.log);
        let fields = datum.fields_read();
        self.memory.send(self.kick, at, fields, self.kicks_over);
    }
}

/// Follows one quadword of PATH2, which shares the GS's vertex queue with kicked packets.
pub(super) fn send_direct(
    drawing: &mut Drawing,
    log: &mut Log,
    code: Code,
    at: MemoryAddress,
    qword: Qword,
    role: GifRole,
) {
    let certain = Cell::default();
    let datum = &mut Datum::new(qword, Place::Direct(code, at), &certain);
    match role {
        GifRole::Tag(tag) => drawing.tag(tag, datum, log),
        GifRole::Packed(descriptor, _) => drawing.packed(descriptor, datum, log),
        GifRole::Reglist(writes) => {
            for (half, write) in [0, 2].into_iter().zip(writes) {
                write.into_iter().for_each(|write| drawing.write(write.address, half, datum, log));
            }
        }
        _ => {}
    }
}

/// Whether its place among kicked packets matters. An upload is often meant to overlap drawing.
pub(super) fn affects_drawing(role: GifRole) -> bool {
    let affects = |write: &Write| !register::UNORDERED.iter().any(|range| range.contains(&write.address));
    match role {
        GifRole::Tag(tag) => tag.loops > 0 && tag.format == GifFormat::Packed && tag.prim.is_some(),
        GifRole::Packed(_, write) => write.iter().any(affects),
        GifRole::Reglist(writes) => writes.iter().flatten().any(affects),
        _ => false,
    }
}

/// Whether nothing ever gave a value to the field that holds NLOOP and EOP.
fn is_unwritten(cell: &Cell) -> bool {
    let origin = cell.doubts[0].origin_in(u16::MAX.into()).map(Arc::as_ref);
    origin.is_some_and(|origin| matches!(origin.cause, Cause::UnwrittenMemory | Cause::UnwrittenRegister(_)))
}

fn data_qwords(tag: GifTag) -> usize {
    let loops = usize::from(tag.loops);
    match tag.format {
        GifFormat::Packed => loops * tag.descriptors().len(),
        GifFormat::Reglist => (loops * tag.descriptors().len()).div_ceil(2),
        GifFormat::Image => loops,
    }
}
