//! Remembers which way the marked children lay from their parents.

use std::collections::BTreeMap;

use lifeform_formbuild::{GeneKind, Genome};

use crate::genes::{Axis, COLOUR_STEP, colour_at, colours};

/// A verdict on a child.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    /// More like this.
    Good,
    /// Less like this.
    Bad,
}

/// A direction in which litters lean: towards children marked good, and away from those marked bad.
///
/// A gene is known by its definition's name and its word, so the direction still applies after
/// clauses and parts have come and gone around it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Steering {
    /// The marked moves of each gene added up, in usual steps.
    moves: BTreeMap<Address, f64>,
    /// How many marks that is, with old ones counting for less.
    marks: f64,
}

/// A definition's name, a gene's label, and how many genes before it in the definition share that.
type Address = (String, String, usize);

/// What a mark is worth after one more generation.
const FADE: f64 = 0.6;
/// No gene is pushed by more steps than this.
const MOST_STEPS: f64 = 2.5;

impl Steering {
    /// Records a verdict on one of `parent`'s children.
    pub fn mark(&mut self, parent: &Genome, child: &Genome, mark: Mark) {
        // A child stands alone, so it holds the genes that its parent only included.
        let alone = parent.stand_alone();
        let parent = alone.as_ref().unwrap_or(parent);
        let sign = if mark == Mark::Good { 1.0 } else { -1.0 };
        let in_child: BTreeMap<_, _> = addresses(child).into_iter().zip(0..).collect();
        let (before, after) = (tints(parent), tints(child));
        for (index, address) in addresses(parent).into_iter().enumerate() {
            let Some(&twin) = in_child.get(&address) else { continue };
            let (gene, axis) = (&parent.genes()[index], Axis::of(&parent.genes()[index]));
            let steps = match (before[index], after[twin]) {
                (Some(before), Some(after)) => (after - before) / COLOUR_STEP,
                _ => axis.place(child.genes()[twin].value) - axis.place(gene.value),
            };
            if steps != 0.0 && steps.is_finite() && gene.kind != GeneKind::Seed {
                *self.moves.entry(address).or_default() += sign * steps.clamp(-MOST_STEPS, MOST_STEPS);
            }
        }
        self.marks += 1.0;
    }

    /// Makes the marks so far count for less. Call it once a generation.
    pub fn fade(&mut self) {
        self.marks *= FADE;
        self.moves.retain(|_, steps| {
            *steps *= FADE;
            steps.abs() > 0.01
        });
    }

    /// Whether it pushes no gene at all.
    pub fn is_empty(&self) -> bool {
        self.moves.is_empty()
    }

    /// For each gene, how many usual steps the marks ask of it.
    pub(crate) fn lean(&self, genome: &Genome) -> Vec<f64> {
        if self.is_empty() {
            return vec![0.0; genome.genes().len()];
        }
        let steps = |address| self.moves.get(&address).map_or(0.0, |steps| steps / self.marks.max(1.0));
        addresses(genome).into_iter().map(steps).collect()
    }
}

fn addresses(genome: &Genome) -> Vec<Address> {
    let mut seen = BTreeMap::new();
    let addresses = genome.genes().iter().map(|gene| {
        let part = gene.definition.map_or("", |index| &genome.definitions()[index].name.key);
        let earlier = seen.entry((part, &gene.label)).or_insert(0);
        *earlier += 1;
        (part.to_owned(), gene.label.clone(), *earlier - 1)
    });
    addresses.collect()
}

/// For each gene of a colour, one of that colour's Oklab coordinates.
fn tints(genome: &Genome) -> Vec<Option<f64>> {
    let mut tints = vec![None; genome.genes().len()];
    for first in colours(genome.genes()) {
        tints[first..first + 3].copy_from_slice(&colour_at(genome.genes(), first).to_array().map(Some));
    }
    tints
}
