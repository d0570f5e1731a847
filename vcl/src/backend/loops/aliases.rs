//! Which of a loop's accesses must keep their order, within an iteration and between iterations.

use super::MOST_STAGES;
use crate::backend::memory::{Address, Integers, are_ordered, can_clash, share_tag};
use crate::backend::op::Op;

/// `first` comes before `second` of the iteration that is `distance` later.
#[derive(Clone, Copy)]
pub(super) struct Alias {
    pub(super) first: usize,
    pub(super) second: usize,
    pub(super) distance: i32,
}

/// A licence lets a pointer that steps by a register be trusted to move on.
pub(super) fn aliases(
    ops: &[Op],
    mut integers: Integers,
    is_licensed: bool,
    is_cautious: bool,
) -> Vec<Alias> {
    let accesses: Vec<usize> = (0..ops.len()).filter(|&index| ops[index].memory().is_some()).collect();
    // The first iteration may be unlike the others, so the second is looked at too.
    let starts = [0, 1];
    let addresses: Vec<Vec<Address>> =
        (0..MOST_STAGES + 2).map(|_| ops.iter().filter_map(|op| integers.run(op)).collect()).collect();

    let mut aliases = Vec::new();
    for (a, &first) in accesses.iter().enumerate() {
        for (b, &second) in accesses.iter().enumerate() {
            let (one, other) = (&ops[first], &ops[second]);
            if a == b || !can_clash(one, other) {
                continue;
            }
            let shares_pointer =
                starts.iter().any(|&start| addresses[start][a].shares_pointer(&addresses[start][b]));
            let is_trusted = is_licensed && Address::are_evenly_spaced([1, 2, 3].map(|it| &addresses[it][a]));
            let is_doubtful = is_cautious || share_tag(one, other) || (shares_pointer && !is_trusted);
            let meet = |start: usize, distance: i32| {
                let (at, later) = (&addresses[start][a], &addresses[start + distance as usize][b]);
                match distance {
                    0 => are_ordered((one, at), (other, later), is_cautious),
                    _ => at.equals(later).unwrap_or(is_doubtful),
                }
            };
            let nearest =
                (i32::from(a > b)..=MOST_STAGES).find(|&it| starts.iter().any(|&start| meet(start, it)));
            aliases.extend(nearest.map(|distance| Alias { first, second, distance }));
        }
    }
    aliases
}
