//! The ways round a loop.

use std::collections::HashMap;

use super::flow::{Flow, NodeId};
use super::nest::Region;

/// With more paths than this, only the longest and the shortest are timed.
const MOST_TIMED: u64 = 256;

pub(super) struct Paths {
    pub(super) count: u64,
    /// Each from the loop's head to the last node before it comes round again.
    pub(super) chosen: Vec<Vec<NodeId>>,
}

/// The ways from a node to the end of the turn.
#[derive(Clone, Default)]
struct Onward {
    /// The next nodes from which the turn can end. The head stands for its end.
    steps: Vec<NodeId>,
    count: u64,
    most_pairs: usize,
    fewest_pairs: usize,
}

pub(super) fn round(flow: &Flow, region: &Region) -> Paths {
    let head = region.nodes[0];
    // Working backwards, an edge that repeats an inner loop leads to a node that is not yet known.
    let mut known = HashMap::from([(head, Onward { count: 1, ..Onward::default() })]);
    let mut whole = Onward::default();
    for &node in region.nodes.iter().rev() {
        let steps: Vec<_> =
            flow.successors(node).iter().copied().filter(|step| known.contains_key(step)).collect();
        let after = || steps.iter().map(|step| &known[step]);
        let onward = Onward {
            count: after().map(|next| next.count).fold(0, u64::saturating_add),
            most_pairs: 1 + after().map(|next| next.most_pairs).max().unwrap_or(0),
            fewest_pairs: 1 + after().map(|next| next.fewest_pairs).min().unwrap_or(0),
            steps,
        };
        if node == head {
            whole = onward;
        } else if onward.count > 0 {
            known.insert(node, onward);
        }
    }

    let follow = |choose: &dyn Fn(&[NodeId]) -> Vec<NodeId>| {
        let (mut finished, mut open) = (Vec::new(), Vec::new());
        open.extend(choose(&whole.steps).into_iter().map(|step| (vec![head], step)));
        while let Some((mut path, node)) = open.pop() {
            if node == head {
                finished.push(path);
                continue;
            }
            path.push(node);
            let steps = choose(&known[&node].steps);
            open.extend(std::iter::repeat_n(path, steps.len()).zip(steps));
        }
        finished
    };
    let chosen = if whole.count <= MOST_TIMED {
        follow(&<[_]>::to_vec)
    } else {
        let longest =
            follow(&|steps| Vec::from_iter(steps.iter().copied().max_by_key(|step| known[step].most_pairs)));
        let shortest = follow(&|steps| {
            Vec::from_iter(steps.iter().copied().min_by_key(|step| known[step].fewest_pairs))
        });
        [longest, shortest].concat()
    };
    Paths { count: whole.count, chosen }
}
