//! Stalls: those of a loop that has settled, and those of the code between loops.

use std::collections::{BTreeMap, VecDeque};

use super::flow::{Flow, NodeId};
use super::nest::Region;
use super::pipeline::{Pipeline, Wait};
use crate::PairAddress;

/// How many different pipelines are followed through any one node outside a loop's steady state.
const MOST_ARRIVALS: usize = 16;

/// A pair that has to wait, and the pair that it waits for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StallSite {
    /// The pair that waits.
    pub at: PairAddress,
    /// For how long. In a loop it is the mean for one turn.
    pub cycles: f64,
    /// The pair whose result it needs, or that is using its unit.
    pub cause: PairAddress,
    /// That result or unit.
    pub wait: Wait,
}

pub(super) struct Turn {
    pub(super) cycles: f64,
    pub(super) stalls: Vec<StallSite>,
}

/// Clocks of waiting, by the pair that waits, the cause, and what for.
type Tally = BTreeMap<(PairAddress, PairAddress, Wait), u64>;

/// Goes round until the pipeline repeats itself, and takes the mean of the turns between.
pub(super) fn steady_turn(flow: &Flow, path: &[NodeId]) -> Turn {
    let (mut pipeline, mut starts, mut turns) = (Pipeline::default(), Vec::new(), Vec::new());
    let settled = loop {
        if let Some(turn) = starts.iter().position(|start| *start == pipeline) {
            break turn;
        }
        starts.push(pipeline.clone());
        let holds = path.iter().filter_map(|&node| Some((flow.at(node), pipeline.issue(flow.slot(node))?)));
        turns.push(holds.collect::<Vec<_>>());
    };
    let period = (turns.len() - settled) as f64;
    let mut tally = Tally::new();
    for (at, hold) in turns.drain(settled..).flatten() {
        *tally.entry((at, hold.cause, hold.wait)).or_default() += u64::from(hold.clocks);
    }
    let stalled = tally.values().sum::<u64>() as f64 / period;
    Turn { cycles: path.len() as f64 + stalled, stalls: sites(tally, period) }
}

pub(super) fn outside_inner_loops(flow: &Flow, regions: &[Region]) -> Vec<StallSite> {
    let mut is_in_loop = vec![false; flow.len()];
    for region in regions.iter().filter(|region| region.inner_loops == 0) {
        region.nodes.iter().for_each(|&node| is_in_loop[node] = true);
    }
    let (mut tally, mut arrivals) = (Tally::new(), vec![Vec::new(); flow.len()]);
    let mut queue: VecDeque<_> = flow.entries.iter().map(|&entry| (entry, Pipeline::default())).collect();
    while let Some((node, mut pipeline)) = queue.pop_front() {
        if arrivals[node].len() == MOST_ARRIVALS || arrivals[node].contains(&pipeline) {
            continue;
        }
        arrivals[node].push(pipeline.clone());
        if let Some(hold) = pipeline.issue(flow.slot(node)).filter(|_| !is_in_loop[node]) {
            let longest = tally.entry((flow.at(node), hold.cause, hold.wait)).or_default();
            *longest = u64::from(hold.clocks).max(*longest);
        }
        queue.extend(flow.successors(node).iter().map(|&successor| (successor, pipeline.clone())));
    }
    let mut sites = sites(tally, 1.0);
    sites.sort_by(|a, b| a.at.cmp(&b.at).then(b.cycles.total_cmp(&a.cycles)));
    sites.dedup_by_key(|site| site.at);
    sites
}

fn sites(tally: Tally, turns: f64) -> Vec<StallSite> {
    let site = |((at, cause, wait), clocks)| StallSite { at, cycles: clocks as f64 / turns, cause, wait };
    tally.into_iter().map(site).collect()
}
