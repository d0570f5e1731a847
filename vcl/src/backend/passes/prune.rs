//! Removes the instructions and the fields that nothing needs.

use lifeform_vu::isa::{Access, Dest, Operand};

use crate::backend::effects::Touch;
use crate::backend::function::{Block, Function, Kind};
use crate::backend::liveness::{Live, Liveness};
use crate::backend::op::Op;
use crate::register::Register;
use crate::source::Form;

/// Only needed instructions make their inputs live, so a value that feeds only itself goes too.
pub(in crate::backend) fn prune(function: &mut Function) {
    let liveness = Liveness::solve(function, |block, live| match block.kind {
        Kind::Sequence => drop(needed_ops(block, live)),
        _ => block.rows.iter().rev().for_each(|row| live.step_back(row)),
    });
    for &id in &function.order {
        let block = &mut function.blocks[id];
        if block.kind == Kind::Sequence {
            let ops = needed_ops(block, &mut liveness.after(block));
            block.rows.clear();
            block.extend(ops.into_iter().rev());
        }
    }
}

/// From the last to the first.
fn needed_ops(block: &Block, live: &mut Live) -> Vec<Op> {
    let needed = |op| needed_part(op, live).inspect(|op| live.step_back(std::slice::from_ref(op)));
    block.ops().rev().filter_map(needed).collect()
}

fn needed_part(op: &Op, live: &Live) -> Option<Op> {
    if op.has_side_effect() {
        return Some(op.clone());
    }
    let writes = op.writes();
    if !writes.iter().any(|write| live.meets(write)) {
        return None;
    }
    let mut op = op.clone();
    let is_result = |write: &&Touch| match write.slot {
        Some(slot) => {
            op.operands().iter().any(|it| matches!(*it, Operand::Vf(s, _, Access::Write) if s == slot))
        }
        None => write.register == Register::ACC,
    };
    let Some(result) = writes.iter().find(is_result) else { return Some(op) };
    let needed = live.lanes(result.register) & result.lanes;
    let sets_live_flags = op.is_upper() && writes.iter().any(|it| !it.meets(result) && live.meets(it));
    let takes_any_mask = !matches!(op.code.form, Form::Upper(row) if row.dest != Dest::Any);
    match (needed, result.slot, op.step()) {
        (0, _, Some((pointer, amount))) => {
            return Some(Op::add_immediate(pointer, pointer, amount as i16, &op.place));
        }
        (0, Some(slot), _) => op.rename(slot, Register::VF00),
        (1.., ..) if takes_any_mask && !sets_live_flags => op.set_dest(needed),
        _ => {}
    }
    Some(op)
}
