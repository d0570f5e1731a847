//! Levels of detail: whether a cluster is meshes or dots, how many of its ribs are drawn, and what that costs.

use std::f64::consts::{PI, SQRT_2};

use lifeform_horn::Detail;

use super::{Chosen, Purpose, Ribs};

/// Past this many pixels a mesh would no longer look like itself, whatever the budget.
const COARSEST: f64 = 2.0;
/// What a dot costs, and what starting on a mesh costs, in triangles. They are a software adapter's.
const DOT_COST: f64 = 2.0;
const MESH_COST: f64 = 6.0;
/// Filling this many pixels costs as much as a triangle.
const PIXELS_A_TRIANGLE: f64 = 24.0;
/// A rib with a larger radius is mostly off the picture.
const LARGEST_FILLED: f64 = 256.0;
/// Dots of this radius, in cells, about close up a surface that has one in each cell.
const FILLING_RADIUS: f64 = 0.45;

/// What a pass may do to keep to its budget. Lengths are in its pixels.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    pub(crate) purpose: Purpose,
    /// How far a mesh strays from the true surface when there is no need to save.
    pub(crate) best: f64,
    pub(crate) most_triangles: u64,
    /// A crowd may be thinned to one rib in each cell of this width. At 0 every rib is drawn.
    pub(crate) widest_cell: f64,
}

/// What a pass does.
#[derive(Clone, Copy)]
pub(crate) struct Coarseness {
    pub(super) purpose: Purpose,
    tolerance: f64,
    cell: f64,
}

/// How one cluster is drawn.
pub(super) struct Level {
    pub(super) style: Style,
    /// How many of its first ribs.
    pub(super) count: u32,
    /// For each of them, in triangles.
    pub(super) cost: f64,
}

#[derive(Clone, Copy)]
pub(super) enum Style {
    Mesh(Detail),
    /// Each is enlarged by this factor, to make up for the ribs that are left out.
    Dots(f64),
}

impl Coarseness {
    /// For ribs that have been given a detail.
    pub(crate) fn none(purpose: Purpose) -> Self {
        Self { purpose, tolerance: COARSEST, cell: 0.0 }
    }

    /// The largest radius of a rib that is drawn as a dot.
    fn largest_dot(self, is_round: bool) -> f64 {
        let error = self.tolerance.max(self.cell);
        match self.purpose {
            // Each pixel finds the ball's own surface.
            Purpose::Surface if is_round => 24.0 * self.tolerance,
            Purpose::Surface | Purpose::Vertices => (2.0 * error).clamp(0.7, 4.0),
            Purpose::Shadow => (4.0 * error).min(4.0),
        }
    }
}

impl Ribs {
    /// The least that brings the clusters within the budget, or else the most that is allowed.
    pub(crate) fn coarseness(&self, chosen: &[Chosen], allowance: Allowance) -> Coarseness {
        let Allowance { purpose, best, most_triangles, widest_cell } = allowance;
        let (factor, widest_cell) = if self.is_crowd() { (SQRT_2, widest_cell) } else { (2.0, 0.0) };
        let errors = std::iter::successors(Some(best), |&error| {
            (error < COARSEST.max(widest_cell)).then_some(error * factor)
        });
        let step = |error: f64| {
            let cell = if error > best { error.min(widest_cell) } else { 0.0 };
            Coarseness { purpose, tolerance: error.min(COARSEST), cell }
        };
        let steps: Vec<Coarseness> = errors.map(step).collect();
        if self.detail.is_some() {
            return steps[0];
        }
        let is_too_dear = |&step: &Coarseness| {
            let levels = chosen.iter().map(|chosen| self.level(chosen, step));
            levels.map(|level| level.cost * f64::from(level.count)).sum::<f64>() > most_triangles as f64
        };
        steps[steps[..steps.len() - 1].partition_point(is_too_dear)]
    }

    pub(super) fn level(&self, chosen: &Chosen, coarseness: Coarseness) -> Level {
        let cluster = &self.clusters[chosen.cluster];
        let (all, radius) = (cluster.slots.len() as u32, cluster.largest * chosen.scale);
        let cut = || self.cuts[cluster.primitive as usize].at(radius, coarseness.tolerance);
        let Some(thinning) = self.thinnings.get(chosen.cluster) else {
            let (detail, triangles) = cut();
            return Level { style: Style::Mesh(detail), count: all, cost: triangles as f64 };
        };
        let cell = coarseness.cell / chosen.scale;
        let count = thinning.enough_for(cell).unwrap_or(all);
        let filling = |factor: f64| {
            PI * (thinning.dot_radius * chosen.scale * factor).min(LARGEST_FILLED).powi(2) / PIXELS_A_TRIANGLE
        };
        if radius > coarseness.largest_dot(thinning.is_round) {
            let (detail, triangles) = cut();
            return Level {
                style: Style::Mesh(detail),
                count,
                cost: MESH_COST + triangles as f64 + filling(1.0),
            };
        }
        // The dots that are left cover no more than all of them could, so dust stays dust.
        let keeps_area = (f64::from(all) / f64::from(count)).sqrt();
        let swelling = keeps_area.min(FILLING_RADIUS * cell / thinning.dot_radius).max(1.0);
        Level { style: Style::Dots(swelling), count, cost: DOT_COST + filling(swelling) }
    }
}
