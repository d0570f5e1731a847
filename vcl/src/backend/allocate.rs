//! Gives each named register a hardware one. Two can share where they use different fields.

use std::rc::Rc;

use lifeform_vu::isa::{PIPELINE_LATENCY, Slot};

use super::function::{Block, Function, Kind};
use super::liveness::{Live, Liveness};
use super::op::Op;
use crate::diagnostic::{CompileError, Diagnostic, Place};
use crate::register::{Class, Register, each_lane};

/// How many times each register may be put out of its place, on average, before the search ends.
const EVICTIONS: usize = 12;

/// For each register, those that it cannot share with.
pub(super) struct Conflicts {
    neighbours: Vec<Vec<Register>>,
    /// Where vectors and where integers are shortest of room.
    peaks: [Peak; 2],
}

#[derive(Clone, Default)]
struct Peak {
    needed: usize,
    live: Live,
    place: Rc<Place>,
}

/// The hardware register of each register.
pub(super) type Allocation = Vec<Register>;

/// The error names the values that are live where there are most.
pub(super) fn allocate(function: &Function) -> Result<Allocation, CompileError> {
    let conflicts = Conflicts::of(function);
    let mut homes: Vec<Option<Register>> = (0..function.registers.count() as u32)
        .map(|it| Some(Register(it)).filter(|it| !it.is_named()))
        .collect();
    for (class, peak) in [Class::Vector, Class::Integer].into_iter().zip(&conflicts.peaks) {
        let is_of_class = |register: &Register| function.registers.class(*register) == class;
        let pool: Vec<Register> = function.pool.iter().copied().filter(is_of_class).collect();
        let mut names: Vec<Register> = (function.in_order().flat_map(|(_, block)| block.ops()))
            .flat_map(|op| op.code.registers)
            .filter(|register| register.is_named() && is_of_class(register))
            .collect();
        names.sort_unstable();
        names.dedup();
        if peak.needed > pool.len() || !conflicts.colour(names, &pool, &mut homes) {
            return Err(peak.error(function, class, pool.len()).into());
        }
    }
    Ok(homes.into_iter().map(Option::unwrap_or_default).collect())
}

impl Conflicts {
    pub(super) fn of(function: &Function) -> Self {
        let liveness = Liveness::of(function);
        let class = |register| function.registers.class(register);
        let mut conflicts =
            Self { neighbours: vec![Vec::new(); function.registers.count()], peaks: Default::default() };
        for (_, block) in function.in_order() {
            conflicts.add_held_integers(function, block);
            let mut live = liveness.after(block);
            for row in block.rows.iter().rev().filter(|row| !row.is_empty()) {
                let writes = || row.iter().flat_map(Op::writes).filter(|write| !write.register.is_special());
                let mut held = live.clone();
                held.extend(writes().map(|write| (write.register, write.lanes)));
                for write in writes() {
                    let others = held.iter().filter(|&(other, lanes)| {
                        lanes & write.lanes != 0 && class(other) == class(write.register)
                    });
                    others.for_each(|(other, _)| conflicts.add(write.register, other));
                }
                if let [Some(a), Some(b)] = [0, 1].map(|half| row.get(half).and_then(Op::vector_result)) {
                    conflicts.add(a, b);
                }
                conflicts.note_peaks(function, &held, &row[0].place);
                live.step_back(row);
            }
        }
        for neighbours in &mut conflicts.neighbours {
            neighbours.sort_unstable();
            neighbours.dedup();
        }
        conflicts
    }

    pub(super) fn of_register(&self, register: Register) -> &[Register] {
        &self.neighbours[register.index()]
    }

    fn add(&mut self, a: Register, b: Register) {
        if a != b {
            self.neighbours[a.index()].push(b);
            self.neighbours[b.index()].push(a);
        }
    }

    /// A loaded integer holds up readers of its register until it lands, even if nothing wants it.
    /// Exact code cannot afford that stall.
    fn add_held_integers(&mut self, function: &Function, block: &Block) {
        for (at, row) in block.rows.iter().enumerate().filter(|_| block.kind == Kind::Exact) {
            let Some(load) = row.iter().find(|op| op.loads_integer()) else { continue };
            let mut waiting = vec![(block, at + 1, usize::from(PIPELINE_LATENCY) - 1)];
            while let Some((block, from, count)) = waiting.pop() {
                let rows = &block.rows[from..block.rows.len().min(from + count)];
                let written = rows.iter().flatten().flat_map(Op::writes).map(|write| write.register);
                let integers = written.filter(|&it| function.registers.class(it) == Class::Integer);
                integers.for_each(|other| self.add(load.register(Slot::T), other));
                let onward = block.successors().map(|id| (&function.blocks[id], 0, count - rows.len()));
                waiting.extend(onward.filter(|(next, _, count)| {
                    *count > 0 && next.kind == Kind::Exact && !next.rows.is_empty()
                }));
            }
        }
    }

    fn note_peaks(&mut self, function: &Function, live: &Live, place: &Rc<Place>) {
        let mut counts = [[0; 4]; 2];
        for (register, lanes) in live.iter().filter(|(it, _)| it.is_named() || function.pool.contains(it)) {
            let class = usize::from(function.registers.class(register) == Class::Integer);
            each_lane(lanes).for_each(|(lane, _)| counts[class][lane] += 1);
        }
        for (peak, counts) in self.peaks.iter_mut().zip(counts) {
            let needed = counts.into_iter().max().unwrap_or(0);
            if needed > peak.needed {
                *peak = Peak { needed, live: live.clone(), place: place.clone() };
            }
        }
    }

    /// Takes the most entangled first. One that finds no free register puts out those that have
    /// been put out least, and they try again.
    fn colour(&self, names: Vec<Register>, pool: &[Register], homes: &mut [Option<Register>]) -> bool {
        let mut steps_left = names.len() * EVICTIONS;
        let mut waiting = self.easiest_first(names);
        let mut weights = vec![1_u64; homes.len()];
        while let Some(name) = waiting.pop() {
            let mut costs = [0_u64; Register::FIRST_NAMED];
            for other in self.of_register(name) {
                if let Some(home) = homes[other.index()] {
                    let cost = if other.is_named() { weights[other.index()] } else { u64::MAX };
                    costs[home.index()] = costs[home.index()].saturating_add(cost);
                }
            }
            let cheapest = pool.iter().copied().min_by_key(|home| costs[home.index()]);
            let Some(home) = cheapest.filter(|home| costs[home.index()] < u64::MAX && steps_left > 0) else {
                return false;
            };
            for other in self.of_register(name) {
                if homes[other.index()].take_if(|theirs| *theirs == home).is_some() {
                    weights[other.index()] += 1;
                    waiting.push(*other);
                }
            }
            homes[name.index()] = Some(home);
            steps_left -= 1;
        }
        true
    }

    /// Each has the fewest conflicts with those after it.
    fn easiest_first(&self, mut names: Vec<Register>) -> Vec<Register> {
        let mut degrees: Vec<usize> = self.neighbours.iter().map(Vec::len).collect();
        for done in 0..names.len() {
            let easiest = (done..names.len()).min_by_key(|&at| degrees[names[at].index()]).unwrap_or(done);
            names.swap(done, easiest);
            self.of_register(names[done]).iter().for_each(|other| degrees[other.index()] -= 1);
        }
        names
    }
}

impl Peak {
    fn error(&self, function: &Function, class: Class, pool: usize) -> Diagnostic {
        let (kind, directive) =
            if class == Class::Vector { ("VF", ".init_vf_all") } else { ("VI", ".init_vi_all") };
        let live = self.live.iter().filter(|&(register, _)| function.registers.class(register) == class);
        let names: Vec<String> = live.map(|(it, lanes)| function.registers.describe(it, lanes)).collect();
        let cause = format!(
            "out of {kind} registers: the pool has {pool}, and these {} are live here: {}",
            names.len(),
            names.join(", ")
        );
        let hint = match pool {
            0 => format!("`{directive}` fills the pool"),
            _ => "keep some in memory, and load them nearer to where they are used".to_owned(),
        };
        self.place.diagnostic(cause).with_hint(hint)
    }
}
