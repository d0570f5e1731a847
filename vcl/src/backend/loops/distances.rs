//! The least time between any two instructions, at one period.

use super::graph::{Edge, Graph, Reason};
use crate::register::Register;

/// So far below any real distance that two of them still add up without overflow.
const UNRELATED: i32 = i32::MIN / 4;

/// How free a schedule is. Less freedom makes less code, and needs fewer registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Freedom {
    /// Of each rotatable name.
    pub(super) instances: i32,
    /// The periods that an iteration may go on after its branch. They need an epilogue.
    pub(super) drain: i32,
    /// The iterations past the last that may store.
    pub(super) overrun: i32,
}

#[derive(Clone)]
pub(super) struct Distances {
    count: usize,
    least: Vec<i32>,
}

impl Freedom {
    pub(super) fn distance(self, edge: &Edge) -> i32 {
        match edge.reason {
            Reason::Reuse(_) => edge.distance + self.instances - 1,
            Reason::Speculation => edge.distance + self.overrun,
            _ => edge.distance,
        }
    }
}

impl Distances {
    /// Gives nothing if some cycle of edges is longer than its periods. The last instruction is the
    /// branch, and none issues more than `lead` cycles before it.
    pub(super) fn of(graph: &Graph, count: usize, period: i32, freedom: Freedom, lead: i32) -> Option<Self> {
        let branch = count - 1;
        let mut least = vec![UNRELATED; count * count];
        for op in 0..count {
            least[op * count + branch] = -1 - freedom.drain * period;
            least[branch * count + op] = -lead;
            least[op * count + op] = 0;
        }
        for edge in &graph.edges {
            let known = &mut least[edge.from * count + edge.to];
            *known = (*known).max(edge.latency - freedom.distance(edge) * period);
        }
        // Floyd and Warshall.
        for via in 0..count {
            let onward = least[via * count..][..count].to_vec();
            for (from, row) in least.chunks_exact_mut(count).enumerate() {
                lengthen(row, row[via], &onward);
                if row[from] > 0 {
                    return None;
                }
            }
        }
        Some(Self { count, least })
    }

    /// With the links of each chain through ACC held next to each other, wherever they can be. A gap
    /// in a chain keeps ACC from every other.
    pub(super) fn with_tight_chains(&self, graph: &Graph) -> Self {
        let mut tight = self.clone();
        let links: Vec<&Edge> = graph
            .edges
            .iter()
            .filter(|it| it.reason == Reason::Flow(Register::ACC) && it.distance == 0)
            .collect();
        for link in &links {
            let is_only_link =
                links.iter().filter(|it| it.from == link.from || it.to == link.to).count() == 1;
            if is_only_link && tight.least(link.from, link.to) == link.latency {
                let onward = tight.least[link.from * self.count..][..self.count].to_vec();
                tight
                    .least
                    .chunks_exact_mut(self.count)
                    .for_each(|row| lengthen(row, row[link.to] - link.latency, &onward));
            }
        }
        tight
    }

    /// The instructions that are at a fixed distance from this one, itself included.
    pub(super) fn bundle(&self, op: usize) -> Vec<(usize, i32)> {
        let is_fixed = |&other: &usize| self.least(op, other) == -self.least(other, op);
        (0..self.count).filter(is_fixed).map(|other| (other, self.least(op, other))).collect()
    }

    pub(super) fn least(&self, from: usize, to: usize) -> i32 {
        self.least[from * self.count + to]
    }
}

/// Takes in the paths that go `first` cycles to some instruction, and on from there.
fn lengthen(row: &mut [i32], first: i32, onward: &[i32]) {
    if first > UNRELATED / 2 {
        row.iter_mut()
            .zip(onward)
            .for_each(|(known, second)| *known = (*known).max(first.wrapping_add(*second)));
    }
}

/// The earliest that each instruction can issue within its own iteration.
pub(super) fn depths(graph: &Graph, count: usize) -> Vec<i32> {
    let mut depths = vec![0; count];
    // The edges are sorted, and these run forward.
    for edge in graph
        .edges
        .iter()
        .filter(|it| it.distance == 0 && it.from < it.to && !matches!(it.reason, Reason::Reuse(_)))
    {
        depths[edge.to] = depths[edge.to].max(depths[edge.from] + edge.latency);
    }
    depths
}
