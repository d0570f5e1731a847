//! Runs the source. It keeps the named registers and the control flow, and a scratch VU does the rest.

use std::collections::HashMap;

use lifeform_vu::isa::{Condition, FieldMask, LowerOp};
use lifeform_vu::{CODE_PAIRS, DATA_QWORDS, PairAddress, Qword, QwordAddress, Vu};

use super::aliasing::Meetings;
use super::program::Program;
use super::raw::RawTiming;
use super::row::{Lower, MOST_REGISTERS, Row};
use super::seeded::State;
use super::unknown::Unknown;
use crate::register::{Lanes, Register};
use crate::source::Statement;

/// For each field of a quadword, the statement that last stored it.
pub(super) type Writers = [Option<u32>; 4];

#[derive(Clone)]
pub(super) struct Machine<'a> {
    program: &'a Program<'a>,
    /// Holds data memory, the flags, ACC, I, Q, P and R.
    pub(super) vu: Vu,
    /// Every VF, VI and named register. An integer is in the first field.
    pub(super) values: Vec<Qword>,
    pub(super) writers: Vec<Writers>,
    /// Since the last stop.
    pub(super) packets: Vec<Packet>,
    /// How many rows have run since the last stop.
    pub(super) steps: u64,
    /// For each loop, whether it has run.
    pub(super) reached: Vec<bool>,
    /// Kept only to explain a difference, as it is slow.
    pub(super) inquiry: Option<Box<Inquiry>>,
    entry: usize,
    next: usize,
    block: Option<usize>,
    /// For each loop, how many iterations have begun since it was entered.
    iterations: Vec<u64>,
    /// In a copy that tries the extra iterations: their loop, and its last iteration.
    overrun: Option<(usize, u64)>,
    /// The label whose address was last taken. Labels can share one in the output.
    labels: HashMap<PairAddress, usize>,
    timing: RawTiming,
    /// An `xgkick` whose packet is yet to be read.
    kicking: Option<(usize, QwordAddress)>,
}

#[derive(Clone)]
pub(super) struct Inquiry {
    pub(super) unknown: Unknown,
    pub(super) meetings: Meetings,
}

#[derive(Clone)]
pub(super) struct Packet {
    pub(super) kicked_by: usize,
    pub(super) at: QwordAddress,
    /// Absent if it has no end.
    pub(super) qwords: Option<Vec<Qword>>,
    pub(super) writers: Vec<Writers>,
    /// The fields not to compare, for as far as the packet goes.
    pub(super) unknown: Vec<Lanes>,
}

/// Why a run proves nothing.
#[derive(Clone, Copy, Debug)]
pub(super) enum Void {
    TooLong { at: usize },
    TooFewIterations { index: usize, least: u32 },
    OffTheEnd,
    WildJump { at: usize },
    Unknown { at: usize },
}

impl<'a> Machine<'a> {
    pub(super) fn new(program: &'a Program<'a>) -> Self {
        let (registers, loops) = (program.source.registers.count(), program.flow.loops.len());
        Self {
            program,
            vu: super::run::exact_vu(),
            values: vec![[0; 4]; registers],
            writers: vec![[None; 4]; DATA_QWORDS],
            packets: Vec::new(),
            steps: 0,
            reached: vec![false; loops],
            inquiry: None,
            entry: 0,
            next: 0,
            block: None,
            iterations: vec![0; loops],
            overrun: None,
            labels: HashMap::new(),
            timing: RawTiming::new(registers),
            kicking: None,
        }
    }

    pub(super) fn start(&mut self, state: &State, at: usize, inquires: bool) {
        self.settle();
        state.apply(&mut self.vu);
        self.values.fill([0; 4]);
        for (number, &value) in (0..).zip(&state.registers.vf).skip(1) {
            self.values[Register::vf(number).index()] = value;
        }
        for (number, &value) in (0..).zip(&state.registers.vi).skip(1) {
            self.values[Register::vi(number).index()][0] = value.into();
        }
        if let Statement::Enter(bindings) = &self.program.source.statements[at].0 {
            let hardware = self.vu.registers();
            for binding in bindings.iter().filter(|binding| binding.name.is_named()) {
                let value = super::compare::read(&hardware, binding.hardware);
                let is_integer = binding.hardware >= Register::VI00;
                let fields =
                    if is_integer { FieldMask::only(0) } else { FieldMask::from_bits(binding.lanes) };
                fields.fields().for_each(|field| self.values[binding.name.index()][field] = value[field]);
            }
        }
        self.writers.fill([None; 4]);
        self.iterations.fill(0);
        self.reached.fill(false);
        self.labels.clear();
        (self.entry, self.next, self.block) = (at, at, None);
        let count = self.values.len();
        self.inquiry = inquires
            .then(|| Box::new(Inquiry { unknown: Unknown::new(count), meetings: Meetings::new(count) }));
    }

    /// Runs to the next `--cont` or exit, and gives that statement.
    pub(super) fn run(&mut self, step_limit: u64) -> Result<usize, Void> {
        self.steps = 0;
        self.packets.clear();
        self.advance(step_limit)
    }

    pub(super) fn integer(&self, register: Register) -> u16 {
        self.values[register.index()][0] as u16
    }

    fn advance(&mut self, step_limit: u64) -> Result<usize, Void> {
        let program = self.program;
        loop {
            let at = self.next;
            let &block = program.flow.block_of.get(at).ok_or(Void::OffTheEnd)?;
            if program.flow.blocks[block].start == at && !self.enter(block, step_limit)? {
                continue;
            }
            self.next += 1;
            if let Some(row) = &program.rows[at] {
                if self.steps >= step_limit {
                    return Err(Void::TooLong { at });
                }
                self.step(at, row)?;
                continue;
            }
            let statement = &program.source.statements[at].0;
            if matches!(statement, Statement::Enter(_)) && at != self.entry {
                return Err(Void::OffTheEnd);
            }
            let stops = matches!(statement, Statement::Cont | Statement::Exit(..));
            if let Some(inquiry) =
                self.inquiry.as_mut().filter(|_| stops || matches!(statement, Statement::Barrier))
            {
                inquiry.meetings.separate();
            }
            if stops {
                self.settle();
                return Ok(at);
            }
        }
    }

    /// Counts iterations as a block begins. Gives false if control goes elsewhere instead.
    fn enter(&mut self, to: usize, step_limit: u64) -> Result<bool, Void> {
        let flow = &self.program.flow;
        let (block, from) = (&flow.blocks[to], self.block.replace(to).map(|from| &flow.blocks[from]));
        // A call or a return leaves no loop.
        let left = from.filter(|from| from.successors.contains(&to)).map_or(&[][..], |from| &from.loops);
        for &index in left.iter().filter(|index| !block.loops.contains(index)) {
            if self.overrun.is_some_and(|(overrun, _)| overrun == index) {
                (self.next, self.block) = (flow.loops[index].head, None);
                return Ok(false);
            }
            self.leave(index, step_limit)?;
        }
        for &index in &block.loops {
            if flow.loops[index].head == block.start {
                self.iterations[index] += 1;
                self.reached[index] = true;
                if let (1, Some(inquiry)) = (self.iterations[index], &mut self.inquiry) {
                    inquiry.meetings.enter_loop(&flow.loops[index].strides);
                }
                if self
                    .overrun
                    .is_some_and(|(overrun, last)| overrun == index && self.iterations[index] > last)
                {
                    return Err(Void::OffTheEnd);
                }
            }
        }
        if let Some(inquiry) = &mut self.inquiry {
            let innermost = block.loops.first().filter(|&&index| flow.loops[index].is_innermost);
            if innermost.is_none() || innermost != from.and_then(|from| from.loops.first()) {
                inquiry.meetings.separate();
            }
        }
        Ok(true)
    }

    fn leave(&mut self, index: usize, step_limit: u64) -> Result<(), Void> {
        let count = std::mem::take(&mut self.iterations[index]);
        let the_loop = &self.program.flow.loops[index];
        let Some(licence) = the_loop.licence.filter(|_| self.overrun.is_none()) else { return Ok(()) };
        if count < licence.least_count.into() && licence.least_count > 1 {
            return Err(Void::TooFewIterations { index, least: licence.least_count });
        }
        if let Some(inquiry) = self.inquiry.take_if(|_| licence.harmless_iterations > 0) {
            let mut copy = self.clone();
            copy.writers.fill([None; 4]);
            (copy.next, copy.block) = (the_loop.head, None);
            copy.overrun = Some((index, licence.harmless_iterations.into()));
            // However the extra iterations end, what they stored is all that matters.
            let _ = copy.advance(step_limit);
            self.steps = copy.steps;
            self.inquiry.insert(inquiry).unknown.overwrite(&copy.writers);
        }
        Ok(())
    }

    fn step(&mut self, at: usize, row: &Row) -> Result<(), Void> {
        let issued = self.execute(at, row)?;
        let Some(branch) = row.branch() else { return Ok(()) };
        let slot = self.program.rows.get(at + 1).and_then(Option::as_ref).filter(|_| row.is_raw);
        self.next += usize::from(slot.is_some());
        let target = self.target(at, branch, issued)?;
        if branch.is_call() {
            // A subroutine that never returns has no return point in the output.
            let link = self.take_address(self.next).map_or(CODE_PAIRS, PairAddress::index);
            self.timing.overwrite(issued, branch.result, self.integer(branch.result));
            self.values[branch.result.index()][0] = link as u32;
        }
        if let Some(slot) = slot {
            self.execute(at + 1, slot)?;
        }
        self.next = target.unwrap_or(self.next);
        Ok(())
    }

    fn target(&mut self, at: usize, branch: &Lower, issued: u64) -> Result<Option<usize>, Void> {
        let [s, t] = [branch.s, branch.t]
            .map(|register| self.timing.stale(issued, register).unwrap_or(self.integer(register)) as i16);
        self.timing.note_branch(issued);
        let is_taken = match branch.operation {
            LowerOp::BranchIf(Condition::Equal) => s == t,
            LowerOp::BranchIf(Condition::NotEqual) => s != t,
            LowerOp::BranchIf(Condition::Negative) => s < 0,
            LowerOp::BranchIf(Condition::Positive) => s > 0,
            LowerOp::BranchIf(Condition::NotPositive) => s <= 0,
            LowerOp::BranchIf(Condition::NotNegative) => s >= 0,
            LowerOp::Jump => {
                let label = self.labels.get(&PairAddress::new(self.integer(branch.s)));
                return label.map(|&label| Some(label)).ok_or(Void::WildJump { at });
            }
            _ => true,
        };
        match is_taken {
            true => self.program.targets[at].map(Some).ok_or(Void::WildJump { at }),
            false => Ok(None),
        }
    }

    fn take_address(&mut self, label: usize) -> Option<PairAddress> {
        let address = (*self.program.addresses.get(label)?)?;
        self.labels.insert(address, label);
        Some(address)
    }

    /// Does all but branch, and gives the clock of issue.
    fn execute(&mut self, at: usize, row: &Row) -> Result<u64, Void> {
        self.steps += 1;
        if !row.is_raw || !self.timing.is_active {
            self.settle();
        }
        let mut address = 0;
        if let Some(memory) = row.lower.as_ref().and_then(|lower| lower.memory) {
            address = QwordAddress::new(self.integer(memory.pointer).wrapping_add(memory.offset)).index();
            if memory.is_store {
                let fields = FieldMask::from_bits(memory.lanes).fields();
                fields.for_each(|field| self.writers[address][field] = Some(at as u32));
            }
        }
        if let Some(inquiry) = &mut self.inquiry {
            inquiry.unknown.follow(row, address).ok_or(Void::Unknown { at })?;
            inquiry.meetings.follow(self.program, at, address);
        }

        let (vectors, integers) = (&row.scratch.vectors, &row.scratch.integers);
        let (mut vf, mut vi) = ([[0; 4]; MOST_REGISTERS], [0; MOST_REGISTERS]);
        vectors.iter().zip(&mut vf).for_each(|(register, value)| *value = self.values[register.index()]);
        integers.iter().zip(&mut vi).for_each(|(&register, value)| *value = self.integer(register));
        let earliest = if row.is_raw { self.timing.earliest(row) } else { 0 };
        let issued =
            self.vu.issue_alone(&row.pair, earliest, &mut vf[..vectors.len()], &mut vi[..integers.len()]);
        if row.is_raw {
            self.timing.issue(row, issued, &self.values);
        }
        vectors.iter().zip(vf).for_each(|(register, value)| self.values[register.index()] = value);
        integers.iter().zip(vi).for_each(|(register, value)| self.values[register.index()][0] = value.into());

        // The row after a raw `xgkick` can still store to its packet.
        self.read_packet();
        if let Some(lower) = &row.lower {
            if lower.operation == LowerOp::Kick {
                self.kicking = Some((at, QwordAddress::new(self.integer(lower.s))));
            } else if let (Some(label), None) = (self.program.targets[at], row.branch()) {
                self.take_address(label);
            }
        }
        Ok(issued)
    }

    fn settle(&mut self) {
        self.vu.settle();
        self.timing.is_active = false;
        self.read_packet();
    }

    fn read_packet(&mut self) {
        let Some((kicked_by, at)) = self.kicking.take() else { return };
        let qwords = self.vu.drain_kick().ok().flatten().map(|kick| kick.qwords);
        let length = qwords.as_ref().map_or(0, Vec::len);
        // A long packet costs as much as many rows, and the limit must bound memory too.
        self.steps += length as u64;
        let addresses = (0..length.max(1)).map(|offset| at.offset(offset as u16).index());
        let unknown = |address| self.inquiry.as_ref().map_or(0, |inquiry| inquiry.unknown.memory[address]);
        self.packets.push(Packet {
            kicked_by,
            at,
            qwords,
            writers: addresses.clone().map(|address| self.writers[address]).collect(),
            unknown: addresses.map(unknown).collect(),
        });
    }
}
