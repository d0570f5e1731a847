//! Loops, and the loops inside them.
//!
//! A loop is a set of nodes that can all reach each other. Those inside it are the sets that are
//! left when its head is taken away. A backward branch that nothing leads back to makes no loop.

use super::flow::{Flow, NodeId};

pub(super) struct Region {
    /// Its head first, and each node before its successors, but for the edges that close a loop.
    pub(super) nodes: Vec<NodeId>,
    pub(super) inner_loops: usize,
}

pub(super) fn regions(flow: &Flow) -> Vec<Region> {
    let mut predecessors = vec![Vec::new(); flow.len()];
    for node in 0..flow.len() {
        flow.successors(node).iter().for_each(|&successor| predecessors[successor].push(node));
    }
    let mut unsplit = cycles(flow, &predecessors, &reverse_postorder(flow));
    let mut regions = Vec::new();
    while let Some(nodes) = unsplit.pop() {
        let inner = cycles(flow, &predecessors, &nodes[1..]);
        regions.push(Region { nodes, inner_loops: inner.len() });
        unsplit.extend(inner);
    }
    regions
}

/// Kosaraju's second pass: the strongly connected sets among `nodes` that hold a cycle. The nodes
/// are in reverse postorder, and so is each set.
fn cycles(flow: &Flow, predecessors: &[Vec<NodeId>], nodes: &[NodeId]) -> Vec<Vec<NodeId>> {
    let mut unclaimed = vec![None; flow.len()];
    nodes.iter().enumerate().for_each(|(rank, &node)| unclaimed[node] = Some(rank));
    let mut sets = Vec::new();
    for &head in nodes {
        let (mut ranks, mut stack) = (Vec::new(), vec![head]);
        while let Some(node) = stack.pop() {
            if let Some(rank) = unclaimed[node].take() {
                ranks.push(rank);
                stack.extend(&predecessors[node]);
            }
        }
        if ranks.len() > 1 || (ranks.len() == 1 && flow.successors(head).contains(&head)) {
            ranks.sort_unstable();
            sets.push(ranks.into_iter().map(|rank| nodes[rank]).collect());
        }
    }
    sets
}

fn reverse_postorder(flow: &Flow) -> Vec<NodeId> {
    let (mut order, mut seen) = (Vec::new(), vec![false; flow.len()]);
    for &entry in &flow.entries {
        seen[entry] = true;
        let mut stack = vec![entry];
        while let Some(&node) = stack.last() {
            match flow.successors(node).iter().find(|&&successor| !seen[successor]) {
                Some(&successor) => {
                    seen[successor] = true;
                    stack.push(successor);
                }
                None => order.extend(stack.pop()),
            }
        }
    }
    order.reverse();
    order
}
