//! Fills a form's buffer with ribs, a piece to each thread.
//!
//! A rib depends only on its path through the forms, so it is the same however the buffer is cut.

use super::materials::Materials;
use super::plan::Plan;
use super::primitives::drop_unused;
use super::skeleton::Skeleton;
use super::walk::{Overflow, walk};
use crate::{Material, Primitive, Rib, threads};

/// Gives the primitives and materials that the ribs index. A skeleton needs `threads` to be 1.
pub(super) fn fill(
    plan: Plan,
    ribs: &mut [Rib],
    threads: usize,
    skeleton: Option<&mut Skeleton>,
) -> Result<(Vec<Primitive>, Vec<Material>), Overflow> {
    let materials = if threads == 1 {
        walk(&plan, 0, ribs, skeleton)?
    } else {
        let length = threads::piece_length(ribs.len(), threads);
        let pieces = ribs.chunks_mut(length).enumerate();
        let lists = threads::share(threads, pieces, |(index, ribs)| walk(&plan, index * length, ribs, None));
        let lists = lists.into_iter().collect::<Result<Vec<_>, _>>()?;
        merge_materials(&lists, ribs.chunks_mut(length), threads)
    };
    let primitives = if plan.is_pruned() { drop_unused(plan.primitives, ribs) } else { plan.primitives };
    Ok((primitives, materials))
}

/// Each piece has numbered its materials as it met them. They are renumbered as one walk would have.
fn merge_materials<'a>(
    lists: &[Vec<Material>],
    pieces: impl Iterator<Item = &'a mut [Rib]>,
    threads: usize,
) -> Vec<Material> {
    let mut all = Materials::default();
    let numbered = lists.iter().map(|list| list.iter().map(|it| all.index(it)).collect::<Vec<_>>());
    let is_changed = |numbers: &[u32]| numbers.iter().zip(0..).any(|(&new, old)| new != old);
    let changed: Vec<_> = numbered.zip(pieces).filter(|(numbers, _)| is_changed(numbers)).collect();
    threads::share(threads.min(changed.len()), changed.into_iter(), |(numbers, ribs)| {
        ribs.iter_mut().for_each(|rib| rib.material = numbers[rib.material as usize]);
    });
    all.distinct
}
