//! The bytes so far, and the address of the next one.

use super::Assembler;
use super::diagnostic::Parsed;
use super::packet::MPG_HEADER_BYTES;
use super::source::Place;
use super::symbols::{SymbolId, is_numbered};
use super::value::{Base, Value};

/// The console's main memory.
const MOST_BYTES: usize = 32 << 20;

#[derive(Default)]
pub(super) struct Output {
    pub(super) bytes: Vec<u8>,
    /// The labels of the next byte, which move with it if a header or padding must come first.
    fresh_labels: Vec<SymbolId>,
}

/// Where something was put.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub(super) offset: usize,
    /// How many of its bytes come before the next MPG code, if one cuts in.
    unbroken: usize,
}

impl Output {
    /// Sets bits, counting from the first byte of `span`.
    pub(super) fn patch(&mut self, span: Span, bits: u128) {
        for (index, byte) in bits.to_le_bytes().into_iter().enumerate().filter(|&(_, byte)| byte != 0) {
            let gap = if index < span.unbroken { 0 } else { MPG_HEADER_BYTES };
            self.bytes[span.offset + gap + index] |= byte;
        }
    }

    pub(super) fn append(&mut self, bytes: &[u8]) -> Span {
        let offset = self.bytes.len();
        self.bytes.extend(bytes);
        Span { offset, unbroken: usize::MAX }
    }

    /// Pads with zeros to a multiple of `size` bytes from `start`.
    pub(super) fn pad(&mut self, start: usize, size: usize) {
        if !(self.bytes.len() - start).is_multiple_of(size) {
            self.fresh_labels.clear();
            self.bytes.resize(start + (self.bytes.len() - start).next_multiple_of(size), 0);
        }
    }

    pub(super) fn position(&self) -> Value {
        Value { number: self.bytes.len() as i128, base: Base::Output }
    }
}

impl<'a> Assembler<'a> {
    pub(super) fn here(&self) -> Value {
        let micro = self.packet.upload.as_ref().map(|upload| upload.address as i128);
        micro.map_or(self.output.position(), |number| Value { number, base: Base::Micro })
    }

    pub(super) fn label(&mut self, place: Place<'a>, name: &'a str) -> Parsed<()> {
        let mut label = self.symbols.define_label(place, name, self.here())?;
        if self.packet.upload.is_some() {
            if is_numbered(name) {
                return Ok(());
            }
            let twin = self.arena.alloc_str(&format!("_${name}"));
            label = self.symbols.define_label(place, twin, self.output.position())?;
        }
        self.output.fresh_labels.push(label);
        Ok(())
    }

    /// Refuses `length` more bytes if they cannot fit.
    pub(super) fn check_room(&self, place: Place<'a>, length: usize) -> Parsed<()> {
        if length > MOST_BYTES.saturating_sub(self.output.bytes.len()) {
            let cause =
                format!("the output passes {} MiB, the size of the console's memory", MOST_BYTES >> 20);
            return Err(place.error(cause).fatal());
        }
        Ok(())
    }

    pub(super) fn emit(&mut self, place: Place<'a>, mut bytes: &[u8]) -> Parsed<Span> {
        self.check_room(place, bytes.len())?;
        let mut first = None;
        while !bytes.is_empty() {
            let length = self.make_room_in_upload(place, bytes.len())?;
            self.carry_labels();
            self.output.fresh_labels.clear();
            let span = self.output.append(&bytes[..length]);
            first.get_or_insert(Span { unbroken: length, ..span });
            bytes = &bytes[length..];
        }
        Ok(first.unwrap_or_else(|| self.output.append(&[])))
    }

    /// Pads with zeros, which the VIF reads as NOPs, before something that the latest labels name.
    pub(super) fn align_statement(&mut self, size: usize) {
        self.output.bytes.resize(self.output.bytes.len().next_multiple_of(size), 0);
        self.carry_labels();
    }

    /// Leaves the latest labels where they are.
    pub(super) fn settle_labels(&mut self) {
        self.output.fresh_labels.clear();
    }

    fn carry_labels(&mut self) {
        for &label in &self.output.fresh_labels {
            self.symbols.move_label(label, self.output.position());
        }
    }
}
