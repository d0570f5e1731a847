//! What must come before what in straight code.
//!
//! No reader is left to count on a result being late, so a stall anywhere is harmless.

use std::collections::BTreeMap;

use super::liveness::Live;
use super::memory::{Integers, are_ordered};
use super::op::Op;
use crate::register::{Register, each_lane};

/// A kick starts only after the next pair, whose store would be part of its packet.
const KICK_TO_STORE: i32 = 2;

/// For each instruction, those that wait for it, and for how many cycles.
pub(super) type Successors = Vec<Vec<(usize, i32)>>;

/// The recent accesses of one field.
#[derive(Default)]
struct History {
    writer: Option<usize>,
    readers: Vec<usize>,
    /// Writes since then that nothing reads, such as most flags. They need no order among themselves.
    dead_writers: Vec<usize>,
}

pub(super) fn successors(ops: &[Op], live_after: Live, integers: Integers, is_cautious: bool) -> Successors {
    let mut successors = vec![Vec::new(); ops.len()];
    add_registers(ops, live_after, &mut successors);
    add_memory(ops, integers, is_cautious, &mut successors);
    successors
}

fn add_registers(ops: &[Op], mut live: Live, successors: &mut Successors) {
    let mut live_specials: Vec<Live> = vec![Live::default(); ops.len()];
    for (op, specials) in ops.iter().zip(&mut live_specials).rev() {
        specials.extend(live.iter().filter(|(register, _)| register.is_special()));
        live.step_back(std::slice::from_ref(op));
    }
    let mut histories: BTreeMap<(Register, usize), History> = BTreeMap::new();
    for (index, op) in ops.iter().enumerate() {
        let mut wait_for = |earlier: usize, cycles: i32| {
            if earlier != index && successors[earlier].last() != Some(&(index, cycles)) {
                successors[earlier].push((index, cycles));
            }
        };
        for read in op.reads() {
            for (lane, _) in each_lane(read.lanes) {
                let history = histories.entry((read.register, lane)).or_default();
                if let Some(writer) = history.writer {
                    let write = ops[writer].writes().into_iter().find(|write| write.meets(&read));
                    wait_for(writer, write.map_or(1, |write| ops[writer].latency(&write, op)));
                }
                history.readers.push(index);
            }
        }
        for write in op.writes() {
            for (lane, mask) in each_lane(write.lanes) {
                let history = histories.entry((write.register, lane)).or_default();
                history.readers.iter().for_each(|&reader| wait_for(reader, 0));
                history.writer.into_iter().for_each(|writer| wait_for(writer, 1));
                if write.register.is_special() && live_specials[index].lanes(write.register) & mask == 0 {
                    history.dead_writers.push(index);
                } else {
                    history.dead_writers.iter().for_each(|&writer| wait_for(writer, 1));
                    *history = History { writer: Some(index), ..History::default() };
                }
            }
        }
    }
}

fn add_memory(ops: &[Op], mut integers: Integers, is_cautious: bool, successors: &mut Successors) {
    let with_addresses = ops.iter().enumerate().map(|(index, op)| (index, op, integers.run(op)));
    let accesses: Vec<_> = with_addresses.filter(|(_, op, at)| at.is_some() || op.is_kick()).collect();
    for (done, (index, op, at)) in accesses.iter().enumerate() {
        for (earlier, other, other_at) in &accesses[..done] {
            let cycles = match (other_at, at) {
                (Some(other_at), Some(at)) => {
                    are_ordered((other, other_at), (op, at), is_cautious).then_some(1)
                }
                (None, Some(_)) => op.is_store().then_some(KICK_TO_STORE),
                _ => (other.is_store() || other.is_kick()).then_some(1),
            };
            successors[*earlier].extend(cycles.map(|cycles| (*index, cycles)));
        }
    }
}
