//! Kicked packets, for runs that have no GIF to read them.

use super::{RunError, Vu};
use crate::isa::bits::BitField;
use crate::{DATA_QWORDS, Qword, QwordAddress};

/// In a GIF tag's first word.
const NLOOP: BitField = BitField::new(14, 0);
const EOP: BitField = BitField::new(15, 15);
/// In its second.
const FLG: BitField = BitField::new(27, 26);
const NREG: BitField = BitField::new(31, 28);

/// A packet that `xgkick` sent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Kick {
    /// The address of its first GIF tag.
    pub at: QwordAddress,
    /// Its tags and data.
    pub qwords: Vec<Qword>,
}

impl Vu {
    /// Stands in for the GIF: takes a kick that may start now, and reads its whole packet at once.
    ///
    /// A program can end with two kicks queued, so call this until it gives nothing.
    ///
    /// # Errors
    ///
    /// If the packet runs all the way round data memory without ending. The kick is dropped.
    #[inline]
    pub fn drain_kick(&mut self) -> Result<Option<Kick>, RunError> {
        self.take_kick().map(|at| self.read_packet(at)).transpose()
    }

    fn read_packet(&mut self, at: QwordAddress) -> Result<Kick, RunError> {
        self.finish_kick();
        let qword = |offset: usize| self.data()[(at.index() + offset) % DATA_QWORDS];
        let mut length = 0;
        loop {
            let tag = qword(length);
            length += 1 + data_qwords(tag);
            if length > DATA_QWORDS {
                return Err(RunError::EndlessPacket { at });
            }
            if EOP.is_full(tag[0]) {
                return Ok(Kick { at, qwords: (0..length).map(qword).collect() });
            }
        }
    }
}

fn data_qwords([first, second, ..]: Qword) -> usize {
    let loops = NLOOP.get(first) as usize;
    let registers = match NREG.get(second) {
        0 => 16,
        count => count as usize,
    };
    match FLG.get(second) {
        0 => loops * registers,
        1 => (loops * registers).div_ceil(2),
        _ => loops,
    }
}
