//! Parts a vector operand into its register's name and its fields.

use lifeform_vu::isa::FieldMask;

use super::fault::{Fault, Parsed};
use super::names::hardware;

#[derive(Clone, Copy)]
pub(super) struct Vector<'a> {
    pub(super) text: &'a str,
    pub(super) name: &'a str,
    pub(super) fields: Option<FieldMask>,
    /// Whether the fields are the last letters of what could have been meant as a name.
    pub(super) may_be_one_word: bool,
}

impl<'a> Vector<'a> {
    pub(super) fn parse(text: &'a str, is_new_syntax: bool) -> Parsed<Self> {
        let parted = |name, fields| Self { text, name, fields: Some(fields), may_be_one_word: false };
        if let Some((name, letters)) = text.strip_suffix(']').and_then(|open| open.rsplit_once('['))
            && let Ok(fields) = mask(letters)
        {
            return Ok(parted(name, fields));
        }
        if let Some((name, letters)) = text.rsplit_once('.')
            && let Ok(fields) = mask(letters)
        {
            if is_new_syntax {
                return Err(Fault::new(format!("`{text}` is in the old syntax"))
                    .hint(format!("put a mask on the mnemonic, or pick one field as in `{name}[x]`")));
            }
            return Ok(parted(name, fields));
        }
        // A word of nothing but field letters, such as `xy`, is a name.
        let suffix = (1..=4).rev().filter(|_| mask(text).is_err()).find_map(|length| {
            let (name, letters) = text.split_at_checked(text.len().checked_sub(length)?)?;
            Some((name, FieldMask::parse(letters)?))
        });
        Ok(match suffix {
            Some((name, fields)) if hardware(name)?.is_some() => parted(name, fields),
            Some((name, fields)) if !is_new_syntax => {
                let may_be_one_word = !name.ends_with(']') && !name.eq_ignore_ascii_case("acc");
                Self { may_be_one_word, ..parted(name, fields) }
            }
            _ => Self { text, name: text, fields: None, may_be_one_word: false },
        })
    }

    /// Fields are optional, but must be the ones that the instruction uses.
    pub(super) fn expect(&self, used: FieldMask) -> Parsed<()> {
        match self.fields {
            Some(fields) if fields != used => {
                let fault = Fault::new(format!(
                    "`{}` names `{fields}`, but the instruction uses `{used}`",
                    self.text
                ));
                Err(if self.may_be_one_word { fault.hint(OLD_SYNTAX_TRAP) } else { fault })
            }
            _ => Ok(()),
        }
    }

    /// The one field that it names, from 0 for x.
    pub(super) fn only_field(&self) -> Parsed<u32> {
        let field = self.fields.and_then(FieldMask::single).map(|field| field as u32);
        field.ok_or_else(|| {
            Fault::new(format!("`{}` must name one field, as in `{}[x]`", self.text, self.name))
        })
    }

    /// The warning for a name whose last letters narrow the instruction.
    pub(super) fn trap(&self) -> Fault {
        let letters = &self.text[self.name.len()..];
        Fault::new(format!("`{}` is read as `{}.{letters}`", self.text, self.name)).hint(OLD_SYNTAX_TRAP)
    }
}

const OLD_SYNTAX_TRAP: &str =
    "in the old syntax a name's last letters x, y, z and w are fields; rename it, or use `.syntax new`";

pub(super) fn mask(letters: &str) -> Parsed<FieldMask> {
    FieldMask::parse(letters).filter(|&mask| mask != FieldMask::NONE).ok_or_else(|| {
        Fault::new(format!("`{letters}` is not a mask"))
            .hint("use the letters x, y, z and w, each at most once")
    })
}
