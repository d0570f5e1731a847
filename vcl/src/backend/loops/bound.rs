//! The shortest period that a loop's units and its recurrences allow.

use lifeform_vu::isa::Unit;

use super::body::Body;
use super::distances::Freedom;
use super::graph::{Graph, branch_rows};

pub(in crate::backend) const UPPER: &str = "upper slots";
pub(in crate::backend) const LOWER: &str = "lower slots";
pub(in crate::backend) const DIVIDER: &str = "the divider";
pub(in crate::backend) const EFU: &str = "the EFU";

pub(super) struct Bound {
    pub(super) cycles: i32,
    pub(super) cause: String,
}

impl Bound {
    pub(super) fn of(body: &Body, graph: &Graph, freedom: Freedom) -> Self {
        let busy = |unit| body.ops.iter().filter(|op| op.unit() == unit).map(|op| op.occupancy()).sum();
        let [upper, lower] = body.slots();
        let branches = body.ops.iter().filter_map(branch_rows).sum();
        let work = [
            (upper, UPPER),
            (lower, LOWER),
            (busy(Unit::Divider), DIVIDER),
            (busy(Unit::Efu), EFU),
            (branches, "branches"),
        ];
        let resources = work.iter().map(|&(cycles, _)| cycles).max().unwrap_or(0);
        let Some(member) = recurrence(graph, body.ops.len(), resources, freedom) else {
            let causes: Vec<&str> = work.iter().filter(|it| it.0 == resources).map(|it| it.1).collect();
            return Self { cycles: resources, cause: causes.join(" and ") };
        };
        let (mut too_short, mut member) = (resources, member);
        let mut enough = resources + graph.edges.iter().map(|edge| edge.latency.max(0)).sum::<i32>();
        while enough - too_short > 1 {
            let middle = too_short.midpoint(enough);
            match recurrence(graph, body.ops.len(), middle, freedom) {
                Some(found) => (too_short, member) = (middle, found),
                None => enough = middle,
            }
        }
        let place = &body.ops[member].place;
        Self { cycles: enough, cause: format!("a recurrence through {}:{}", place.file, place.line) }
    }
}

/// The first instruction of a cycle of edges that takes longer than its periods, by Bellman and Ford.
fn recurrence(graph: &Graph, count: usize, period: i32, freedom: Freedom) -> Option<usize> {
    let (mut times, mut causes) = (vec![0_i64; count], vec![0; count]);
    let mut last = None;
    for _ in 0..=count {
        last = None;
        for edge in &graph.edges {
            let time = times[edge.from] + i64::from(edge.latency - freedom.distance(edge) * period);
            if time > times[edge.to] {
                (times[edge.to], causes[edge.to], last) = (time, edge.from, Some(edge.to));
            }
        }
        last?;
    }
    std::iter::successors(last, |&op| Some(causes[op])).skip(count).take(count).min()
}
