//! Merges the steps of a pointer within a block, by adjusting the offsets between them.

use std::collections::BTreeMap;

use crate::backend::function::{Function, Kind};
use crate::backend::op::Op;
use crate::register::Register;

pub(in crate::backend) fn merge_steps(function: &mut Function) {
    for &id in &function.order {
        let block = &mut function.blocks[id];
        if block.kind == Kind::Sequence {
            let ops = merged(block.take_ops());
            block.extend(ops);
        }
    }
}

/// Each step is put off until something needs the register's true value.
fn merged(ops: Vec<Op>) -> Vec<Op> {
    let mut done = Vec::with_capacity(ops.len());
    let mut put_off: BTreeMap<Register, Op> = BTreeMap::new();
    let amount_of = |step: &Op| step.step().map_or(0, |(_, amount)| amount);
    for mut op in ops {
        if let Some((register, amount)) = op.step().filter(|_| op.memory().is_none()) {
            let total = (amount + put_off.get(&register).map_or(0, amount_of)) as i16;
            match total {
                0 => drop(put_off.remove(&register)),
                i16::MIN => done.extend(put_off.insert(register, op)),
                _ => drop(put_off.insert(register, Op::add_immediate(register, register, total, &op.place))),
            }
            continue;
        }
        if op.is_branch() {
            done.extend(std::mem::take(&mut put_off).into_values());
        }
        let pointer = op.offset_pointer();
        let reads = op.reads().into_iter().filter(|read| pointer.is_none() || read.slot != pointer);
        done.extend(reads.chain(op.writes()).filter_map(|touch| put_off.remove(&touch.register)));
        if let Some(step) = pointer.and_then(|slot| put_off.get(&op.register(slot))) {
            op.adjust_offset(amount_of(step));
        }
        done.push(op);
    }
    done.extend(put_off.into_values());
    done
}
