//! Shows the bit fields of a tag, a code or a register by name.

use std::fmt::{self, Display};

use lifeform_vu::Qword;

/// A field's name, its first and last bits, and how it is shown.
#[derive(Clone, Copy)]
pub(super) struct Field(pub(super) &'static str, pub(super) u32, pub(super) u32, pub(super) Style);

#[derive(Clone, Copy)]
pub(super) enum Style {
    Number,
    Hex,
    Float,
    /// Fixed point, with four bits of fraction.
    Sixteenths,
    /// A count in which zero stands for one more than the field can hold.
    Count,
    /// Only its name, and only if it is set.
    Flag,
    /// A name for each value from 0.
    Names(&'static [&'static str]),
    /// A pixel format, whose number is this much more than the field.
    Format(u64),
}

impl Field {
    pub(super) fn get(self, bits: impl Into<u128>) -> u64 {
        (bits.into() >> self.1) as u64 & self.largest()
    }

    /// As [`Style::Count`] reads it.
    pub(super) fn count(self, bits: impl Into<u128>) -> u64 {
        match self.get(bits) {
            0 => self.largest() + 1,
            count => count,
        }
    }

    fn largest(self) -> u64 {
        u64::MAX >> (63 - (self.2 - self.1))
    }
}

/// Each field with a space before it.
pub(super) fn named(fields: &[Field], bits: impl Into<u128>) -> impl Display {
    let bits = bits.into();
    fmt::from_fn(move |out| {
        fields.iter().try_for_each(|&field @ Field(name, _, _, style)| {
            let value = field.get(bits);
            let word = match style {
                Style::Number => return write!(out, " {name}={value}"),
                Style::Count => return write!(out, " {name}={}", field.count(bits)),
                Style::Float => return write!(out, " {name}={:?}", f32::from_bits(value as u32)),
                Style::Sixteenths => return write!(out, " {name}={}", value as f64 / 16.0),
                Style::Flag if value == 0 => return Ok(()),
                Style::Flag => return write!(out, " {name}"),
                Style::Hex => None,
                Style::Names(names) => names.get(value as usize).copied(),
                Style::Format(base) => format_name(base + value),
            };
            match word {
                Some(word) => write!(out, " {name}={word}"),
                None => write!(out, " {name}={value:#x}"),
            }
        })
    })
}

pub(super) fn bits_of(qword: Qword) -> u128 {
    qword.into_iter().rev().fold(0, |higher, word| (higher << u32::BITS) | u128::from(word))
}

/// The four words, lowest first.
pub(super) fn hex([x, y, z, w]: Qword) -> impl Display {
    fmt::from_fn(move |out| write!(out, "{x:08x} {y:08x} {z:08x} {w:08x}"))
}

fn format_name(psm: u64) -> Option<&'static str> {
    Some(match psm {
        0x00 => "CT32",
        0x01 => "CT24",
        0x02 => "CT16",
        0x0a => "CT16S",
        0x13 => "T8",
        0x14 => "T4",
        0x1b => "T8H",
        0x24 => "T4HL",
        0x2c => "T4HH",
        0x30 => "Z32",
        0x31 => "Z24",
        0x32 => "Z16",
        0x3a => "Z16S",
        _ => return None,
    })
}
