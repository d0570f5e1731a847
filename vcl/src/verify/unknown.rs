//! What the extra iterations of `--LoopCS` may have overwritten, and all that follows from it.

use lifeform_vu::DATA_QWORDS;
use lifeform_vu::isa::{FieldMask, LowerOp};

use super::machine::Writers;
use super::row::{Half, Row};
use crate::register::{Lanes, Register};

/// The fields whose values the source does not settle.
#[derive(Clone)]
pub(super) struct Unknown {
    pub(super) memory: Vec<Lanes>,
    /// `STICKY` stands for the whole status register.
    pub(super) registers: Vec<Lanes>,
}

impl Unknown {
    pub(super) fn new(registers: usize) -> Self {
        Self { memory: vec![0; DATA_QWORDS], registers: vec![0; registers] }
    }

    pub(super) fn overwrite(&mut self, stored: &[Writers]) {
        for (unknown, writers) in self.memory.iter_mut().zip(stored) {
            let fields = (0..4).filter(|&field| writers[field].is_some());
            fields.for_each(|field| *unknown |= FieldMask::only(field).bits() as Lanes);
        }
    }

    /// Gives nothing if the row branches on an unknown value, or stores or kicks through one.
    pub(super) fn follow(&mut self, row: &Row, address: usize) -> Option<()> {
        let is_unknown =
            |&(register, lanes): &(Register, Lanes)| self.registers[register.index()] & lanes != 0;
        let reads_unknown = |half: &Half| half.reads.iter().any(is_unknown);
        let mut spoilt = [row.halves.first(), row.halves.get(1)].map(|half| half.is_some_and(reads_unknown));
        if let Some(lower) = &row.lower {
            let spoilt = &mut spoilt[row.halves.len() - 1];
            match lower.memory {
                Some(store) if store.is_store => {
                    if self.registers[store.pointer.index()] != 0 {
                        return None;
                    }
                    set(&mut self.memory[address], store.lanes, *spoilt);
                }
                Some(load) => *spoilt |= self.memory[address] & load.lanes != 0,
                None if *spoilt && (row.branch().is_some() || lower.operation == LowerOp::Kick) => {
                    return None;
                }
                None => {}
            }
        }
        for (half, spoilt) in row.halves.iter().zip(spoilt) {
            for &(register, lanes) in &half.writes {
                // Old values outlive a write in the sticky flags, and in raw rows while it is in flight.
                let lingers = register == Register::STICKY || row.is_raw && register.is_special();
                if spoilt || !lingers {
                    set(&mut self.registers[register.index()], lanes, spoilt);
                }
            }
        }
        Some(())
    }
}

fn set(unknown: &mut Lanes, lanes: Lanes, is_unknown: bool) {
    *unknown = *unknown & !lanes | if is_unknown { lanes } else { 0 };
}
