//! The numbers of a script, as things that can mutate.

use std::ops::RangeInclusive;

use crate::source::Span;

/// One number written in a script.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gene {
    /// Where it is written, with its sign but without its annotation.
    pub span: Span,
    /// What is written there.
    pub value: f64,
    /// What it measures. A named number, or the argument of a definition, takes this from where it
    /// is used.
    pub kind: GeneKind,
    /// The script's own range, or else a sensible one for the word. It always holds the value.
    pub range: RangeInclusive<f64>,
    /// Whether it is a count or a seed that is written as a whole number.
    pub is_whole: bool,
    /// Whether it is marked `[fixed]`.
    pub is_fixed: bool,
    /// False in a definition that the drawn form does not use, and in a statement.
    pub affects_form: bool,
    /// An index into [`Genome::definitions`](crate::Genome::definitions), or `None` in a statement.
    pub definition: Option<usize>,
    /// What to call it, such as `twist angle`.
    pub label: String,
}

/// What a number measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GeneKind {
    /// How many.
    Count,
    /// Degrees.
    Angle,
    /// A length of either sign.
    Distance,
    /// A length that is never negative.
    Size,
    /// A factor, at rest at 1.
    Scale,
    /// A share of something.
    Fraction,
    /// Chooses a random pattern. Near values are no more alike than far ones.
    Seed,
    /// Red (0), green (1) or blue (2). The three of one colour always come in a row.
    Channel(u8),
    /// Anything else, such as a number inside a sum.
    Plain,
}
