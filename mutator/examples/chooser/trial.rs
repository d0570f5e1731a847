//! Breeding towards a target by always choosing the child whose silhouette is nearest.
//!
//! The silhouette is drawn here, and shares no code with the mutator's own judge.

use glam::{DMat3, DVec2};
use lifeform_formbuild::Genome;
use lifeform_horn::{Camera, GrowOptions, grow};
use lifeform_mutator::{Mark, MutateOptions, litter};

const SIDE: usize = 48;
/// Silhouettes are compared in square cells of this many pixels a side.
const CELL: usize = 3;
const LITTER: usize = 8;
/// How many of the nearest children are marked good, and of the furthest bad.
const MARKED: usize = 2;

/// How much of each cell the ribs' bounding balls cover, from the default camera, framed to fit.
pub(crate) struct Silhouette(Vec<f64>);

impl Silhouette {
    pub(crate) fn of(genome: &Genome) -> Self {
        let form = grow(genome, &GrowOptions::default()).expect("the genome grows");
        let Camera { yaw, pitch, .. } = Camera::default();
        let eye = DMat3::from_rotation_x(pitch.to_radians()) * DMat3::from_rotation_y(-yaw.to_radians());
        let balls = form.ribs().iter().map(|rib| form.rib_bounds(rib));
        let discs: Vec<_> = balls.map(|ball| ((eye * ball.centre).truncate(), ball.radius)).collect();
        let low = discs.iter().map(|(centre, radius)| centre - radius).fold(DVec2::MAX, DVec2::min);
        let high = discs.iter().map(|(centre, radius)| centre + radius).fold(DVec2::MIN, DVec2::max);
        let scale = (SIDE - 1) as f64 / (high - low).max_element();
        let mut covered = [[false; SIDE]; SIDE];
        for (centre, radius) in discs {
            let centre = (centre - (low + high) / 2.0) * scale + (SIDE - 1) as f64 / 2.0;
            let radius = (radius * scale).max(0.5);
            let across =
                |middle: f64| (middle - radius).ceil() as usize..=((middle + radius) as usize).min(SIDE - 1);
            for (x, y) in across(centre.y).flat_map(|y| across(centre.x).map(move |x| (x, y))) {
                covered[y][x] |= centre.distance_squared(DVec2::new(x as f64, y as f64)) <= radius * radius;
            }
        }
        let mut cells = vec![0.0; (SIDE / CELL).pow(2)];
        for (pixel, &is_covered) in covered.as_flattened().iter().enumerate() {
            cells[pixel / SIDE / CELL * (SIDE / CELL) + pixel % SIDE / CELL] += f64::from(is_covered);
        }
        Self(cells)
    }

    /// One minus intersection over union: 0 for the same silhouette, and 1 for no overlap.
    fn distance(&self, other: &Self) -> f64 {
        let total =
            |pick: fn(f64, f64) -> f64| self.0.iter().zip(&other.0).map(|(a, b)| pick(*a, *b)).sum::<f64>();
        1.0 - total(f64::min) / total(f64::max)
    }
}

/// The five genomes that follow the Lobster in the gallery.
pub(crate) const TARGETS: [&str; 5] = ["ammonite", "murex", "urchin", "radiolarian", "coral"];

pub(crate) fn built_in(name: &str) -> Genome {
    lifeform_genomes::find(name).expect("it is built in").script().parse().expect("it parses")
}

/// The distance from the target at the start and after each generation, as a mean over the seeds.
pub(crate) fn mean_distances(target: &str, generations: usize, seeds: u64, steer: bool) -> Vec<f64> {
    let target = Silhouette::of(&built_in(target));
    let runs: Vec<_> = (0..seeds).map(|seed| distances(&target, generations, seed, steer)).collect();
    (0..=generations).map(|generation| mean(runs.iter().map(|run| run[generation]))).collect()
}

pub(crate) fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

fn distances(target: &Silhouette, generations: usize, seed: u64, steer: bool) -> Vec<f64> {
    let mut parent = built_in("lobster");
    let mut options = MutateOptions::default();
    let mut distances = vec![Silhouette::of(&parent).distance(target)];
    for generation in 0..generations as u64 {
        let children = litter(&parent, LITTER, 1000 * seed + generation, &options).expect("a litter");
        let mut ranked: Vec<_> =
            children.into_iter().map(|child| (Silhouette::of(&child).distance(target), child)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        if steer {
            options.steering.fade();
            for ((_, good), (_, bad)) in ranked.iter().zip(ranked.iter().rev()).take(MARKED) {
                options.steering.mark(&parent, good, Mark::Good);
                options.steering.mark(&parent, bad, Mark::Bad);
            }
        }
        let (distance, nearest) = ranked.swap_remove(0);
        distances.push(distance);
        parent = nearest;
    }
    distances
}
