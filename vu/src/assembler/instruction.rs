//! A pair's two mnemonics, with their broadcast letters, flags and fields.

use super::cursor::Cursor;
use super::data;
use super::diagnostic::{AssembleError, Parsed};
use super::operands::{self, Number};
use super::source::Place;
use crate::isa::bits::{self, BitField, FIELD_LETTERS};
use crate::isa::table::{LOWER, LOWER_NOP, UPPER};
use crate::isa::{Dest, FieldMask, Instruction};

pub(crate) const FLAGS: [(char, BitField); 5] =
    [('i', bits::I_BIT), ('e', bits::E_BIT), ('m', bits::M_BIT), ('d', bits::D_BIT), ('t', bits::T_BIT)];

/// What may stand in the lower column without being an instruction of its own.
const LOWER_SHORTHANDS: [&str; 2] = ["nop", "loi"];

const BOTH_COLUMNS: &str = "a line has an upper instruction, then a lower one; either may be `nop`";

/// The pair, and the number that its lower word still lacks. `others` gives what else may start a statement.
pub(super) fn parse_pair<'a>(
    cursor: &mut Cursor<'a>,
    others: impl FnOnce() -> Vec<String>,
) -> Parsed<(u64, Option<Number<'a>>)> {
    let (place, name) = mnemonic(cursor, "an upper instruction")?;
    let (row, base) = find(UPPER, &name).ok_or_else(|| {
        unknown(place, &name, "upper", spellings(UPPER).into_iter().chain(others()).collect())
    })?;
    let flags = cursor.flags(&FLAGS.map(|(letter, bit)| (letter, bit.mask().into())))? as u32;
    let upper = flags | rest_of(cursor, row, base, place, &name)?.0;

    let (place, name) =
        mnemonic(cursor, "a lower instruction").map_err(|error| error.with_hint(BOTH_COLUMNS))?;
    let (lower, number) = match name.as_str() {
        "loi" => return Ok((bits::join_pair(upper | bits::I_BIT.mask(), float_or_bits(cursor)?), None)),
        "nop" => (LOWER_NOP, None),
        _ => {
            let (row, base) =
                find(LOWER, &name).ok_or_else(|| unknown(place, &name, "lower", lower_spellings()))?;
            rest_of(cursor, row, base, place, &name)?
        }
    };
    Ok((bits::join_pair(upper, lower), number))
}

fn mnemonic<'a>(cursor: &mut Cursor<'a>, wanted: &str) -> Parsed<(Place<'a>, String)> {
    let start = *cursor;
    match cursor.word() {
        "" => Err(start.expected(wanted)),
        name => Ok((start.place(), name.to_ascii_lowercase())),
    }
}

/// The row, and its base word with any broadcast field filled in.
fn find<Op>(rows: &'static [Instruction<Op>], name: &str) -> Option<(&'static Instruction<Op>, u32)> {
    rows.iter().find_map(|row| {
        let letter = name.strip_prefix(row.mnemonic)?;
        let field = if row.broadcasts() {
            FieldMask::parse(letter)?.single()?
        } else {
            letter.is_empty().then_some(0)?
        };
        Some((row, row.base | bits::BROADCAST.place(field as u32)))
    })
}

fn spellings<Op>(rows: &[Instruction<Op>]) -> Vec<String> {
    let spell = |row: &Instruction<Op>| {
        if row.broadcasts() {
            FIELD_LETTERS.map(|letter| format!("{}{letter}", row.mnemonic)).to_vec()
        } else {
            vec![row.mnemonic.to_owned()]
        }
    };
    rows.iter().flat_map(spell).collect()
}

fn lower_spellings() -> Vec<String> {
    [spellings(LOWER), LOWER_SHORTHANDS.map(String::from).to_vec()].concat()
}

fn unknown(place: Place<'_>, name: &str, column: &str, known: Vec<String>) -> AssembleError {
    if find(UPPER, name).is_some() || lower_spellings().iter().any(|lower| lower == name) {
        return place.error(format!("`{name}` cannot stand in the {column} column")).with_hint(BOTH_COLUMNS);
    }
    place.error(format!("unknown {column} instruction `{name}`")).suggesting(name, known)
}

/// Reads the fields and operands of the instruction `name`, which starts at `place`.
fn rest_of<'a, Op>(
    cursor: &mut Cursor<'a>,
    row: &Instruction<Op>,
    base: u32,
    place: Place<'a>,
    name: &str,
) -> Parsed<(u32, Option<Number<'a>>)> {
    let written = cursor.eat_attached('.').then(|| fields(cursor)).transpose()?;
    let refuse = |rule| Err(place.error(format!("`{name}` {rule}")));
    let dest = match (row.dest, written) {
        (Dest::Absent, None) => FieldMask::NONE,
        (Dest::Absent, Some(_)) => return refuse("takes no fields"),
        (Dest::Any, _) => written.unwrap_or(FieldMask::XYZW),
        (Dest::One, Some(mask)) if mask.single().is_some() => mask,
        (Dest::One, _) => return refuse("needs exactly one field, such as `.x`"),
        (Dest::Xyz, Some(FieldMask::XYZ)) => FieldMask::XYZ,
        (Dest::Xyz, _) => return refuse("needs the fields `.xyz`"),
    };
    operands::parse(cursor, row.operands, base | dest.encode(), dest)
}

fn fields(cursor: &mut Cursor<'_>) -> Parsed<FieldMask> {
    let start = *cursor;
    let mask = FieldMask::parse(cursor.attached_word()).filter(|&mask| mask != FieldMask::NONE);
    mask.ok_or_else(|| start.expected("fields from `xyzw`, each at most once"))
}

/// The operand of `loi`.
fn float_or_bits(cursor: &mut Cursor<'_>) -> Parsed<u32> {
    let mut ahead = *cursor;
    let text = ahead.token().to_ascii_lowercase();
    if let Some(bits) = text.strip_prefix("0x").and_then(|digits| u32::from_str_radix(digits, 16).ok()) {
        *cursor = ahead;
        return Ok(bits);
    }
    let hint = "`loi` takes a decimal such as `-0.5`, or 32 raw bits such as `0x3f800000`";
    data::float(cursor).map_err(|error| error.with_hint(hint))
}
