//! Reads one instruction, operand by operand as its row of the table says.

use lifeform_vu::isa::bits::BROADCAST;
use lifeform_vu::isa::{Access, Dest, FieldMask, Fields, LowerOp, Operand, Resource, Slot, UpperOp};

use super::Parser;
use super::expression::Expression;
use super::fault::{Fault, Parsed};
use super::memory::Address;
use super::mnemonic::{Mnemonic, shape};
use super::names::hardware;
use super::text::{self, is_word_character};
use super::vector::Vector;
use crate::register::{Class, Register};
use crate::source::{Code, Form, Value};

impl Parser {
    /// Gives nothing for `nop`.
    pub(super) fn instruction(&mut self, statement: &str) -> Parsed<Option<Code>> {
        let (word, rest) = text::split_word(statement);
        let mnemonic = Mnemonic::parse(word)?;
        let (rest, tags) = rest.split_once(':').map_or((rest, None), |(rest, tags)| (rest, Some(tags)));
        let count = if matches!(mnemonic.form, Form::Loi) { 1 } else { shape(mnemonic.form).2.len() };
        let texts = text::operands(mnemonic.name, rest, count, &mut self.warnings)?;
        let mnemonic = mnemonic.fit(&texts, self.is_new_syntax)?;
        let (base, _, operands) = shape(mnemonic.form);
        let mask = self.dest_mask(mnemonic, &texts)?;
        let mut code = Code {
            form: mnemonic.form,
            word: base | mask.encode(),
            registers: [Register::VF00; 3],
            value: Value::Number(0),
            tags: Vec::new(),
        };
        for (&operand, text) in operands.iter().zip(&texts) {
            self.operand(&mut code, mnemonic, operand, text)?;
        }
        for tag in tags.iter().flat_map(|tags| tags.split(':')) {
            self.tag(&mut code, tag.trim())?;
        }
        match code.form {
            Form::Loi => {
                code.value = Value::Number(Expression::parse(&texts[0])?.float_bits()?.cast_signed())
            }
            Form::Upper(row) if row.operation == UpperOp::Nop => return Ok(None),
            _ => {}
        }
        Ok(Some(code))
    }

    /// The mask on the mnemonic, or else the one after the address or on the first operand.
    fn dest_mask(&mut self, mnemonic: Mnemonic, texts: &[String]) -> Parsed<FieldMask> {
        let (name, mut mask) = (mnemonic.name, mnemonic.mask);
        let (_, dest, operands) = shape(mnemonic.form);
        if let [first, Operand::Memory(_, addressing, _)] = *operands
            && let Some(fields) = Address::parse(&texts[1], addressing)?.fields
        {
            if !matches!(first, Operand::Vi(..)) {
                return Err(Fault::new(format!(
                    "`{name}` takes its mask on the mnemonic, not after the address"
                )));
            }
            if *mask.get_or_insert(fields) != fields {
                return Err(Fault::new(format!(
                    "the mask of `{name}` differs from the one after its address"
                )));
            }
        }
        if mask.is_none()
            && dest == Dest::Any
            && !self.is_new_syntax
            && !matches!(operands[0], Operand::Vi(..))
        {
            mask = self.mask_of_first_operand(operands, texts)?;
        }
        let is_fixed = |mask| operands.contains(&Operand::Vf(Slot::S, Fields::Fixed(mask), Access::Read));
        match (dest, mask) {
            (Dest::Any, _) => Ok(mask.unwrap_or(FieldMask::XYZW)),
            (Dest::Absent, _) if mask.is_none_or(is_fixed) => Ok(FieldMask::NONE),
            (Dest::Absent, _) => Err(Fault::new(format!("`{name}` takes no mask"))),
            (Dest::One, Some(mask)) if mask.single().is_some() => Ok(mask),
            (Dest::One, _) => Err(Fault::new(format!("`{name}` needs exactly one field, as in `{name}.x`"))),
            (Dest::Xyz, None | Some(FieldMask::XYZ)) => Ok(FieldMask::XYZ),
            (Dest::Xyz, _) => Err(Fault::new(format!("`{name}` takes no mask but `.xyz`"))),
        }
    }

    /// Warns if nothing else shows that the last letters of the name were meant as fields.
    fn mask_of_first_operand(&mut self, operands: &[Operand], texts: &[String]) -> Parsed<Option<FieldMask>> {
        let first = Vector::parse(&texts[0], false)?;
        let is_echoed = operands.iter().zip(texts).any(|(operand, text)| {
            matches!(operand, Operand::Vf(_, Fields::Dest, _))
                && Vector::parse(text, false)
                    .is_ok_and(|other| other.fields == first.fields && other.name != first.name)
        });
        if first.may_be_one_word && !is_echoed && self.names.find(first.name).is_none() {
            self.warnings.push(first.trap());
        }
        Ok(first.fields)
    }

    fn operand(&mut self, code: &mut Code, mnemonic: Mnemonic, operand: Operand, text: &str) -> Parsed<()> {
        let needs =
            |wanted: &str| Fault::new(format!("`{}` needs `{wanted}` in place of `{text}`", mnemonic.name));
        match operand {
            Operand::Vf(slot, fields, _) => self.vector_operand(code, mnemonic, slot, fields, text)?,
            Operand::Vi(slot, _) => code.registers[slot as usize] = self.register(text, Class::Integer)?,
            Operand::Vi01 if hardware(text)? == Some(Register::VI01) => {}
            Operand::Vi01 => return Err(needs("vi01")),
            Operand::Named(resource, _) if text.eq_ignore_ascii_case(resource.name()) => {}
            Operand::Named(Resource::Acc, _) => match Vector::parse(text, false)? {
                acc if acc.name.eq_ignore_ascii_case("acc") => acc.expect(FieldMask::of_word(code.word))?,
                _ => return Err(needs("acc")),
            },
            Operand::Named(resource, _) => return Err(needs(resource.name())),
            Operand::Memory(slot, addressing, _) => {
                let address = Address::parse(text, addressing)?;
                code.registers[slot as usize] = self.register(address.base, Class::Integer)?;
                if !address.offset.is_empty() {
                    self.immediate(code, address.offset)?;
                }
            }
            Operand::Number(_) => self.immediate(code, text)?,
            Operand::Target => code.value = Value::Label(self.labels.resolve(text)?),
        }
        Ok(())
    }

    fn vector_operand(
        &mut self,
        code: &mut Code,
        mnemonic: Mnemonic,
        slot: Slot,
        fields: Fields,
        text: &str,
    ) -> Parsed<()> {
        let vector = Vector::parse(text, self.is_new_syntax)?;
        code.registers[slot as usize] = self.register(vector.name, Class::Vector)?;
        let mask = FieldMask::of_word(code.word);
        match fields {
            Fields::Selected => code.word |= slot.selector().place(vector.only_field()?),
            Fields::Broadcast => {
                let picked = Vector { fields: mnemonic.broadcast.or(vector.fields), ..vector };
                code.word |= BROADCAST.place(picked.only_field()?);
            }
            // `mr32` may name the fields that it reads or those that it writes.
            Fields::Rotated if vector.fields == Some(mask) => return Ok(()),
            _ => {}
        }
        let picks_field = fields == Fields::Dest && vector.fields.and_then(FieldMask::single).is_some();
        let could_broadcast =
            matches!(code.form, Form::Upper(row) if row.dest == Dest::Any && row.operands.len() == 3);
        vector.expect(fields.resolve(slot, mask, code.word)).map_err(|fault| match slot {
            _ if !picks_field || !could_broadcast || vector.may_be_one_word => fault,
            Slot::T => {
                fault.hint("in the old syntax a broadcast needs its letter on the mnemonic, as in `mulx`")
            }
            _ => fault.hint("only the third operand can be broadcast"),
        })
    }

    /// A word after a colon: a memory tag, or a target of a jump.
    fn tag(&mut self, code: &mut Code, tag: &str) -> Parsed<()> {
        let touches_memory = shape(code.form).2.iter().any(|operand| matches!(operand, Operand::Memory(..)));
        code.tags.push(match code.form {
            Form::Lower(row) if row.operation == LowerOp::Jump => self.labels.resolve(tag)?,
            _ if !touches_memory => {
                return Err(Fault::new("only loads, stores, `jr` and `jalr` take words after `:`"));
            }
            _ if !tag.is_empty() && tag.chars().all(is_word_character) => tag.to_ascii_lowercase().into(),
            _ => return Err(Fault::new(format!("`:{tag}` is not a memory tag, which is one word"))),
        });
        Ok(())
    }

    pub(super) fn register(&mut self, name: &str, class: Class) -> Parsed<Register> {
        self.names.register(name, class, &self.place)
    }
}
