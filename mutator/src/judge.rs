//! Picks one child from several candidates.

use crate::look::{Difference, ramp};
use crate::specimen::Specimen;

/// Flaws this slight pass in any child.
const SLIGHT_FLAWS: f64 = 0.1;
/// A change of colour by this much in Oklab is as plain as a wholly new shape.
const NEW_COLOUR: f64 = 0.6;
/// A wholly new material is as plain as this much of a new shape.
const NEW_MATERIAL: f64 = 0.2;

/// What is asked of a child.
pub(crate) struct Standard<'a> {
    pub(crate) parents: &'a [&'a Specimen],
    pub(crate) siblings: &'a [Specimen],
    /// How far it should lie from each parent and sibling, from 0 to 1.
    pub(crate) least_change: f64,
    /// How far its shape may lie from its nearest parent's and still look related.
    pub(crate) most_change: f64,
}

/// How long to look.
#[derive(Clone, Copy)]
pub(crate) struct Patience {
    /// After this many sound candidates, the best is taken, whatever its faults.
    pub(crate) sound: usize,
    /// After this many tries of any kind, the search ends.
    pub(crate) tries: usize,
}

impl Standard<'_> {
    /// The first candidate that is good enough, or else the best that is sound. `candidate` is
    /// given the number of tries so far.
    pub(crate) fn choose(
        &self,
        patience: Patience,
        mut candidate: impl FnMut(usize) -> Option<Specimen>,
    ) -> Option<Specimen> {
        let candidates = (0..patience.tries).filter_map(&mut candidate);
        let sound = candidates.filter_map(|child| Some((self.faults(&child)?, child)));
        let mut best: Option<(f64, Specimen)> = None;
        for (seen, (faults, child)) in sound.take(patience.sound).enumerate() {
            if best.as_ref().is_none_or(|(least, _)| faults < *least) {
                best = Some((faults, child));
            }
            // The longer the search, the less it asks.
            if best.as_ref().is_some_and(|(least, _)| *least <= 0.1 * seen as f64) {
                break;
            }
        }
        best.map(|(_, child)| child)
    }

    /// The mended child if there is one and it is still sound, and else the child as it was.
    pub(crate) fn prefer(&self, mended: Option<Specimen>, child: Specimen) -> Specimen {
        mended.filter(|mended| self.faults(mended).is_some()).unwrap_or(child)
    }

    /// 0 for a child that meets the standard. `None` for one that is invisible, or a twin.
    fn faults(&self, child: &Specimen) -> Option<f64> {
        let look = child.look.as_ref()?;
        let family = || self.parents.iter().copied().chain(self.siblings);
        if family().any(|other| other.fingerprint == child.fingerprint) {
            return None;
        }
        let from = |other: &Specimen| other.look.as_ref().map(|other| look.difference(other));
        let change = |other: &Specimen| {
            let Difference { shape, colour } = from(other)?;
            Some(shape + colour / NEW_COLOUR + NEW_MATERIAL * child.finish.difference(other.finish))
        };
        let nearest = family().filter_map(change).fold(f64::INFINITY, f64::min);
        let reshaped = self.parents.iter().filter_map(|parent| from(parent)).map(|change| change.shape);
        let strange = reshaped
            .reduce(f64::min)
            .map_or(0.0, |shape| ramp(shape, self.most_change, self.most_change + 0.4));
        // A parent's flaws may be its breeder's taste, so a child may keep most of them.
        let inherited = self.parents.iter().map(|parent| parent.flaws().min(10.0)).fold(0.0, f64::max);
        let flaws = (child.flaws() - SLIGHT_FLAWS.max(inherited - 0.02)).max(0.0);
        Some(flaws + strange + 1.5 * ramp(nearest, self.least_change, 0.0))
    }
}
