//! Directives that make bytes.

use super::Assembler;
use super::cursor::Cursor;
use super::diagnostic::Parsed;
use super::expression::Expression;
use super::fixup::Hole;
use super::program::PAIR_BYTES;
use super::source::Place;
use crate::CODE_PAIRS;
use crate::isa::{bits, table};

pub(super) const DIRECTIVES: [&str; 14] = [
    ".byte", ".short", ".word", ".int", ".dword", ".quad", ".float", ".ascii", ".asciz", ".space", ".fill",
    ".align", ".p2align", ".balign",
];

const LARGEST_ALIGNMENT: usize = CODE_PAIRS * PAIR_BYTES;

impl<'a> Assembler<'a> {
    /// Acts on a directive if it is one of these.
    pub(super) fn data(&mut self, place: Place<'a>, name: &str, cursor: &mut Cursor<'a>) -> Parsed<bool> {
        match name {
            ".byte" => self.integers(cursor, 1)?,
            ".short" | ".half" | ".hword" | ".2byte" => self.integers(cursor, 2)?,
            ".word" | ".int" | ".long" | ".4byte" => self.integers(cursor, 4)?,
            ".dword" | ".8byte" => self.integers(cursor, 8)?,
            ".quad" | ".octa" => self.integers(cursor, 16)?,
            ".float" | ".single" => {
                list(cursor, |cursor| self.emit(place, &float(cursor)?.to_le_bytes()).map(drop))?
            }
            ".ascii" | ".asciz" | ".string" => list(cursor, |cursor| {
                let mut bytes = unescape(cursor.place(), cursor.quoted()?)?;
                bytes.extend((name != ".ascii").then_some(0));
                self.emit(place, &bytes).map(drop)
            })?,
            ".space" | ".skip" | ".zero" | ".fill" => self.space(cursor, name == ".fill")?,
            ".align" | ".p2align" | ".balign" => return self.align(cursor, name).map(|()| true),
            _ => return Ok(false),
        }
        self.previous_pair = None;
        Ok(true)
    }

    pub(super) fn integer(&mut self, cursor: &mut Cursor<'a>, size: usize) -> Parsed<()> {
        cursor.here = self.here();
        let expression = Expression::parse(cursor)?;
        let span = self.emit(expression.place(), &[0; size_of::<u128>()][..size])?;
        self.fill(span, expression, Hole::Data(size))
    }

    /// A number that decides what comes next, so that it must be known now.
    pub(super) fn bounded(
        &mut self,
        cursor: &mut Cursor<'a>,
        name: &str,
        least: i64,
        most: i64,
    ) -> Parsed<i64> {
        let place = cursor.place();
        let number = self.symbols.evaluate(Expression::parse(cursor)?)?.number;
        let bounded = i64::try_from(number).ok().filter(|number| (least..=most).contains(number));
        bounded.ok_or_else(|| place.error(format!("{name} is {number}, but must be from {least} to {most}")))
    }

    fn integers(&mut self, cursor: &mut Cursor<'a>, size: usize) -> Parsed<()> {
        list(cursor, |cursor| self.integer(cursor, size))
    }

    /// The number after a comma, if one is given.
    fn optional(
        &mut self,
        cursor: &mut Cursor<'a>,
        name: &str,
        least: i64,
        most: i64,
    ) -> Parsed<Option<i64>> {
        let is_given = cursor.eat(",") && cursor.peek().is_some_and(|next| next != ',');
        is_given.then(|| self.bounded(cursor, name, least, most)).transpose()
    }

    fn space(&mut self, cursor: &mut Cursor<'a>, has_size: bool) -> Parsed<()> {
        let place = cursor.place();
        let count = self.bounded(cursor, "the count", 0, u32::MAX.into())? as usize;
        let size = if has_size { self.optional(cursor, "the size", 1, 4)?.unwrap_or(1) as usize } else { 1 };
        let values = 1 << (8 * size);
        let value = self.optional(cursor, "the value", -values / 2, values - 1)?.unwrap_or(0);
        self.check_room(place, count.saturating_mul(size))?;
        self.emit(place, &value.to_le_bytes()[..size].repeat(count)).map(drop)
    }

    fn align(&mut self, cursor: &mut Cursor<'a>, name: &str) -> Parsed<()> {
        let place = cursor.place();
        let size = if name == ".balign" {
            self.bounded(cursor, "the alignment", 0, LARGEST_ALIGNMENT as i64)?.max(1) as usize
        } else {
            1 << self.bounded(cursor, "the power of two", 0, LARGEST_ALIGNMENT.ilog2().into())?
        };
        if !size.is_power_of_two() {
            return Err(place.error(format!("the alignment is {size}, but must be a power of two")));
        }
        let value = self.optional(cursor, "the value", i8::MIN.into(), u8::MAX.into())?;
        let most = self.optional(cursor, "the limit", 0, i64::MAX)?.filter(|&most| most > 0);
        let start = self.here().number as usize;
        let padding = start..start.next_multiple_of(size);
        self.linkage.alignment = self.linkage.alignment.max(size);
        if most.is_some_and(|most| padding.len() as i64 > most) {
            return Ok(());
        }
        let is_code = self.previous_pair.is_some() || self.packet.upload.is_some();
        let pattern = match value {
            None if is_code && start.is_multiple_of(PAIR_BYTES) => {
                let nop = bits::join_pair(table::UPPER_NOP, table::LOWER_NOP);
                self.previous_pair = if padding.is_empty() { self.previous_pair } else { Some(nop) };
                nop.to_le_bytes()
            }
            _ => [value.unwrap_or(0) as u8; PAIR_BYTES],
        };
        self.emit(place, &padding.map(|at| pattern[at % PAIR_BYTES]).collect::<Vec<_>>()).map(drop)
    }
}

/// Reads one or more items with commas between them.
pub(super) fn list<'a>(
    cursor: &mut Cursor<'a>,
    mut item: impl FnMut(&mut Cursor<'a>) -> Parsed<()>,
) -> Parsed<()> {
    item(cursor)?;
    while cursor.eat(",") {
        item(cursor)?;
    }
    Ok(())
}

/// The bits of a decimal float, rounded to nearest.
pub(super) fn float(cursor: &mut Cursor<'_>) -> Parsed<u32> {
    let start = *cursor;
    let text = cursor.token();
    if text.is_empty() {
        return Err(start.expected("a float"));
    }
    let decimal = text.strip_prefix("0f").unwrap_or(text);
    let significand = decimal.split(['e', 'E']).next().unwrap_or(decimal);
    let is_zero = significand.chars().all(|c| "+-.0".contains(c));
    let value = decimal.parse::<f32>().ok().filter(|value| value.is_normal() || is_zero);
    value
        .map(f32::to_bits)
        .ok_or_else(|| start.place().error(format!("`{text}` is not a single-precision float")))
}

pub(super) fn unescape(place: Place<'_>, text: &str) -> Parsed<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut rest = text;
    while let Some((plain, escape)) = rest.split_once('\\') {
        let number = |skip: usize, radix, most| {
            let length = escape[skip..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
            u8::from_str_radix(&escape[skip..skip + length], radix).ok().map(|byte| (byte, skip + length))
        };
        let decoded = match escape.bytes().next() {
            Some(b'n') => Some((b'\n', 1)),
            Some(b'r') => Some((b'\r', 1)),
            Some(b't') => Some((b'\t', 1)),
            Some(mark @ (b'\\' | b'"')) => Some((mark, 1)),
            Some(b'x') => number(1, 16, 2),
            _ => number(0, 8, 3),
        };
        let (byte, length) = decoded.ok_or_else(|| {
            place
                .error("this text has an unknown escape")
                .with_hint(r#"the escapes are \n \r \t \\ \" \xNN and octal \NNN"#)
        })?;
        bytes.extend(plain.bytes().chain([byte]));
        rest = &escape[length..];
    }
    bytes.extend(rest.bytes());
    Ok(bytes)
}
