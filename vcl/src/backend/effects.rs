//! What an instruction reads and writes, and when. It all comes from the instruction table.

use lifeform_vu::isa::{
    Access, Addressing, FieldMask, FlagTest, LowerOp, Operand, PIPELINE_LATENCY, Resource, Slot, Unit,
};
use smallvec::SmallVec;

use super::op::{Op, Role};
use crate::register::{Lanes, Register, SCALAR};
use crate::source::{Form, Value};

/// The status bits that each register stands for.
const STATUS_PARTS: [(Register, i32); 3] =
    [(Register::MAC, 0x00f), (Register::DIVIDER_FLAGS, 0x030), (Register::STICKY, 0xfc0)];

/// Some fields of one register. The constants `vf00` and `vi00` are never touched.
#[derive(Clone, Copy, Debug)]
pub(super) struct Touch {
    pub(super) register: Register,
    pub(super) lanes: Lanes,
    /// Where the instruction names it, if it has a choice.
    pub(super) slot: Option<Slot>,
}

pub(super) type Touches = SmallVec<[Touch; 4]>;

impl Touch {
    pub(super) fn meets(&self, other: &Self) -> bool {
        self.register == other.register && self.lanes & other.lanes != 0
    }
}

/// Whether a register can be read while a write to it is in flight, giving the old value.
pub(super) fn is_delayed(register: Register) -> bool {
    register.is_special() && ![Register::ACC, Register::I, Register::R].contains(&register)
}

impl Op {
    pub(super) fn reads(&self) -> Touches {
        let mut touches = self.touches(Access::Read);
        if self.role == Role::Guarded {
            // When it is skipped, the old value goes on.
            touches.extend(self.writes().into_iter().filter(|write| !write.register.is_special()));
        }
        touches
    }

    pub(super) fn writes(&self) -> Touches {
        self.touches(Access::Write)
    }

    /// Whether nothing can see the old value of a register that this writes.
    pub(super) fn replaces(&self, write: &Touch) -> bool {
        let accumulates = write.register == Register::STICKY && self.unit() != Unit::Flags;
        let lingers = self.is_overtaken && (is_delayed(write.register) || self.is_missed_by_branch(write));
        !accumulates && !lingers
    }

    /// The cycles from its issue until `reader` can have what it writes.
    pub(super) fn latency(&self, write: &Touch, reader: &Self) -> i32 {
        if self.is_missed_by_branch(write) {
            1 + i32::from(reader.is_conditional())
        } else if write.register == Register::CLIP && reader.is_upper() {
            1
        } else if write.register.is_special() {
            self.landing(write.register)
        } else {
            self.table_latency()
        }
    }

    /// The cycles from its issue until the old value of a register is gone.
    pub(super) fn landing(&self, register: Register) -> i32 {
        if is_delayed(register) { self.table_latency() } else { 1 }
    }

    /// The cycles until its unit can take another instruction.
    pub(super) fn occupancy(&self) -> i32 {
        match self.unit() {
            Unit::Divider => self.table_latency(),
            Unit::Efu => self.table_latency() - 1,
            _ => 1,
        }
    }

    /// Whether a conditional branch in the next cycle would see the old value.
    pub(super) fn is_missed_by_branch(&self, write: &Touch) -> bool {
        let Some(slot) = write.slot else { return false };
        let is_pointer = self.memory().is_some_and(|access| access.pointer == slot);
        let is_result = self.operands().contains(&Operand::Vi(slot, Access::Write));
        is_pointer || (is_result && !matches!(self.unit(), Unit::Flags | Unit::LoadStore))
    }

    /// Whether readers of this result wait for the pipeline.
    pub(super) fn holds(&self, write: &Touch) -> bool {
        !write.register.is_special()
            && !self.is_missed_by_branch(write)
            && self.table_latency() == i32::from(PIPELINE_LATENCY)
    }

    /// The registers that it may read too early, since nothing waits for them.
    pub(super) fn delayed_reads(&self) -> impl Iterator<Item = Register> + use<> {
        let chains_clip = self.is_upper();
        let registers = self.reads().into_iter().map(|read| read.register);
        registers
            .filter(move |&register| is_delayed(register) && !(chains_clip && register == Register::CLIP))
    }

    /// The VF register that it writes. The two halves of a pair cannot write the same one.
    pub(super) fn vector_result(&self) -> Option<Register> {
        let slot = self.operands().iter().find_map(|operand| match *operand {
            Operand::Vf(slot, _, Access::Write) => Some(slot),
            _ => None,
        });
        slot.map(|slot| self.register(slot)).filter(|register| !register.is_constant())
    }

    pub(super) fn has_side_effect(&self) -> bool {
        self.is_store() || self.is_kick() || self.unit() == Unit::Branch
    }

    fn table_latency(&self) -> i32 {
        match self.code.form {
            Form::Upper(row) => row.latency.into(),
            Form::Lower(row) => row.latency.into(),
            Form::Loi => 1,
        }
    }

    fn touches(&self, wanted: Access) -> Touches {
        let mut touches = Touches::new();
        let mut add = |register: Register, lanes: Lanes, slot: Option<Slot>| {
            if !register.is_constant() && lanes != 0 {
                touches.push(Touch { register, lanes, slot });
            }
        };
        for operand in self.operands() {
            match *operand {
                Operand::Vf(slot, fields, access) if access == wanted => {
                    let fields = fields.resolve(slot, FieldMask::from_bits(self.dest()), self.code.word);
                    add(self.register(slot), fields.bits() as Lanes, Some(slot));
                }
                Operand::Vi(slot, access) if access == wanted => add(self.register(slot), SCALAR, Some(slot)),
                Operand::Vi01 if wanted == Access::Write => add(Register::VI01, SCALAR, None),
                Operand::Memory(slot, addressing, _) => {
                    let steps = matches!(addressing, Addressing::PostIncrement | Addressing::PreDecrement);
                    if wanted == Access::Read || steps {
                        add(self.register(slot), SCALAR, Some(slot));
                    }
                }
                _ => {}
            }
        }
        if self.uses(Resource::Acc, wanted) {
            add(Register::ACC, self.dest(), None);
        }
        for (resource, register) in [
            (Resource::I, Register::I),
            (Resource::Q, Register::Q),
            (Resource::P, Register::P),
            (Resource::R, Register::R),
            (Resource::Mac, Register::MAC),
            (Resource::Clip, Register::CLIP),
        ] {
            if self.uses(resource, wanted) {
                add(register, SCALAR, None);
            }
        }
        if self.uses(Resource::Status, wanted) {
            let bits = self.status_bits();
            STATUS_PARTS
                .iter()
                .filter(|(_, part)| part & bits != 0)
                .for_each(|&(it, _)| add(it, SCALAR, None));
        }
        touches
    }

    fn uses(&self, resource: Resource, access: Access) -> bool {
        match (self.code.form, access) {
            (Form::Upper(row), Access::Read) => row.reads(resource),
            (Form::Upper(row), Access::Write) => row.writes(resource),
            (Form::Lower(row), Access::Read) => row.reads(resource),
            (Form::Lower(row), Access::Write) => row.writes(resource),
            (Form::Loi, _) => (resource, access) == (Resource::I, Access::Write),
        }
    }

    /// The status bits that matter to a test, or that a write changes besides those of MAC.
    fn status_bits(&self) -> i32 {
        let [_, (_, divider), (_, sticky)] = STATUS_PARTS;
        match (self.lower_operation(), &self.code.value) {
            (Some(LowerOp::TestStatus(FlagTest::Masked)), &Value::Number(mask)) => mask,
            (Some(LowerOp::TestStatus(FlagTest::Merged)), &Value::Number(mask)) => !mask,
            (Some(LowerOp::TestStatus(_)), _) => !0,
            _ if self.unit() == Unit::Divider => divider | sticky,
            _ => sticky,
        }
    }
}
