//! The draws of one pass.

use std::collections::hash_map::Entry;
use std::ops::Range;

use lifeform_horn::Detail;

use super::levels::{Level, Style};
use super::shapes::Shape;
use super::{Chosen, Coarseness, Purpose, Ribs};
use crate::GpuError;
use crate::device::Gpu;

/// Dots have no instances, so the number of their one instance tells the shaders how much to swell
/// them, in steps of this size.
const SWELLING_STEP: f64 = 1.0 / 16.0;
/// Only a rough order is needed, so ribs that coincide keep the order of the script.
const DEPTH_STEPS: f64 = 64.0;
/// The triangles between two chances to cancel, which take some tens of milliseconds.
const SOFTWARE_SLICE: u64 = 300_000;
const HARDWARE_SLICE: u64 = 30_000_000;

/// Waits for the device, and gives an error if the work is to stop.
pub(crate) type GoOn<'a> = &'a mut dyn FnMut() -> Result<(), GpuError>;

/// Which pipeline a draw needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Meshes,
    Dots,
}

pub(crate) struct Batches {
    draws: Vec<Draw>,
    /// A dot counts as one.
    pub(crate) triangles: u64,
}

#[derive(Clone)]
struct Draw {
    stamp: Stamp,
    page: wgpu::Buffer,
    ribs: Range<u32>,
    /// For each rib, in triangles.
    cost: u64,
}

#[derive(Clone)]
enum Stamp {
    Mesh { shape: Shape, is_mirrored: bool },
    Dots { swelling: u32 },
}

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

impl Kind {
    pub(crate) fn hidden_face(self) -> Option<wgpu::Face> {
        (self == Self::Meshes).then_some(wgpu::Face::Back)
    }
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
        let mut batches = Batches { draws: Vec::new(), triangles: 0 };
        for Run { likeness, slots, cost, .. } in join(runs.into_iter().map(|run| Run { depth: 0, ..run })) {
            let (stamp, pages, triangles) = match likeness {
                Likeness::Mesh { primitive, around, across, is_mirrored } => {
                    let detail = Detail::new(around, across).unwrap_or_default();
                    let shape = self.shape(gpu, primitive, detail, coarseness.purpose)?;
                    let triangles = u64::from(shape.index_count / 3);
                    (Stamp::Mesh { shape, is_mirrored }, &self.instances, triangles)
                }
                Likeness::Dots { swelling } => (Stamp::Dots { swelling }, &self.dots, 1),
            };
            batches.triangles += triangles * slots.len() as u64;
            let cost = (cost as u64).max(1);
            let draw = |(page, ribs): (&wgpu::Buffer, _)| Draw {
                stamp: stamp.clone(),
                page: page.clone(),
                ribs,
                cost,
            };
            batches.draws.extend(pages.locate(slots).map(draw));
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

impl Batches {
    /// Records the draws, and says how many there are. `set_up` must set the pipeline of a kind.
    pub(crate) fn draw(
        &self,
        pass: &mut wgpu::RenderPass<'_>,
        set_up: impl Fn(&mut wgpu::RenderPass<'_>, Kind),
    ) -> usize {
        record(pass, self.draws.iter().map(|draw| (draw, draw.ribs.clone())), &set_up);
        self.draws.len()
    }

    /// Clears the targets and draws in passes of bounded length. `go_on` is asked between them.
    pub(crate) fn draw_in_slices(
        &self,
        gpu: &Gpu,
        colours: &[wgpu::TextureView],
        (depth, farthest): (&wgpu::TextureView, f32),
        set_up: impl Fn(&mut wgpu::RenderPass<'_>, Kind),
        go_on: GoOn<'_>,
    ) -> Result<(), GpuError> {
        let mut slices = self.slices(if gpu.adapter.is_software { SOFTWARE_SLICE } else { HARDWARE_SLICE });
        gpu.pass(colours, Some((depth, Some(farthest))), |pass| record(pass, slices.remove(0), &set_up));
        for slice in slices {
            go_on()?;
            gpu.resume_pass(colours, depth, |pass| record(pass, slice, &set_up));
        }
        Ok(())
    }

    /// There is at least one.
    fn slices(&self, most_cost: u64) -> Vec<Vec<(&Draw, Range<u32>)>> {
        let (mut slices, mut slice, mut spent) = (Vec::new(), Vec::new(), 0);
        for draw in &self.draws {
            let mut left = draw.ribs.clone();
            while !left.is_empty() {
                if spent >= most_cost {
                    slices.push(std::mem::take(&mut slice));
                    spent = 0;
                }
                let count = (most_cost - spent).div_ceil(draw.cost).min(left.len() as u64);
                slice.push((draw, left.start..left.start + count as u32));
                left.start += count as u32;
                spent += count * draw.cost;
            }
        }
        slices.push(slice);
        slices
    }
}

fn record<'a>(
    pass: &mut wgpu::RenderPass<'_>,
    draws: impl IntoIterator<Item = (&'a Draw, Range<u32>)>,
    set_up: &impl Fn(&mut wgpu::RenderPass<'_>, Kind),
) {
    let (mut last_kind, mut last_page, mut last_shape) = (None, None, None);
    for (Draw { stamp, page, .. }, ribs) in draws {
        let (kind, slot) = if let Stamp::Dots { .. } = stamp { (Kind::Dots, 0) } else { (Kind::Meshes, 1) };
        if last_kind.replace(kind) != Some(kind) {
            set_up(pass, kind);
        }
        if last_page.replace(page) != Some(page) {
            pass.set_vertex_buffer(slot, page.slice(..));
        }
        match *stamp {
            Stamp::Mesh { ref shape, is_mirrored } => {
                if last_shape.replace(&shape.vertices) != Some(&shape.vertices) {
                    pass.set_vertex_buffer(0, shape.vertices.slice(..));
                    pass.set_index_buffer(shape.indices.slice(..), wgpu::IndexFormat::Uint32);
                }
                let first = u32::from(is_mirrored) * shape.index_count;
                pass.draw_indexed(first..first + shape.index_count, 0, ribs);
            }
            Stamp::Dots { swelling } => pass.draw(3 * ribs.start..3 * ribs.end, swelling..swelling + 1),
        }
    }
}
