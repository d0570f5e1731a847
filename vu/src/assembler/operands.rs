//! An instruction's operands, read as its row in the table directs.

use super::cursor::Cursor;
use super::diagnostic::Parsed;
use super::expression::Expression;
use super::fixup::Hole;
use super::source::Place;
use crate::isa::{Addressing, FieldMask, Fields, Operand, Resource, Slot};

/// A number that goes into a lower word once every symbol is known.
pub(super) type Number<'a> = (Expression<'a>, Hole);

/// Adds the operands to `word`, all but any number.
pub(super) fn parse<'a>(
    cursor: &mut Cursor<'a>,
    operands: &[Operand],
    word: u32,
    dest: FieldMask,
) -> Parsed<(u32, Option<Number<'a>>)> {
    let mut parser = Parser { cursor, word, dest, number: None };
    for (index, &operand) in operands.iter().enumerate() {
        if index > 0 {
            parser.cursor.expect(",")?;
        }
        parser.operand(operand)?;
    }
    Ok((parser.word, parser.number))
}

struct Parser<'a, 'c> {
    cursor: &'c mut Cursor<'a>,
    word: u32,
    dest: FieldMask,
    number: Option<Number<'a>>,
}

impl Parser<'_, '_> {
    fn operand(&mut self, operand: Operand) -> Parsed<()> {
        match operand {
            Operand::Vf(slot, fields, _) => self.vf(slot, fields),
            Operand::Vi(slot, _) => self.vi(slot),
            Operand::Vi01 => {
                let start = *self.cursor;
                let is_vi01 = matches!(register(self.cursor, "vi", Slot::VI_COUNT), Some((1, "")));
                is_vi01
                    .then_some(())
                    .ok_or_else(|| start.expected("`vi01`, the only register that a clip test writes"))
            }
            Operand::Named(resource, _) => self.named(resource),
            Operand::Memory(slot, addressing, _) => {
                self.number(operand)?;
                self.pointer(slot, addressing)
            }
            Operand::Number(_) | Operand::Target => self.number(operand),
        }
    }

    fn vf(&mut self, slot: Slot, fields: Fields) -> Parsed<()> {
        let start = *self.cursor;
        let (number, letters) = register(self.cursor, "vf", Slot::VF_COUNT)
            .ok_or_else(|| start.expected("a register from `vf00` to `vf31`"))?;
        self.word |= slot.register().place(number.into());
        let mask = match fields {
            Fields::Selected => {
                let field = FieldMask::parse(letters).and_then(FieldMask::single);
                let field =
                    field.ok_or_else(|| start.expected(&format!("one field, such as `vf{number:02}x`")))?;
                self.word |= slot.selector().place(field as u32);
                return Ok(());
            }
            Fields::Rotated => self.dest,
            _ => fields.resolve(slot, self.dest, self.word),
        };
        check_repeat(start.place(), letters, mask)
    }

    fn vi(&mut self, slot: Slot) -> Parsed<()> {
        let start = *self.cursor;
        let Some((number, "")) = register(self.cursor, "vi", Slot::VI_COUNT) else {
            return Err(start.expected("a register from `vi00` to `vi15`"));
        };
        self.word |= slot.register().place(number.into());
        Ok(())
    }

    fn named(&mut self, resource: Resource) -> Parsed<()> {
        let start = *self.cursor;
        match strip_prefix(self.cursor.word(), resource.name()) {
            Some("") => Ok(()),
            Some(letters) if resource == Resource::Acc => check_repeat(start.place(), letters, self.dest),
            _ => Err(start.expected(&format!("`{}`", resource.name()))),
        }
    }

    fn pointer(&mut self, slot: Slot, addressing: Addressing) -> Parsed<()> {
        self.cursor.expect("(")?;
        if addressing == Addressing::PreDecrement {
            self.cursor.expect("--")?;
        }
        self.vi(slot)?;
        if addressing == Addressing::PostIncrement {
            self.cursor.expect("++")?;
        }
        self.cursor.expect(")")?;
        check_repeat(self.cursor.place(), self.cursor.attached_word(), self.dest)
    }

    /// Reads the operand's number, if it has one.
    fn number(&mut self, operand: Operand) -> Parsed<()> {
        let Some(immediate) = operand.immediate() else {
            return Ok(());
        };
        let mut ahead = *self.cursor;
        ahead.eat("(");
        if matches!(register(&mut ahead, "vi", Slot::VI_COUNT), Some((_, ""))) {
            let is_offset = matches!(operand, Operand::Memory(..));
            return Err(self.cursor.expected(if is_offset {
                "an offset, as in `0(vi01)`"
            } else {
                "a number or a label"
            }));
        }
        let expression = Expression::parse(self.cursor)?;
        let hole =
            if operand == Operand::Target { Hole::Branch(immediate) } else { Hole::Immediate(immediate) };
        self.number = Some((expression, hole));
        Ok(())
    }
}

/// A register's number, and the letters after it.
fn register<'a>(cursor: &mut Cursor<'a>, file: &str, count: u8) -> Option<(u8, &'a str)> {
    let rest = strip_prefix(cursor.word(), file)?;
    let letters = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = rest[..rest.len() - letters.len()].parse().ok()?;
    (number < count).then_some((number, letters))
}

/// Ignores case.
fn strip_prefix<'a>(word: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = word.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// An operand may repeat the fields that it uses.
fn check_repeat(place: Place<'_>, letters: &str, used: FieldMask) -> Parsed<()> {
    if letters.is_empty() || FieldMask::parse(letters) == Some(used) {
        return Ok(());
    }
    Err(place.error(format!("this operand says `{letters}`, but the instruction uses its `{used}`")))
}
