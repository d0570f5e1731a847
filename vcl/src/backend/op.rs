//! An instruction on its way through the compiler, and the few that the compiler makes itself.

use std::rc::Rc;

use lifeform_vu::DATA_QWORDS;
use lifeform_vu::isa::{
    Access, Addressing, Condition, FieldMask, Instruction, LowerOp, Operand, Slot, Unit, UpperOp, table,
};

use crate::diagnostic::Place;
use crate::register::{ALL_LANES, Class, Lanes, Register};
use crate::source::{Code, Form, Value};

#[derive(Clone, Debug)]
pub(super) struct Op {
    pub(super) code: Code,
    pub(super) place: Rc<Place>,
    /// Accesses of different regions keep their order unless their addresses are known to differ.
    pub(super) region: Option<u32>,
    /// Whether what it replaces may still be read while its own result is in flight.
    pub(super) is_overtaken: bool,
    pub(super) role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    /// A copy between a name and the register that an `in_` or `out_` line gives it.
    Binding,
    /// A branch that, when taken, leaves out the next guarded instruction and nothing else.
    Skip,
    Guarded,
}

/// A load or a store.
#[derive(Clone, Copy)]
pub(super) struct MemoryAccess {
    pub(super) pointer: Slot,
    pub(super) addressing: Addressing,
    pub(super) is_store: bool,
}

impl Op {
    pub(super) fn new(code: Code, place: &Rc<Place>) -> Self {
        Self { code, place: place.clone(), region: None, is_overtaken: false, role: Role::Plain }
    }

    /// A lower instruction with no operands filled in.
    pub(super) fn bare(mnemonic: &str, place: &Rc<Place>) -> Self {
        let row = lower_row(|row| row.mnemonic == mnemonic);
        let registers = [Register::VF00; 3];
        let code =
            Code { form: Form::Lower(row), word: row.base, registers, value: Value::Number(0), tags: vec![] };
        Self::new(code, place)
    }

    /// `amount` is never `i16::MIN`, which fits neither instruction.
    pub(super) fn add_immediate(to: Register, from: Register, amount: i16, place: &Rc<Place>) -> Self {
        let mut op = Self::bare(if amount < 0 { "isubiu" } else { "iaddiu" }, place);
        op.code.registers = [to, from, Register::VF00];
        op.code.value = Value::Number(i32::from(amount).abs());
        op
    }

    pub(super) fn copy(class: Class, to: Register, from: Register, lanes: Lanes, place: &Rc<Place>) -> Self {
        if class == Class::Integer {
            return Self::add_immediate(to, from, 0, place);
        }
        let mut op = Self::bare("move", place);
        op.code.registers = [to, from, Register::VF00];
        op.set_dest(lanes);
        op
    }

    /// A vector copy in the other half of the pair. `max` keeps every bit, and sets no flags.
    pub(super) fn in_other_half(&self) -> Option<Self> {
        let [t, s, d] = self.code.registers;
        let (form, base, registers) = match self.code.form {
            Form::Lower(row) if row.operation == LowerOp::Move => {
                let max = table::UPPER.iter().find(|row| is_vector_max(row))?;
                (Form::Upper(max), max.base, [s, s, t])
            }
            Form::Upper(row) if is_vector_max(row) && s == t => {
                let row = lower_row(|row| row.operation == LowerOp::Move);
                (Form::Lower(row), row.base, [d, s, Register::VF00])
            }
            _ => return None,
        };
        let mut op = Self { code: Code { form, word: base, registers, ..self.code.clone() }, ..self.clone() };
        op.set_dest(self.dest());
        Some(op)
    }

    /// A conditional branch with the opposite condition.
    pub(super) fn inverted(&self) -> Self {
        let Some(LowerOp::BranchIf(condition)) = self.lower_operation() else { return self.clone() };
        let opposite = match condition {
            Condition::Equal => Condition::NotEqual,
            Condition::NotEqual => Condition::Equal,
            Condition::Negative => Condition::NotNegative,
            Condition::NotNegative => Condition::Negative,
            Condition::Positive => Condition::NotPositive,
            Condition::NotPositive => Condition::Positive,
        };
        let row = lower_row(|row| row.operation == LowerOp::BranchIf(opposite));
        Self { code: Code { form: Form::Lower(row), word: row.base, ..self.code.clone() }, ..self.clone() }
    }

    pub(super) fn is_upper(&self) -> bool {
        matches!(self.code.form, Form::Upper(_))
    }

    pub(super) fn lower_operation(&self) -> Option<LowerOp> {
        match self.code.form {
            Form::Lower(row) => Some(row.operation),
            Form::Loi => Some(LowerOp::LoadI),
            Form::Upper(_) => None,
        }
    }

    pub(super) fn unit(&self) -> Unit {
        match self.code.form {
            Form::Upper(row) => row.unit,
            Form::Lower(row) => row.unit,
            Form::Loi => Unit::Move,
        }
    }

    pub(super) fn operands(&self) -> &'static [Operand] {
        match self.code.form {
            Form::Upper(row) => row.operands,
            Form::Lower(row) => row.operands,
            Form::Loi => &[],
        }
    }

    pub(super) fn register(&self, slot: Slot) -> Register {
        self.code.registers[slot as usize]
    }

    pub(super) fn rename(&mut self, slot: Slot, register: Register) {
        self.code.registers[slot as usize] = register;
    }

    pub(super) fn dest(&self) -> Lanes {
        let mask = match self.code.form {
            Form::Upper(row) => row.dest_of(self.code.word),
            Form::Lower(row) => row.dest_of(self.code.word),
            Form::Loi => FieldMask::NONE,
        };
        mask.bits() as Lanes
    }

    pub(super) fn set_dest(&mut self, lanes: Lanes) {
        let encode = |lanes| FieldMask::from_bits(lanes).encode();
        self.code.word = self.code.word & !encode(ALL_LANES) | encode(lanes);
    }

    /// Whether it ends a block.
    pub(super) fn is_branch(&self) -> bool {
        self.unit() == Unit::Branch && self.role != Role::Skip
    }

    pub(super) fn is_conditional(&self) -> bool {
        matches!(self.lower_operation(), Some(LowerOp::BranchIf(_)))
    }

    pub(super) fn is_kick(&self) -> bool {
        self.lower_operation() == Some(LowerOp::Kick)
    }

    pub(super) fn loads_integer(&self) -> bool {
        self.lower_operation() == Some(LowerOp::LoadInteger)
    }

    pub(super) fn is_store(&self) -> bool {
        self.memory().is_some_and(|access| access.is_store)
    }

    pub(super) fn memory(&self) -> Option<MemoryAccess> {
        self.operands().iter().find_map(|operand| match *operand {
            Operand::Memory(pointer, addressing, access) => {
                Some(MemoryAccess { pointer, addressing, is_store: access == Access::Write })
            }
            _ => None,
        })
    }

    /// The slot of a pointer whose offset can make up for a step.
    pub(super) fn offset_pointer(&self) -> Option<Slot> {
        self.memory().filter(|access| access.addressing == Addressing::Offset).map(|access| access.pointer)
    }

    /// Addresses wrap, so an offset can always be brought back within its field.
    pub(super) fn adjust_offset(&mut self, amount: i32) {
        if let Value::Number(offset) | Value::Text(_, offset) = &mut self.code.value {
            let size = DATA_QWORDS as i32;
            *offset = offset.wrapping_add(amount);
            if !(-size..size).contains(offset) {
                *offset = offset.rem_euclid(size);
            }
        }
    }

    /// The register that it adds a known number to in place, and the number.
    pub(super) fn step(&self) -> Option<(Register, i32)> {
        let in_place =
            |amount| (self.register(Slot::T) == self.register(Slot::S)).then_some((Slot::T, amount));
        let (slot, amount) = match (self.lower_operation()?, &self.code.value, self.memory()) {
            (LowerOp::AddImmediate, &Value::Number(amount), _) => in_place(amount)?,
            (LowerOp::SubImmediate, &Value::Number(amount), _) => in_place(-amount)?,
            (.., Some(MemoryAccess { pointer, addressing: Addressing::PostIncrement, .. })) => (pointer, 1),
            (.., Some(MemoryAccess { pointer, addressing: Addressing::PreDecrement, .. })) => (pointer, -1),
            _ => return None,
        };
        Some((self.register(slot), amount)).filter(|(register, _)| !register.is_constant())
    }
}

fn is_vector_max(row: &Instruction<UpperOp>) -> bool {
    row.mnemonic == "max" && !row.broadcasts()
}

fn lower_row(is_wanted: impl Fn(&Instruction<LowerOp>) -> bool) -> &'static Instruction<LowerOp> {
    table::LOWER.iter().find(|row| is_wanted(row)).expect("the table has every instruction")
}
