//! Saves unrolling: a value that outlives the period is copied, in a slot that is free anyway.

use lifeform_vu::isa::Slot;

use super::body::{Body, halves};
use super::graph::{Graph, Reason};
use super::shape::Loop;
use crate::backend::op::Op;
use crate::register::Register;

/// A copy can itself need copying, this many times over.
const MOST_ROUNDS: usize = 4;

#[derive(Clone)]
pub(super) struct Schedule {
    pub(super) body: Body,
    /// From the branch's issue.
    pub(super) times: Vec<i32>,
    pub(super) period: i32,
}

/// The schedule with one instance of every name, if there are slots enough.
pub(super) fn add_copies(
    shape: &Loop,
    schedule: &Schedule,
    adjusts_offsets: bool,
) -> Option<(Schedule, Graph)> {
    let mut schedule = schedule.clone();
    for _ in 0..=MOST_ROUNDS {
        let graph = Graph::of(shape, &schedule.body, adjusts_offsets);
        let crowded = graph.instances(&schedule.times, schedule.period);
        if crowded.is_empty() {
            return graph.allows(&schedule.times, schedule.period).then_some((schedule, graph));
        }
        let mut copies = Vec::new();
        for &register in crowded.keys() {
            let copy = schedule.copy_of(register, &graph, &copies)?;
            copies.push(copy);
        }
        copies.sort_by_key(|copy| std::cmp::Reverse(copy.before));
        for Copy { op, time, before } in copies {
            schedule.body.ops.insert(before, op);
            schedule.body.origins.insert(before, None);
            schedule.times.insert(before, time);
        }
    }
    None
}

struct Copy {
    op: Op,
    time: i32,
    /// Its first reader's place in the body.
    before: usize,
}

impl Schedule {
    /// Turns the readers that are too late over to a new name, and gives the copy that fills it.
    fn copy_of(&mut self, register: Register, graph: &Graph, others: &[Copy]) -> Option<Copy> {
        let (ops, times, period) = (&self.body.ops, &self.times, self.period);
        let too_late = graph
            .edges
            .iter()
            .filter(|it| it.reason == Reason::Reuse(register) && it.lack(times, period) > 0);
        let late: Vec<usize> = too_late.map(|edge| edge.from).collect();
        let reads_of = |op: usize| ops[op].reads().into_iter().filter(move |read| read.register == register);
        let writers =
            || (0..ops.len()).filter(|&op| ops[op].writes().iter().any(|it| it.register == register));
        let (before, last) = (*late.iter().min()?, *late.iter().max()?);
        if late.iter().any(|&op| reads_of(op).next().is_none())
            || writers().any(|op| (before..=last).contains(&op))
        {
            return None;
        }
        let lanes = late.iter().flat_map(|&op| reads_of(op)).fold(0, |lanes, read| lanes | read.lanes);
        let class = self.body.registers.class(register);
        let mut op = Op::copy(class, register, register, lanes, &ops[before].place);
        let result = *op.writes().first()?;

        let involves_late = |edge_end: usize| late.contains(&edge_end);
        let sources =
            graph.edges.iter().filter(|it| it.reason == Reason::Flow(register) && involves_late(it.to));
        let earliest = sources.map(|it| times[it.from] + it.latency - it.distance * period).max()?;
        let reuses =
            graph.edges.iter().filter(|it| it.reason == Reason::Reuse(register) && involves_late(it.from));
        let overwritten = reuses.map(|it| times[it.to] + it.distance * period);
        let latest =
            overwritten.chain(late.iter().map(|&it| times[it] - op.latency(&result, &ops[it]))).min()?;

        let is_free = |form: &Op, time: i32| {
            let mut placed =
                ops.iter().zip(times.iter().copied()).chain(others.iter().map(|it| (&it.op, it.time)));
            !placed
                .any(|(other, at)| (at - time) % period == 0 && halves(other)[usize::from(!form.is_upper())])
        };
        let name = self.body.registers.add_like(register);
        op.rename(Slot::T, name);
        let forms: Vec<Op> = [Some(op.clone()), op.in_other_half()].into_iter().flatten().collect();
        let choices = (earliest..=latest).rev().flat_map(|time| forms.iter().map(move |form| (form, time)));
        let (op, time) = choices.into_iter().find(|&(form, time)| is_free(form, time))?;
        for reader in late {
            let registers = &mut self.body.ops[reader].code.registers;
            *registers = registers.map(|it| if it == register { name } else { it });
        }
        Some(Copy { op: op.clone(), time, before })
    }
}
