//! The least time between any two instructions, at one period.

use super::graph::{Edge, Graph, Reason};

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
                let first = row[via];
                if first > UNRELATED / 2 {
                    row.iter_mut()
                        .zip(&onward)
                        .for_each(|(known, second)| *known = (*known).max(first.wrapping_add(*second)));
                }
                if row[from] > 0 {
                    return None;
                }
            }
        }
        Some(Self { count, least })
    }

    pub(super) fn least(&self, from: usize, to: usize) -> i32 {
        self.least[from * self.count + to]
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
