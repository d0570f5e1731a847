//! Gives unrelated values under one name a register each.
//!
//! A *web* is a set of writes that must share a register, because one operand reads fields of each,
//! or because paths that they lie on meet.

use std::collections::{BTreeMap, BTreeSet};

use lifeform_vu::isa::Slot;

use crate::backend::allocate::Conflicts;
use crate::backend::function::{Function, Kind};
use crate::backend::liveness::Liveness;
use crate::backend::op::Role;
use crate::register::{Register, Registers, each_lane};

pub(in crate::backend) fn split_names(function: &mut Function) {
    let liveness = Liveness::of(function);
    let mut webs = Webs::default();
    let starts: Vec<BTreeMap<(Register, usize), Register>> = (liveness.at_starts.iter())
        .map(|live| {
            let named = live.iter().filter(|(register, _)| register.is_named());
            let fields = named.flat_map(|(it, lanes)| each_lane(lanes).map(move |(lane, _)| (it, lane)));
            fields.map(|field| (field, webs.add(field.0))).collect()
        })
        .collect();
    // Raw rows may count on an old value being where it was.
    let raw_ops = function.in_order().filter(|(_, it)| it.kind == Kind::Exact).flat_map(|(_, it)| it.ops());
    let whole: BTreeSet<Register> = raw_ops.flat_map(|op| op.code.registers).collect();

    for &id in &function.order {
        let mut current = starts[id].clone();
        for op in function.blocks[id].ops_mut() {
            let (reads, writes, step) = (op.reads(), op.writes(), op.step());
            for touch in reads.iter().filter(|read| read.register.is_named()) {
                let web = webs.add(touch.register);
                let sources =
                    each_lane(touch.lanes).filter_map(|(lane, _)| current.get(&(touch.register, lane)));
                sources.for_each(|&source| webs.join(web, source));
                touch.slot.into_iter().for_each(|slot| op.rename(slot, web));
            }
            for touch in writes.iter().filter(|write| write.register.is_named()) {
                let web = webs.add(touch.register);
                for (lane, _) in each_lane(touch.lanes) {
                    let old = current.insert((touch.register, lane), web);
                    if let Some(old) = old.filter(|_| step.is_some_and(|(it, _)| it == touch.register)) {
                        webs.join(web, old);
                    }
                }
                touch.slot.into_iter().for_each(|slot| op.rename(slot, web));
            }
        }
        for successor in function.blocks[id].successors() {
            let meetings =
                starts[successor].iter().filter_map(|(field, &web)| Some((web, *current.get(field)?)));
            meetings.for_each(|(web, source)| webs.join(web, source));
        }
    }

    let mut registers = Registers::default();
    let mut made = BTreeMap::new();
    for &id in &function.order {
        for op in function.blocks[id].ops_mut() {
            for web in op.code.registers.iter_mut().filter(|register| register.is_named()) {
                let name = webs.names[Webs::index(*web)];
                let key = (name, Some(webs.root(Webs::index(*web))).filter(|_| !whole.contains(&name)));
                let old = &function.registers;
                *web = *made
                    .entry(key)
                    .or_insert_with(|| registers.add(old.name(name).clone(), old.class(name)));
            }
        }
    }
    function.registers = registers;
}

/// Puts a bound name in its hardware register for good, wherever nothing else needs that register.
pub(in crate::backend) fn drop_binding_copies(function: &mut Function) {
    let ops = function.in_order().flat_map(|(_, block)| block.ops()).filter(|op| op.role == Role::Binding);
    let copies: Vec<[Register; 2]> = ops.map(|op| [op.register(Slot::T), op.register(Slot::S)]).collect();
    if copies.is_empty() {
        return;
    }
    let conflicts = Conflicts::of(function);
    let mut homes: BTreeMap<Register, Register> = BTreeMap::new();
    for [a, b] in copies {
        let (hardware, name) = (a.min(b), a.max(b));
        let is_there = |other: &Register| *other == hardware || homes.get(other) == Some(&hardware);
        if name.is_named() && !hardware.is_constant() && !conflicts.of_register(name).iter().any(is_there) {
            homes.entry(name).or_insert(hardware);
        }
    }
    function.rename(|register| homes.get(&register).copied().unwrap_or(register));
    for block in &mut function.blocks {
        block.rows.retain(|row| {
            !row.iter().any(|op| op.role == Role::Binding && op.register(Slot::T) == op.register(Slot::S))
        });
        block.ops_mut().for_each(|op| op.role = Role::Plain);
    }
}

/// Disjoint sets. Until they are complete, an operand holds its member's number as a named register.
#[derive(Default)]
struct Webs {
    parents: Vec<usize>,
    names: Vec<Register>,
}

impl Webs {
    fn index(web: Register) -> usize {
        web.index() - Register::FIRST_NAMED
    }

    fn add(&mut self, name: Register) -> Register {
        self.parents.push(self.parents.len());
        self.names.push(name);
        Register((Register::FIRST_NAMED + self.names.len() - 1) as u32)
    }

    fn root(&mut self, mut index: usize) -> usize {
        while self.parents[index] != index {
            self.parents[index] = self.parents[self.parents[index]];
            index = self.parents[index];
        }
        index
    }

    fn join(&mut self, a: Register, b: Register) {
        let (a, b) = (self.root(Self::index(a)), self.root(Self::index(b)));
        self.parents[a.max(b)] = a.min(b);
    }
}
