//! The forms that a renderer keeps in the device's memory.

use std::sync::Arc;

use lifeform_horn::{Detail, Form};

use super::{Ribs, Shading};
use crate::GpuError;
use crate::device::Gpu;

/// Enough for the studio's grid to turn with no upload.
const MOST_FORMS: usize = 12;
/// Earlier forms make way once they and a new one have more ribs than this.
const MOST_RIBS: usize = 3_000_000;

/// The most recently used is last.
#[derive(Default)]
pub(crate) struct Shelf(Vec<Ribs>);

impl Shelf {
    /// Uploads the form, unless it is here. Forms that have been dropped leave it their buffers.
    pub(crate) fn get(
        &mut self,
        gpu: &Gpu,
        form: &Arc<Form>,
        shading: Shading,
        detail: Option<Detail>,
    ) -> Result<&mut Ribs, GpuError> {
        let place = self.0.iter().position(|ribs| ribs.can_draw(form, shading, detail));
        let found = place.map(|place| self.0.remove(place));
        let mut leaving: Vec<Ribs> = self.0.extract_if(.., |ribs| ribs.form.strong_count() == 0).collect();
        while !self.0.is_empty() && !self.has_room_for(form) {
            leaving.push(self.0.remove(0));
        }
        let buffers = |ribs: Ribs| ribs.instances.into_buffers().chain(ribs.dots.into_buffers());
        let mut spare = leaving.into_iter().flat_map(buffers).collect();
        let mut ribs = found.map_or_else(|| Ribs::upload(gpu, form, shading, detail, &mut spare), Ok)?;
        ribs.set_detail(detail);
        Ok(self.0.push_mut(ribs))
    }

    fn has_room_for(&self, form: &Form) -> bool {
        let held: usize = self.0.iter().map(|ribs| ribs.count).sum();
        self.0.len() < MOST_FORMS && held + form.ribs().len() <= MOST_RIBS
    }
}
