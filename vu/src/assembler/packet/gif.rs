//! GIF tags.

use super::{
    Assembler, Block, Count, Cursor, Expression, Field, FieldKind, Hole, Kind, Parsed, Place, QWORD_BYTES,
    count,
};
use crate::assembler::data::list;

/// In the order of their FLG values.
pub(super) const TAGS: [&str; 3] = ["GIFpacked", "GIFreglist", "GIFimage"];
const PACKED: usize = 0;
const REGLIST: usize = 1;

/// In the order of their numbers.
const DESCRIPTORS: [&str; 16] = [
    "PRIM", "RGBAQ", "ST", "UV", "XYZF2", "XYZ2", "TEX0_1", "TEX0_2", "CLAMP_1", "CLAMP_2", "FOG", "",
    "XYZF3", "XYZ3", "A_D", "NOP",
];
const MOST_DESCRIPTORS: usize = 16;

const NLOOP: Field = Field::new("NLOOP", 14, 0, FieldKind::Number);
const PRIM: Field = Field::new("PRIM", 57, 47, FieldKind::Number);
const EOP: u128 = 1 << 15;
const PRE: u128 = 1 << 46;
const FLG_SHIFT: usize = 58;
const NREG_SHIFT: usize = 60;
const REGS_SHIFT: usize = 64;

impl<'a> Assembler<'a> {
    pub(super) fn gif_tag(&mut self, place: Place<'a>, format: usize, cursor: &mut Cursor<'a>) -> Parsed<()> {
        // An unpack's data is aligned only when it reaches the VU.
        if !matches!(self.packet.blocks.last(), Some(Block { kind: Kind::Unpack { .. }, .. })) {
            self.align_statement(QWORD_BYTES);
        }
        let options = match format {
            PACKED => &["EOP", "NLOOP", "REGS", "PRIM"][..],
            REGLIST => &["EOP", "NLOOP", "REGS"],
            _ => &["EOP", "NLOOP"],
        };
        let mut tag = (format as u128) << FLG_SHIFT;
        let (mut loops, mut primitive, mut registers, mut given) = (Count::Automatic, None, 0, Vec::new());
        while cursor.peek().is_some() {
            let place = cursor.place();
            let option = options[cursor.one_of(&format!("an option of `{}`", TAGS[format]), options)?];
            if given.contains(&option) {
                return Err(place.error(format!("`{option}` is given twice")));
            }
            given.push(option);
            if option != "EOP" {
                cursor.expect("=")?;
            }
            match option {
                "EOP" => tag |= EOP,
                "NLOOP" => loops = count(cursor)?,
                "PRIM" => (tag, primitive) = (tag | PRE, Some(Expression::parse(cursor)?)),
                _ => registers = descriptors(cursor, &mut tag)?,
            }
            cursor.eat(",");
        }
        let loop_bytes = match format {
            PACKED | REGLIST if registers == 0 => {
                return Err(
                    place.error(format!("`{}` needs a list such as `REGS={{RGBAQ, XYZ2}}`", TAGS[format]))
                );
            }
            PACKED => registers * QWORD_BYTES,
            REGLIST => registers * QWORD_BYTES / 2,
            _ => QWORD_BYTES,
        };
        let header = self.emit(place, &tag.to_le_bytes())?;
        self.open(place, Kind::Gif { loop_bytes }, header, loops, &NLOOP)?;
        primitive.map_or(Ok(()), |primitive| self.fill(header, primitive, Hole::Field(&PRIM)))
    }

    pub(super) fn close_gif(&mut self, block: &Block<'a>, length: usize, loop_bytes: usize) -> Parsed<()> {
        self.output.pad(block.start, QWORD_BYTES);
        let padded = length.next_multiple_of(QWORD_BYTES);
        let loops = if length.is_multiple_of(loop_bytes) { length / loop_bytes } else { padded / loop_bytes };
        if (loops * loop_bytes).next_multiple_of(QWORD_BYTES) != padded {
            let cause =
                format!("the data is {length} bytes, which is not a whole number of {loop_bytes}-byte loops");
            return Err(block.place.error(cause));
        }
        self.set_count(block, &NLOOP, loops)
    }
}

/// Reads a list in braces into REGS and NREG, and gives its length.
fn descriptors(cursor: &mut Cursor<'_>, tag: &mut u128) -> Parsed<usize> {
    let mut length = 0;
    cursor.expect("{")?;
    list(cursor, |cursor| {
        if length == MOST_DESCRIPTORS {
            return Err(cursor.place().error(format!("a tag holds at most {MOST_DESCRIPTORS} registers")));
        }
        *tag |= (cursor.one_of("a register", &DESCRIPTORS)? as u128) << (REGS_SHIFT + 4 * length);
        length += 1;
        Ok(())
    })?;
    *tag |= ((length % MOST_DESCRIPTORS) as u128) << NREG_SHIFT;
    cursor.expect("}").map(|()| length)
}
