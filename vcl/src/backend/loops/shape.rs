//! Finds the loops that can be pipelined, and flattens each into one run of instructions.

use lifeform_vu::isa::Unit;

use super::aliases::{Alias, aliases};
use crate::Options;
use crate::backend::function::{BlockId, Function, Kind};
use crate::backend::liveness::{Live, Liveness};
use crate::backend::memory::Integers;
use crate::backend::op::{Op, Role};
use crate::backend::{order, straight};
use crate::register::Register;
use crate::source::Licence;

/// The search's tables grow with the cube of this, and so long a loop has little to gain.
const LONGEST_BODY: usize = 400;
/// Each takes two lower slots, and keeps other branches away for four cycles.
const MOST_GUARDED: usize = 8;

pub(super) struct Loop {
    pub(super) blocks: Vec<BlockId>,
    pub(super) exit: BlockId,
    /// The last is the branch, which is taken to go round again.
    pub(super) ops: Vec<Op>,
    pub(super) aliases: Vec<Alias>,
    pub(super) live_in: Live,
    pub(super) live_out: Live,
    pub(super) licence: Option<Licence>,
    /// What its shortest path takes without pipelining.
    pub(super) plain_cycles: i32,
}

/// Runs of blocks with one way in at the top, and one branch at the bottom that repeats or leaves.
pub(in crate::backend) fn innermost(function: &Function) -> Vec<Vec<BlockId>> {
    let predecessors = function.predecessors();
    let ending_at = |last: usize| {
        let (_, taken, next) = function.blocks[function.order[last]].fork()?;
        let position = |id| function.order[..=last].iter().rposition(|&other| other == id);
        let blocks = &function.order[position(taken).max(position(next))?..=last];
        let is_plain = |(at, &id): (usize, &BlockId)| {
            let block = &function.blocks[id];
            let is_entered_well = at == 0 || predecessors[id].iter().all(|it| blocks[..at].contains(it));
            let stays_inside =
                at + 1 == blocks.len() || block.successors().all(|it| blocks[at + 1..].contains(&it));
            let is_ordinary = block.kind == Kind::Sequence && !block.is_pinned && !block.follows_barrier;
            is_ordinary
                && is_entered_well
                && stays_inside
                && block.runs_into().or(block.fork().map(|it| it.1)).is_some()
        };
        let leaves = blocks.contains(&taken) != blocks.contains(&next);
        (leaves && blocks.iter().enumerate().all(is_plain)).then(|| blocks.to_vec())
    };
    (0..function.order.len()).filter_map(ending_at).collect()
}

impl Loop {
    /// The error completes "not pipelined, as".
    pub(super) fn of(
        function: &Function,
        blocks: &[BlockId],
        liveness: &Liveness,
        integers: &[Integers],
        options: &Options,
    ) -> Result<Self, &'static str> {
        if !options.pipelines || !options.schedules {
            return Err("that is switched off");
        }
        let mut flat = Flattener { function, liveness, ops: Vec::new() };
        let spine = flat.path(blocks).ok_or("its inner branches cannot be converted")?;
        let (mut ops, latch) = (flat.ops, &function.blocks[blocks[blocks.len() - 1]]);
        let (branch, taken, next) = latch.fork().ok_or("it has no exit")?;
        let (branch, exit) =
            if taken == blocks[0] { (branch.clone(), next) } else { (branch.inverted(), taken) };
        ops.push(branch);

        let (live_in, live_out) = (liveness.at_starts[blocks[0]].clone(), liveness.at_starts[exit].clone());
        let reads_sticky = |op: &Op| op.reads().iter().any(|read| read.register == Register::STICKY);
        if ops.iter().any(Op::is_kick) {
            return Err("a kick can stall for any length of time");
        } else if live_out.lanes(Register::STICKY) != 0 || ops.iter().any(reads_sticky) {
            return Err("its sticky flags are read");
        } else if ops.len() > LONGEST_BODY {
            return Err("it is too long");
        }
        let cycles = |&id: &BlockId| {
            let block = &function.blocks[id];
            let ops: Vec<Op> = block.ops().cloned().collect();
            let order =
                order::successors(&ops, liveness.after(block), integers[id].clone(), options.cautious_memory);
            straight::cycles(&ops, &order)
        };
        let licence = blocks.iter().find_map(|&id| function.blocks[id].licence);
        let entering = Integers::entering(function, integers, blocks);
        let aliases = aliases(&ops, entering, licence.is_some(), options.cautious_memory);
        let plain_cycles = spine.iter().map(cycles).sum();
        Ok(Self { blocks: blocks.to_vec(), exit, ops, aliases, live_in, live_out, licence, plain_cycles })
    }
}

/// If-conversion. What can do no harm on the other path runs on both, and the rest is guarded.
struct Flattener<'a> {
    function: &'a Function,
    liveness: &'a Liveness,
    ops: Vec<Op>,
}

impl Flattener<'_> {
    /// Gives the blocks that every iteration runs.
    fn path(&mut self, blocks: &[BlockId]) -> Option<Vec<BlockId>> {
        let function = self.function;
        let mut spine = vec![blocks[0]];
        loop {
            let id = *spine.last()?;
            let block = &function.blocks[id];
            self.ops.extend(block.ops().filter(|op| !op.is_branch()).cloned());
            if Some(&id) == blocks.last() {
                let guarded = self.ops.iter().filter(|op| op.role == Role::Guarded).count();
                return (guarded <= MOST_GUARDED).then_some(spine);
            }
            let Some((branch, taken, next)) = block.fork() else {
                spine.push(block.runs_into()?);
                continue;
            };
            let [after_taken, after_next] = [taken, next].map(|arm| function.blocks[arm].runs_into());
            let join = if after_next == Some(taken) {
                self.arm(next, branch, taken).map(|()| taken)
            } else if after_taken == Some(next) {
                self.arm(taken, &branch.inverted(), next).map(|()| next)
            } else {
                let join = after_taken.filter(|_| after_taken == after_next)?;
                self.arm(next, branch, taken)?;
                self.arm(taken, &branch.inverted(), join).map(|()| join)
            };
            spine.push(join?);
        }
    }

    /// When `skip` is taken, control goes to `other` without running the arm.
    fn arm(&mut self, arm: BlockId, skip: &Op, other: BlockId) -> Option<()> {
        let needed = &self.liveness.at_starts[other];
        for op in self.function.blocks[arm].ops() {
            let writes = op.writes();
            let changes_condition =
                writes.iter().any(|write| skip.reads().iter().any(|read| read.meets(write)));
            let changes_special =
                writes.iter().any(|write| write.register.is_special() && needed.meets(write));
            if changes_condition || changes_special {
                return None;
            } else if !op.is_store() && !writes.iter().any(|write| needed.meets(write)) {
                self.ops.push(op.clone());
            } else if op.unit() == Unit::Random || writes.iter().any(|write| write.register == Register::ACC)
            {
                return None;
            } else {
                self.ops.push(Op { role: Role::Skip, ..skip.clone() });
                self.ops.push(Op { role: Role::Guarded, ..op.clone() });
            }
        }
        Some(())
    }
}
