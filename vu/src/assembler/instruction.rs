//! A pair's two mnemonics, with their broadcast letters, flags and fields.

use super::cursor::{Cursor, Place};
use super::diagnostic::{AssembleError, Parsed};
use super::operands::{self, Fixup};
use crate::isa::bits::{self, BitField, FIELD_LETTERS};
use crate::isa::table::{LOWER, LOWER_NOP, UPPER};
use crate::isa::{Dest, FieldMask, Instruction};

pub(crate) const FLAGS: [(char, BitField); 5] =
    [('i', bits::I_BIT), ('e', bits::E_BIT), ('m', bits::M_BIT), ('d', bits::D_BIT), ('t', bits::T_BIT)];

/// What may stand in the lower column without being an instruction of its own.
const LOWER_SHORTHANDS: [&str; 2] = ["nop", "loi"];

const BOTH_COLUMNS: &str = "a line has an upper instruction, then a lower one; either may be `nop`";

/// The pair, and the number that its lower word still lacks.
pub(super) fn parse_pair<'a>(cursor: &mut Cursor<'a>) -> Parsed<(u64, Option<Fixup<'a>>)> {
    let (place, name) = mnemonic(cursor, "an upper instruction")?;
    let (row, base) = find(UPPER, &name).ok_or_else(|| unknown(place, &name, "upper", spellings(UPPER)))?;
    let flags = flags(cursor)?;
    let upper = flags | rest_of(cursor, row, base, place, &name)?.0;

    let (place, name) =
        mnemonic(cursor, "a lower instruction").map_err(|error| error.with_hint(BOTH_COLUMNS))?;
    let (lower, fixup) = match name.as_str() {
        "loi" => return Ok((bits::join_pair(upper | bits::I_BIT.mask(), float(cursor)?), None)),
        "nop" => (LOWER_NOP, None),
        _ => {
            let (row, base) =
                find(LOWER, &name).ok_or_else(|| unknown(place, &name, "lower", lower_spellings()))?;
            rest_of(cursor, row, base, place, &name)?
        }
    };
    Ok((bits::join_pair(upper, lower), fixup))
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

fn flags(cursor: &mut Cursor<'_>) -> Parsed<u32> {
    if !cursor.eat_attached('[') {
        return Ok(0);
    }
    let place = cursor.place();
    let word = cursor.word().chars().try_fold(0, |word, letter| {
        let flag = FLAGS.iter().find(|(known, _)| letter.eq_ignore_ascii_case(known));
        flag.map(|(_, bit)| word | bit.mask()).ok_or_else(|| {
            place.error(format!("unknown flag `{letter}`")).with_hint("the flags are i, e, m, d and t")
        })
    })?;
    cursor.expect("]").map(|()| word)
}

/// Reads the fields and operands of the instruction `name`, which starts at `place`.
fn rest_of<'a, Op>(
    cursor: &mut Cursor<'a>,
    row: &Instruction<Op>,
    base: u32,
    place: Place<'a>,
    name: &str,
) -> Parsed<(u32, Option<Fixup<'a>>)> {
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
fn float(cursor: &mut Cursor<'_>) -> Parsed<u32> {
    if cursor.peek().is_none() {
        return Err(cursor.expected("a float"));
    }
    let (place, text) = (cursor.place(), cursor.token());
    let bits = match text.to_ascii_lowercase().strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => {
            let significand = text.split(['e', 'E']).next().unwrap_or(text);
            let is_zero = significand.chars().all(|c| "+-.0".contains(c));
            text.parse::<f32>().ok().filter(|value| value.is_normal() || is_zero).map(f32::to_bits)
        }
    };
    bits.ok_or_else(|| {
        let error = place.error(format!("`{text}` is not a single-precision float"));
        error.with_hint("`loi` takes a decimal such as `-0.5`, or 32 raw bits such as `0x3f800000`")
    })
}
