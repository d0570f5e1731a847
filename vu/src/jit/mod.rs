//! The JIT. It compiles *regions*: all the code that can be reached from one state of the
//! pipelines, short of a pair that a span cannot hold.
//!
//! This file is one unit's view: which of its entry states are hot, and the code for those.

mod cache;
mod call;
mod emit;
mod frame;
mod graph;
mod pipeline;
mod region;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::interpreter::Line;
use crate::interpreter::delayed::Time;
use crate::interpreter::state::State;
use crate::{CODE_PAIRS, Cycles, Floats, PairAddress};
use pipeline::Pipeline;
use region::{Addresses, Compiled, Region};

/// The heat at which an entry state is compiled.
const HOT: u32 = 128;
/// A unit that has met more entry states than this, or holds more regions, forgets them all.
const MOST_ENTRIES: usize = 4096;
const MOST_REGIONS: usize = 128;
/// A unit may compile this many pairs, and then one more for each so many clocks that it runs. So
/// no program can spend much longer being compiled than being interpreted.
const FIRST_ALLOWANCE: u64 = 8192;
const CLOCKS_PER_COMPILED_PAIR: u64 = 4096;

type Code = [Line; CODE_PAIRS];

/// All that compiled code depends on, apart from the microcode and the pipelines.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Settings {
    pub(crate) floats: Floats,
    pub(crate) keeps_sticky: bool,
    pub(crate) stop_bits: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    settings: Settings,
    pipeline: Pipeline,
}

/// How a run came to a state, and the heat that this adds. An entry is hot at its second visit,
/// ahead of its loops, which its region takes in.
#[derive(Clone, Copy)]
pub(crate) enum Arrival {
    Entry = HOT as isize / 2,
    Branch = 1,
}

#[derive(Clone, Default)]
pub(crate) struct Jit {
    entries: FxHashMap<Key, Entry>,
    regions: usize,
    /// The addresses that some region may depend on.
    covered: Addresses,
    compiled_pairs: u64,
    /// The number of the latest span.
    span: u64,
    pub(crate) compiles_at_once: bool,
    pub(crate) compiled_cycles: Cycles,
}

#[derive(Clone, Default)]
struct Entry {
    heat: u32,
    held: Option<Held>,
}

/// A region, with this unit's profile of it.
#[derive(Clone)]
struct Held {
    region: Arc<Region>,
    /// How often each block has run.
    counts: Vec<u64>,
    /// The last span that ran it, and the counts before that.
    span: u64,
    counts_before: Vec<u64>,
}

/// Compiled code for the state that the unit is in.
pub(crate) struct Ready<'a> {
    region: &'a Region,
    compiled: &'a Compiled,
    counts: &'a mut [u64],
    cycles: &'a mut Cycles,
}

impl Jit {
    pub(crate) fn begin_span(&mut self, code: &mut Code) {
        self.span += 1;
        if self.is_full() {
            self.forget_all(code);
        }
    }

    /// Notes a visit to the present state, and gives its code if that is ready.
    pub(crate) fn find(
        &mut self,
        settings: Settings,
        arrival: Arrival,
        state: &State,
        code: &Code,
    ) -> Option<Ready<'_>> {
        let (key, is_full) = (Key { settings, pipeline: Pipeline::of(state) }, self.is_full());
        let entry = if is_full { self.entries.get_mut(&key)? } else { self.entries.entry(key).or_default() };
        if entry.held.is_none() && !is_full {
            let is_new = entry.heat == 0;
            entry.heat = HOT.min(entry.heat + arrival as u32);
            let is_hot = entry.heat == HOT || self.compiles_at_once;
            let mut region = (is_new || is_hot).then(|| cache::find(&key, code)).flatten();
            let allowance = FIRST_ALLOWANCE + state.now / CLOCKS_PER_COMPILED_PAIR;
            if region.is_none() && is_hot && self.compiled_pairs < allowance {
                region = cache::add(key, code, self.compiles_at_once);
                self.compiled_pairs += region.as_ref().map_or(0, |region| region.cost());
            }
            if let Some(region) = region {
                self.covered.extend(&region.covered);
                self.regions += 1;
                let counts = vec![0; region.graph.blocks.len()];
                entry.held = Some(Held { region, counts_before: counts.clone(), counts, span: 0 });
            } else if is_hot {
                entry.heat = HOT / 2;
            }
        }

        let held = entry.held.as_mut()?;
        let compiled = if self.compiles_at_once { held.region.compile() } else { held.region.compiled() }?;
        if std::mem::replace(&mut held.span, self.span) != self.span {
            held.counts_before.copy_from_slice(&held.counts);
        }
        Some(Ready {
            region: &held.region,
            compiled,
            counts: &mut held.counts,
            cycles: &mut self.compiled_cycles,
        })
    }

    /// Takes the latest span out of the profile.
    pub(crate) fn take_back(&mut self) {
        for held in self.entries.values_mut().filter_map(|entry| entry.held.as_mut()) {
            if held.span == self.span {
                held.counts.copy_from_slice(&held.counts_before);
            }
        }
    }

    /// The issues and stalls at an address that are not yet in its line.
    pub(crate) fn profile(&self, at: PairAddress) -> (u64, u64) {
        if !self.covered.contains(at) {
            return (0, 0);
        }
        let held = self.entries.values().filter_map(|entry| entry.held.as_ref());
        let counts = held.filter(|held| held.region.covered.contains(at)).flat_map(Held::profile);
        counts.filter(|count| count.0 == at).fold((0, 0), |sum, count| (sum.0 + count.1, sum.1 + count.2))
    }

    /// Lets go of the regions that depend on an address. Their entries stay hot.
    #[inline]
    pub(crate) fn invalidate(&mut self, at: PairAddress, code: &mut Code) {
        if self.covered.contains(at) {
            self.release(code, |region| region.covered.contains(at));
        }
    }

    pub(crate) fn forget_all(&mut self, code: &mut Code) {
        self.release(code, |_| true);
        self.entries.clear();
    }

    fn release(&mut self, code: &mut Code, is_chosen: impl Fn(&Region) -> bool) {
        self.covered = Addresses::default();
        for entry in self.entries.values_mut() {
            if let Some(held) = entry.held.take_if(|held| is_chosen(&held.region)) {
                for (at, issues, stalls) in held.profile() {
                    code[at.index()].issues += issues;
                    code[at.index()].stalls += stalls;
                }
                self.regions -= 1;
                entry.heat = HOT;
            } else if let Some(held) = &entry.held {
                self.covered.extend(&held.region.covered);
            }
        }
    }

    fn is_full(&self) -> bool {
        self.entries.len() >= MOST_ENTRIES || self.regions >= MOST_REGIONS
    }
}

impl Held {
    /// Addresses, each with some issues and stalls.
    fn profile(&self) -> impl Iterator<Item = (PairAddress, u64, u64)> {
        self.region.graph.blocks.iter().zip(&self.counts).flat_map(|(block, &count)| {
            block.issues.iter().map(move |issue| (issue.at, count, count * u64::from(issue.stalls)))
        })
    }
}

impl Ready<'_> {
    /// The most clocks that can pass before the code first looks at the time.
    pub(crate) fn reach(&self) -> u64 {
        self.region.graph.blocks[0].reach.into()
    }

    pub(crate) fn stores(&self) -> bool {
        self.region.graph.stores
    }

    /// Runs for at least one clock, and not past `end`, which must be within reach.
    pub(crate) fn run(self, state: &mut State, end: Time) {
        let began = state.now;
        self.region.run(self.compiled, state, self.counts, end);
        self.cycles.0 += state.now - began;
    }
}
