//! Children of two parents.

use std::fmt;
use std::str::FromStr;

use lifeform_formbuild::Genome;

use crate::blend::{Purpose, Trait, blend};
use crate::chance::Chance;
use crate::edits::reparse;
use crate::error::{BreedError, check_parent};
use crate::judge::{Patience, Standard};
use crate::litter::{RIB_BUDGET, widened};
use crate::matching::{Alignment, neutral};
use crate::outline::{Outline, Scope};
use crate::specimen::Specimen;
use crate::structure::{self, LONGEST};

/// How two genomes are crossed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Marriage {
    /// Runs of genes come from each parent in turn. If their parts differ, a part crosses over too.
    #[default]
    Splice,
    /// Each gene is a weighted average of the parents', in the structure of the weightier one.
    Average,
    /// Of each pair of genes the more pronounced one usually wins, and what only one parent has shows.
    Dominance,
}

/// A name that is not one of [`Marriage::ALL`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a kind of marriage; use splice, average or dominance")]
pub struct UnknownMarriage(String);

impl Marriage {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Splice, Self::Average, Self::Dominance];
}

impl fmt::Display for Marriage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Splice => "splice",
            Self::Average => "average",
            Self::Dominance => "dominance",
        })
    }
}

impl FromStr for Marriage {
    type Err = UnknownMarriage;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let found = Self::ALL.iter().find(|how| how.to_string().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| UnknownMarriage(name.to_owned()))
    }
}

const PATIENCE: Patience = Patience { sound: 10, tries: 60 };

/// Crosses two genomes, which may differ in structure. The child is one parent's script, rewritten,
/// and keeps that parent's fixed genes. It has 20 to 200,000 ribs, or is no further outside that
/// range than a parent. Parents too alike to have any other child give `a`.
///
/// # Errors
///
/// If either parent is too long, or cannot stand alone or be grown.
pub fn marry(a: &Genome, b: &Genome, how: Marriage, seed: u64) -> Result<Genome, BreedError> {
    let (a, b) = (Specimen::new(check_parent(a)?)?, Specimen::new(check_parent(b)?)?);
    let parents = [&a, &b];
    let budget = widened(&RIB_BUDGET, &parents);
    let apart = a.look.as_ref().zip(b.look.as_ref()).map_or(1.0, |(a, b)| a.difference(b).shape);
    let least_change = (apart * 0.4).max(0.01);
    let standard = Standard { parents: &parents, siblings: &[], least_change, most_change: 0.75 };
    let mut chance = Chance::new(seed);
    let a_leads = chance.happens(0.5);
    let child = standard.choose(PATIENCE, |tries| {
        // The seed picks whose script is rewritten. The other's is tried only if that goes badly.
        let [host, other] =
            if a_leads != (tries > PATIENCE.sound && tries % 2 == 0) { [&a, &b] } else { [&b, &a] };
        // Parents that differ in one gene have no child but their average.
        let how = if tries < PATIENCE.tries * 3 / 4 { how } else { Marriage::Average };
        let alignment = Alignment::new(Outline::new(&host.genome), Outline::new(&other.genome));
        let mut child = reparse(&host.genome, &mingle(&alignment, how, &mut chance))?;
        if how != Marriage::Average && !alignment.is_complete && chance.happens(0.85) {
            let mingled = Specimen::within(child, &budget)?;
            child = structure::cross(&mingled, other, how == Marriage::Splice, &mut chance)?;
        }
        let child = Specimen::within(child, &budget)?;
        Some(standard.prefer(child.mended(host, &budget, &Scope::default()), child))
    });
    Ok(child.unwrap_or(a).genome)
}

fn mingle(alignment: &Alignment, how: Marriage, chance: &mut Chance) -> String {
    let host = alignment.host;
    let has_room = host.length() + alignment.arriving.len() + alignment.donned.len() <= LONGEST;
    let weight = chance.between(0.3, 0.5);
    let genes = host.genome.genes().iter().filter(|gene| gene.affects_form);
    let cuts = [(); 3].map(|()| chance.pick(genes.clone()).map_or(0, |gene| gene.span.start));
    blend(alignment, Purpose::Child, |offset, difference| match (how, difference) {
        (_, Trait::Arriving) if !has_room => 0.0,
        (Marriage::Average, _) => weight,
        (Marriage::Splice, _) => (cuts.iter().filter(|&&cut| cut <= offset).count() % 2) as f64,
        (Marriage::Dominance, Trait::Leaving) => 0.0,
        (Marriage::Dominance, Trait::Arriving) => 1.0,
        (Marriage::Dominance, Trait::Colour) => f64::from(chance.happens(0.5)),
        (Marriage::Dominance, Trait::Number(gene, theirs)) => {
            let rest = neutral(gene.kind).unwrap_or(0.0);
            let is_stronger = (theirs - rest).abs() > (gene.value - rest).abs();
            f64::from(is_stronger == chance.happens(0.8))
        }
    })
}
