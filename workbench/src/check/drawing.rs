//! Follows the GS's vertex queue, to tell which fields of a packet are used.

use lifeform_ps2::gs::{ADC, Descriptor, GifFormat, GifTag};

use super::datum::{Datum, Suspicion};
use super::fault::Log;

pub(super) mod register {
    use std::ops::RangeInclusive;

    pub(super) const PRIM: u8 = 0x00;
    pub(super) const RGBAQ: u8 = 0x01;
    pub(super) const ST: u8 = 0x02;
    pub(super) const UV: u8 = 0x03;
    pub(super) const XYZF2: u8 = 0x04;
    pub(super) const XYZ2: u8 = 0x05;
    pub(super) const FOG: u8 = 0x0a;
    pub(super) const XYZF3: u8 = 0x0c;
    pub(super) const XYZ3: u8 = 0x0d;
    pub(super) const NOP: u8 = 0x0f;
    pub(super) const PRMODECONT: u8 = 0x1a;
    pub(super) const PRMODE: u8 = 0x1b;
    pub(super) const TEXFLUSH: u8 = 0x3f;
    pub(super) const FINISH: u8 = 0x61;
    /// Those that change no drawing state: NOP, TEXFLUSH, and BITBLTBUF to HWREG.
    pub(in crate::check) const UNORDERED: [RangeInclusive<u8>; 3] =
        [NOP..=NOP, TEXFLUSH..=TEXFLUSH, 0x50..=0x54];
}

const ALL: u32 = u32::MAX;
const BYTE: u32 = 0xff;
const TOP_BYTE: u32 = 0xff00_0000;
const COORDINATE: u32 = 0xffff;
const TEXEL: u32 = 0x3fff;
const PACKED_Z24: u32 = 0x0fff_fff0;
const PACKED_FOG: u32 = 0xff0;

const PRIM_BITS: u32 = 0x7ff;
const TYPE: u32 = 0b111;
const GOURAUD: u32 = 1 << 3;
const TEXTURED: u32 = 1 << 4;
const FOGGED: u32 = 1 << 5;
const USES_UV: u32 = 1 << 8;
const SPRITE: u32 = 6;

/// In a tag's x field.
const NLOOP_AND_EOP: u32 = 0xffff;
/// In its y field.
const PRE: u32 = 1 << 14;
const PRIM_SHIFT: u32 = 15;
const FLG: u32 = 0x0c00_0000;
const NREG: u32 = 0xf000_0000;

#[derive(Default)]
pub(super) struct Drawing {
    prim: u32,
    prmode: u32,
    uses_prmode: bool,
    /// The Q of the latest PACKED ST.
    held_q: Suspicion,
    /// What the next vertex will take.
    current: Vertex,
    queue: Vec<Vertex>,
}

#[derive(Clone, Default)]
struct Vertex {
    position: Suspicion,
    colour: Suspicion,
    st: Suspicion,
    q: Suspicion,
    uv: Suspicion,
    fog: Suspicion,
}

impl Drawing {
    pub(super) fn tag(&mut self, tag: GifTag, datum: &mut Datum<'_>, log: &mut Log) {
        let descriptors = u64::MAX >> (u64::BITS - 4 * tag.descriptors().len() as u32);
        let [low, high] = [descriptors as u32, (descriptors >> u32::BITS) as u32];
        let prim = if tag.prim.is_some() { PRIM_BITS << PRIM_SHIFT } else { 0 };
        let bits = match tag.format {
            _ if tag.loops == 0 => [NLOOP_AND_EOP, 0, 0, 0],
            GifFormat::Packed => [NLOOP_AND_EOP, FLG | NREG | PRE | prim, low, high],
            GifFormat::Reglist => [NLOOP_AND_EOP, FLG | NREG, low, high],
            GifFormat::Image => [NLOOP_AND_EOP, FLG, 0, 0],
        };
        datum.use_bits(bits, "a GIF tag", log);
        self.held_q = None;
        if bits[1] & prim != 0 && tag.format == GifFormat::Packed {
            self.set_prim(datum.value[1] >> PRIM_SHIFT);
        }
    }

    #[inline]
    pub(super) fn packed(&mut self, descriptor: Descriptor, datum: &mut Datum<'_>, log: &mut Log) {
        match descriptor {
            Descriptor::Rgbaq => {
                self.current.colour = datum.suspect([BYTE; 4], "a colour");
                self.current.q = self.held_q.clone();
            }
            Descriptor::St => {
                self.current.st = datum.suspect([ALL, ALL, 0, 0], "S or T");
                self.held_q = datum.suspect([0, 0, ALL, 0], "Q");
            }
            Descriptor::Uv => self.current.uv = datum.suspect([TEXEL, TEXEL, 0, 0], "U or V"),
            Descriptor::Fog => self.current.fog = datum.suspect([0, 0, 0, PACKED_FOG], "fog"),
            Descriptor::Xyz2 => self.packed_vertex(ALL, datum, log),
            Descriptor::Xyzf2 => {
                self.current.fog = datum.suspect([0, 0, 0, PACKED_FOG], "fog");
                self.packed_vertex(PACKED_Z24, datum, log);
            }
            Descriptor::AddressData => {
                datum.use_bits([0, 0, BYTE, 0], "a GS register's address", log);
                self.write(datum.value[2] as u8, 0, datum, log);
            }
            _ => self.write(descriptor as u8, 0, datum, log),
        }
    }

    /// A register's 64 bits, from the field `half` and the next.
    pub(super) fn write(&mut self, address: u8, half: usize, datum: &mut Datum<'_>, log: &mut Log) {
        let bits = |low, high| if half == 0 { [low, high, 0, 0] } else { [0, 0, low, high] };
        let value = datum.value[half];
        match address {
            register::PRIM => {
                datum.use_bits(bits(PRIM_BITS, 0), "PRIM", log);
                self.set_prim(value);
            }
            register::PRMODE => {
                datum.use_bits(bits(PRIM_BITS & !TYPE, 0), "PRMODE", log);
                self.prmode = value;
            }
            register::PRMODECONT => {
                datum.use_bits(bits(1, 0), "PRMODECONT", log);
                self.uses_prmode = value & 1 == 0;
            }
            register::RGBAQ => {
                self.current.colour = datum.suspect(bits(ALL, 0), "a colour");
                self.current.q = datum.suspect(bits(0, ALL), "Q");
            }
            register::ST => self.current.st = datum.suspect(bits(ALL, ALL), "S or T"),
            register::UV => self.current.uv = datum.suspect(bits(TEXEL << u16::BITS | TEXEL, 0), "U or V"),
            register::FOG => self.current.fog = datum.suspect(bits(0, TOP_BYTE), "fog"),
            register::XYZ2 | register::XYZ3 => {
                let position = datum.suspect(bits(ALL, ALL), "a position");
                self.vertex(position, address == register::XYZ2, None, log);
            }
            register::XYZF2 | register::XYZF3 => {
                self.current.fog = datum.suspect(bits(0, TOP_BYTE), "fog");
                let position = datum.suspect(bits(ALL, !TOP_BYTE), "a position");
                self.vertex(position, address == register::XYZF2, None, log);
            }
            register::NOP | register::TEXFLUSH | register::FINISH => {}
            _ => datum.use_bits(bits(ALL, ALL), "a GS register", log),
        }
    }

    fn set_prim(&mut self, prim: u32) {
        self.prim = prim;
        self.queue.clear();
    }

    #[inline]
    fn packed_vertex(&mut self, z_bits: u32, datum: &mut Datum<'_>, log: &mut Log) {
        let position =
            datum.suspect([COORDINATE, COORDINATE, z_bits, 0], "a position").or_else(|| datum.wrap());
        let adc = datum.suspect([0, 0, 0, ADC], "the ADC bit");
        self.vertex(position, datum.value[3] & ADC == 0, adc, log);
    }

    #[inline]
    fn vertex(&mut self, position: Suspicion, draws: bool, adc: Suspicion, log: &mut Log) {
        // By primitive type: how many vertices make one, and those of them that it then drops.
        const QUEUES: [(usize, std::ops::Range<usize>); 8] =
            [(1, 0..1), (2, 0..2), (2, 0..1), (3, 0..3), (3, 0..1), (3, 1..2), (2, 0..2), (1, 0..1)];
        let (needed, dropped) = QUEUES[(self.prim & TYPE) as usize].clone();
        self.queue.push(Vertex { position, ..self.current.clone() });
        if self.queue.len() < needed {
            return;
        }
        match adc {
            Some(fault) => log.report(&fault),
            None if draws => self.draw(log),
            None => {}
        }
        self.queue.drain(dropped);
    }

    #[inline]
    fn draw(&self, log: &mut Log) {
        let has = |flag| (if self.uses_prmode { self.prmode } else { self.prim }) & flag != 0;
        let is_shaded = has(GOURAUD) && self.prim & TYPE != SPRITE;
        let (uses_stq, uses_uv) = (has(TEXTURED) && !has(USES_UV), has(TEXTURED) && has(USES_UV));
        for (place, vertex) in self.queue.iter().enumerate() {
            let is_last = place + 1 == self.queue.len();
            let attributes = [
                (&vertex.position, true),
                (&vertex.colour, is_shaded || is_last),
                (&vertex.st, uses_stq),
                (&vertex.q, uses_stq),
                (&vertex.uv, uses_uv),
                (&vertex.fog, has(FOGGED)),
            ];
            for (suspicion, is_used) in attributes {
                if is_used && let Some(fault) = suspicion {
                    log.report(fault);
                }
            }
        }
    }
}
