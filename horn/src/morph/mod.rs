//! Turns one form into another, rib by rib.
//!
//! `pairing` says which rib becomes which, `pose` moves a rib between its two matrices, and `mixture`
//! blends all the rest.

mod mixture;
mod pairing;
mod pose;

use std::sync::Arc;

use crate::buffer::Buffer;
use crate::{Form, threads};
use mixture::{Mixture, Stock};
use pairing::Pair;

/// How many pairs each thread mixes before their ribs are gathered.
const BATCH: usize = 1 << 14;

/// The forms on the way from one form to another, whatever their structures.
///
/// Each rib travels to a rib of the other form, and takes on its size, colour and material. Parts of
/// one name turn into each other, and horns stay whole as far as they can. What has no counterpart
/// swells out of its own root, or shrinks into it.
///
/// ```
/// use lifeform_horn::{GrowOptions, Morph, grow};
///
/// let form = |text| grow(&lifeform_formbuild::parse("a", text)?, &GrowOptions::default());
/// let morph = Morph::new(form("a := sphere (1);")?, form("a := sphere (1) stack (8);")?);
/// assert_eq!(morph.at(0.25).ribs()[0].matrix.translation.y, 2.0);
/// # Ok::<(), lifeform_formbuild::Diagnostics>(())
/// ```
pub struct Morph {
    ends: [Arc<Form>; 2],
    pairs: Vec<Pair>,
}

impl Morph {
    /// Pairs off the ribs.
    pub fn new(from: impl Into<Arc<Form>>, to: impl Into<Arc<Form>>) -> Self {
        let ends = [from.into(), to.into()];
        Self { pairs: pairing::pair([&ends[0], &ends[1]]), ends }
    }

    /// The first form at 0, and the second at 1.
    pub fn at(&self, share: f64) -> Form {
        let ends = [&*self.ends[0], &*self.ends[1]];
        if share <= 0.0 || share >= 1.0 {
            return ends[usize::from(share >= 1.0)].clone();
        }
        let count = self.pairs.len();
        let threads = threads::worth(count, None);
        let mut stock = Stock::default();
        let mixtures = (0..count).step_by(BATCH * threads).flat_map(|first| {
            let length = (count - first).min(BATCH * threads).div_ceil(threads);
            let starts = (first..count).step_by(length).take(threads);
            threads::share(threads, starts, |start| {
                Mixture::new(ends, &self.pairs, start..count.min(start + length), share)
            })
        });
        // A pair of unlike solids gives two ribs.
        let ribs = Buffer::collect(2 * count, mixtures.flat_map(|mixture| stock.take_over(mixture)));
        let names = ends.iter().flat_map(|form| form.part_names()).cloned().collect();
        stock.into_form(ribs, names)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{GrowOptions, grow};

    #[test]
    fn an_in_between_made_in_stretches_is_the_one_made_whole() {
        let form =
            |text| grow(&lifeform_formbuild::parse("a", text).unwrap(), &GrowOptions::default()).unwrap();
        let from = form(
            "a := horn ribs (17001) sphere (1) stack (90) metal (0.2); b := group (a, a bend (9), cube (2));",
        );
        let morph =
            Morph::new(from, form("a := horn ribs (900) torus (1, 0.2) sphere (2) stack (9) bone (0.7);"));
        let (ends, mut stock) = ([&*morph.ends[0], &*morph.ends[1]], Stock::default());
        let ribs = stock.take_over(Mixture::new(ends, &morph.pairs, 0..morph.pairs.len(), 0.6));
        let (whole, form) = (stock.into_form(Buffer::Heap(ribs), Arc::default()), morph.at(0.6));
        assert!(morph.pairs.len() > 2 * BATCH && form.ribs() == whole.ribs());
        assert_eq!((form.primitives(), form.materials()), (whole.primitives(), whole.materials()));
    }
}
