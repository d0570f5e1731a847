//! The second pass: it fills in the numbers, and sorts out what is microcode.

use std::ops::Range;

use super::Assembler;
use super::diagnostic::Parsed;
use super::packet::QWORD_BYTES;
use super::program::{LinkSymbol, PAIR_BYTES, Program, SourceLine};
use super::source::Place;
use super::value::{Base, Value};
use crate::{CODE_PAIRS, PairAddress};

pub(super) const CODE_BYTES: usize = CODE_PAIRS * PAIR_BYTES;
/// How much of a line a program keeps for each of its pairs.
const LONGEST_LINE: usize = 1000;

/// A statement that made what may be microcode.
pub(super) struct Origin<'a> {
    pub(super) place: Place<'a>,
    pub(super) location: Option<(&'a str, usize)>,
    pub(super) base: Base,
    pub(super) bytes: Range<usize>,
}

impl Assembler<'_> {
    pub(super) fn finish(mut self) -> Parsed<Program> {
        self.resolve_all();
        let is_packet = self.packet.is_begun;
        let code = if is_packet { Base::Micro } else { Base::Output };
        self.origins.retain(|origin| origin.base == code);
        if let Some(origin) = self.origins.iter().find(|origin| origin.bytes.end > CODE_BYTES) {
            self.report
                .note::<()>(Err(origin.place.error(format!("program memory holds only {CODE_PAIRS} pairs"))));
        }
        for (name, &place) in self.globals.iter().filter(|(name, _)| !self.symbols.is_defined(name)) {
            self.report.warn(place, format!("`{name}` is not defined, so it is not exported"));
        }
        let mut program = Program { warnings: self.report.finish()?, is_packet, ..Program::default() };

        self.output.pad(0, if is_packet { QWORD_BYTES } else { PAIR_BYTES });
        let memory = if is_packet { &self.uploaded() } else { &self.output.bytes };
        program.pairs = memory.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect();
        self.add_symbols(&mut program, code);
        self.add_lines(&mut program);
        Ok(Program { bytes: self.output.bytes, linkage: self.linkage, ..program })
    }

    fn resolve_all(&mut self) {
        if !self.report.has_given_up() {
            self.leave_all_blocks("the end of the source");
        }
        // In the order of the source, only forward references make a chain.
        for (place, symbol) in self.symbols.complete() {
            if !self.report.has_given_up() {
                self.report.note(self.symbols.resolve(place, symbol));
            }
        }
        for fixup in std::mem::take(&mut self.fixups) {
            if !self.report.has_given_up() {
                let outcome = self.resolve(&fixup);
                self.report.note(outcome);
            }
        }
    }

    /// Program memory, as far as the `mpg` blocks load it.
    fn uploaded(&self) -> Vec<u8> {
        let mut memory = Vec::new();
        for (bytes, address) in &self.packet.pieces {
            let end = address + bytes.len();
            memory.resize(memory.len().max(end), 0);
            memory[*address..end].copy_from_slice(&self.output.bytes[bytes.clone()]);
        }
        memory
    }

    fn add_symbols(&mut self, program: &mut Program, code: Base) {
        for definition in self.symbols.last_definitions() {
            let Some(Value { number, base }) = definition.value else { continue };
            let (name, is_global) = (definition.name, self.globals.contains_key(definition.name));
            let counted = if base == code { number / PAIR_BYTES as i128 } else { number };
            program.symbols.extend(i64::try_from(counted).ok().map(|counted| (name.to_owned(), counted)));
            // The end of a full memory is no address.
            if definition.is_label() && base == code && counted < CODE_PAIRS as i128 {
                program.labels.push((name.to_owned(), PairAddress::new(counted as u16)));
            }
            if is_global || definition.is_label() && !name.starts_with(".L") {
                let (value, is_offset) = (number as u32, base == Base::Output);
                self.linkage.symbols.push(LinkSymbol { name: name.to_owned(), value, is_offset, is_global });
            }
        }
        program.labels.sort_by_key(|&(_, at)| at);
    }

    /// A later upload replaces an earlier one, as it does in memory.
    fn add_lines(&self, program: &mut Program) {
        for Origin { place, location, bytes, .. } in self.origins.iter().rev() {
            let row = place.statement.row;
            let (file, line) = row.mapped_line().or(*location).unwrap_or((row.file, row.line));
            let text = &row.text[..row.text.floor_char_boundary(LONGEST_LINE)];
            for at in bytes.start.div_ceil(PAIR_BYTES)..bytes.end.div_ceil(PAIR_BYTES) {
                let entry = program.lines.entry(PairAddress::new(at as u16));
                entry.or_insert_with(|| SourceLine { file: file.to_owned(), line, text: text.to_owned() });
            }
        }
    }
}
