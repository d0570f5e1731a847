//! The hardware's timing for raw rows, in so far as it turns on named registers.

use lifeform_vu::Qword;
use lifeform_vu::isa::{LowerOp, PIPELINE_LATENCY, Unit};

use super::row::Row;
use crate::register::{Register, each_lane};

/// How many clocks back a branch's view of an integer can lag.
const STALE_CLOCKS: u64 = 4;

#[derive(Clone)]
pub(super) struct RawTiming {
    /// Whether the last row was raw. Otherwise everything has landed.
    pub(super) is_active: bool,
    /// The clock from which each lane can be read.
    ready: Vec<[u64; 4]>,
    /// The latest integer writes, oldest first: when, to what, and the value before.
    overwritten: Vec<(u64, Register, u16)>,
}

impl RawTiming {
    pub(super) fn new(registers: usize) -> Self {
        Self { is_active: false, ready: vec![[0; 4]; registers], overwritten: Vec::new() }
    }

    pub(super) fn earliest(&self, row: &Row) -> u64 {
        let reads = row.halves.iter().flat_map(|half| &half.reads);
        let clocks = reads.flat_map(|&(register, lanes)| {
            each_lane(lanes).map(move |(lane, _)| self.ready[register.index()][lane])
        });
        clocks.max().unwrap_or(0)
    }

    /// `values` are those from before the row.
    pub(super) fn issue(&mut self, row: &Row, now: u64, values: &[Qword]) {
        self.is_active = true;
        let mut written = None;
        for half in row.halves.iter().filter(|half| half.is_slow) {
            // Where both halves write one register, the lower write is dropped.
            for &(register, lanes) in half.writes.iter().filter(|(register, _)| !register.is_special()) {
                if written.replace(register) != Some(register) {
                    let lands = now + u64::from(PIPELINE_LATENCY);
                    each_lane(lanes).for_each(|(lane, _)| self.ready[register.index()][lane] = lands);
                }
            }
        }
        let Some(lower) = &row.lower else { return };
        let register = match lower.memory {
            Some(memory) if memory.step != 0 => memory.pointer,
            _ if matches!(lower.unit, Unit::Flags | Unit::Branch) => return,
            _ if lower.operation == LowerOp::LoadInteger => return,
            _ => lower.result,
        };
        self.overwrite(now, register, values[register.index()][0] as u16);
    }

    pub(super) fn overwrite(&mut self, now: u64, register: Register, before: u16) {
        self.overwritten.retain(|&(at, ..)| at + STALE_CLOCKS > now);
        self.overwritten.push((now, register, before));
    }

    /// The old value that a conditional branch sees, if the last clock wrote the register.
    pub(super) fn stale(&self, now: u64, register: Register) -> Option<u16> {
        self.overwritten.last().filter(|&&(at, written, _)| at + 1 == now && written == register)?;
        let is_recent =
            |&&(at, written, _): &&(u64, Register, u16)| at + STALE_CLOCKS >= now && written == register;
        self.overwritten.iter().find(is_recent).map(|&(.., before)| before)
    }

    /// No branch looks back past another.
    pub(super) fn note_branch(&mut self, now: u64) {
        self.overwritten.retain(|&(at, ..)| at >= now);
    }
}
