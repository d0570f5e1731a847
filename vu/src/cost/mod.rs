//! What microcode costs, worked out without running it.
//!
//! Timing does not depend on data, only on the path taken, so the figures are those that a [`Vu`]
//! measures on the same path. Waits for `xgkick` depend on the GS, and are left out.
//!
//! ```
//! use lifeform_vu::cost::Cost;
//!
//! let program = lifeform_vu::assemble(
//!     "sum: add vf02,vf02,vf01  lqi vf01,(vi01++)
//!           nop                 nop
//!           nop                 ibne vi01,vi02,sum
//!           nop                 nop
//!           nop[e]              nop
//!           nop                 nop",
//! )?;
//! let sum = &Cost::of(&program).loops[0];
//! assert_eq!((sum.label.as_deref(), sum.cycles, sum.bound.cycles()), (Some("sum"), 4.0, 2));
//! # Ok::<(), lifeform_vu::AssembleError>(())
//! ```
//!
//! [`Vu`]: crate::Vu

mod bound;
mod flow;
mod nest;
mod paths;
mod pipeline;
mod stalls;
#[cfg(test)]
mod tests;

pub use bound::{Bound, Limit};
pub use pipeline::Wait;
pub use stalls::StallSite;

use crate::{PairAddress, Program};
use flow::Flow;
use nest::Region;

/// A program's loops, stalls and size.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// The program's length.
    pub pairs: usize,
    /// In address order. Code that stops at an E bit on its way round is not a loop.
    pub loops: Vec<Loop>,
    /// The stalls outside innermost loops, each at its longest.
    pub stalls: Vec<StallSite>,
    /// The program, cut at each label.
    pub sections: Vec<Section>,
    /// Pairs that are not instructions. No path goes through them.
    pub undefined: Vec<PairAddress>,
}

/// A loop in its steady state, when every turn takes its slowest path.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Loop {
    /// Its first pair.
    pub at: PairAddress,
    /// A label on that pair.
    pub label: Option<String>,
    /// The pairs of one turn in order, with those of any subroutines.
    pub path: Vec<PairAddress>,
    /// The cycles of one turn, stalls included. It is a mean, as stalls can differ from turn to turn.
    pub cycles: f64,
    /// The same on the fastest path.
    pub fastest_cycles: f64,
    /// How many ways there are round the loop.
    pub paths: u64,
    /// Whether every one was timed. If not, only those with the most and the fewest pairs were.
    pub timed_every_path: bool,
    /// How many loops lie directly inside it. A turn goes through each without repeating it.
    pub inner_loops: usize,
    /// Whether a turn makes a call that could not be followed, and so is not counted.
    pub has_uncounted_call: bool,
    /// The stalls of one turn.
    pub stalls: Vec<StallSite>,
    /// What no order of the turn's instructions can beat.
    pub bound: Bound,
}

/// The code from one label to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Section {
    /// Absent for code before the first label.
    pub label: Option<String>,
    /// Its first pair.
    pub at: PairAddress,
    /// Its length, which is zero for all but the last label on a pair.
    pub pairs: usize,
}

impl Cost {
    /// Follows every path through a program.
    pub fn of(program: &Program) -> Self {
        let flow = Flow::new(program.pairs());
        let sections = sections(program);
        let regions = nest::regions(&flow);
        let mut loops: Vec<_> = regions.iter().map(|region| Loop::new(&flow, region, &sections)).collect();
        // A subroutine's loop is found once for each call.
        loops.sort_by_key(|found| found.at);
        loops.dedup();
        Self {
            pairs: program.pairs().len(),
            loops,
            stalls: stalls::outside_inner_loops(&flow, &regions),
            sections,
            undefined: flow.undefined(),
        }
    }

    /// Pairs this program's loops with those of another build.
    ///
    /// Loops with the same label go together. The rest are taken in order, if both builds have
    /// equally many left, and otherwise stand alone.
    #[doc(hidden)]
    pub fn match_loops<'a>(&'a self, other: &'a Self) -> Vec<(Option<&'a Loop>, Option<&'a Loop>)> {
        let mut theirs: Vec<_> = other.loops.iter().collect();
        let mut matches = Vec::new();
        for ours in &self.loops {
            let namesake = theirs.iter().position(|found| found.label.is_some() && found.label == ours.label);
            matches.push((Some(ours), namesake.map(|index| theirs.remove(index))));
        }
        let alone: Vec<_> = matches.iter_mut().filter(|(_, found)| found.is_none()).collect();
        if alone.len() == theirs.len() {
            alone.into_iter().zip(theirs.drain(..)).for_each(|(pair, found)| pair.1 = Some(found));
        }
        matches.extend(theirs.into_iter().map(|found| (None, Some(found))));
        matches
    }
}

impl Loop {
    fn new(flow: &Flow, region: &Region, sections: &[Section]) -> Self {
        let paths = paths::round(flow, region);
        let turns: Vec<_> = paths.chosen.iter().map(|path| (stalls::steady_turn(flow, path), path)).collect();
        let fastest_cycles = turns.iter().map(|(turn, _)| turn.cycles).fold(f64::INFINITY, f64::min);
        let slowest = turns.into_iter().max_by(|(a, _), (b, _)| a.cycles.total_cmp(&b.cycles));
        let (turn, path) = slowest.expect("a loop has a way round");

        let mut addresses: Vec<_> = path.iter().map(|&node| flow.at(node)).collect();
        // A loop that is entered part-way down starts where its own backward branch lands.
        let own_code = (0..path.len()).filter(|&step| flow.depth(path[step]) == flow.depth(path[0]));
        let top = own_code.min_by_key(|&step| addresses[step]).unwrap_or(0);
        addresses.rotate_left(top);
        let at = addresses[0];
        let section = sections.iter().find(|section| section.at == at && section.pairs > 0);
        Self {
            at,
            label: section.and_then(|section| section.label.clone()),
            path: addresses,
            cycles: turn.cycles,
            fastest_cycles,
            paths: paths.count,
            timed_every_path: paths.count <= paths.chosen.len() as u64,
            inner_loops: region.inner_loops,
            has_uncounted_call: path.iter().any(|&node| flow.skips_call(node)),
            stalls: turn.stalls,
            bound: Bound::of(path.iter().map(|&node| &flow.slot(node).pair)),
        }
    }
}

fn sections(program: &Program) -> Vec<Section> {
    let mut starts: Vec<_> = program.labels().map(|(label, at)| (Some(label), at)).collect();
    let length = program.pairs().len();
    if length > 0 && starts.first().is_none_or(|(_, at)| at.index() > 0) {
        starts.insert(0, (None, PairAddress::default()));
    }
    let ends = starts.iter().skip(1).map(|(_, at)| at.index()).chain([length]);
    let section = |(&(label, at), end): (&(Option<&str>, PairAddress), usize)| Section {
        label: label.map(str::to_owned),
        at,
        pairs: end.saturating_sub(at.index()),
    };
    starts.iter().zip(ends).map(section).collect()
}
