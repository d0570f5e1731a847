//! What the compiler says of each loop.

use std::fmt;

/// An innermost loop. Its figures are modelled, and are for one iteration of the source.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LoopReport {
    /// Its label in the output, which is the source's unless the loop was copied.
    pub label: String,
    /// The file of its closing branch.
    pub file: String,
    /// The line of its closing branch.
    pub line: usize,
    /// Cycles in the steady state, stalls included, on the slowest path.
    pub cycles: f64,
    /// What no schedule of its instructions can beat.
    pub bound: u32,
    /// What sets the bound, such as "the divider".
    pub bound_by: String,
    /// How many iterations overlap.
    pub stages: u32,
    /// How many iterations the loop's code holds.
    pub unrolled: u32,
    /// What else was done to it, and why it is above its bound if it is.
    pub notes: Vec<String>,
}

impl fmt::Display for LoopReport {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { label, file, line, cycles, bound, bound_by, stages, unrolled, notes } = self;
        write!(out, "{label} ({file}:{line}): {cycles} cycles; the bound is {bound}, set by {bound_by}")?;
        if *stages > 1 {
            write!(out, "; {stages} stages")?;
        }
        if *unrolled > 1 {
            write!(out, "; unrolled {unrolled} times")?;
        }
        notes.iter().try_for_each(|note| write!(out, "; {note}"))
    }
}
