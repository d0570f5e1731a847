//! What stands in for a heavy form on the timed paths, until the view rests.

use std::sync::{Arc, Weak};

use lifeform_horn::{Detail, Form};

use crate::pictures::sample_of;

/// A frame with more triangles is too slow to follow the mouse.
const MOST_LIVE_TRIANGLES: u64 = 1_000_000;
const ROUGH_TRIANGLES: u64 = 250_000;

/// A lower detail, and if that is not enough a sample of the ribs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rough {
    pub(crate) detail: Detail,
    pub(crate) ribs: usize,
}

/// Keeps the last sample, so that a drag neither makes nor uploads it again.
#[derive(Default)]
pub(super) struct Sampler(Option<(Weak<Form>, Rough, Arc<Form>)>);

impl Rough {
    /// A light form needs none.
    pub(super) fn of(form: &Form, detail: Detail) -> Option<Self> {
        (form.census(detail).triangles > MOST_LIVE_TRIANGLES).then(|| {
            let (detail, all) = (Detail::within(form, detail, ROUGH_TRIANGLES), form.ribs().len());
            let share = ROUGH_TRIANGLES as f64 / form.census(detail).triangles as f64;
            Self { detail, ribs: ((all as f64 * share) as usize).clamp(1, all) }
        })
    }
}

impl Sampler {
    pub(super) fn sample(&mut self, form: &Arc<Form>, rough: Rough) -> Arc<Form> {
        self.0.take_if(|(whole, last, _)| whole.as_ptr() != Arc::as_ptr(form) || *last != rough);
        let make = || (Arc::downgrade(form), rough, sample_of(form, rough.ribs));
        Arc::clone(&self.0.get_or_insert_with(make).2)
    }
}
