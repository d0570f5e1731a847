//! Things that are made again only when what they depend on changes.

use crate::GpuError;

/// What the slot holds if it still suits, and otherwise a new one. The old one is freed first.
pub(crate) fn kept<T>(
    slot: &mut Option<T>,
    suits: impl FnOnce(&T) -> bool,
    make: impl FnOnce() -> Result<T, GpuError>,
) -> Result<&mut T, GpuError> {
    let value = slot.take().filter(suits).map_or_else(make, Ok)?;
    Ok(slot.insert(value))
}
