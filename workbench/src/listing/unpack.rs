//! Lists an UNPACK: its format, and each element beside the quadword that it goes to.

use std::fmt::{self, Display};
use std::io;

use lifeform_vu::{Qword, QwordAddress};

use super::fields::Style::{Flag, Number};
use super::fields::{Field, hex, named};
use super::gif::{describe_tag, looks_like_tag};
use super::page::{Depth, Page};
use super::vif::{CL, NUM, WL, Word};

const ADDR: Field = Field("ADDR", 0, 9, Number);
const USN: Field = Field("USN", 14, 14, Flag);
const FLG: Field = Field("FLG", 15, 15, Flag);
const VL: Field = Field("vl", 24, 25, Number);
const VN: Field = Field("vn", 26, 27, Number);
const MASKED: Field = Field("MASKED", 28, 28, Flag);

#[derive(Clone, Copy)]
pub(super) struct Unpack {
    code: u32,
    fields: usize,
    /// 5 stands for 5:5:5:1.
    field_bits: usize,
    cycle_length: usize,
    write_length: usize,
}

impl Unpack {
    /// `None` if there is no such format.
    pub(super) fn new(code: u32, stcycl: u32) -> Option<Self> {
        let (fields, field_bits) = (VN.get(code) as usize + 1, [32, 16, 8, 5][VL.get(code) as usize]);
        let (cycle_length, write_length) = (CL.get(stcycl) as usize, WL.count(stcycl) as usize);
        (field_bits != 5 || fields == 4).then_some(Self {
            code,
            fields,
            field_bits,
            cycle_length,
            write_length,
        })
    }

    pub(super) fn words(self) -> usize {
        (self.elements() * self.element_bits()).div_ceil(32)
    }

    pub(super) fn fills_without_mask(self) -> bool {
        self.elements() < NUM.count(self.code) as usize && MASKED.get(self.code) == 0
    }

    /// Shows the elements as they are sent, before MASK and MODE.
    pub(super) fn list(self, page: &mut Page, words: &[Word]) -> io::Result<()> {
        let elements = self.elements().min(32 * words.len() / self.element_bits());
        for index in 0..elements {
            let first_bit = index * self.element_bits();
            let at = words[first_bit / 32].at;
            if index == page.data_rows() {
                return page.left_out(at, Depth::DATA, elements - index);
            }
            let lanes = std::array::from_fn(|lane| self.lane(words, first_bit, lane));
            page.line(at, Depth::DATA, format_args!("{}: {}", self.destination(index), self.element(lanes)))?;
        }
        Ok(())
    }

    fn element_bits(self) -> usize {
        if self.field_bits == 5 { 16 } else { self.fields * self.field_bits }
    }

    /// The writes in each cycle that take an element.
    fn per_cycle(self) -> usize {
        self.cycle_length.min(self.write_length)
    }

    fn elements(self) -> usize {
        let writes = NUM.count(self.code) as usize;
        writes / self.write_length * self.per_cycle() + (writes % self.write_length).min(self.per_cycle())
    }

    fn destination(self, element: usize) -> impl Display {
        let (per_cycle, stride) = (self.per_cycle().max(1), self.cycle_length.max(self.write_length));
        let offset = element / per_cycle * stride + element % per_cycle;
        let address = QwordAddress::new(ADDR.get(self.code) as u16).offset(offset as u16);
        fmt::from_fn(move |out| {
            write!(out, "{}{address}", if FLG.get(self.code) == 0 { "" } else { "TOPS+" })
        })
    }

    fn lane(self, words: &[Word], element_start: usize, lane: usize) -> u32 {
        if lane >= self.fields {
            return 0;
        }
        let start = element_start + lane * self.field_bits;
        let value = words[start / 32].value >> (start % 32);
        match (self.field_bits, USN.get(self.code) == 0) {
            (5, _) if lane == 3 => value % 2 * 128,
            (5, _) => value % 32 * 8,
            (8, true) => value as i8 as u32,
            (8, false) => u32::from(value as u8),
            (16, true) => value as i16 as u32,
            (16, false) => u32::from(value as u16),
            _ => value,
        }
    }

    fn element(self, lanes: Qword) -> impl Display {
        fmt::from_fn(move |out| {
            let sent = &lanes[..self.fields];
            if self.field_bits == 32 {
                if self.fields == 4 && looks_like_tag(lanes) {
                    return write!(out, "{}  as a GIFtag: {}", hex(lanes), describe_tag(lanes));
                }
                sent.iter().try_for_each(|lane| write!(out, "{lane:08x} "))?;
                write!(out, " ")?;
            }
            write!(out, "{}", sent.iter().map(|&lane| likely_value(lane)).collect::<Vec<_>>().join(" "))
        })
    }
}

impl Display for Unpack {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shape = ["S", "V2", "V3", "V4"][self.fields - 1];
        write!(out, "UNPACK {shape}-{} ADDR={}", self.field_bits, self.destination(0))?;
        write!(out, "{}", named(&[NUM, USN, MASKED], self.code))
    }
}

/// A word as a float, or as an integer if a float would be denormal or not finite.
fn likely_value(word: u32) -> String {
    match f32::from_bits(word) {
        float if float.is_normal() || word == (-0.0_f32).to_bits() => format!("{float:?}"),
        _ => (word as i32).to_string(),
    }
}
