//! A parent's children.

use std::ops::RangeInclusive;

use lifeform_formbuild::Genome;

use crate::chance::Chance;
use crate::edits::reparse;
use crate::error::{BreedError, check_fraction, check_parent};
use crate::genes::{self, Plan};
use crate::judge::{Patience, Standard};
use crate::outline::Scope;
use crate::specimen::{PLENTY_OF_RIBS, Specimen};
use crate::steering::Steering;
use crate::structure;

/// How [`litter`] mutates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MutateOptions {
    /// From 0, for changes that can just be seen, to 1, for wild ones. The default is 0.3.
    pub rate: f64,
    /// Whether clauses and parts may come and go, as well as numbers change. The default is no.
    pub structure: bool,
    /// How many ribs a child may have. If the parent lies outside this, a child may lie as far
    /// outside. The default is 20 to 200,000.
    pub rib_budget: RangeInclusive<u64>,
    /// Which way the children lean. The default is no way.
    pub steering: Steering,
    /// The names of the definitions that may change. With none, all may.
    pub only: Vec<String>,
}

pub(crate) const RIB_BUDGET: RangeInclusive<u64> = 20..=200_000;

impl Default for MutateOptions {
    fn default() -> Self {
        Self {
            rate: 0.3,
            structure: false,
            rib_budget: RIB_BUDGET,
            steering: Steering::default(),
            only: Vec::new(),
        }
    }
}

const PATIENCE: Patience = Patience { sound: 5, tries: 60 };
/// The share of children whose structure changes, when it may.
const RESTRUCTURED: f64 = 0.7;

/// Breeds `count` children. Each is visible, within the rib budget, and has ribs that differ from
/// its parent's and its siblings'. A larger count gives the same children first.
///
/// # Errors
///
/// If the options make no sense, the parent is too long, does not grow or has nothing free to
/// change, or 60 tries give no such child.
pub fn litter(
    parent: &Genome,
    count: usize,
    seed: u64,
    options: &MutateOptions,
) -> Result<Vec<Genome>, BreedError> {
    let breeder = Breeder::new(parent, options)?;
    let mut chance = Chance::new(seed);
    let mut children = Vec::new();
    while children.len() < count {
        let restructure = options.structure && chance.happens(RESTRUCTURED);
        let standard = Standard {
            parents: &[&breeder.parent],
            siblings: &children,
            least_change: 0.06 + 0.6 * options.rate.min(0.6) + if restructure { 0.05 } else { 0.0 },
            most_change: 0.35 + 0.7 * options.rate + if restructure { 0.2 } else { 0.0 },
        };
        let child = standard.choose(PATIENCE, |tries| {
            // Late tries go by the other road as well, in case the first is closed.
            let swap = options.structure && tries > PATIENCE.tries / 3 && tries % 2 == 0;
            breeder.candidate(restructure != swap, tries, &mut chance)
        });
        let mend = |child: Specimen| {
            standard.prefer(child.mended(&breeder.parent, &breeder.budget, &breeder.scope), child)
        };
        let child = child.map(mend);
        children.push(child.ok_or_else(|| BreedError::TooFewChildren {
            genome: parent.name().to_owned(),
            found: children.len(),
            wanted: count,
        })?);
    }
    Ok(children.into_iter().map(|child| child.genome).collect())
}

/// A budget widened to hold the parents.
pub(crate) fn widened(budget: &RangeInclusive<u64>, parents: &[&Specimen]) -> RangeInclusive<u64> {
    let ribs = || parents.iter().map(|parent| parent.ribs);
    ribs().fold(*budget.start(), u64::min)..=ribs().fold(*budget.end(), u64::max)
}

struct Breeder<'a> {
    parent: Specimen,
    options: &'a MutateOptions,
    scope: Scope,
    /// For each of the parent's genes, as in [`Plan`].
    free: Vec<bool>,
    lean: Vec<f64>,
    budget: RangeInclusive<u64>,
}

impl<'a> Breeder<'a> {
    fn new(parent: &Genome, options: &'a MutateOptions) -> Result<Self, BreedError> {
        check_fraction("mutation rate", options.rate)?;
        let (least, most) = options.rib_budget.clone().into_inner();
        if most < least.max(1) {
            return Err(BreedError::EmptyBudget { least, most });
        }
        let genome = check_parent(parent)?;
        let scope = Scope::new(&genome, &options.only)?;
        let free: Vec<_> = (0..genome.genes().len()).map(|index| scope.is_free(&genome, index)).collect();
        let can_change =
            free.contains(&true) || (options.structure && structure::is_possible(&genome, &scope));
        if !can_change {
            return Err(BreedError::NothingToChange { genome: parent.name().to_owned() });
        }
        let lean = options.steering.lean(&genome);
        let parent = Specimen::new(genome)?;
        Ok(Self { budget: widened(&options.rib_budget, &[&parent]), parent, options, scope, free, lean })
    }

    fn candidate(&self, restructure: bool, tries: usize, chance: &mut Chance) -> Option<Specimen> {
        let rate = self.options.rate;
        let genome = &self.parent.genome;
        // A new structure is change enough, and shows best when the rest stays familiar.
        let calm = if restructure { 0.75 } else { 1.0 };
        // A long script has more genes to move, and should change no more for that.
        let crowding = (24.0 / self.free.iter().filter(|free| **free).count().max(1) as f64).sqrt().min(1.5);
        let plan = Plan {
            free: &self.free,
            lean: &self.lean,
            share: calm * crowding * (0.25 + 0.6 * rate),
            strength: calm * (0.4 + 2.5 * rate) * (1.0 + 0.05 * tries as f64),
        };
        let values = genes::mutate(genome, &plan, chance);
        let child = if restructure {
            structure::mutate(&self.parent, &values, &self.scope, chance)?
        } else {
            reparse(genome, &genome.text_with_values(&values))?
        };
        // Counting ribs is far cheaper than growing them, so early tries turn a heavy child away unseen.
        let (least, most) = self.budget.clone().into_inner();
        let light = self.parent.ribs.max((3 * self.parent.ribs + 1000).min(PLENTY_OF_RIBS));
        let budget = least..=if tries < PATIENCE.tries / 2 { most.min(light) } else { most };
        Specimen::within(child, &budget)
    }
}
