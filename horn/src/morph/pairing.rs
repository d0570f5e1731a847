//! Chooses which rib of one form becomes which of another. Where one has fewer, its ribs are used more
//! than once, and so seem to divide.

use std::collections::BTreeMap;

use glam::Vec3;

use crate::Form;

#[derive(Clone, Copy)]
pub(super) enum Pair {
    /// A rib of each form.
    Both([usize; 2]),
    /// A rib of one form, with the point that it grows from.
    Alone { end: usize, rib: usize, root: Vec3 },
}

/// Ribs in a row, each near the last.
struct Strand {
    ribs: Vec<usize>,
    middle: Vec3,
}

/// A step this many times longer than two ribs reach is a leap to another horn.
const LEAP: f64 = 1.5;
/// A strand divides into several whole ones, unless that would take this many times more ribs.
const MOST_WASTE: usize = 3;

pub(super) fn pair(forms: [&Form; 2]) -> Vec<Pair> {
    let mut parts = BTreeMap::<_, [Vec<usize>; 2]>::new();
    for (end, form) in forms.into_iter().enumerate() {
        let mut next = 0;
        for row in form.ribs().chunk_by(|rib, after| rib.part == after.part) {
            let name = form.part_names()[row[0].part as usize].as_str();
            parts.entry(name).or_default()[end].extend(next..next + row.len());
            next += row.len();
        }
    }
    let (mut pairs, mut spare) = (Vec::new(), [Vec::new(), Vec::new()]);
    for ribs in parts.into_values() {
        if ribs[0].len() == ribs[1].len() {
            pairs.extend(in_step(&ribs[0], &ribs[1]));
            continue;
        }
        let [mut from, mut to] = [0, 1].map(|end| strands(forms[end], &ribs[end]));
        if from.is_empty() || to.is_empty() {
            spare[0].append(&mut from);
            spare[1].append(&mut to);
        } else {
            by_place(&mut from, &mut to, &mut pairs);
        }
    }
    if let [from, to] = &mut spare
        && !from.is_empty()
        && !to.is_empty()
    {
        by_place(from, to, &mut pairs);
        return pairs;
    }
    for (end, strands) in spare.iter().enumerate() {
        for Strand { ribs, .. } in strands {
            let root = forms[end].ribs()[ribs[0]].matrix.translation;
            pairs.extend(ribs.iter().map(|&rib| Pair::Alone { end, rib, root }));
        }
    }
    pairs
}

fn strands(form: &Form, ribs: &[usize]) -> Vec<Strand> {
    // A horn whose informs take turns is a strand for each.
    let mut ribs = ribs.to_vec();
    ribs.sort_by_key(|&rib| form.ribs()[rib].primitive);
    let follows = |&before: &usize, &after: &usize| {
        let [before, after] = [before, after].map(|rib| form.rib_bounds(&form.ribs()[rib]));
        before.centre.distance(after.centre) <= LEAP * (before.radius + after.radius)
    };
    let strand = |ribs: &[usize]| Strand {
        ribs: ribs.to_vec(),
        middle: form.ribs()[ribs[ribs.len() / 2]].matrix.translation,
    };
    ribs.chunk_by(follows).map(strand).collect()
}

/// Halves both sets across their longest way, again and again, so that neighbours stay neighbours.
/// Neither set is empty.
fn by_place(from: &mut [Strand], to: &mut [Strand], pairs: &mut Vec<Pair>) {
    let (low, high) = (from.iter().chain(&*to)).fold((Vec3::MAX, Vec3::MIN), |(low, high), strand| {
        (low.min(strand.middle), high.max(strand.middle))
    });
    let axis = (high - low).max_position();
    if from.len() == 1 || to.len() == 1 {
        return divide(from, to, pairs);
    }
    let [(from_low, from_high), (to_low, to_high)] = [from, to].map(|strands| {
        strands.sort_by(|a, b| a.middle[axis].total_cmp(&b.middle[axis]));
        strands.split_at_mut(strands.len() / 2)
    });
    by_place(from_low, to_low, pairs);
    by_place(from_high, to_high, pairs);
}

/// One of the two has a single strand, which becomes all of the other's.
fn divide(from: &[Strand], to: &[Strand], pairs: &mut Vec<Pair>) {
    let couples = || from.iter().flat_map(|from| to.iter().map(move |to| (&from.ribs, &to.ribs)));
    let [all_from, all_to]: [Vec<usize>; 2] =
        [from, to].map(|strands| strands.iter().flat_map(|strand| &strand.ribs).copied().collect());
    let needed: usize = couples().map(|(from, to)| from.len().max(to.len())).sum();
    if needed <= MOST_WASTE * all_from.len().max(all_to.len()) {
        pairs.extend(couples().flat_map(|(from, to)| in_step(from, to)));
    } else {
        pairs.extend(in_step(&all_from, &all_to));
    }
}

/// First to first and last to last, with every rib of both.
fn in_step<'a>(from: &'a [usize], to: &'a [usize]) -> impl Iterator<Item = Pair> + 'a {
    let count = from.len().max(to.len());
    (0..count).map(move |step| Pair::Both([from, to].map(|ribs| ribs[step * ribs.len() / count])))
}
