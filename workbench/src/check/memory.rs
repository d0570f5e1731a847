//! What is known of each quadword of VU data memory: who wrote it, who may be reading it, and which
//! UNPACKs may land in it while the current program runs.

use lifeform_vu::{DATA_QWORDS, Qword, QwordAddress, Vu};

use super::doubt::{Cause, Doubt, Load};
use super::fault::{Fault, Log};
use super::party::{Code, Kick, Site, Writer, field_bit, fields_in};

pub(super) struct Memory {
    cells: Vec<Cell>,
    /// The quadwords that have an UNPACK on its way, in the order of the stream.
    arriving: Vec<QwordAddress>,
}

#[derive(Clone, Default)]
pub(super) struct Cell {
    pub(super) doubts: [Doubt; 4],
    pub(super) writers: [Writer; 4],
    /// The latest kick to read it, and the fields read by any kick that may not be over.
    sent: Option<(Kick, u8)>,
    arrivals: [Option<Arrival>; 4],
}

/// The UNPACKs to one field since VIF1 last waited.
#[derive(Clone)]
struct Arrival {
    first: Code,
    last: Code,
    value: u32,
    is_indeterminate: bool,
    /// A store of the program that they overlap.
    rival: Option<Site>,
}

impl Memory {
    pub(super) fn cell(&self, at: QwordAddress) -> &Cell {
        &self.cells[at.index()]
    }

    /// Holds an UNPACK's write back until [`land`](Self::land).
    pub(super) fn unpack(
        &mut self,
        code: Code,
        at: QwordAddress,
        value: Qword,
        written: u8,
        indeterminate: u8,
    ) {
        let arrivals = &mut self.cells[at.index()].arrivals;
        if written != 0 && arrivals.iter().all(Option::is_none) {
            self.arriving.push(at);
        }
        for field in fields_in(written) {
            arrivals[field] = Some(Arrival {
                first: arrivals[field].as_ref().map_or(code, |earlier| earlier.first),
                last: code,
                value: value[field],
                is_indeterminate: indeterminate & field_bit(field) != 0,
                rival: None,
            });
        }
    }

    /// Carries out the UNPACKs that were held back. VIF1 knew of `kicks_over` as it sent them.
    pub(super) fn land(&mut self, vu: &mut Vu, kicks_over: u64, log: &mut Log) {
        for at in self.arriving.drain(..) {
            let cell = &mut self.cells[at.index()];
            for field in 0..4 {
                let Some(arrival) = cell.arrivals[field].take() else { continue };
                let kick = cell.open_kick(kicks_over, field_bit(field));
                // The flush that cures this race cures those of stores to the field too.
                if let (Some(kick), Some((_, fields))) = (kick, &mut cell.sent) {
                    log.report(&Fault::UnpackOverKick { unpack: arrival.first, kick, at });
                    *fields &= !field_bit(field);
                }
                cell.doubts[field] = match arrival.rival.filter(|_| kick.is_none()) {
                    Some(store) => Doubt::new(Cause::Contested { unpack: arrival.last, store, at }, None),
                    None if arrival.is_indeterminate => Doubt::new(Cause::Indeterminate(arrival.last), None),
                    None => Doubt::NONE,
                };
                cell.writers[field] = Writer::Unpack(arrival.last);
                vu.data_mut()[at.index()][field] = arrival.value;
            }
        }
    }

    #[inline]
    pub(super) fn load(&self, load: Load) -> Doubt {
        let cell = self.cell(load.at);
        match &cell.arrivals[load.field] {
            Some(arrival) => Doubt::new(Cause::Replaced(arrival.first), Some(load)),
            None => cell.doubts[load.field].loaded(load),
        }
    }

    #[inline]
    pub(super) fn store(&mut self, site: Site, at: QwordAddress, field: usize, doubt: Doubt) {
        let cell = &mut self.cells[at.index()];
        cell.doubts[field] = doubt;
        cell.writers[field] = Writer::Store(site);
        if let Some(arrival) = &mut cell.arrivals[field] {
            arrival.rival = Some(site);
        }
    }

    /// Notes that a kick reads these fields. Nobody can know less than `kicks_over` from now on.
    #[inline]
    pub(super) fn send(&mut self, kick: Kick, at: QwordAddress, fields: u8, kicks_over: u64) {
        let sent = &mut self.cells[at.index()].sent;
        let still_read =
            sent.filter(|(earlier, _)| earlier.number > kicks_over).map_or(0, |(_, fields)| fields);
        if fields != 0 {
            *sent = Some((kick, fields | still_read));
        }
    }
}

impl Cell {
    /// A kick after the first `kicks_over` that reads any of `written`.
    #[inline]
    pub(super) fn open_kick(&self, kicks_over: u64, written: u8) -> Option<Kick> {
        let (kick, fields) = self.sent.as_ref()?;
        (kick.number > kicks_over && fields & written != 0).then_some(*kick)
    }
}

impl Default for Memory {
    fn default() -> Self {
        let unwritten = Doubt::new(Cause::UnwrittenMemory, None);
        let cell = Cell { doubts: std::array::from_fn(|_| unwritten.clone()), ..Cell::default() };
        Self { cells: vec![cell; DATA_QWORDS], arriving: Vec::new() }
    }
}
