//! What a loop's schedule must respect: least distances in time, and things that only one may hold.

use std::collections::{BTreeMap, BTreeSet};

use lifeform_vu::isa::{PIPELINE_LATENCY, Slot, Unit};

use super::body::{Body, halves};
use super::shape::Loop;
use crate::backend::effects::Touch;
use crate::backend::listing::SKIP_ROWS;
use crate::backend::op::{Op, Role};
use crate::register::{Register, each_lane};

/// From a branch to the first row that runs only if it goes one way.
pub(super) const BRANCH_ROWS: i32 = 2;

/// `to`, of the iteration that is `distance` later, issues at least `latency` after `from`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) latency: i32,
    pub(super) distance: i32,
    pub(super) reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reason {
    /// A value passes, and holds a register meanwhile.
    Flow(Register),
    /// A register is used again. Each further instance of it adds one to the distance.
    Reuse(Register),
    /// A store must wait until its iteration is known to happen.
    Speculation,
    Order,
}

/// Holds something from the earliest of its points to the latest. A point is an instruction, and
/// the cycles after its issue.
pub(super) type Claim = Vec<(usize, i32)>;

#[derive(Default)]
pub(super) struct Graph {
    pub(super) edges: Vec<Edge>,
    /// For each thing, the claims that cannot overlap: a slot, a unit, or a hardware register.
    pub(super) resources: Vec<Vec<Claim>>,
    /// Names that can have several instances, which iterations use in turn.
    pub(super) rotatable: BTreeSet<Register>,
    /// Registers that only step. Accesses through them need not wait, as their offsets can change.
    pub(super) pointers: BTreeSet<Register>,
    /// The operands that read what the iteration before wrote.
    pub(super) carried: BTreeSet<(usize, usize)>,
}

/// The accesses to one field, in the body's order.
#[derive(Default)]
struct Field {
    writes: Vec<(usize, Touch)>,
    reads: Vec<(usize, Option<Slot>)>,
}

impl Graph {
    pub(super) fn of(shape: &Loop, body: &Body, adjusts_offsets: bool) -> Self {
        let ops = &body.ops;
        let mut graph = Self::default();
        if adjusts_offsets {
            graph.pointers = ops.iter().filter_map(|op| Some(op.register(op.offset_pointer()?))).collect();
            for op in ops {
                let stepped = op.step().filter(|_| op.role == Role::Plain).map(|(register, _)| register);
                let changed = op.writes().into_iter().filter(|write| Some(write.register) != stepped);
                changed.for_each(|write| _ = graph.pointers.remove(&write.register));
            }
        }
        let mut fields: BTreeMap<(Register, u8), Field> = BTreeMap::new();
        for (index, op) in ops.iter().enumerate() {
            let floats =
                |read: &Touch| read.slot == op.offset_pointer() && graph.pointers.contains(&read.register);
            for read in op.reads().into_iter().filter(|read| !floats(read)) {
                for (_, lane) in each_lane(read.lanes) {
                    fields.entry((read.register, lane)).or_default().reads.push((index, read.slot));
                }
            }
            for write in op.writes().into_iter().filter(|write| write.register != Register::STICKY) {
                for (_, lane) in each_lane(write.lanes) {
                    fields.entry((write.register, lane)).or_default().writes.push((index, write));
                }
            }
        }
        fields.retain(|_, field| !field.writes.is_empty());
        graph.find_rotatable(ops, &fields);
        for (&(register, lane), field) in &fields {
            graph.add_field(body, register, field, shape.live_out.lanes(register) & lane != 0);
        }
        graph.add_memory(shape, body);
        graph.add_units(ops);
        graph.edges.sort_unstable();
        graph.edges.dedup();
        graph.resources.retain(|claims| claims.len() > 1 || claims.iter().any(|claim| claim.len() > 1));
        graph.resources.sort_unstable();
        graph.resources.dedup();
        graph
    }

    /// An operand names one instance, so all that it touches must belong to one iteration.
    fn find_rotatable(&mut self, ops: &[Op], fields: &BTreeMap<(Register, u8), Field>) {
        self.rotatable = fields
            .keys()
            .map(|key| key.0)
            .filter(|it| it.is_named() && !self.pointers.contains(it))
            .collect();
        let mut is_carried: BTreeMap<(usize, usize), bool> = BTreeMap::new();
        for ((register, _), field) in fields {
            let writes = field.writes.iter().map(|&(op, write)| (op, write.slot, false));
            let reads = field.reads.iter().map(|&(op, slot)| (op, slot, op <= field.writes[0].0));
            for (op, slot, carried) in writes.chain(reads) {
                let Some(slot) = slot.filter(|&slot| ops[op].register(slot) == *register) else { continue };
                if *is_carried.entry((op, slot as usize)).or_insert(carried) != carried {
                    self.rotatable.remove(register);
                }
            }
        }
        self.carried =
            is_carried.into_iter().filter_map(|(operand, carried)| carried.then_some(operand)).collect();
    }

    fn add_field(&mut self, body: &Body, register: Register, field: &Field, is_live_out: bool) {
        let (ops, writes) = (&body.ops, &field.writes);
        if register.is_special() && field.reads.is_empty() && !is_live_out {
            return;
        }
        let landing = |write: usize| ops[writes[write].0].landing(register);
        // A loaded integer would stall a reader of the register's next value.
        let settling = |write: usize| {
            if ops[writes[write].0].loads_integer() { PIPELINE_LATENCY.into() } else { landing(write) }
        };
        let reuse = if self.rotatable.contains(&register) { Reason::Reuse(register) } else { Reason::Order };
        // A hardware register that holds nothing between iterations can serve its values in any order.
        let is_carried = field.reads.iter().any(|&(reader, _)| reader <= writes[0].0);
        let is_ordered = register.is_named() || register == Register::CLIP || is_carried || is_live_out;
        let successor = |write: usize| match write + 1 {
            _ if !is_ordered => (write, 1),
            next if next < writes.len() => (next, 0),
            _ => (0, 1),
        };
        let mut claims: Vec<Claim> = (0..writes.len())
            .map(|write| [landing(write), settling(write)].map(|after| (writes[write].0, after)).to_vec())
            .collect();

        for &(reader, _) in &field.reads {
            let earlier = writes.iter().rposition(|&(writer, _)| writer < reader);
            let (write, distance) = earlier.map_or((writes.len() - 1, 1), |write| (write, 0));
            let (writer, touch) = writes[write];
            let is_chained = register == Register::CLIP && ops[reader].is_upper();
            let flow = if is_chained { Reason::Order } else { Reason::Flow(register) };
            self.add(writer, reader, ops[writer].latency(&touch, &ops[reader]), distance, flow);
            let (next, wraps) = successor(write);
            self.add(
                reader,
                writes[next].0,
                1 - landing(next),
                wraps - distance,
                if wraps == 1 { reuse } else { Reason::Order },
            );
            claims[write].push((reader, 0));
        }
        if !is_ordered {
            return self.resources.push(claims);
        }
        for write in 0..writes.len() {
            let (next, wraps) = successor(write);
            let latency = if next == write { 1 } else { 1 + settling(write) - landing(next) };
            self.add(
                writes[write].0,
                writes[next].0,
                latency,
                wraps,
                if wraps == 1 { reuse } else { Reason::Order },
            );
        }
        if is_live_out {
            self.add(body.branch(), writes[0].0, BRANCH_ROWS, 1, reuse);
        }
    }

    fn add_memory(&mut self, shape: &Loop, body: &Body) {
        let mut now_at = vec![None; shape.ops.len()];
        for (index, origin) in body.origins.iter().enumerate() {
            origin.iter().for_each(|&origin| now_at[origin] = Some(index));
            if body.ops[index].is_store() {
                self.add(body.branch(), index, BRANCH_ROWS, 1, Reason::Speculation);
            }
        }
        for alias in &shape.aliases {
            if let (Some(first), Some(second)) = (now_at[alias.first], now_at[alias.second]) {
                self.add(first, second, 1, alias.distance, Reason::Order);
            }
        }
    }

    fn add_units(&mut self, ops: &[Op]) {
        let mut claim_for = |cycles: &dyn Fn(&Op) -> Option<i32>| {
            let claim = |(index, op): (usize, &Op)| match cycles(op)? {
                1 => Some(vec![(index, 0)]),
                cycles => Some(vec![(index, 0), (index, cycles - 1)]),
            };
            self.resources.push(ops.iter().enumerate().filter_map(claim).collect());
        };
        for half in [0, 1] {
            claim_for(&|op| halves(op)[half].then_some(1));
        }
        for unit in [Unit::Divider, Unit::Efu] {
            claim_for(&|op| (op.unit() == unit).then(|| op.occupancy()));
        }
        claim_for(&branch_rows);
        let written_by = |is_upper: bool| -> BTreeSet<Register> {
            ops.iter().filter(|op| op.is_upper() == is_upper).filter_map(Op::vector_result).collect()
        };
        for &register in written_by(true).intersection(&written_by(false)) {
            claim_for(&|op| (op.vector_result() == Some(register)).then_some(1));
        }
        for guarded in (0..ops.len()).filter(|&index| ops[index].role == Role::Guarded) {
            let skip = ops[..guarded].iter().rposition(|op| op.role == Role::Skip).unwrap_or(guarded);
            self.add(skip, guarded, BRANCH_ROWS, 0, Reason::Flow(Register::VI00));
            self.add(guarded, skip, -BRANCH_ROWS, 0, Reason::Order);
        }
    }

    fn add(&mut self, from: usize, to: usize, latency: i32, distance: i32, reason: Reason) {
        self.edges.push(Edge { from, to, latency, distance, reason });
    }

    /// How many instances each name needs under a schedule, where that is more than one.
    pub(super) fn instances(&self, times: &[i32], period: i32) -> BTreeMap<Register, i32> {
        let mut instances = BTreeMap::new();
        for edge in &self.edges {
            if let (Reason::Reuse(register), lack @ 1..) = (edge.reason, edge.lack(times, period)) {
                let count = instances.entry(register).or_insert(1);
                *count = (*count).max(1 + (lack + period - 1) / period);
            }
        }
        instances
    }

    /// Whether a schedule is right, given enough instances and the licence that it was made with.
    pub(super) fn allows(&self, times: &[i32], period: i32) -> bool {
        let is_met = |edge: &Edge| {
            matches!(edge.reason, Reason::Reuse(_) | Reason::Speculation) || edge.lack(times, period) <= 0
        };
        let is_shared_well = |claims: &Vec<Claim>| {
            let mut is_held = vec![false; period as usize];
            claims.iter().all(|claim| {
                let points = || claim.iter().map(|&(op, after)| times[op] + after);
                let mut cycles = points().min().unwrap_or(0)..=points().max().unwrap_or(0);
                cycles.all(|cycle| !std::mem::replace(&mut is_held[cycle.rem_euclid(period) as usize], true))
            })
        };
        self.edges.iter().all(is_met) && self.resources.iter().all(is_shared_well)
    }
}

impl Edge {
    /// By how many cycles `to` is too early.
    pub(super) fn lack(&self, times: &[i32], period: i32) -> i32 {
        times[self.from] + self.latency - self.distance * period - times[self.to]
    }
}

/// The rows from a branch in which there can be no other.
pub(super) fn branch_rows(op: &Op) -> Option<i32> {
    (op.unit() == Unit::Branch).then_some(if op.role == Role::Skip { SKIP_ROWS as i32 } else { BRANCH_ROWS })
}
