//! `mpg` blocks, which become one MPG code for every 256 pairs.

use std::ops::Range;

use super::{
    Assembler, Block, Count, Cursor, Expression, Field, FieldKind, Kind, Parsed, Place, Span, Value, count,
    vif,
};
use crate::CODE_PAIRS;
use crate::assembler::program::PAIR_BYTES;

/// A NOP and the code, which keep the pairs aligned.
pub(in crate::assembler) const MPG_HEADER_BYTES: usize = 8;
const PIECE_BYTES: usize = 256 * PAIR_BYTES;
const SIZE: Field = Field::new("the count of pairs", 23, 16, FieldKind::Count);

pub(in crate::assembler) struct Upload {
    /// Of the next byte, in program memory.
    pub(in crate::assembler) address: usize,
    /// The latest code.
    header: Span,
    /// The offset of that code's data.
    start: usize,
    splits: bool,
}

/// Bytes of the output, and the byte of program memory that they go to.
pub(in crate::assembler) type Piece = (Range<usize>, usize);

impl<'a> Assembler<'a> {
    pub(super) fn open_upload(&mut self, place: Place<'a>, word: u32, cursor: &mut Cursor<'a>) -> Parsed<()> {
        let address = if cursor.eat("*") {
            let end = self.packet.pieces.last().map_or(0, |(bytes, address)| address + bytes.len());
            Value::plain((end / PAIR_BYTES) as i128)
        } else {
            self.symbols.evaluate(Expression::parse(cursor)?)?
        };
        let pair = vif::CODE_ADDRESS.encode(place, address)? as u32;
        cursor.expect(",")?;
        let count = count(cursor)?;
        let header = self.emit_code(place, word | pair, PAIR_BYTES)?;
        let (start, splits) = (self.output.bytes.len(), matches!(count, Count::Automatic));
        self.packet.upload = Some(Upload { address: pair as usize * PAIR_BYTES, header, start, splits });
        self.open(place, Kind::Mpg, header, count, &SIZE)
    }

    /// Starts another code if the last is full. Gives how many of `length` bytes may follow.
    pub(in crate::assembler) fn make_room_in_upload(
        &mut self,
        place: Place<'a>,
        length: usize,
    ) -> Parsed<usize> {
        let Some(mut upload) = self.packet.upload.take() else { return Ok(length) };
        if upload.address + length > CODE_PAIRS * PAIR_BYTES {
            return Err(place.error(format!("program memory holds only {CODE_PAIRS} pairs")).fatal());
        }
        if upload.splits && self.output.bytes.len() - upload.start == PIECE_BYTES {
            // A full code's count is stored as 0, so it is complete.
            self.note_piece(&upload);
            self.output.append(&[0; MPG_HEADER_BYTES / 2]);
            let word = vif::code(vif::MPG) | (upload.address / PAIR_BYTES) as u32;
            upload.header = self.output.append(&word.to_le_bytes());
            upload.start = self.output.bytes.len();
        }
        let room = if upload.splits { upload.start + PIECE_BYTES - self.output.bytes.len() } else { length };
        upload.address += length.min(room);
        self.packet.upload = Some(upload);
        Ok(length.min(room))
    }

    pub(super) fn close_upload(&mut self, block: &Block<'a>) -> Parsed<()> {
        let Some(upload) = self.packet.upload.take() else { return Ok(()) };
        let length = self.output.bytes.len() - upload.start;
        if !length.is_multiple_of(PAIR_BYTES) {
            return Err(block.place.error("this block ends part of the way through a pair"));
        }
        self.note_piece(&upload);
        self.set_count(&Block { header: upload.header, ..*block }, &SIZE, length / PAIR_BYTES)
    }

    fn note_piece(&mut self, upload: &Upload) {
        let bytes = upload.start..self.output.bytes.len();
        self.packet.pieces.push((bytes.clone(), upload.address - bytes.len()));
    }
}
