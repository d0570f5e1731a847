//! The ways from block to block, and out of the function.

use std::mem::offset_of;

use lifeform_native::ir::condcodes::IntCC;
use lifeform_native::ir::types::I64;
use lifeform_native::ir::{self, BlockArg, InstBuilder, Value};

use super::Emitter;
use super::home::Parts;
use super::path::{Carried, Path, view_offset};
use crate::interpreter::state::State;
use crate::isa::FieldMask;
use crate::jit::frame::{Channel, Frame, NEWEST, View};
use crate::jit::graph::Edge;

/// An edge that is not yet ended, because its block may ask for more.
struct Crossing {
    path: Path,
    to: usize,
    now: Value,
    /// A value for each of the block's inputs so far, with the fields that it holds.
    arguments: Vec<(Value, FieldMask)>,
}

impl Emitter<'_> {
    /// Joins the function's start and the ends of the blocks to where they lead.
    pub(super) fn link(&mut self, start: Path, ends: Vec<Path>, turns: Vec<Option<Path>>) {
        let (graph, shown) = (self.graph, Parts::shown(self.graph, &ends));
        let mut crossings = vec![Crossing { now: start.began, path: start, to: 0, arguments: Vec::new() }];
        for ((mut end, turn), block) in ends.into_iter().zip(turns).zip(&graph.blocks) {
            let mut edges = block.edges.clone();
            if let Some(turn) = turn {
                self.follow(turn);
                crossings.extend(self.cross(&Edge { closes_loop: false, ..edges[0] }, &shown));
                // The ordinary copy takes the branch only when the time has run out.
                edges[0].to = None;
            }
            // Shuffling again costs less than keeping each result in a register until the edge.
            end.shuffled.clear();
            self.follow(end.clone());
            let tails = match (end.condition, edges.len()) {
                (Some(condition), 2) => self.fork(condition).to_vec(),
                _ => vec![end.tail],
            };
            for (edge, tail) in edges.iter().zip(tails) {
                self.follow(Path { tail, ..end.clone() });
                crossings.extend(self.cross(edge, &shown));
            }
        }

        // Supplying one block's input can ask for another's.
        while crossings.iter_mut().rev().fold(false, |grew, crossing| self.catch_up(crossing) | grew) {}
        for Crossing { path, to, now, arguments } in crossings {
            let values = [now].into_iter().chain(arguments.into_iter().map(|argument| argument.0));
            let (head, arguments) = (self.heads[to], values.map(BlockArg::from).collect::<Vec<_>>());
            self.follow(path);
            self.ins().jump(head, &arguments);
        }
    }

    /// Whether the span lasts until this clock of the block.
    pub(super) fn has_time(&mut self, clock: u32) -> Value {
        let (time, end) = (self.time(clock), self.load(I64, self.frame, offset_of!(Frame, end)));
        self.ins().icmp(IntCC::UnsignedLessThanOrEqual, time, end)
    }

    fn fork(&mut self, condition: Value) -> [ir::Block; 2] {
        let (yes, no) = (self.new_block(), self.new_block());
        self.ins().brif(condition, yes, &[], no, &[]);
        [yes, no]
    }

    fn cross(&mut self, edge: &Edge, shown: &[Parts]) -> Option<Crossing> {
        let Some(to) = edge.to else {
            self.exit(edge);
            return None;
        };
        if edge.closes_loop {
            let has_time = self.has_time(self.path.clock + self.graph.blocks[to].reach);
            let ([onward, out], path) = (self.fork(has_time), self.path.clone());
            self.cursor.func.layout.set_cold(out);
            self.move_to(out);
            self.exit(edge);
            self.follow(Path { tail: onward, ..path });
        }
        self.store_parts(shown[to]);
        let now = self.time(self.path.clock);
        Some(Crossing { path: self.path.clone(), to, now, arguments: Vec::new() })
    }

    /// Supplies what the block has asked for since the last time, and says whether there was any.
    fn catch_up(&mut self, crossing: &mut Crossing) -> bool {
        let (mut index, mut grew) = (0, false);
        while let Some(&input) = self.inputs[crossing.to].get(index) {
            if crossing.arguments.get(index).is_none_or(|argument| argument.1 != input.fields) {
                if !std::mem::replace(&mut grew, true) {
                    self.follow(crossing.path.clone());
                }
                let argument = (self.supply(input.what, input.fields), input.fields);
                crossing.arguments.resize(crossing.arguments.len().max(index + 1), argument);
                crossing.arguments[index] = argument;
            }
            index += 1;
        }
        if grew {
            crossing.path.clone_from(&self.path);
        }
        grew
    }

    /// Stores all that [`Frame::leave`] and the interpreter need, and returns.
    fn exit(&mut self, edge: &Edge) {
        self.store_parts(Parts::ALL);
        let overwritten = (0..).zip(edge.pipeline.overwritten).filter(|&(_, register)| register != 0);
        let mut views: Vec<_> = overwritten.map(|(age, _)| View(Channel::Overwritten, age)).collect();
        if self.graph.divides {
            views.extend([View(Channel::Q, 0), View(Channel::Q, NEWEST), View(Channel::QLanded, 0)]);
        }
        if self.graph.uses_efu {
            views.extend([View(Channel::P, 0), View(Channel::P, NEWEST)]);
        }
        for view in views {
            let mut value = self.supply(Carried::View(view), FieldMask::NONE);
            if matches!(view.0, Channel::Q | Channel::P) {
                value = self.ins().extractlane(value, 0);
            }
            self.store(value, self.frame, view_offset(view));
        }
        if let Some(target) = self.path.jump_target {
            self.store(target, self.frame, offset_of!(Frame, target));
        }
        let now = self.time(self.path.clock);
        self.store(now, self.state, offset_of!(State, now));
        let number = self.number(self.interface.exits.len() as u32);
        self.interface.exits.push(*edge);
        self.ins().return_(&[number]);
    }
}
