//! One instruction as `dvp-as` reads it.

use lifeform_vu::isa::bits::{BROADCAST, FIELD_LETTERS};
use lifeform_vu::isa::{Addressing, Dest, FieldMask, Fields, Operand, Unit};

use super::op::Op;
use crate::register::{ALL_LANES, Register};
use crate::source::{Form, Value};

/// How the parts that only the whole program knows are written.
pub(super) struct Spelling<'a> {
    pub(super) register: &'a dyn Fn(Register) -> String,
    pub(super) label: &'a dyn Fn(&str) -> String,
    pub(super) target: &'a str,
    /// Whether the assembler's own symbols are left out, so that the text assembles by itself.
    pub(super) hides_symbols: bool,
}

impl Spelling<'_> {
    /// `flags` is such as `[e]`.
    pub(super) fn instruction(&self, op: &Op, flags: &str) -> String {
        let word = op.code.word;
        let (mut text, dest) = match op.code.form {
            Form::Upper(row) if row.broadcasts() => {
                (format!("{}{}", row.mnemonic, FIELD_LETTERS[BROADCAST.get(word) as usize]), row.dest)
            }
            Form::Upper(row) => (row.mnemonic.to_owned(), row.dest),
            Form::Lower(row) => (row.mnemonic.to_owned(), row.dest),
            Form::Loi => {
                return format!("loi {}", self.value(&op.code.value, |bits| format!("{bits:#010x}")));
            }
        };
        text += flags;
        if dest != Dest::Absent && op.dest() != ALL_LANES {
            text += &format!(".{}", FieldMask::from_bits(op.dest()));
        }
        let operands: Vec<String> = op.operands().iter().map(|&operand| self.operand(op, operand)).collect();
        format!("{text} {}", operands.join(",")).trim_end().to_owned()
    }

    fn operand(&self, op: &Op, operand: Operand) -> String {
        let register = |slot| (self.register)(op.register(slot));
        let decimal = || self.value(&op.code.value, |number| number.to_string());
        match operand {
            Operand::Vf(
                slot,
                fields @ (Fields::Selected | Fields::Broadcast | Fields::Fixed(FieldMask::W)),
                _,
            ) => {
                format!("{}{}", register(slot), fields.resolve(slot, FieldMask::NONE, op.code.word))
            }
            Operand::Vf(slot, ..) | Operand::Vi(slot, _) => register(slot),
            Operand::Vi01 => "vi01".to_owned(),
            Operand::Named(resource, _) => resource.name().to_owned(),
            Operand::Memory(slot, Addressing::Offset, _) => format!("{}({})", decimal(), register(slot)),
            Operand::Memory(slot, Addressing::Plain, _) => format!("({})", register(slot)),
            Operand::Memory(slot, Addressing::PostIncrement, _) => format!("({}++)", register(slot)),
            Operand::Memory(slot, Addressing::PreDecrement, _) => format!("(--{})", register(slot)),
            Operand::Number(_) if op.unit() == Unit::Flags => {
                self.value(&op.code.value, |it| format!("{it:#x}"))
            }
            Operand::Number(_) => decimal(),
            Operand::Target => self.target.to_owned(),
        }
    }

    fn value(&self, value: &Value, number: fn(i32) -> String) -> String {
        match value {
            Value::Number(it) => number(*it),
            Value::Label(label) => (self.label)(label),
            Value::Text(..) if self.hides_symbols => number(0),
            Value::Text(text, 0) => text.to_string(),
            Value::Text(text, it) => format!("({text}){it:+}"),
        }
    }
}
