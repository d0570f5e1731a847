//! The finished program as a flat list of labels and pairs.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::function::{Block, Function, Row, Stop};
use super::op::{Op, Role};
use crate::Options;

/// The rows from a skip to the last one that its stub repeats.
pub(super) const SKIP_ROWS: usize = 4;

pub(super) enum Item {
    Label(Rc<str>),
    Pair {
        row: Vec<Op>,
        target: Option<Rc<str>>,
        ends: bool,
    },
    /// From `--exitm`.
    Text(String),
}

pub(super) fn list(function: &Function, options: &Options) -> Vec<Item> {
    let mut taken: BTreeSet<Rc<str>> =
        function.in_order().flat_map(|(_, block)| block.labels.clone()).collect();
    let mut count = 0;
    let mut new_label = |stem: &str| loop {
        count += 1;
        let label: Rc<str> = format!("__{stem}{count}").into();
        if taken.insert(label.clone()) {
            return label;
        }
    };
    let mut labels: Vec<Vec<Rc<str>>> = function.blocks.iter().map(|block| block.labels.clone()).collect();
    for target in function.in_order().filter_map(|(_, block)| block.taken.first()) {
        if labels[*target].is_empty() {
            labels[*target].push(new_label("to"));
        }
    }

    let (mut items, mut stubs) = (Vec::new(), Vec::new());
    for (id, block) in function.in_order() {
        items.extend(labels[id].iter().cloned().map(Item::Label));
        let target = block.taken.first().and_then(|&target| labels[target].last());
        let mut rows = &block.rows[..];
        while let [row, rest @ ..] = rows {
            if let (true, [slot, guarded, last, rest @ ..]) =
                (row.iter().any(|op| op.role == Role::Skip), rest)
            {
                // The stub runs the same rows without the guarded instruction, and takes as long.
                let (stub, back) = (new_label("skip"), new_label("back"));
                let mut jump: Row = guarded.iter().filter(|op| op.role != Role::Guarded).cloned().collect();
                jump.push(Op::bare("b", &guarded[0].place));
                stubs.extend([Item::Label(stub.clone()), pair(&jump, Some(&back)), pair(last, None)]);
                items.extend([row, slot, guarded, last].map(|row| pair(row, Some(&stub))));
                items.push(Item::Label(back));
                rows = rest;
            } else {
                items.push(pair(row, target));
                rows = rest;
            }
        }
        add_stop(block, options, &mut items);
    }
    items.extend(stubs);
    items
}

fn pair(row: &Row, target: Option<&Rc<str>>) -> Item {
    Item::Pair { row: row.to_vec(), target: target.cloned(), ends: false }
}

/// The pair after the E bit is left empty, as little is allowed there.
fn add_stop(block: &Block, options: &Options, items: &mut Vec<Item>) {
    match &block.stop {
        Some(Stop::Exit { text: Some(text), .. }) => items.push(Item::Text(text.clone())),
        Some(_) if options.sets_end_bits => {
            if block.rows.last().is_none_or(|row| row.iter().any(Op::is_kick)) {
                items.push(pair(&Row::new(), None));
            }
            if let Some(Item::Pair { ends, .. }) = items.last_mut() {
                *ends = true;
            }
            items.push(pair(&Row::new(), None));
        }
        _ => {}
    }
}

pub(super) fn pair_count(items: &[Item]) -> usize {
    items.iter().filter(|item| matches!(item, Item::Pair { .. })).count()
}
