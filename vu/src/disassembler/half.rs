//! One word of a pair, spelt as its row in the table directs.

use crate::DATA_QWORDS;
use crate::isa::bits::{self, FIELD_LETTERS};
use crate::isa::table::LOWER_NOP;
use crate::isa::{self, Addressing, Dest, FieldMask, Fields, Instruction, Operand, Slot, Unit};

/// Names the pair that is this far from the next one.
type Target<'a> = &'a mut dyn FnMut(i32) -> String;

pub(super) struct Half {
    pub(super) text: String,
    /// Whether the text assembles to the very same word.
    pub(super) is_exact: bool,
}

impl Half {
    pub(super) fn upper(word: u32) -> Self {
        // The I bit is spelt by the `loi` beside it.
        let flags =
            crate::assembler::FLAGS.iter().filter(|(_, bit)| *bit != bits::I_BIT && bit.is_full(word));
        let letters: String = flags.clone().map(|(letter, _)| letter).collect();
        let plain = flags.fold(word & !bits::I_BIT.mask(), |word, (_, bit)| word & !bit.mask());
        let flags = if letters.is_empty() { letters } else { format!("[{letters}]") };
        Self::instruction(isa::decode_upper(word), plain, &flags, &mut |_| String::new())
    }

    pub(super) fn lower(word: u32, target: Target<'_>) -> Self {
        if word == LOWER_NOP {
            return Self { text: "nop".into(), is_exact: true };
        }
        Self::instruction(isa::decode_lower(word), word, "", target)
    }

    pub(super) fn float(word: u32) -> Self {
        let value = f32::from_bits(word);
        let is_decimal = value.is_normal() || word == 0;
        let text = if is_decimal { format!("loi {value:?}") } else { format!("loi {word:#010x}") };
        Self { text, is_exact: true }
    }

    fn instruction<Op>(row: Option<&Instruction<Op>>, word: u32, flags: &str, target: Target<'_>) -> Self {
        let Some(row) = row else {
            return Self { text: format!("(undefined){flags}"), is_exact: false };
        };
        let dest = row.dest_of(word);
        let mut speller = Speller {
            word,
            spelt: row.base | dest.encode(),
            number: row.immediate_of(word),
            is_mask: row.unit == Unit::Flags,
        };
        let mut text = row.mnemonic.to_owned();
        if row.broadcasts() {
            text.push(FIELD_LETTERS[speller.take(bits::BROADCAST) as usize]);
        }
        text += flags;
        let has_valid_dest = match row.dest {
            Dest::Absent | Dest::Xyz => true,
            Dest::Any => dest != FieldMask::NONE,
            Dest::One => dest.single().is_some(),
        };
        match dest {
            _ if row.dest == Dest::Absent => {}
            FieldMask::NONE => text += ".(none)",
            FieldMask::XYZW if has_valid_dest => {}
            _ => text += &format!(".{dest}"),
        }
        for (index, &operand) in row.operands.iter().enumerate() {
            text.push(if index == 0 { ' ' } else { ',' });
            text += &speller.operand(operand, target);
        }
        Self { text, is_exact: has_valid_dest && speller.spelt == word }
    }
}

struct Speller {
    word: u32,
    /// The bits that the text so far accounts for.
    spelt: u32,
    number: i32,
    is_mask: bool,
}

impl Speller {
    fn operand(&mut self, operand: Operand, target: Target<'_>) -> String {
        let number = self.number;
        self.spelt |= operand.immediate().and_then(|it| it.encode(number.into())).unwrap_or(0);
        match operand {
            Operand::Vf(slot, fields, _) => {
                let letters = match fields {
                    Fields::Selected => FieldMask::only(self.take(slot.selector()) as usize),
                    Fields::Broadcast | Fields::Fixed(FieldMask::W) => {
                        fields.resolve(slot, FieldMask::NONE, self.word)
                    }
                    _ => FieldMask::NONE,
                };
                format!("vf{:02}{letters}", self.take(slot.register()))
            }
            Operand::Vi(slot, _) => self.vi(slot),
            Operand::Vi01 => "vi01".into(),
            Operand::Named(resource, _) => resource.name().into(),
            Operand::Memory(slot, Addressing::Offset, _) => format!("{number}({})", self.vi(slot)),
            Operand::Memory(slot, Addressing::Plain, _) => format!("({})", self.vi(slot)),
            Operand::Memory(slot, Addressing::PostIncrement, _) => format!("({}++)", self.vi(slot)),
            Operand::Memory(slot, Addressing::PreDecrement, _) => format!("(--{})", self.vi(slot)),
            Operand::Number(_) if self.is_mask || number >= DATA_QWORDS as i32 => format!("{number:#x}"),
            Operand::Number(_) => number.to_string(),
            Operand::Target => target(number),
        }
    }

    fn vi(&mut self, slot: Slot) -> String {
        let number = slot.vi(self.word);
        self.spelt |= slot.register().place(number.into());
        format!("vi{number:02}")
    }

    fn take(&mut self, field: bits::BitField) -> u32 {
        self.spelt |= self.word & field.mask();
        field.get(self.word)
    }
}
