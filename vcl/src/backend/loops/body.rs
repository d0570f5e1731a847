//! One way of writing a loop's instructions, ready to be scheduled.

use crate::backend::op::{Op, Role};
use crate::register::Registers;

#[derive(Clone)]
pub(super) struct Body {
    /// What runs once, before the loop.
    pub(super) hoisted: Vec<Op>,
    /// The last is the branch.
    pub(super) ops: Vec<Op>,
    /// Where each stood in the loop as it was found. An added copy has no such place.
    pub(super) origins: Vec<Option<usize>>,
    pub(super) registers: Registers,
}

impl Body {
    pub(super) fn branch(&self) -> usize {
        self.ops.len() - 1
    }

    /// The upper and the lower slots that an iteration fills.
    pub(super) fn slots(&self) -> [i32; 2] {
        [0, 1].map(|half| self.ops.iter().filter(|op| halves(op)[half]).count() as i32)
    }

    /// Moves copies to the half that has less to do.
    pub(super) fn balance(&mut self) {
        for index in 0..self.ops.len() {
            let ([upper, lower], op) = (self.slots(), &self.ops[index]);
            let excess = if op.is_upper() { upper - lower } else { lower - upper };
            if let Some(moved) = op.in_other_half().filter(|_| excess > 1 && op.role == Role::Plain) {
                self.ops[index] = moved;
            }
        }
    }
}

/// Whether it needs the upper slot, and the lower. Where a guarded instruction is skipped, a jump
/// takes the lower.
pub(super) fn halves(op: &Op) -> [bool; 2] {
    [op.is_upper(), !op.is_upper() || op.role == Role::Guarded]
}
