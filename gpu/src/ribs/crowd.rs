//! Arranges a large form so that any first part of a cluster is an even sample of it.
//!
//! Ribs are sorted along a Morton curve, which halves space again with each bit. A rib's *rank* is the
//! size of the largest cell that it is the first in. Each cluster is a cell, in order of falling rank,
//! so drawing one rib from every cell of any size means drawing a prefix.

use std::f64::consts::PI;
use std::ops::Range;

use glam::{DVec3, Vec3};
use lifeform_horn::{Detail, Form, Mesh, Primitive, Rib};
use rayon::prelude::*;

use super::clusters::{Cluster, centre};
use super::pages::LEAST_SHARE;

const MOST_IN_CLUSTER: usize = 256;
const AXIS_BITS: u32 = 16;
const PLACE_BITS: usize = 3 * AXIS_BITS as usize;
const FINEST_CELL: f64 = 2.0 / (1 << AXIS_BITS) as f64;

pub(super) struct Thinning {
    /// How many cells hold a rib, for cells of each number of bits.
    filled: [u16; PLACE_BITS + 1],
    /// Whether its ribs are true balls, which a dot can stand for at any size.
    pub(super) is_round: bool,
    /// About the radius of its dots.
    pub(super) dot_radius: f64,
}

/// From the top: whether a rib is round, the octave of its size, and its place on the curve.
type Key = u64;
const ROUND: Key = 1 << 63;

impl Thinning {
    /// How many ribs leave none further than about `cell` from one of them, unless that takes them all.
    pub(super) fn enough_for(&self, cell: f64) -> Option<u32> {
        let bits = || ((3.0 * (cell / FINEST_CELL).log2()) as usize).min(PLACE_BITS);
        (cell >= FINEST_CELL).then(|| self.filled[bits()].into())
    }
}

/// Reorders each group's slots, and cuts them into clusters.
pub(super) fn arrange(
    form: &Form,
    order: &mut [u32],
    groups: &[Range<usize>],
    dot_sizes: &[f64],
) -> (Vec<Cluster>, Vec<Thinning>) {
    let keyed = |&rib: &u32| (key(form, &form.ribs()[rib as usize]), rib);
    let mut sorted: Vec<(Key, u32)> = order.par_iter().with_min_len(LEAST_SHARE).map(keyed).collect();
    let mut cells = Vec::new();
    for group in groups {
        sorted[group.clone()].par_sort_unstable();
        divide(&sorted, group.clone(), &mut cells);
    }
    let mut rest = order;
    let shares: Vec<_> = cells.iter().filter_map(|cell| rest.split_off_mut(..cell.len())).collect();
    let cluster = |(cell, ribs): (Range<usize>, &mut [u32])| {
        let (members, bounds) = (&sorted[cell.clone()], form.bounds());
        let filled = rank(members, ribs);
        let middling = &form.ribs()[members[members.len() / 2].1 as usize];
        let dot_radius = dot_radius(middling, dot_sizes) / bounds.radius;
        let thinning = Thinning { filled, is_round: members[0].0 & ROUND != 0, dot_radius };
        (Cluster::new(form, ribs, cell.start), thinning)
    };
    cells.into_par_iter().zip(shares).map(cluster).unzip()
}

/// The radius of a ball that covers as much as the primitive does, on average over all directions.
/// For a convex solid that is the ball of the same area.
pub(super) fn dot_size(primitive: &Primitive) -> f64 {
    if let Primitive::Sphere { radius } = *primitive {
        return radius.into();
    }
    let mesh = Mesh::new(primitive, Detail::new(24, 12).unwrap_or_default());
    let area = |corners: [u32; 3]| {
        let [a, b, c] = corners.map(|corner| mesh.vertices()[corner as usize].position.as_dvec3());
        (b - a).cross(c - a).length() / 2.0
    };
    (mesh.triangles().map(area).sum::<f64>() / (4.0 * PI)).sqrt().min(primitive.reach())
}

/// In world space.
pub(super) fn dot_radius(rib: &Rib, dot_sizes: &[f64]) -> f64 {
    let axes = rib.matrix.matrix3.as_dmat3();
    let [x, y, z] = [axes.x_axis, axes.y_axis, axes.z_axis].map(DVec3::length);
    dot_sizes[rib.primitive as usize] * ((x * y + y * z + z * x) / 3.0).sqrt()
}

fn key(form: &Form, rib: &Rib) -> Key {
    let (bounds, primitive) = (form.bounds(), form.primitive(rib));
    let is_round = matches!(primitive, Primitive::Sphere { .. }) && rib.is_evenly_scaled();
    let reach = primitive.reach() / bounds.radius;
    // A point off the centre tells apart ribs that differ only in how they are turned.
    let aside = if is_round { Vec3::ZERO } else { rib.matrix.matrix3 * Vec3::splat(0.4) };
    let place = (centre(bounds, rib) + aside.as_dvec3() * reach + 1.0) / FINEST_CELL;
    let [x, y, z] = place.to_array().map(|along| spread(along as u16));
    let octave = ((reach * rib.largest_scale()) as f32).to_bits() >> (f32::MANTISSA_DIGITS - 1);
    (if is_round { ROUND } else { 0 }) | Key::from(octave) << PLACE_BITS | x << 2 | y << 1 | z
}

/// Puts two zeros between each bit and the next.
fn spread(bits: u16) -> Key {
    const STEPS: [(u32, Key); 4] =
        [(16, 0x0000_ff00_00ff), (8, 0x00f0_0f00_f00f), (4, 0x0c30_c30c_30c3), (2, 0x2492_4924_9249)];
    STEPS.iter().fold(bits.into(), |key: Key, &(shift, mask)| (key | key << shift) & mask)
}

/// How many low bits must be dropped for two keys to agree.
fn parting(a: Key, b: Key) -> usize {
    (Key::BITS - (a ^ b).leading_zeros()) as usize
}

/// Halves a sorted range until each part is small, and of one kind and size.
fn divide(sorted: &[(Key, u32)], range: Range<usize>, cells: &mut Vec<Range<usize>>) {
    let members = &sorted[range.clone()];
    let bits = parting(members[0].0, members[members.len() - 1].0);
    if members.len() <= MOST_IN_CLUSTER && bits <= PLACE_BITS {
        return cells.push(range);
    }
    let lower = match bits {
        0 => members.len() / 2,
        _ => members.partition_point(|&(key, _)| parting(key, members[0].0) < bits),
    };
    divide(sorted, range.start..range.start + lower, cells);
    divide(sorted, range.start + lower..range.end, cells);
}

/// A counting sort of a cell's members into `ribs`, by falling rank. It gives [`Thinning::filled`].
fn rank(members: &[(Key, u32)], ribs: &mut [u32]) -> [u16; PLACE_BITS + 1] {
    let ranks = || members.windows(2).map(|pair| (parting(pair[0].0, pair[1].0), pair[1].1));
    let mut filled = [0; PLACE_BITS + 1];
    ranks().for_each(|(rank, _)| filled[rank] += 1);
    // The first member outranks them all.
    let mut above = 1;
    for count in filled.iter_mut().rev() {
        above += std::mem::replace(count, above);
    }
    let mut next = filled;
    ribs[0] = members[0].1;
    for (rank, rib) in ranks() {
        ribs[usize::from(next[rank])] = rib;
        next[rank] += 1;
    }
    filled
}
