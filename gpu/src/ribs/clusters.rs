//! Ribs that lie side by side in the buffers, and are culled and cut together.

use std::ops::Range;

use glam::DVec3;
use lifeform_horn::{Ball, Form, Rib};
use rayon::prelude::*;

use super::Shading;
use super::pages::LEAST_SHARE;

/// Ribs that follow each other in a script mostly lie together, so short runs of them cull well.
const RUN: usize = 16;

/// Its ribs share a primitive and a winding.
pub(super) struct Cluster {
    pub(super) ball: Ball,
    /// The radius of its largest rib.
    pub(super) largest: f64,
    /// The most that any of its ribs stretches a length of the primitive.
    pub(super) scale: f64,
    /// Its places in the buffers.
    pub(super) slots: Range<u32>,
    pub(super) primitive: u32,
    pub(super) is_mirrored: bool,
}

impl Cluster {
    /// `ribs` fill the slots from `first` on. There must be at least one.
    pub(super) fn new(form: &Form, ribs: &[u32], first: usize) -> Self {
        let (leader, bounds) = (&form.ribs()[ribs[0] as usize], form.bounds());
        let ribs = ribs.iter().map(|&rib| &form.ribs()[rib as usize]);
        let centres = ribs.clone().map(|rib| centre(bounds, rib));
        let (low, high) = (centres.clone())
            .fold((DVec3::MAX, DVec3::MIN), |(low, high), centre| (low.min(centre), high.max(centre)));
        let middle = (low + high) / 2.0;
        let spread = centres.map(|centre| centre.distance_squared(middle)).fold(0.0, f64::max).sqrt();
        let scale = ribs.clone().map(Rib::largest_scale).fold(0.0, f64::max);
        let largest = form.primitive(leader).reach() * scale / bounds.radius;
        Self {
            ball: Ball { centre: middle, radius: spread + largest },
            largest,
            scale: scale / bounds.radius,
            slots: first as u32..(first + ribs.len()) as u32,
            primitive: leader.primitive,
            is_mirrored: leader.is_mirrored(),
        }
    }
}

/// In unit space.
pub(super) fn centre(bounds: Ball, rib: &Rib) -> DVec3 {
    (rib.matrix.translation.as_dvec3() - bounds.centre) / bounds.radius
}

/// A counting sort by primitive and then winding. It gives the rib in each slot, and each group's slots.
pub(super) fn sort_into_groups(form: &Form) -> (Vec<u32>, Vec<Range<usize>>) {
    let group_of = |rib: &Rib| 2 * rib.primitive + u32::from(rib.is_mirrored());
    let memberships: Vec<u32> = form.ribs().par_iter().with_min_len(LEAST_SHARE).map(group_of).collect();
    let mut groups = vec![0..0; 2 * form.primitives().len()];
    for &group in &memberships {
        groups[group as usize].end += 1;
    }
    let mut next = 0;
    for group in &mut groups {
        let count = group.end;
        *group = next..next;
        next += count;
    }
    let mut order = vec![0; memberships.len()];
    for (rib, &group) in (0..).zip(&memberships) {
        let group = &mut groups[group as usize];
        order[group.end] = rib;
        group.end += 1;
    }
    groups.retain(|group| !group.is_empty());
    (order, groups)
}

/// Clusters that keep the script's order. Where pixels are shaded each rib has its own cut and depth.
pub(super) fn in_runs(form: &Form, order: &[u32], groups: &[Range<usize>], shading: Shading) -> Vec<Cluster> {
    let length = if shading == Shading::Pixels { 1 } else { RUN };
    let mut clusters = Vec::new();
    for group in groups {
        let runs = order[group.clone()].par_chunks(length).enumerate().with_min_len(LEAST_SHARE / length);
        clusters.par_extend(runs.map(|(run, ribs)| Cluster::new(form, ribs, group.start + run * length)));
    }
    clusters
}
