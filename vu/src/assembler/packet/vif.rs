//! VIF codes.

use super::{
    Assembler, Block, Count, Cursor, Expression, Field, FieldKind, Hole, Kind, Parsed, Place, QWORD_BYTES,
    Span, WORD_BYTES, count,
};

#[derive(Clone, Copy)]
pub(super) enum Operands {
    None,
    Immediate(&'static Field),
    /// A number, or one of these names for the numbers from 0.
    Named(&'static Field, &'static [&'static str]),
    Cycle,
    /// This many words follow the code.
    Words(usize),
    Mpg,
    Direct,
    Unpack,
}

const STCYCL: u8 = 0x01;
pub(super) const MPG: u8 = 0x4a;

/// Mnemonic, command and operands.
pub(super) const CODES: [(&str, u8, Operands); 21] = [
    ("vifnop", 0x00, Operands::None),
    ("stcycl", STCYCL, Operands::Cycle),
    ("offset", 0x02, Operands::Immediate(&DATA_ADDRESS)),
    ("base", 0x03, Operands::Immediate(&DATA_ADDRESS)),
    ("itop", 0x04, Operands::Immediate(&DATA_ADDRESS)),
    ("stmod", 0x05, Operands::Named(&MODE, &["direct", "add", "addrow"])),
    ("mskpath3", 0x06, Operands::Named(&PATH3_MASK, &["enable", "disable"])),
    ("mark", 0x07, Operands::Immediate(&MARK)),
    ("flushe", 0x10, Operands::None),
    ("flush", 0x11, Operands::None),
    ("flusha", 0x13, Operands::None),
    ("mscal", 0x14, Operands::Immediate(&CODE_ADDRESS)),
    ("mscalf", 0x15, Operands::Immediate(&CODE_ADDRESS)),
    ("mscnt", 0x17, Operands::None),
    ("stmask", 0x20, Operands::Words(1)),
    ("strow", 0x30, Operands::Words(4)),
    ("stcol", 0x31, Operands::Words(4)),
    ("mpg", MPG, Operands::Mpg),
    ("direct", 0x50, Operands::Direct),
    ("directhl", 0x51, Operands::Direct),
    ("unpack", 0x60, Operands::Unpack),
];

/// In the order of the command's low four bits.
const FORMATS: [&str; 16] = [
    "S_32", "S_16", "S_8", "", "V2_32", "V2_16", "V2_8", "", "V3_32", "V3_16", "V3_8", "", "V4_32", "V4_16",
    "V4_8", "V4_5",
];
const ELEMENT_BYTES: [usize; 16] = [4, 2, 1, 0, 8, 4, 2, 0, 12, 6, 3, 0, 16, 8, 4, 2];

pub(super) const CODE_ADDRESS: Field = Field::new("the address in pairs", 10, 0, FieldKind::PairAddress);
pub(super) const DIRECT_SIZE: Field = Field::new("the count of quadwords", 15, 0, FieldKind::Count);
const UNPACK_SIZE: Field = Field::new("the count of quadwords to write", 23, 16, FieldKind::Count);
const DATA_ADDRESS: Field = Field::new("the address in quadwords", 9, 0, FieldKind::Number);
const WL: Field = Field::new("WL", 15, 8, FieldKind::CountOrZero);
const CL: Field = Field::new("CL", 7, 0, FieldKind::Number);
const MODE: Field = Field::new("the mode", 1, 0, FieldKind::Number);
const PATH3_MASK: Field = Field::new("the mask", 15, 15, FieldKind::Number);
const MARK: Field = Field::new("the mark", 15, 0, FieldKind::Number);

/// Interrupt, which any code may have; then an unpack's mask, TOPS-relative and unsigned bits.
const FLAGS: [(char, u64); 4] = [('i', 1 << 31), ('m', 1 << 28), ('r', 1 << 15), ('u', 1 << 14)];

pub(super) fn code(command: u8) -> u32 {
    u32::from_be_bytes([command, 0, 0, 0])
}

impl<'a> Assembler<'a> {
    pub(super) fn vif_code(
        &mut self,
        place: Place<'a>,
        command: u8,
        operands: Operands,
        cursor: &mut Cursor<'a>,
    ) -> Parsed<()> {
        let flags = if matches!(operands, Operands::Unpack) { &FLAGS[..] } else { &FLAGS[..1] };
        let word = code(command) | cursor.flags(flags)? as u32;
        self.align_statement(WORD_BYTES);
        match operands {
            Operands::None => self.emit_code(place, word, WORD_BYTES).map(drop),
            Operands::Immediate(field) | Operands::Named(field, _) => {
                let header = self.emit_code(place, word, WORD_BYTES)?;
                let names = if let Operands::Named(_, names) = operands { names } else { &[] };
                let Some(number) = cursor.keyword(names) else {
                    return self.fill(header, Expression::parse(cursor)?, Hole::Field(field));
                };
                self.output.patch(header, field.encode(place, super::Value::plain(number as i128))?);
                Ok(())
            }
            Operands::Cycle => self.cycle(place, word, cursor),
            Operands::Words(words) => {
                self.emit_code(place, word, WORD_BYTES)?;
                self.integer(cursor, WORD_BYTES)?;
                (1..words)
                    .try_for_each(|_| cursor.expect(",").and_then(|()| self.integer(cursor, WORD_BYTES)))
            }
            Operands::Mpg => self.open_upload(place, word, cursor),
            Operands::Direct => {
                let header = self.emit_code(place, word, QWORD_BYTES)?;
                self.open(place, Kind::Direct, header, count(cursor)?, &DIRECT_SIZE)
            }
            Operands::Unpack => self.unpack(place, word, cursor),
        }
    }

    /// Puts NOPs first, so that what follows the code starts at a multiple of `alignment`.
    pub(super) fn emit_code(&mut self, place: Place<'a>, word: u32, alignment: usize) -> Parsed<Span> {
        let end = self.output.bytes.len() + WORD_BYTES;
        self.emit(place, &[0; QWORD_BYTES][..end.next_multiple_of(alignment) - end])?;
        self.emit(place, &word.to_le_bytes())
    }

    pub(super) fn close_unpack(
        &mut self,
        block: &Block<'a>,
        length: usize,
        element_bytes: usize,
    ) -> Parsed<()> {
        self.output.pad(block.start, WORD_BYTES);
        let (wl, cl) = self.cycle_lengths(block)?;
        let padded = |elements: usize| (elements * element_bytes).next_multiple_of(WORD_BYTES);
        // A given count settles how much of the last word is padding, and where filling stops.
        if let Count::Given(expression) = block.count
            && let Some(given) =
                self.symbols.known(expression)?.and_then(|value| u16::try_from(value.number).ok())
        {
            let writes = usize::from(given);
            let elements = if cl < wl { cl * (writes / wl) + cl.min(writes % wl) } else { writes };
            if padded(elements) == length.next_multiple_of(WORD_BYTES) {
                return Ok(());
            }
        }
        let elements = length / element_bytes;
        if elements * element_bytes != length && padded(elements) != length {
            let cause = format!(
                "the data is {length} bytes, which is not a whole number of {element_bytes}-byte elements"
            );
            return Err(block.place.error(cause));
        }
        let writes = match cl {
            _ if cl >= wl => elements,
            0 if length == 0 && !block.needs_closer() => 0,
            0 => {
                return Err(block
                    .place
                    .error("with CL at 0 an unpack takes no data, so give its count as a number"));
            }
            _ => elements / cl * wl + elements % cl,
        };
        self.set_count(block, &UNPACK_SIZE, writes)
    }

    /// WL and CL. Until the source sets them, each write is taken to use one element.
    fn cycle_lengths(&mut self, block: &Block<'a>) -> Parsed<(usize, usize)> {
        let mut lengths = [1; 2];
        for (length, expression) in lengths.iter_mut().zip(self.packet.cycle.into_iter().flatten()) {
            let value = if block.needs_closer() {
                Some(self.symbols.evaluate(expression)?)
            } else {
                self.symbols.known(expression)?
            };
            let Some(value) = value else { return Ok((1, 1)) };
            *length = usize::from(value.number as u8);
        }
        Ok((if lengths[0] == 0 { 256 } else { lengths[0] }, lengths[1]))
    }

    fn cycle(&mut self, place: Place<'a>, word: u32, cursor: &mut Cursor<'a>) -> Parsed<()> {
        let header = self.emit_code(place, word, WORD_BYTES)?;
        let wl = Expression::parse(cursor)?;
        cursor.expect(",")?;
        let cl = Expression::parse(cursor)?;
        self.packet.cycle = Some([wl, cl]);
        self.fill(header, wl, Hole::Field(&WL))?;
        self.fill(header, cl, Hole::Field(&CL))
    }

    fn unpack(&mut self, place: Place<'a>, word: u32, cursor: &mut Cursor<'a>) -> Parsed<()> {
        // Five operands, instead of three, start with a cycle.
        if { *cursor }.remainder().matches(',').count() == 4 {
            self.cycle(place, code(STCYCL), cursor)?;
            cursor.expect(",")?;
        }
        let format = cursor.one_of("a format", &FORMATS)?;
        let header = self.emit_code(place, word | code(format as u8), WORD_BYTES)?;
        cursor.expect(",")?;
        let address = Expression::parse(cursor)?;
        cursor.expect(",")?;
        self.open(
            place,
            Kind::Unpack { element_bytes: ELEMENT_BYTES[format] },
            header,
            count(cursor)?,
            &UNPACK_SIZE,
        )?;
        self.fill(header, address, Hole::Field(&DATA_ADDRESS))
    }
}
