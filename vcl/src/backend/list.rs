//! Pairs straight code: each cycle takes the ready instructions with the longest way still to go.

use lifeform_vu::isa::{LowerOp, Unit};
use smallvec::smallvec;

use super::function::Row;
use super::op::Op;
use super::order::Successors;

/// How far instructions may move. Less reach needs fewer registers.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    /// Past this many that have not issued.
    Within(usize),
    /// They stay as they are, one to a row.
    Unpaired,
}

pub(super) struct Listed {
    pub(super) rows: Vec<Row>,
    /// With stalls, if everything before the block has landed.
    pub(super) cycles: i32,
}

pub(super) fn schedule(ops: &[Op], successors: &Successors, reach: Reach) -> Listed {
    let branch = ops.last().filter(|op| op.is_branch());
    let straight = &ops[..ops.len() - usize::from(branch.is_some())];
    let mut listed = match reach {
        Reach::Within(window) => pair_up(straight, successors, window),
        Reach::Unpaired => {
            let rows =
                straight.iter().map(|op| smallvec![op.clone()]).chain(branch.map(|op| smallvec![op.clone()]));
            return Listed {
                rows: rows.chain(branch.map(|_| Row::new())).collect(),
                cycles: ops.len() as i32,
            };
        }
    };
    if let Some(branch) = branch {
        let before = listed.rows.len();
        place_branch(&mut listed.rows, branch.clone());
        listed.cycles += (listed.rows.len() - before) as i32;
    }
    listed
}

fn pair_up(ops: &[Op], successors: &Successors, window: usize) -> Listed {
    // A branch needs room for its delay slot, which makes its inputs urgent.
    let mut heights = vec![2; successors.len()];
    let mut blockers = vec![0; successors.len()];
    for index in (0..ops.len()).rev() {
        heights[index] =
            successors[index].iter().map(|&(next, wait)| heights[next] + wait).max().unwrap_or(0);
        successors[index].iter().for_each(|&(next, _)| blockers[next] += 1);
    }
    let mut earliest = vec![0; successors.len()];
    let mut waiting: Vec<usize> = (0..ops.len()).collect();
    let (mut divider_free, mut efu_free) = (0, 0);
    let mut listed = Listed { rows: Vec::new(), cycles: 0 };
    while !waiting.is_empty() {
        let (mut row, now) = (Row::new(), listed.cycles);
        loop {
            let is_ready = |index: usize| {
                let unit_free = match ops[index].unit() {
                    Unit::Divider => divider_free,
                    Unit::Efu => efu_free,
                    _ => 0,
                };
                blockers[index] == 0 && earliest[index].max(unit_free) <= now
            };
            let ready = waiting.iter().take(window).enumerate().filter(|&(_, &index)| is_ready(index));
            let fitting = ready.filter_map(|(at, &index)| Some((at, index, fit(&ops[index], &row)?)));
            let Some((at, index, op)) = fitting.min_by_key(|&(_, index, _)| -heights[index]) else { break };
            waiting.remove(at);
            for &(next, wait) in &successors[index] {
                blockers[next] -= 1;
                earliest[next] = earliest[next].max(now + wait);
            }
            match op.unit() {
                Unit::Divider => divider_free = now + op.occupancy(),
                Unit::Efu => efu_free = now + op.occupancy(),
                _ => {}
            }
            if let Some(first) = row.first_mut().filter(|first| first.is_upper() == op.is_upper()) {
                *first = first.in_other_half().unwrap_or_else(|| first.clone());
            }
            row.push(op);
        }
        listed.rows.extend(Some(row).filter(|row| !row.is_empty()));
        listed.cycles += 1;
    }
    listed
}

/// The instruction as it can join a row. A copy can change halves, to make or to find room.
fn fit(op: &Op, row: &Row) -> Option<Op> {
    match &row[..] {
        [] => Some(op.clone()),
        [first] if first.vector_result().is_some() && first.vector_result() == op.vector_result() => None,
        [first] if first.is_upper() != op.is_upper() || first.in_other_half().is_some() => Some(op.clone()),
        [_] => op.in_other_half(),
        _ => None,
    }
}

/// Puts the branch before the last row if that can be its delay slot, and otherwise after it.
fn place_branch(rows: &mut Vec<Row>, branch: Op) {
    let from_end = |back: usize| rows.len().checked_sub(back).map(|at| &rows[at]);
    let has_room = |back: usize| from_end(back).is_some_and(|row| row.iter().all(Op::is_upper));
    let feeds_branch = |back: usize| {
        let mut writes = from_end(back).into_iter().flatten().flat_map(Op::writes);
        writes.any(|write| branch.reads().iter().any(|read| read.meets(&write)))
    };
    let can_follow = |op: &Op| {
        let touches_link =
            op.reads().iter().chain(&op.writes()).any(|it| branch.writes().iter().any(|link| link.meets(it)));
        // These may need a wait just before them, where none can go.
        let may_wait = op.unit() == Unit::Flags || op.lower_operation() == Some(LowerOp::FromP);
        !touches_link && !may_wait && !op.is_kick()
    };
    let last_can_follow = from_end(1).is_some_and(|row| row.iter().all(can_follow)) && !feeds_branch(1);
    let count = rows.len();
    if last_can_follow && has_room(2) {
        rows[count - 2].push(branch);
    } else if last_can_follow {
        rows.insert(count - 1, smallvec![branch]);
    } else if has_room(1) {
        rows[count - 1].push(branch);
        rows.push(Row::new());
    } else {
        rows.extend([smallvec![branch], Row::new()]);
    }
}
