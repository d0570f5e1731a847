//! The innermost loop of most forms: one more copy of a row of solids that has been laid out already.

use glam::{Affine3, DAffine3, Vec4};

use super::layout::Placement;
use super::noise::Place;
use super::plan::Target;
use crate::Rib;

/// A row with no noise, all of whose members are solids.
pub(super) struct Row<'a> {
    pub(super) placements: &'a [Placement],
    pub(super) targets: &'a [Target],
    /// A colour for each placement, or none if they all have the pattern's.
    pub(super) swatches: &'a [[f32; 3]],
}

impl Row<'_> {
    /// Fills `ribs` from the row's placements, with whatever they do not settle as in `pattern`.
    /// Says whether every matrix is finite.
    #[inline(never)]
    pub(super) fn place(&self, root: DAffine3, place: Place, pattern: Rib, ribs: &mut [Rib]) -> bool {
        let mut flaws = Vec4::ZERO;
        for (index, (rib, placement)) in ribs.iter_mut().zip(self.placements).enumerate() {
            let Target::Primitive(primitive) = self.targets[placement.member] else { continue };
            let colour = *self.swatches.get(index).unwrap_or(&pattern.colour);
            let (matrix, seed) =
                ((root * placement.matrix).as_affine3(), place.inner(placement.identity).seed());
            flaws += flaws_of(matrix);
            *rib = Rib { matrix, colour, primitive, seed, ..pattern };
        }
        flaws == Vec4::ZERO
    }
}

/// Zero if the matrix is finite, which saves twelve branches: only a finite number times zero is zero.
#[inline(always)]
pub(super) fn flaws_of(matrix: Affine3) -> Vec4 {
    let [a, b, c]: [Vec4; 3] = bytemuck::cast(matrix);
    a * 0.0 + b * 0.0 + c * 0.0
}
