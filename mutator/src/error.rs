//! Why breeding can fail.

use lifeform_formbuild::{Diagnostics, Genome};
use lifeform_horn::count_ribs;

/// Matching parts and clauses takes quadratic time, so a parent's length is bounded.
const MOST_DEFINITIONS: usize = 500;
const MOST_GENES: usize = 5000;
/// Every candidate is grown, and a child must grow with no option given.
const MOST_RIBS: u64 = 10_000_000;

/// Why no genome could be bred.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BreedError {
    /// A parent cannot be made to stand alone, or cannot be grown.
    #[error(transparent)]
    Parent(#[from] Diagnostics),
    /// A parent has over 500 definitions or over 5000 genes.
    #[error(
        "{genome} is too long to breed: the limit is {MOST_DEFINITIONS} definitions and {MOST_GENES} numbers"
    )]
    #[non_exhaustive]
    TooLong {
        /// The parent's name.
        genome: String,
    },
    /// A parent has over ten million ribs.
    #[error("{genome} has too many ribs to breed: the limit is 10,000,000")]
    #[non_exhaustive]
    TooManyRibs {
        /// The parent's name.
        genome: String,
    },
    /// A rate or a fraction lies outside 0 to 1.
    #[error("the {what} must be from 0 to 1, not {value}")]
    #[non_exhaustive]
    OutOfRange {
        /// Which number it is.
        what: &'static str,
        /// What was given.
        value: f64,
    },
    /// The rib budget holds no number of ribs above zero.
    #[error("no form fits a budget of {least} to {most} ribs")]
    #[non_exhaustive]
    EmptyBudget {
        /// The budget's start.
        least: u64,
        /// The budget's end.
        most: u64,
    },
    /// [`MutateOptions::only`](crate::MutateOptions::only) names something that is not defined.
    #[error("{genome} has no definition called `{part}`")]
    #[non_exhaustive]
    UnknownPart {
        /// The parent's name.
        genome: String,
        /// The name that was asked for.
        part: String,
    },
    /// The parent has no gene that is free to change.
    #[error("nothing in {genome} can change: every gene that may be bred is fixed or unused")]
    #[non_exhaustive]
    NothingToChange {
        /// The parent's name.
        genome: String,
    },
    /// The search ended with too few children that are visible, different and within budget.
    #[error(
        "{genome} gave only {found} of {wanted} children that are visible, different and within the \
         rib budget; free more genes, or widen their ranges"
    )]
    #[non_exhaustive]
    TooFewChildren {
        /// The parent's name.
        genome: String,
        /// How many were found.
        found: usize,
        /// How many were asked for.
        wanted: usize,
    },
}

pub(crate) fn check_fraction(what: &'static str, value: f64) -> Result<(), BreedError> {
    if (0.0..=1.0).contains(&value) { Ok(()) } else { Err(BreedError::OutOfRange { what, value }) }
}

/// A parent with whatever it includes written in, unless it is too long or too large.
pub(crate) fn check_parent(parent: &Genome) -> Result<Genome, BreedError> {
    let alone = parent.stand_alone()?;
    if alone.definitions().len() > MOST_DEFINITIONS || alone.genes().len() > MOST_GENES {
        return Err(BreedError::TooLong { genome: parent.name().to_owned() });
    }
    if count_ribs(&alone) > MOST_RIBS {
        return Err(BreedError::TooManyRibs { genome: parent.name().to_owned() });
    }
    Ok(alone)
}
