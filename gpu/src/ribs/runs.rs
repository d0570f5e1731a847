//! Joins the clusters that a pass has chosen into as few draws as their order allows.

use std::collections::hash_map::Entry;
use std::ops::Range;

use lifeform_horn::Detail;

use super::batches::{Draw, Stamp};
use super::levels::{Level, Style};
use super::shapes::Shape;
use super::{Batches, Chosen, Coarseness, Purpose, Ribs};
use crate::GpuError;
use crate::device::Gpu;

/// Dots have no instances, so the number of their one instance tells the shaders how much to swell
/// them, in steps of this size.
const SWELLING_STEP: f64 = 1.0 / 16.0;
/// Only a rough order is needed, so ribs that coincide keep the order of the script.
const DEPTH_STEPS: f64 = 64.0;

/// Neighbouring slots that are drawn alike.
struct Run {
    likeness: Likeness,
    depth: i32,
    slots: Range<u32>,
    cost: f64,
}

/// Draws are made in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    Mesh { primitive: u32, around: u32, across: u32, is_mirrored: bool },
    Dots { swelling: u32 },
}

impl Ribs {
    /// It uploads nothing but the meshes that no pass has needed before.
    pub(crate) fn batch(
        &mut self,
        gpu: &Gpu,
        chosen: &[Chosen],
        coarseness: Coarseness,
    ) -> Result<Batches, GpuError> {
        let mut runs = join(chosen.iter().map(|chosen| self.run(chosen, coarseness)));
        runs.sort_unstable_by_key(|run| (run.likeness, run.depth, run.slots.start));
        let mut batches = Batches::default();
        for Run { likeness, slots, cost, .. } in join(runs.into_iter().map(|run| Run { depth: 0, ..run })) {
            let (stamp, pages) = match likeness {
                Likeness::Mesh { primitive, around, across, is_mirrored } => {
                    let detail = Detail::new(around, across).unwrap_or_default();
                    let shape = self.shape(gpu, primitive, detail, coarseness.purpose)?;
                    (Stamp::Mesh { shape, is_mirrored }, &self.instances)
                }
                Likeness::Dots { swelling } => (Stamp::Dots { swelling }, &self.dots),
            };
            let cost = (cost as u64).max(1);
            let draw = |(page, ribs): (&wgpu::Buffer, _)| Draw {
                stamp: stamp.clone(),
                page: page.clone(),
                ribs,
                cost,
            };
            batches.0.extend(pages.locate(slots).map(draw));
        }
        Ok(batches)
    }

    fn run(&self, chosen: &Chosen, coarseness: Coarseness) -> Run {
        let (cluster, Level { style, count, cost }) =
            (&self.clusters[chosen.cluster], self.level(chosen, coarseness));
        let likeness = match style {
            Style::Mesh(detail) => Likeness::Mesh {
                primitive: cluster.primitive,
                around: detail.around(),
                across: detail.across(),
                is_mirrored: cluster.is_mirrored,
            },
            Style::Dots(swelling) => Likeness::Dots { swelling: (swelling / SWELLING_STEP).round() as u32 },
        };
        // Order cannot change a depth map, and a crowd gains more from long runs.
        let is_ordered = coarseness.purpose == Purpose::Surface && !self.is_crowd();
        let depth = if is_ordered { (chosen.distance * DEPTH_STEPS) as i32 } else { 0 };
        Run { likeness, depth, slots: cluster.slots.start..cluster.slots.start + count, cost }
    }

    fn shape(
        &mut self,
        gpu: &Gpu,
        primitive: u32,
        detail: Detail,
        purpose: Purpose,
    ) -> Result<Shape, GpuError> {
        Ok(match self.shapes.entry((primitive, detail, purpose)) {
            Entry::Occupied(kept) => kept.get().clone(),
            Entry::Vacant(slot) => slot
                .insert(Shape::upload(gpu, &self.primitives[primitive as usize], detail, purpose)?)
                .clone(),
        })
    }
}

fn join(runs: impl Iterator<Item = Run>) -> Vec<Run> {
    let mut joined: Vec<Run> = Vec::new();
    for run in runs {
        match joined.last_mut() {
            Some(last)
                if (last.likeness, last.depth, last.slots.end)
                    == (run.likeness, run.depth, run.slots.start) =>
            {
                (last.slots.end, last.cost) = (run.slots.end, last.cost.max(run.cost));
            }
            _ => joined.push(run),
        }
    }
    joined
}
