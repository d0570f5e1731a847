//! Parts a memory operand, such as `2*(n+1)(pointer)w`.

use lifeform_vu::isa::{Addressing, FieldMask};

use super::fault::{Fault, Parsed};
use super::vector::mask;

pub(super) struct Address<'a> {
    /// Empty if there is none.
    pub(super) offset: &'a str,
    pub(super) base: &'a str,
    pub(super) fields: Option<FieldMask>,
}

impl<'a> Address<'a> {
    pub(super) fn parse(text: &'a str, addressing: Addressing) -> Parsed<Self> {
        let misshapen = || {
            let example = match addressing {
                Addressing::Offset => "offset(pointer)",
                Addressing::Plain => "(pointer)",
                Addressing::PostIncrement => "(pointer++)",
                Addressing::PreDecrement => "(--pointer)",
            };
            Fault::new(format!("expected an address of the form `{example}`, but found `{text}`"))
        };
        let (offset, rest) = text.rsplit_once('(').ok_or_else(misshapen)?;
        let (inside, letters) = rest.split_once(')').ok_or_else(misshapen)?;
        let base = match addressing {
            Addressing::PostIncrement => inside.strip_suffix("++"),
            Addressing::PreDecrement => inside.strip_prefix("--"),
            _ if inside.ends_with("++") || inside.starts_with("--") => {
                return Err(misshapen().hint("only `lqi`, `sqi`, `lqd` and `sqd` step their pointer"));
            }
            _ => Some(inside),
        };
        let base =
            base.filter(|_| offset.is_empty() || addressing == Addressing::Offset).ok_or_else(misshapen)?;
        let bracketed = letters.strip_prefix('[').and_then(|open| open.strip_suffix(']'));
        let fields = match letters {
            "" => None,
            _ => Some(
                mask(bracketed.or(letters.strip_prefix('.')).unwrap_or(letters)).map_err(|_| misshapen())?,
            ),
        };
        Ok(Self { offset, base, fields })
    }
}
