//! Adds the waits that the hardware does not make by itself: for Q, P, flags and branch inputs.
//!
//! Time is counted in rows. A stall only adds to it, so what is late enough here always is.

use std::collections::BTreeSet;

use lifeform_vu::isa::{LowerOp, PIPELINE_LATENCY, Unit};
use smallvec::smallvec;

use super::effects::is_delayed;
use super::function::{Block, Function, Kind, Row};
use super::op::Op;
use crate::register::{Register, each_lane};

/// No result takes longer than this.
const LONGEST_WAIT: usize = 54;
/// How far before the write that it misses a branch can see.
const STALE_ROWS: usize = 3;

/// The rows that must still pass before each thing is ready, on the worst way here.
#[derive(Clone, PartialEq, Eq)]
struct InFlight {
    /// For each field of each hardware register.
    results: [[u8; 4]; Register::FIRST_NAMED],
    /// The integer registers that the last row may have written too late for a branch.
    stale: u64,
    follows_kick: bool,
}

/// `home` gives each register's hardware register.
pub(super) fn add_waits(function: &mut Function, home: &[Register]) {
    let settled = InFlight { results: [[0; 4]; Register::FIRST_NAMED], stale: 0, follows_kick: false };
    let mut starts = vec![settled; function.blocks.len()];
    let mut padded = vec![Vec::new(); function.blocks.len()];
    let mut waiting: BTreeSet<usize> = (0..function.order.len()).collect();
    while let Some(at) = waiting.pop_first() {
        let id = function.order[at];
        let block = &function.blocks[id];
        let mut padder = Padder { state: starts[id].clone(), rows: Vec::new(), home };
        padder.block(function, block);
        for successor in block.successors() {
            if starts[successor].include(&padder.state) {
                waiting.extend(function.position(successor));
            }
        }
        padded[id] = padder.rows;
    }
    function.blocks.iter_mut().zip(padded).for_each(|(block, rows)| block.rows = rows);
}

struct Padder<'a> {
    state: InFlight,
    rows: Vec<Row>,
    home: &'a [Register],
}

impl Padder<'_> {
    fn block(&mut self, function: &Function, block: &Block) {
        if block.kind == Kind::Exact {
            return block.rows.iter().for_each(|row| self.issue(row.clone()));
        }
        let (straight, jump) =
            block.rows.split_at(block.rows.len() - 2 * usize::from(block.branch().is_some()));
        straight.iter().for_each(|row| self.pad_and_issue(row));
        if let [only] = block.successors().collect::<Vec<_>>()[..] {
            let exact = |&block: &&Block| block.kind == Kind::Exact;
            let first = Some(&function.blocks[only]).filter(exact);
            let ahead = std::iter::successors(first, |it| Some(&function.blocks[it.next?]).filter(exact));
            self.settle(&ahead.flat_map(|it| &it.rows).take(LONGEST_WAIT).collect::<Vec<_>>(), block);
        }
        if let [branch, slot] = jump {
            // Nothing can come between a branch and its delay slot.
            if self.left(Register::Q) > 1 && reads(slot, Register::Q) {
                self.wait("waitq", &slot[0]);
            }
            self.pad_and_issue(branch);
            self.issue(slot.clone());
        }
    }

    fn pad_and_issue(&mut self, row: &Row) {
        let mut row = row.clone();
        let lower = row.iter().find(|op| !op.is_upper()).cloned();
        let reads_divider = [Register::DIVIDER_FLAGS, Register::STICKY].iter().any(|&it| reads(&row, it))
            || lower.as_ref().is_some_and(|op| op.lower_operation() == Some(LowerOp::SetStatus))
            || (reads(&row, Register::Q) && lower.as_ref().is_none_or(|op| op.unit() != Unit::Divider));
        match (self.left(Register::Q), &lower) {
            (1.., None) if reads_divider => row.push(Op::bare("waitq", &row[0].place)),
            (1, _) if reads_divider => self.issue(Row::new()),
            (2.., _) if reads_divider => self.wait("waitq", &row[0]),
            _ => {}
        }
        if self.left(Register::P) > 0 && reads(&row, Register::P) {
            self.wait("waitp", &row[0]);
        }
        while row.iter().any(|op| self.is_too_soon(op)) {
            self.issue(Row::new());
        }
        self.issue(row);
    }

    fn is_too_soon(&self, op: &Op) -> bool {
        let is_stale = |register: Register| self.state.stale & 1 << self.home[register.index()].0 != 0;
        op.delayed_reads().any(|register| register != Register::Q && self.left(register) > 0)
            || (op.is_conditional() && op.reads().iter().any(|read| is_stale(read.register)))
            || (op.is_store() && self.state.follows_kick)
    }

    /// Waits until nothing from before exact rows can stall them, or be misread by them.
    fn settle(&mut self, ahead: &[&Row], block: &Block) {
        let mut waits = [0; 3];
        for (distance, row) in ahead.iter().enumerate() {
            for op in row.iter() {
                let unit = match op.unit() {
                    Unit::Divider => Some((Register::Q, 1)),
                    Unit::Efu => Some((Register::P, 1)),
                    _ => None,
                };
                for (register, lanes) in op.reads().iter().map(|it| (it.register, it.lanes)).chain(unit) {
                    let fields = self.state.results[self.home[register.index()].index()];
                    let left = each_lane(lanes).map(|(lane, _)| usize::from(fields[lane])).max().unwrap_or(0);
                    let kind =
                        if register == Register::P { 1 } else { 2 * usize::from(register == Register::Q) };
                    waits[kind] = waits[kind].max(left.saturating_sub(distance));
                }
            }
        }
        let is_early = ahead.first().is_some_and(|row| row.iter().any(|op| self.is_too_soon(op)));
        // A kick may stall the row after it.
        waits[0] = waits[0].max(usize::from(is_early || (self.state.follows_kick && !ahead.is_empty())));
        // A raw branch that counts on a stale value must not see one from before its block.
        let is_stale = |rows: &[&Row]| {
            let mut missed =
                rows[0].iter().flat_map(|op| op.writes().into_iter().filter(|it| op.is_missed_by_branch(it)));
            let branch = rows[1].iter().find(|op| op.is_conditional());
            missed.any(|write| {
                branch.is_some_and(|branch| branch.reads().iter().any(|read| read.meets(&write)))
            })
        };
        let stale_at = ahead.windows(2).take(STALE_ROWS).position(is_stale);
        waits[0] = waits[0].max(stale_at.map_or(0, |at| STALE_ROWS - at));
        for (wait, mnemonic) in waits[1..].iter_mut().zip(["waitp", "waitq"]) {
            if *wait > usize::from(PIPELINE_LATENCY) {
                *wait = 0;
                self.issue(smallvec![Op::bare(mnemonic, &block.place)]);
            }
        }
        (0..waits.into_iter().max().unwrap_or(0)).for_each(|_| self.issue(Row::new()));
    }

    fn wait(&mut self, mnemonic: &str, reader: &Op) {
        self.issue(smallvec![Op::bare(mnemonic, &reader.place)]);
    }

    fn left(&self, register: Register) -> u8 {
        self.state.results[register.index()][0]
    }

    fn issue(&mut self, row: Row) {
        let state = &mut self.state;
        (state.stale, state.follows_kick) = (0, row.iter().any(Op::is_kick));
        for op in &row {
            match op.unit() {
                Unit::Divider => {
                    state.results[Register::Q.index()][0] = 0;
                    state.results[Register::DIVIDER_FLAGS.index()][0] = 0;
                }
                Unit::Efu => state.results[Register::P.index()][0] = 0,
                _ => {}
            }
        }
        for (op, write) in row.iter().flat_map(|op| op.writes().into_iter().map(move |write| (op, write))) {
            let home = self.home[write.register.index()];
            // The divider's part in the sticky flags lands with Q.
            let cycles = match is_delayed(home) && home != Register::STICKY {
                true => op.landing(home) as u8,
                false if op.holds(&write) || home == Register::STICKY => PIPELINE_LATENCY,
                false => 0,
            };
            for (lane, _) in each_lane(write.lanes) {
                state.results[home.index()][lane] = state.results[home.index()][lane].max(cycles);
            }
            state.stale |= u64::from(op.is_missed_by_branch(&write)) << home.0;
        }
        state.results.as_flattened_mut().iter_mut().for_each(|left| *left = left.saturating_sub(1));
        self.rows.push(row);
    }
}

fn reads(row: &Row, register: Register) -> bool {
    row.iter().any(|op| op.delayed_reads().any(|read| read == register))
}

impl InFlight {
    /// Takes in another way here, and says whether that changed anything.
    fn include(&mut self, other: &Self) -> bool {
        let before = self.clone();
        let fields = self.results.as_flattened_mut().iter_mut().zip(other.results.as_flattened());
        fields.for_each(|(own, other)| *own = (*own).max(*other));
        self.stale |= other.stale;
        self.follows_kick |= other.follows_kick;
        *self != before
    }
}
