//! A quadword on its way to the GS.

use std::sync::Arc;

use lifeform_vu::Qword;

use super::fault::{Fault, Log, Use};
use super::memory::Cell;
use super::party::{Place, field_bit};

/// A fault that is reported only if the value is drawn with.
pub(super) type Suspicion = Option<Arc<Fault>>;

pub(super) struct Datum<'a> {
    pub(super) value: Qword,
    place: Place,
    cell: &'a Cell,
    fields_read: u8,
}

impl<'a> Datum<'a> {
    pub(super) fn new(value: Qword, place: Place, cell: &'a Cell) -> Self {
        Self { value, place, cell, fields_read: 0 }
    }

    pub(super) fn fields_read(&self) -> u8 {
        self.fields_read
    }

    /// Reads these bits of each field.
    #[inline]
    pub(super) fn suspect(&mut self, bits: [u32; 4], meaning: &'static str) -> Suspicion {
        self.fields_read |= (0..4).filter(|&field| bits[field] != 0).map(field_bit).sum::<u8>();
        let (field, origin) =
            (0..4).find_map(|field| Some((field, self.cell.doubts[field].origin_in(bits[field])?)))?;
        let Place::Kicked(kick, at) = self.place else { return None };
        let usage = Use::Packet { kick, at, field, meaning };
        Some(Arc::new(Fault::DoubtUsed { origin: origin.clone(), usage }))
    }

    /// Reads bits that matter whatever is drawn.
    #[inline]
    pub(super) fn use_bits(&mut self, bits: [u32; 4], meaning: &'static str, log: &mut Log) {
        if let Some(fault) = self.suspect(bits, meaning) {
            log.report(&fault);
        }
    }

    /// Whether a PACKED vertex's X or Y loses its high bits.
    #[inline]
    pub(super) fn wrap(&self) -> Suspicion {
        // Adding 2^19 or 2^23, or half as much again, leaves fixed point in a float's low half.
        const IN_RANGE: [u32; 5] = [0, 0x4900, 0x4940, 0x4b00, 0x4b40];
        let field = (0..2).find(|&field| !IN_RANGE.contains(&(self.value[field] >> u16::BITS)))?;
        let (value, writer) = (self.value[field] as i32, self.cell.writers[field]);
        Some(Arc::new(Fault::Wrapped { place: self.place, field, value, writer }))
    }
}
