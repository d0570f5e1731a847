//! Cuts the source into blocks, and joins them up.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use lifeform_vu::isa::{LowerOp, Slot};

use super::function::{Block, BlockId, Function, Kind, Row, Stop};
use super::op::{Op, Role};
use crate::diagnostic::{CompileError, Place};
use crate::register::Register;
use crate::source::{Binding, Code, Form, Source, Statement, Value};

pub(super) fn build(source: &Source) -> Result<Function, CompileError> {
    let mut builder = Builder::new(source);
    for (statement, place) in &source.statements {
        builder.statement(statement, place);
    }
    let last = source.statements.last().map(|(_, place)| place.clone()).unwrap_or_default();
    builder.start(&last);
    let Builder { mut function, labels, taken_addresses, .. } = builder;
    if function.entries.is_empty() {
        let place = source.statements.first().map(|(_, place)| place.clone()).unwrap_or_default();
        let error = place.diagnostic("the program has no entry point");
        return Err(error.with_hint("put `--enter` and `--endenter` before its first instruction").into());
    }
    join(&mut function, &labels, &taken_addresses);
    Ok(function)
}

struct Builder<'a> {
    source: &'a Source,
    function: Function,
    labels: BTreeMap<Rc<str>, BlockId>,
    /// The labels that are used as numbers.
    taken_addresses: BTreeSet<Rc<str>>,
}

impl<'a> Builder<'a> {
    fn new(source: &'a Source) -> Self {
        let codes = source.statements.iter().flat_map(|(statement, _)| match statement {
            Statement::Code(code) => vec![code],
            Statement::Raw(halves) => halves.iter().flatten().collect(),
            _ => vec![],
        });
        let address = |code: &Code| match (&code.value, code.form) {
            (_, Form::Lower(row)) if row.unit == lifeform_vu::isa::Unit::Branch => None,
            (Value::Label(label), _) => Some(label.clone()),
            _ => None,
        };
        let function = Function {
            blocks: vec![Block::default()],
            order: vec![0],
            entries: vec![],
            registers: source.registers.clone(),
            pool: source.pool.clone(),
        };
        Self {
            source,
            function,
            labels: BTreeMap::new(),
            taken_addresses: codes.filter_map(address).collect(),
        }
    }

    fn statement(&mut self, statement: &Statement, place: &Rc<Place>) {
        match statement {
            Statement::Label(label) => self.label(label, place),
            Statement::Code(code) => {
                if self.current().kind != Kind::Sequence {
                    self.start(place);
                }
                let op = self.op(code, place);
                let ends_block = op.is_branch();
                self.current().extend([op]);
                if ends_block {
                    self.start(place);
                }
            }
            Statement::Raw(halves) => {
                let row = halves.iter().flatten().map(|code| self.op(code, place)).collect();
                self.raw_row(row, place);
            }
            Statement::Enter(bindings) => {
                self.start(place);
                let id = self.start(place);
                let label = format!("__enter{}", self.function.entries.len());
                self.function.entries.push((id, bindings.iter().map(|it| (it.hardware, it.lanes)).collect()));
                self.current().labels.push(label.into());
                self.current().is_pinned = true;
                self.bind(bindings, |it| (it.name, it.hardware), place);
            }
            Statement::Exit(bindings, text) => {
                self.start(place);
                self.bind(bindings, |it| (it.hardware, it.name), place);
                let outputs = bindings.iter().map(|it| (it.hardware, it.lanes)).collect();
                self.current().stop = Some(Stop::Exit { outputs, text: text.clone() });
                self.start(place);
            }
            Statement::Cont => {
                self.start(place);
                self.current().stop = Some(Stop::Cont);
                self.start(place);
            }
            Statement::Barrier => {
                self.start(place);
                self.current().follows_barrier = true;
            }
            Statement::Licence(licence) => self.current().licence = Some(*licence),
        }
    }

    /// A label that must stay where it is gets an empty block, so that a loop under it can change.
    fn label(&mut self, label: &Rc<str>, place: &Rc<Place>) {
        let id = self.start(place);
        self.labels.insert(label.clone(), id);
        self.current().labels.push(label.clone());
        if self.source.globals.contains(label) || self.taken_addresses.contains(label) {
            self.current().is_pinned = true;
            let own = self.start(place);
            self.labels.insert(label.clone(), own);
        }
    }

    fn raw_row(&mut self, mut row: Row, place: &Rc<Place>) {
        if self.current().kind != Kind::Exact {
            // Labels between raw rows must not come between them in time.
            let blocks = &mut self.function.blocks;
            let last = blocks.iter().rposition(|block| !block.rows.is_empty() || block.stop.is_some());
            if let Some(last) = last.filter(|&last| blocks[last].kind == Kind::Exact) {
                blocks[last..].iter_mut().for_each(|block| block.kind = Kind::Exact);
            }
            self.start(place);
            self.current().kind = Kind::Exact;
        }
        if row.iter().any(Op::is_conditional) {
            let before = self.function.blocks.iter_mut().rev().find_map(|block| block.rows.last_mut());
            before.into_iter().flatten().for_each(|op| op.is_overtaken = true);
        }
        if let [upper, lower] = &mut row[..]
            && upper.vector_result().is_some()
            && upper.vector_result() == lower.vector_result()
        {
            // The hardware drops the lower result.
            lower.rename(Slot::T, Register::VF00);
        }
        for op in &mut row {
            op.is_overtaken = op.writes().iter().any(|write| write.register.is_special());
        }
        let is_delay_slot = self.current().branch().is_some();
        self.current().rows.push(row);
        if is_delay_slot {
            self.start(place);
        }
    }

    fn bind(&mut self, bindings: &[Binding], ends: fn(&Binding) -> (Register, Register), place: &Rc<Place>) {
        for binding in bindings.iter().filter(|binding| binding.name != binding.hardware) {
            let (to, from) = ends(binding);
            let copy = Op::copy(self.source.registers.class(to), to, from, binding.lanes, place);
            self.current().extend([Op { role: Role::Binding, ..copy }]);
        }
    }

    fn op(&self, code: &Code, place: &Rc<Place>) -> Op {
        Op { region: Some(self.function.blocks.len() as u32), ..Op::new(code.clone(), place) }
    }

    fn start(&mut self, place: &Rc<Place>) -> BlockId {
        let id = self.function.add(Block::at(place));
        self.function.order.push(id);
        id
    }

    fn current(&mut self) -> &mut Block {
        self.function.blocks.last_mut().expect("there is always a block")
    }
}

/// Gives each block its successors. The blocks are still numbered in source order.
fn join(function: &mut Function, labels: &BTreeMap<Rc<str>, BlockId>, taken_addresses: &BTreeSet<Rc<str>>) {
    let count = function.blocks.len();
    // A call is followed by an empty block, and then by the label of its return point.
    let link = |block: &Block| Some(block.branch()?.writes().first()?.register);
    let calls: Vec<(BlockId, Register)> =
        function.in_order().filter_map(|(id, block)| Some((id, link(block)?))).collect();
    let return_point = |call: BlockId| (call + 2).min(count - 1);
    let not_only_links: BTreeSet<Register> = (function.blocks.iter().flat_map(Block::ops))
        .filter(|op| !op.is_branch())
        .flat_map(|op| op.writes().into_iter().map(|write| write.register))
        .collect();
    let pinned =
        |label: &Rc<str>| labels.get(label).map(|&id| id - usize::from(taken_addresses.contains(label)));
    let by_address: Vec<BlockId> = taken_addresses.iter().filter_map(pinned).collect();

    for id in 0..count {
        let block = &mut function.blocks[id];
        let following = Some(id + 1).filter(|&next| next < count);
        let Some(branch) = block.branch().cloned() else {
            block.next = following.filter(|_| !matches!(block.stop, Some(Stop::Exit { .. })));
            continue;
        };
        block.returns_to = link(block).map(|_| return_point(id));
        block.next = following.filter(|_| branch.is_conditional());
        block.taken = match &branch.code.value {
            Value::Label(label) => labels.get(label).copied().into_iter().collect(),
            _ if !branch.code.tags.is_empty() => branch.code.tags.iter().filter_map(pinned).collect(),
            _ => {
                let address = branch.register(Slot::S);
                let is_unknown = not_only_links.contains(&address);
                let returns = calls.iter().filter(|&&(_, link)| link == address || is_unknown);
                let returns = returns.map(|&(call, _)| return_point(call));
                returns.chain(by_address.iter().copied().filter(|_| is_unknown)).collect()
            }
        };
        let is_plain_jump = branch.lower_operation() == Some(LowerOp::Branch) && block.returns_to.is_none();
        if is_plain_jump && block.kind == Kind::Sequence {
            block.resolve(block.taken[0]);
        } else if branch.lower_operation() == Some(LowerOp::Jump) {
            block.taken.clone().into_iter().for_each(|target| function.blocks[target].is_pinned = true);
        }
    }
    for &(call, _) in &calls {
        function.blocks[return_point(call)].is_pinned = true;
        // Routines that share the name of their link do not return to each other's callers.
        if let Some(routine) = function.plain_routine(&function.blocks[call]) {
            let others = function.blocks.iter_mut().enumerate().filter(|(id, _)| !routine.contains(id));
            others.for_each(|(_, block)| block.taken.retain(|&target| target != return_point(call)));
        }
    }
}
