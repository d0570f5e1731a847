//! One instruction, or one raw pair, made ready to run on a scratch VU.

use std::rc::Rc;

use lifeform_vu::LonePair;
use lifeform_vu::isa::bits::{I_BIT, join_pair};
use lifeform_vu::isa::table::{LOWER_NOP, UPPER_NOP};
use lifeform_vu::isa::{
    Access, Addressing, Instruction, LowerOp, Operand, PIPELINE_LATENCY, Resource, Slot, Unit,
};
use smallvec::SmallVec;

use super::VerifyError;
use super::listing::Listing;
use crate::diagnostic::Place;
use crate::register::{Lanes, Register, SCALAR};
use crate::source::{Code, Form, Statement, Value};

/// Three in each half.
pub(super) const MOST_REGISTERS: usize = 6;

pub(super) type Fields = SmallVec<[(Register, Lanes); 4]>;

pub(super) struct Row {
    /// With scratch registers, and a `nop` for a branch.
    pub(super) pair: LonePair,
    pub(super) scratch: Scratch,
    pub(super) is_raw: bool,
    pub(super) halves: SmallVec<[Half; 2]>,
    pub(super) lower: Option<Lower>,
}

/// The registers that `vf01` and `vi01` onwards stand for.
#[derive(Default)]
pub(super) struct Scratch {
    pub(super) vectors: SmallVec<[Register; MOST_REGISTERS]>,
    pub(super) integers: SmallVec<[Register; MOST_REGISTERS]>,
}

/// What one instruction reads and writes, apart from memory and the step of a pointer.
#[derive(Default)]
pub(super) struct Half {
    pub(super) reads: Fields,
    pub(super) writes: Fields,
    /// Whether a reader must wait for the result to leave the pipeline.
    pub(super) is_slow: bool,
}

pub(super) struct Lower {
    pub(super) operation: LowerOp,
    pub(super) unit: Unit,
    pub(super) s: Register,
    pub(super) t: Register,
    /// The integer register that takes the result, or `vi00`.
    pub(super) result: Register,
    immediate: u16,
    pub(super) label: Option<Rc<str>>,
    pub(super) memory: Option<MemoryUse>,
    pub(super) tags: Vec<Rc<str>>,
}

#[derive(Clone, Copy)]
pub(super) struct MemoryUse {
    pub(super) pointer: Register,
    /// From the pointer's value before the instruction.
    pub(super) offset: u16,
    pub(super) step: u16,
    pub(super) lanes: Lanes,
    pub(super) is_store: bool,
}

pub(super) fn codes_of(statement: &Statement) -> impl Iterator<Item = &Code> {
    let codes = match statement {
        Statement::Code(code) => [Some(code), None],
        Statement::Raw([upper, lower]) => [upper.as_ref(), lower.as_ref()],
        _ => [None, None],
    };
    codes.into_iter().flatten()
}

impl Row {
    pub(super) fn new(statement: &Statement, place: &Place, listing: &Listing) -> Result<Self, VerifyError> {
        let fault = |cause: String| VerifyError::CannotRun(place.diagnostic(cause).to_string());
        let mut scratch = Scratch::default();
        let (mut upper_word, mut lower_word, mut flags) = (UPPER_NOP, LOWER_NOP, 0);
        let (mut halves, mut lower) = (SmallVec::new(), None);
        for code in codes_of(statement) {
            let value = listing.value(&code.value);
            match code.form {
                Form::Upper(row) => {
                    upper_word = scratch.encode(row, code);
                    halves.push(Half::new(row, code));
                }
                Form::Lower(row) => {
                    if row.unit != Unit::Branch {
                        let immediate = row.operands.iter().find_map(|operand| operand.immediate());
                        let immediate = immediate.map_or(Some(0), |field| field.encode(value));
                        let too_large = || fault(format!("{value} does not fit in `{}`", row.mnemonic));
                        lower_word = scratch.encode(row, code) | immediate.ok_or_else(too_large)?;
                    }
                    halves.push(Half::new(row, code));
                    lower = Some(Lower::new(row, code, value as u16));
                }
                Form::Loi => {
                    (lower_word, flags) = (value as u32, I_BIT.mask());
                    halves.push(Half { writes: [(Register::I, SCALAR)][..].into(), ..Half::default() });
                }
            }
        }
        let pair = LonePair::new(join_pair(upper_word | flags, lower_word));
        let pair = pair.ok_or_else(|| fault("this is no VU instruction".into()))?;
        Ok(Self { pair, scratch, is_raw: matches!(statement, Statement::Raw(_)), halves, lower })
    }

    pub(super) fn branch(&self) -> Option<&Lower> {
        self.lower.as_ref().filter(|lower| lower.unit == Unit::Branch)
    }
}

impl Scratch {
    fn encode<Op>(&mut self, row: &Instruction<Op>, code: &Code) -> u32 {
        let mut word = code.word;
        for operand in row.operands {
            let (slot, list) = match *operand {
                Operand::Vf(slot, ..) => (slot, &mut self.vectors),
                Operand::Vi(slot, _) | Operand::Memory(slot, ..) => (slot, &mut self.integers),
                // A clip test has no other integer, so its result comes first, as it must.
                Operand::Vi01 => {
                    self.integers.push(Register::VI01);
                    continue;
                }
                _ => continue,
            };
            let register = code.registers[slot as usize];
            if !register.is_constant() {
                let index = list.iter().position(|&known| known == register).unwrap_or_else(|| {
                    list.push(register);
                    list.len() - 1
                });
                word |= slot.register().place(index as u32 + 1);
            }
        }
        word
    }
}

impl Half {
    fn new<Op>(row: &Instruction<Op>, code: &Code) -> Self {
        let mut half = Self { is_slow: row.latency == PIPELINE_LATENCY, ..Self::default() };
        let dest = row.dest_of(code.word);
        let named = |slot: Slot| code.registers[slot as usize];
        for operand in row.operands {
            match *operand {
                Operand::Vf(slot, fields, access) => {
                    half.add(named(slot), fields.resolve(slot, dest, code.word).bits() as Lanes, access);
                }
                Operand::Vi(slot, access) => half.add(named(slot), SCALAR, access),
                Operand::Vi01 => half.add(Register::VI01, SCALAR, Access::Write),
                Operand::Memory(slot, ..) => half.add(named(slot), SCALAR, Access::Read),
                _ => {}
            }
        }
        let resources = [
            (Resource::Acc, Register::ACC, dest.bits() as Lanes),
            (Resource::I, Register::I, SCALAR),
            (Resource::Q, Register::Q, SCALAR),
            (Resource::P, Register::P, SCALAR),
            (Resource::R, Register::R, SCALAR),
            (Resource::Mac, Register::MAC, SCALAR),
            (Resource::Clip, Register::CLIP, SCALAR),
            (Resource::Status, Register::STICKY, SCALAR),
        ];
        for (resource, register, lanes) in resources {
            if row.reads(resource) {
                half.add(register, lanes, Access::Read);
            }
            if row.writes(resource) {
                half.add(register, lanes, Access::Write);
            }
        }
        half
    }

    fn add(&mut self, register: Register, lanes: Lanes, access: Access) {
        if !register.is_constant() {
            if access == Access::Read { &mut self.reads } else { &mut self.writes }.push((register, lanes));
        }
    }
}

impl Lower {
    fn new(row: &Instruction<LowerOp>, code: &Code, immediate: u16) -> Self {
        let named = |slot: Slot| code.registers[slot as usize];
        let (mut result, mut memory) = (Register::VI00, None);
        for operand in row.operands {
            match *operand {
                Operand::Vi(slot, Access::Write) => result = named(slot),
                Operand::Vi01 => result = Register::VI01,
                Operand::Memory(slot, addressing, access) => {
                    let pointer = named(slot);
                    let (offset, step) = match addressing {
                        Addressing::Offset => (immediate, 0),
                        _ if pointer.is_constant() => (0, 0),
                        Addressing::Plain => (0, 0),
                        Addressing::PostIncrement => (0, 1),
                        Addressing::PreDecrement => (u16::MAX, u16::MAX),
                    };
                    let (lanes, is_store) = (row.dest_of(code.word).bits() as Lanes, access == Access::Write);
                    memory = Some(MemoryUse { pointer, offset, step, lanes, is_store });
                }
                _ => {}
            }
        }
        let label = if let Value::Label(label) = &code.value { Some(label.clone()) } else { None };
        let (operation, unit, s, t) = (row.operation, row.unit, named(Slot::S), named(Slot::T));
        Self { operation, unit, s, t, result, immediate, label, memory, tags: code.tags.clone() }
    }

    /// The register that this adds a constant to, and the constant.
    pub(super) fn step(&self) -> Option<(Register, u16)> {
        match self.operation {
            LowerOp::AddImmediate if self.s == self.result => Some((self.s, self.immediate)),
            LowerOp::SubImmediate if self.s == self.result => Some((self.s, self.immediate.wrapping_neg())),
            _ => self.memory.map(|memory| (memory.pointer, memory.step)),
        }
    }

    pub(super) fn is_call(&self) -> bool {
        self.unit == Unit::Branch && self.result != Register::VI00
    }
}
