//! Wraps the field in triangles, visiting only the cells that lie near its surface.

mod brick;
mod cell;

use glam::IVec3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::SolidError;
use crate::field::Field;
use crate::progress::Stage;
use crate::skin::Skin;
use crate::space::Bounds;
use brick::{BRICK, Key, Patch};

const MOST_VERTICES: f64 = 8e6;
/// What simplifying the skin takes at its peak.
const BYTES_FOR_A_VERTEX: f64 = 375.0;
/// Once this many are made, their final number can be judged.
const FAIR_SAMPLE: f64 = 250_000.0;
/// In square cells, over the boxes of all the shapes, hidden or not. This much takes minutes.
const MOST_AREA: f64 = 1e10;
const BLOCKS_IN_A_BATCH: usize = 128;

/// `resolution` is only for the advice in an error.
pub(crate) fn contour(field: &Field, resolution: u32, mut stage: Stage) -> Result<Skin, SolidError> {
    let refuse = |excess: f64| {
        let fitting = (f64::from(resolution) * 0.9 / excess.sqrt()) as u32;
        Err(SolidError::TooFine { resolution, fitting: (fitting / 16).max(1) * 16 })
    };
    let area: f64 = field.shapes().iter().map(|shape| shape.bounds.area()).sum();
    if area > MOST_AREA {
        return refuse(area / MOST_AREA);
    }

    let (blocks, side) = blocks(field.bounds());
    let mut patches: Vec<(usize, Patch)> = Vec::new();
    let (mut vertices, mut has_room) = (0, false);
    for batch in blocks.chunks(BLOCKS_IN_A_BATCH) {
        patches.par_extend(batch.par_iter().with_max_len(1).map(|&(order, corner)| {
            let shapes =
                field.shapes_near(&Bounds::around([corner, corner + side].map(|end| end.as_dvec3())));
            let mut patch = Patch::default();
            patch.add_block(field, &shapes, corner, side);
            (order, patch)
        }));
        vertices +=
            patches.iter().rev().take(batch.len()).map(|(_, patch)| patch.vertices.len()).sum::<usize>();
        let share = patches.len() as f64 / blocks.len() as f64;
        // The blocks come scattered, so those done so far are a fair sample of them all.
        let expected = vertices as f64 / share;
        // A near thing is given a larger sample.
        if expected > MOST_VERTICES && vertices as f64 > MOST_VERTICES / 8.0
            || expected > 2.0 * MOST_VERTICES && vertices as f64 > FAIR_SAMPLE
        {
            return refuse(expected / MOST_VERTICES);
        }
        if expected <= MOST_VERTICES && vertices as f64 > FAIR_SAMPLE && !has_room {
            check_memory(expected * BYTES_FOR_A_VERTEX)?;
            has_room = true;
        }
        stage.report(0.9 * share)?;
    }
    patches.sort_unstable_by_key(|(order, _)| *order);
    Ok(stitch(&patches))
}

/// Under a cap on memory, running out later would abort the process. Reserving touches no page.
fn check_memory(bytes: f64) -> Result<(), SolidError> {
    let mut trial = Vec::<u8>::new();
    let reserved = trial.try_reserve_exact(bytes as usize);
    std::hint::black_box(trial);
    reserved.map_err(|_| SolidError::OutOfMemory { megabytes: (bytes / 1e6) as u64 })
}

/// The corners of the blocks that threads share, scattered but numbered in order, and their side.
fn blocks(bounds: Bounds) -> (Vec<(usize, IVec3)>, i32) {
    let side = ((bounds.longest_side() / 32.0) as u32 + 1).next_power_of_two().max(2 * BRICK as u32) as i32;
    let origin = bounds.low.floor().as_ivec3();
    let counts = (bounds.high.ceil().as_ivec3() - origin) / side + 1;
    let places = brick::steps(counts.max_element()).filter(|step| step.cmplt(counts).all());
    let mut blocks: Vec<(usize, IVec3)> = places.map(|step| origin + step * side).enumerate().collect();
    // Steps of the golden ratio fall evenly.
    blocks.sort_unstable_by_key(|&(order, _)| (order as u32).wrapping_mul(0x9e37_79b9));
    (blocks, side)
}

fn stitch(patches: &[(usize, Patch)]) -> Skin {
    let vertices = || patches.iter().flat_map(|(_, patch)| &patch.vertices);
    let indices: FxHashMap<Key, u32> = vertices().map(|(key, _)| *key).zip(0..).collect();
    // The cell at a crossed edge's lower end has corners of both signs, so it made that vertex.
    let faces =
        patches.par_iter().flat_map_iter(|(_, patch)| &patch.faces).map(|face| face.map(|key| indices[&key]));
    Skin { vertices: vertices().map(|(_, vertex)| *vertex).collect(), faces: faces.collect() }
}
