//! Chooses 255 colours for a whole film, and dithers to them.
//!
//! The dither is ordered, so a pixel's index depends only on its colour and its place. Error diffusion,
//! which the usual crates offer, would make still parts of the picture crawl.

use glam::{U64Vec4, Vec3};
use lifeform_picture::Picture;

/// The index of a transparent pixel. Those below it are colours.
pub(super) const CLEAR: u8 = u8::MAX;

/// Colours are counted in cells with this many bits to a channel.
const CELL_BITS: u32 = 6;
/// Scales the channels by about how much the eye makes of an error in each.
const WEIGHTS: Vec3 = Vec3::new(0.8, 1.0, 0.6);
const REFINEMENTS: usize = 4;
/// What the grain of a mixture costs, beside an error in its mean.
const GRAIN: f32 = 0.08;

/// For each cell, the sums of red, green and blue, and the number of pixels.
pub(super) struct Histogram(Vec<U64Vec4>);

pub(super) struct Palette {
    /// Scaled by [`WEIGHTS`].
    colours: Vec<Vec3>,
    /// For each cell, the two colours to mix.
    mixtures: Vec<[u8; 2]>,
}

/// A cell that some pixel fell in.
#[derive(Clone, Copy)]
struct Sample {
    cell: usize,
    colour: Vec3,
    weight: f32,
}

impl Histogram {
    pub(super) fn new() -> Self {
        Self(vec![U64Vec4::ZERO; 1 << (3 * CELL_BITS)])
    }

    pub(super) fn add(&mut self, picture: &Picture) {
        for &pixel @ [red, green, blue, _] in picture.pixels().iter().filter(|&&pixel| is_shown(pixel)) {
            self.0[cell(pixel)] += U64Vec4::from([red, green, blue, 1].map(u64::from));
        }
    }

    pub(super) fn palette(&self) -> Palette {
        let sample = |(cell, sums): (usize, &U64Vec4)| {
            let colour = (sums.truncate().as_dvec3() / sums.w as f64).as_vec3() * WEIGHTS;
            // With the full count, a wide background would take colours that the form needs.
            Sample { cell, colour, weight: (sums.w as f32).sqrt() }
        };
        let mut samples: Vec<_> =
            self.0.iter().enumerate().filter(|(_, sums)| sums.w > 0).map(sample).collect();
        let commonest = samples.iter().max_by(|a, b| a.weight.total_cmp(&b.weight)).map(|it| it.colour);
        let mut colours = split(&mut samples, usize::from(CLEAR) - 1);
        (0..REFINEMENTS).for_each(|_| refine(&mut colours, &samples));
        // A flat background gets its own colour, and so no grain.
        colours.insert(0, commonest.unwrap_or_default());
        colours.iter_mut().for_each(|colour| *colour = (*colour / WEIGHTS).round() * WEIGHTS);
        let mut mixtures = vec![[0; 2]; self.0.len()];
        for sample in samples {
            mixtures[sample.cell] = mixture(&colours, sample.colour);
        }
        Palette { colours, mixtures }
    }
}

impl Palette {
    /// Red, green and blue for all 256 indices.
    pub(super) fn table(&self) -> Vec<u8> {
        let levels = self.colours.iter().flat_map(|&colour| (colour / WEIGHTS).round().to_array());
        levels.map(|level| level as u8).chain(std::iter::repeat(0)).take(3 * 256).collect()
    }

    /// The picture must be one of those that were counted.
    pub(super) fn dither(&self, picture: &Picture) -> Vec<u8> {
        let thresholds: [[f32; 8]; 8] = std::array::from_fn(|y| std::array::from_fn(|x| threshold(x, y)));
        let index = |pixel @ [red, green, blue, _]: [u8; 4], threshold: f32| {
            let pair = self.mixtures[cell(pixel)];
            let [first, second] = pair.map(|index| self.colours[usize::from(index)]);
            let colour = Vec3::from([red, green, blue].map(f32::from)) * WEIGHTS;
            if is_shown(pixel) { pair[usize::from(share(first, second, colour) > threshold)] } else { CLEAR }
        };
        let rows =
            picture.pixels().chunks_exact(picture.size().width() as usize).zip(thresholds.iter().cycle());
        let pixels = rows.flat_map(|(row, thresholds)| row.iter().zip(thresholds.iter().cycle()));
        pixels.map(|(&pixel, &threshold)| index(pixel, threshold)).collect()
    }
}

fn is_shown([.., alpha]: [u8; 4]) -> bool {
    alpha > u8::MAX / 2
}

fn cell(pixel: [u8; 4]) -> usize {
    pixel[..3].iter().fold(0, |cell, &level| cell << CELL_BITS | usize::from(level >> (u8::BITS - CELL_BITS)))
}

/// Bayer's 8 by 8 matrix, between 0 and 1.
fn threshold(x: usize, y: usize) -> f32 {
    let rank = (0..3).fold(0, |rank, bit| rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1));
    (rank as f32 + 0.5) / 64.0
}

/// Cuts the most varied group of samples in two at its mean, until there are enough, and gives the means.
fn split(samples: &mut [Sample], most: usize) -> Vec<Vec3> {
    struct Group<'a> {
        samples: &'a mut [Sample],
        mean: Vec3,
        spread: Vec3,
    }
    fn group(samples: &mut [Sample]) -> Group<'_> {
        let weight: f32 = samples.iter().map(|sample| sample.weight).sum();
        let mean = samples.iter().map(|sample| sample.colour * (sample.weight / weight)).sum();
        let squared = |sample: &Sample| (sample.colour - mean) * (sample.colour - mean) * sample.weight;
        Group { spread: samples.iter().map(squared).sum(), mean, samples }
    }
    let mut groups = vec![group(samples)];
    while groups.len() < most {
        let divisible = groups.iter().enumerate().filter(|(_, group)| group.samples.len() > 1);
        let widest =
            divisible.max_by(|(_, a), (_, b)| a.spread.element_sum().total_cmp(&b.spread.element_sum()));
        let Some((widest, _)) = widest else { break };
        let Group { samples, mean, spread } = groups.swap_remove(widest);
        let axis = spread.max_position();
        samples.sort_by(|a, b| a.colour[axis].total_cmp(&b.colour[axis]));
        let cut =
            samples.partition_point(|sample| sample.colour[axis] < mean[axis]).clamp(1, samples.len() - 1);
        let (low, high) = samples.split_at_mut(cut);
        groups.extend([group(low), group(high)]);
    }
    groups.iter().map(|group| group.mean).collect()
}

/// Moves each colour to the mean of the samples that are nearest to it.
fn refine(colours: &mut [Vec3], samples: &[Sample]) {
    let mut sums = vec![(Vec3::ZERO, 0.0); colours.len()];
    for sample in samples {
        let (sum, weight) = &mut sums[cheapest(colours, |colour| colour.distance_squared(sample.colour))];
        *sum += sample.colour * sample.weight;
        *weight += sample.weight;
    }
    for (colour, (sum, weight)) in colours.iter_mut().zip(sums).filter(|(_, (_, weight))| *weight > 0.0) {
        *colour = sum / weight;
    }
}

/// The nearest colour, and the one that best makes up the difference.
fn mixture(colours: &[Vec3], wanted: Vec3) -> [u8; 2] {
    let nearest = cheapest(colours, |colour| colour.distance_squared(wanted));
    let first = colours[nearest];
    let partner = cheapest(colours, |second| {
        let share = share(first, second, wanted);
        let apart = first.distance_squared(second);
        // The last term settles a tie in favour of a near colour, which suits the rest of the cell.
        first.lerp(second, share).distance_squared(wanted) + (GRAIN * share * (1.0 - share) + 1e-4) * apart
    });
    [nearest as u8, partner as u8]
}

/// How much of `second` to mix with `first`.
fn share(first: Vec3, second: Vec3, wanted: Vec3) -> f32 {
    let step = second - first;
    ((wanted - first).dot(step) / step.length_squared().max(f32::EPSILON)).clamp(0.0, 1.0)
}

fn cheapest(colours: &[Vec3], cost: impl Fn(Vec3) -> f32) -> usize {
    let costs = colours.iter().map(|&colour| cost(colour)).enumerate();
    costs.min_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(0, |(index, _)| index)
}
