//! When each pair of a path issues, and which earlier pair holds it up.

use super::flow::Slot;
use crate::PairAddress;
use crate::isa::{DecodedPair, PIPELINE_LATENCY, RegisterSet, Unit};

/// The units that take one instruction at a time.
const SERIAL_UNITS: [Unit; 2] = [Unit::Divider, Unit::Efu];

/// What a pair waits for.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Wait {
    /// Registers, named as in `vf03.xy, vi01`.
    Registers(String),
    /// The divider.
    Divider,
    /// The elementary function unit.
    Efu,
}

/// One pair's stall.
pub(super) struct Hold {
    pub(super) clocks: u8,
    pub(super) cause: PairAddress,
    pub(super) wait: Wait,
}

/// What is in flight. It has no clock of its own, so equal pipelines have equal futures.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Pipeline {
    /// The registers written in each of the last clocks, newest first, and by which pair.
    writes: [Option<(RegisterSet, PairAddress)>; PIPELINE_LATENCY as usize - 1],
    /// For each serial unit, the clocks until it is free, and the pair that is using it.
    busy: [Option<(u8, PairAddress)>; SERIAL_UNITS.len()],
}

impl Pipeline {
    /// Issues a pair as soon as it can go. Of several holds, the longest is the one given.
    pub(super) fn issue(&mut self, slot: &Slot) -> Option<Hold> {
        let hold =
            self.register_hold(slot).into_iter().chain(self.unit_hold(slot)).max_by_key(|hold| hold.clocks);
        for _ in 0..hold.as_ref().map_or(0, |hold| hold.clocks) {
            self.tick(None);
        }
        for (busy, unit) in self.busy.iter_mut().zip(SERIAL_UNITS) {
            if let clocks @ 1.. = busy_clocks(&slot.pair, unit) {
                *busy = Some((clocks, slot.at));
            }
        }
        self.tick((slot.holds != RegisterSet::default()).then_some((slot.holds, slot.at)));
        hold
    }

    fn register_hold(&self, slot: &Slot) -> Option<Hold> {
        self.writes.iter().zip((1..PIPELINE_LATENCY).rev()).find_map(|(write, clocks)| {
            let (registers, cause) = write.filter(|(registers, _)| registers.overlaps(&slot.reads))?;
            Some(Hold { clocks, cause, wait: Wait::Registers((registers & slot.reads).to_string()) })
        })
    }

    fn unit_hold(&self, slot: &Slot) -> Option<Hold> {
        let unit = slot.pair.lower?.unit;
        let (clocks, cause) = self.busy[SERIAL_UNITS.iter().position(|&serial| serial == unit)?]?;
        Some(Hold { clocks, cause, wait: if unit == Unit::Divider { Wait::Divider } else { Wait::Efu } })
    }

    fn tick(&mut self, write: Option<(RegisterSet, PairAddress)>) {
        self.writes.rotate_right(1);
        self.writes[0] = write;
        for busy in &mut self.busy {
            *busy = busy.and_then(|(clocks, user)| (clocks > 1).then_some((clocks - 1, user)));
        }
    }
}

/// How long a pair keeps a serial unit from taking another instruction.
pub(super) fn busy_clocks(pair: &DecodedPair, unit: Unit) -> u8 {
    let latency = pair.lower.filter(|row| row.unit == unit).map_or(0, |row| row.latency);
    latency.saturating_sub((unit == Unit::Efu).into())
}
