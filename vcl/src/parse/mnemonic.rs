//! Finds the row of the instruction table that a mnemonic and its operands stand for.

use lifeform_vu::isa::bits::FIELD_LETTERS;
use lifeform_vu::isa::table::{LOWER, UPPER};
use lifeform_vu::isa::{Access, Dest, FieldMask, Fields, Instruction, Operand, Resource, Slot, UpperOp};

use super::fault::{Fault, Parsed};
use super::vector::{Vector, mask};
use crate::source::Form;

const TO_ACC: Operand = Operand::Named(Resource::Acc, Access::Write);
const PLAIN: Operand = Operand::Vf(Slot::T, Fields::Dest, Access::Read);
const BROADCAST: Operand = Operand::Vf(Slot::T, Fields::Broadcast, Access::Read);

#[derive(Clone, Copy)]
pub(super) struct Mnemonic<'a> {
    /// As written, without the mask.
    pub(super) name: &'a str,
    pub(super) form: Form,
    pub(super) broadcast: Option<FieldMask>,
    pub(super) mask: Option<FieldMask>,
}

impl<'a> Mnemonic<'a> {
    pub(super) fn parse(word: &'a str) -> Parsed<Self> {
        let (name, letters) =
            word.split_once('.').map_or((word, None), |(name, letters)| (name, Some(letters)));
        let (form, broadcast) = find(name).ok_or_else(|| unknown(name))?;
        Ok(Self { name, form, broadcast, mask: letters.map(mask).transpose()? })
    }

    /// Lets the operands choose among the rows of one operation, which only the new syntax allows.
    pub(super) fn fit(self, operands: &[String], is_new_syntax: bool) -> Parsed<Self> {
        let (Form::Upper(written), [result, _, last]) = (self.form, operands) else { return Ok(self) };
        let wants_acc = written.operands[0] == TO_ACC || result.eq_ignore_ascii_case("acc");
        let special = [Resource::I, Resource::Q].into_iter().find(|it| last.eq_ignore_ascii_case(it.name()));
        let picks_field = || Ok(Vector::parse(last, true)?.fields.and_then(FieldMask::single).is_some());
        let third = match (written.operands[2], special) {
            (PLAIN, Some(resource)) => Operand::Named(resource, Access::Read),
            (PLAIN, None) if is_new_syntax && picks_field()? => BROADCAST,
            (explicit, _) => explicit,
        };
        let fits = |row: &&Instruction<UpperOp>| {
            row.operation == written.operation
                && (row.operands[0] == TO_ACC) == wants_acc
                && row.operands[2] == third
        };
        let name = self.name;
        match UPPER.iter().find(fits) {
            Some(row) if is_new_syntax || row.base == written.base => {
                Ok(Self { form: Form::Upper(row), ..self })
            }
            Some(row) => {
                let letter = self.broadcast.map(|field| field.to_string()).unwrap_or_default();
                Err(Fault::new(format!("in the old syntax `{name}` cannot take these operands"))
                    .hint(format!("write `{}{letter}`, or use `.syntax new`", row.mnemonic)))
            }
            None if wants_acc && written.operands[0] != TO_ACC => {
                Err(Fault::new(format!("`{name}` cannot write `acc`")))
            }
            None => Err(Fault::new(format!("`{name}` cannot take `{last}`"))),
        }
    }
}

/// The base word, the masks that it takes, and the operands.
pub(super) fn shape(form: Form) -> (u32, Dest, &'static [Operand]) {
    match form {
        Form::Upper(row) => (row.base, row.dest, row.operands),
        Form::Lower(row) => (row.base, row.dest, row.operands),
        Form::Loi => (0, Dest::Absent, &[]),
    }
}

/// The form, and the field that a broadcast letter picks.
pub(super) fn find(name: &str) -> Option<(Form, Option<FieldMask>)> {
    let is = |name: &str, known: &str| name.eq_ignore_ascii_case(known);
    let upper =
        |name, broadcasts| UPPER.iter().find(|row| is(name, row.mnemonic) && row.broadcasts() == broadcasts);
    let whole = (upper(name, false).map(Form::Upper))
        .or_else(|| LOWER.iter().find(|row| is(name, row.mnemonic)).map(Form::Lower))
        .or_else(|| is(name, "loi").then_some(Form::Loi));
    whole.map(|form| (form, None)).or_else(|| {
        let (stem, letter) = name.split_at_checked(name.len().checked_sub(1)?)?;
        Some((Form::Upper(upper(stem, true)?), Some(FieldMask::parse(letter)?)))
    })
}

fn unknown(name: &str) -> Fault {
    if name.split_once('[').is_some_and(|(stem, _)| find(stem).is_some()) {
        return Fault::new(format!("`{name}` has a flag, which only the compiler may set"))
            .hint("stop the program with `--exit` or `--cont`");
    }
    let uppers = UPPER.iter().flat_map(|row| match row.broadcasts() {
        true => FIELD_LETTERS.map(|letter| format!("{}{letter}", row.mnemonic)).to_vec(),
        false => vec![row.mnemonic.to_owned()],
    });
    let lowers = LOWER.iter().map(|row| row.mnemonic).chain(["loi"]).map(str::to_owned);
    Fault::new(format!("unknown instruction or macro `{name}`")).suggest(name, uppers.chain(lowers))
}
