//! Finds accesses that met, although the compiler may take them to be independent.

use std::collections::{BTreeMap, HashMap};

use lifeform_vu::DATA_QWORDS;
use lifeform_vu::isa::LowerOp;

use super::program::Program;
use super::row::{Lower, MemoryUse};
use crate::Diagnostic;
use crate::register::Register;

/// A sum with more terms counts as a new value, which bounds the work.
const MOST_TERMS: usize = 8;

#[derive(Clone)]
pub(super) struct Meetings {
    /// For each integer register, its value and the statement that last set it afresh.
    integers: Vec<(Sum, Option<usize>)>,
    values: usize,
    /// The accesses to each quadword, since the block or innermost loop began.
    accesses: HashMap<usize, Vec<Access>>,
    /// Two statements, in the order that they ran, and their quadword.
    first: Option<(usize, usize, usize)>,
}

/// The factor of each value that is no sum of others. Two addresses that meet with equal factors
/// have equal constants too, so those are left out.
type Sum = BTreeMap<usize, u16>;

#[derive(Clone)]
struct Access {
    at: usize,
    memory: MemoryUse,
    address: Sum,
    pointer_set_at: Option<usize>,
}

impl Meetings {
    pub(super) fn new(registers: usize) -> Self {
        let mut integers: Vec<_> = (0..registers).map(|value| (Sum::from([(value, 1)]), None)).collect();
        integers[Register::VI00.index()].0.clear();
        Self { integers, values: registers, accesses: HashMap::new(), first: None }
    }

    /// No access moves across this point.
    pub(super) fn separate(&mut self) {
        self.accesses.clear();
    }

    /// A pointer that a loop steps gains a multiple of the loop's count. So two that start equal
    /// stay provably so only if their strides are equal.
    pub(super) fn enter_loop(&mut self, strides: &BTreeMap<Register, u16>) {
        self.values += 1;
        let count = self.values;
        for (register, &stride) in strides.iter().filter(|&(_, &stride)| stride != 0) {
            let sum = &mut self.integers[register.index()].0;
            if sum.len() >= MOST_TERMS {
                self.values += 1;
                *sum = Sum::from([(self.values, 1)]);
            }
            sum.insert(count, stride % DATA_QWORDS as u16);
        }
    }

    pub(super) fn follow(&mut self, program: &Program<'_>, at: usize, address: usize) {
        let Some(lower) = lower_of(program, at).filter(|_| !program.cautious_memory) else { return };
        if let Some(memory) = lower.memory.filter(|_| self.first.is_none()) {
            let (sum, pointer_set_at) = self.integers[memory.pointer.index()].clone();
            let access = Access { at, memory, address: sum, pointer_set_at };
            let earlier = self.accesses.entry(address).or_default();
            let met = earlier.iter().find(|other| access.is_free_to_pass(other, program));
            self.first = met.map(|other| (other.at, at, address));
            earlier.retain(|other| other.at != at);
            earlier.push(access);
        }
        if lower.result != Register::VI00 {
            self.compute(lower, at);
        }
    }

    /// The meeting that may be why a run differs, if there was one.
    pub(super) fn explain(&self, program: &Program<'_>, difference: &Diagnostic) -> Option<Diagnostic> {
        let (earlier, later, address) = self.first?;
        let other = program.place(earlier);
        let mut meeting = program.place(later).diagnostic(format!(
            "this and {}:{} reach quadword {address} through different pointers, so they may be reordered",
            other.file, other.line
        ));
        meeting.notes.push(format!("the other is: {}", other.diagnostic("").source_line));
        meeting.notes.push(format!("{}:{}: {}", difference.file, difference.line, difference.cause));
        Some(meeting.with_hint("give both the same memory tag, as in `0(ptr):shared`, or compile with -M"))
    }

    fn compute(&mut self, lower: &Lower, at: usize) {
        let sum_of = |register: Register| self.integers[register.index()].0.clone();
        let combine = |factor: u16| {
            let mut sum = sum_of(lower.s);
            for (value, times) in sum_of(lower.t) {
                let term = sum.entry(value).or_default();
                *term = term.wrapping_add(times.wrapping_mul(factor)) % DATA_QWORDS as u16;
            }
            sum.retain(|_, times| *times != 0);
            Some(sum).filter(|sum| sum.len() <= MOST_TERMS)
        };
        let (sum, is_step) = match lower.operation {
            LowerOp::AddImmediate | LowerOp::SubImmediate => (Some(sum_of(lower.s)), lower.s == lower.result),
            LowerOp::Add => (combine(1), [lower.s, lower.t].contains(&lower.result)),
            LowerOp::Sub => (combine(u16::MAX), lower.s == lower.result),
            _ => (None, false),
        };
        self.values += 1;
        let (value, set_at) = &mut self.integers[lower.result.index()];
        *value = sum.unwrap_or_else(|| Sum::from([(self.values, 1)]));
        if !is_step {
            *set_at = Some(at);
        }
    }
}

impl Access {
    fn is_free_to_pass(&self, other: &Self, program: &Program<'_>) -> bool {
        let tags = |access: &Self| lower_of(program, access.at).map_or(&[][..], |lower| &lower.tags);
        (self.memory.is_store || other.memory.is_store)
            && self.memory.lanes & other.memory.lanes != 0
            && (self.memory.pointer, self.pointer_set_at) != (other.memory.pointer, other.pointer_set_at)
            && self.address != other.address
            && !tags(self).iter().any(|tag| tags(other).contains(tag))
    }
}

fn lower_of<'a>(program: &'a Program<'_>, at: usize) -> Option<&'a Lower> {
    program.rows[at].as_ref()?.lower.as_ref()
}
