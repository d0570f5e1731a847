//! Gene mutation: how each kind of number moves.

use glam::DVec3;
use lifeform_formbuild::{Gene, GeneKind, Genome};

use crate::chance::Chance;
use crate::colour::{displayable, drift, hundredths, to_oklab};

/// A scale on which equal steps of a gene look about equally large. One unit is a usual step.
#[derive(Clone, Copy)]
pub(crate) struct Axis {
    curve: Curve,
    step: f64,
}

#[derive(Clone, Copy)]
enum Curve {
    Even,
    Log,
    /// Even below this size and logarithmic above it, so that a number can pass through zero.
    Knee(f64),
}

impl Axis {
    pub(crate) fn of(gene: &Gene) -> Self {
        let (low, high) = (*gene.range.start(), *gene.range.end());
        let positive = if gene.value > 0.0 { Curve::Log } else { Curve::Knee((high - low).min(20.0) / 20.0) };
        let (curve, step) = match gene.kind {
            GeneKind::Count => (positive, 0.3),
            GeneKind::Size => (positive, 0.24),
            GeneKind::Scale => (positive, 0.3),
            GeneKind::Angle => (Curve::Knee(70.0), 0.4),
            GeneKind::Distance => (Curve::Knee(((high - low) / 30.0).min(3.0)), 0.3),
            GeneKind::Plain => (positive, 0.2),
            _ => (Curve::Even, (high - low) / 8.0),
        };
        // A narrow range takes small steps, and is still crossed in a few generations.
        let unit = Self { curve, step: 1.0 };
        Self { curve, step: step.min((unit.place(high) - unit.place(low)) / 4.0).max(f64::MIN_POSITIVE) }
    }

    pub(crate) fn place(self, value: f64) -> f64 {
        let along = match self.curve {
            Curve::Even => value,
            Curve::Log => libm::log(value.max(1e-9)),
            Curve::Knee(knee) => libm::asinh(value / knee.max(1e-9)),
        };
        along / self.step
    }

    fn value(self, place: f64) -> f64 {
        let along = place * self.step;
        match self.curve {
            Curve::Even => along,
            Curve::Log => libm::exp(along),
            Curve::Knee(knee) => knee * libm::sinh(along),
        }
    }
}

/// What one mutation may do.
pub(crate) struct Plan<'a> {
    /// For each gene, whether it may change.
    pub(crate) free: &'a [bool],
    /// For each gene, the steps that steering asks of it. A colour's are along Oklab's axes.
    pub(crate) lean: &'a [f64],
    /// The chance that a gene moves.
    pub(crate) share: f64,
    /// How far it moves, in steps.
    pub(crate) strength: f64,
}

/// A usual step of a colour, in Oklab.
pub(crate) const COLOUR_STEP: f64 = 0.05;

/// New values for some of the genome's genes, by index.
pub(crate) fn mutate(genome: &Genome, plan: &Plan, chance: &mut Chance) -> Vec<(usize, f64)> {
    let genes = genome.genes();
    let is_shape = |&index: &usize| plan.free[index] && !matches!(genes[index].kind, GeneKind::Channel(_));
    let shapes: Vec<_> = (0..genes.len()).filter(is_shape).collect();
    // Children follow the marks to different degrees, so that the litter still offers a choice.
    let heed = chance.between(0.2, 2.4);
    let surely = chance.pick(shapes.iter().copied());
    let are_linked = chance.happens(0.95);
    let mut values: Vec<(usize, f64)> = Vec::new();
    for &index in &shapes {
        if let Some(leader) = leader(genes, index).filter(|&leader| plan.free[leader] && are_linked) {
            let led = values.iter().find(|(changed, _)| *changed == leader);
            values.extend(led.map(|&(_, value)| (index, confined(&genes[index], value))));
            continue;
        }
        // A zero usually holds something straight or central on purpose.
        let share = if genes[index].value == 0.0 { plan.share / 5.0 } else { plan.share };
        let moves = Some(index) == surely || chance.happens(share);
        let steps = heed * plan.lean[index] + if moves { plan.strength * chance.normal() } else { 0.0 };
        if moves || steps.abs() > 0.15 {
            values.push((index, moved(&genes[index], steps, moves, chance)));
        }
    }

    // One turn of hue for the whole form keeps its colours in harmony.
    let recolours = shapes.is_empty() || chance.happens(0.3 + 0.6 * plan.share);
    let turn = if recolours { 0.55 * plan.strength * chance.normal() } else { 0.0 };
    for first in colours(genes) {
        let lean = DVec3::from_slice(&plan.lean[first..]) * (heed * COLOUR_STEP);
        if recolours || lean.length() > 0.005 {
            let strength = if recolours { plan.strength } else { 0.0 };
            let rgb = displayable(drift(colour_at(genes, first) + lean, turn, strength, chance));
            let channels = (first..).zip(rgb.to_array()).filter(|&(index, _)| plan.free[index]);
            values.extend(channels.map(|(index, value)| (index, confined(&genes[index], hundredths(value)))));
        }
    }
    values.retain(|&(index, value)| value != genes[index].value);
    values
}

/// The index of the first gene of each colour that is written as three numbers.
pub(crate) fn colours(genes: &[Gene]) -> impl Iterator<Item = usize> {
    let is_colour = |three: &[Gene]| (0..).zip(three).all(|(n, gene)| gene.kind == GeneKind::Channel(n));
    genes.windows(3).enumerate().filter(move |(_, three)| is_colour(three)).map(|(first, _)| first)
}

/// In Oklab.
pub(crate) fn colour_at(genes: &[Gene], first: usize) -> DVec3 {
    to_oklab(DVec3::from_array([0, 1, 2].map(|channel| genes[first + channel].value)))
}

/// The nearest value that the gene may take.
pub(crate) fn confined(gene: &Gene, value: f64) -> f64 {
    let (low, high) = (*gene.range.start(), *gene.range.end());
    // A count that was whole stays whole, since a fraction of an arm is a stunted one.
    if gene.is_whole { value.round().min(high.floor()).max(low.ceil()) } else { value.clamp(low, high) }
}

/// An earlier gene that this one repeats, along with a neighbour. Parts that are written alike, such
/// as two horns on one path, are meant to stay together.
fn leader(genes: &[Gene], index: usize) -> Option<usize> {
    /// How far back to look, which keeps a huge script from taking quadratic time.
    const REACH: usize = 200;
    let alike = |a: usize, b: usize| {
        genes.get(a).zip(genes.get(b)).is_some_and(|(a, b)| a.value == b.value && a.label == b.label)
    };
    (index.saturating_sub(REACH)..index).find(|&earlier| {
        alike(earlier, index) && (alike(earlier + 1, index + 1) || alike(earlier.wrapping_sub(1), index - 1))
    })
}

fn moved(gene: &Gene, steps: f64, must_move: bool, chance: &mut Chance) -> f64 {
    let (low, high) = (*gene.range.start(), *gene.range.end());
    if gene.kind == GeneKind::Seed {
        return confined(gene, chance.between(low, high.min(low + 99.0)));
    }
    let axis = Axis::of(gene);
    let (first, last) = (axis.place(low), axis.place(high));
    // Bouncing off the ends of the range keeps genes from gathering there.
    let place = axis.place(gene.value) + steps;
    let place = place - 2.0 * (place - place.max(first).min(last));
    let value = confined(gene, axis.value(place));
    // A small count would otherwise always round back to itself.
    if value == gene.value && must_move && gene.kind == GeneKind::Count && steps.abs() > 0.7 {
        return confined(gene, (value + steps.signum()).max(1.0));
    }
    if value.is_finite() { value } else { gene.value }
}
