//! What is known at one place in a block, and the values that it asks of the blocks before.

use std::mem::offset_of;

use lifeform_native::ir::types::{I32, I32X4, I64};
use lifeform_native::ir::{self, InstBuilder, Type, Value};

use super::flags::Calculation;
use super::lanes::{Facts, Form, Lane, Lanes};
use super::{Emitter, MEMORY};
use crate::Qword;
use crate::float::ONE;
use crate::interpreter::decode::I;
use crate::interpreter::state::State;
use crate::isa::{FieldMask, Slot};
use crate::jit::frame::{Channel, Frame, NEWEST, View};
use crate::jit::pipeline::Pipeline;

/// The VF registers, ACC and I.
pub(super) const VECTORS: usize = I as usize + 1;
/// R is kept after the VI registers.
pub(super) const R: u8 = Slot::VI_COUNT;
pub(super) const INTEGERS: usize = R as usize + 1;
/// A clock by which every write has landed.
pub(super) const LATER: u32 = u32::MAX;

/// Two vectors, and the lanes that are picked from them.
type Shuffle = (Value, Value, [u8; 4]);

#[derive(Clone)]
pub(super) struct Path {
    /// Which of the graph's blocks this is in. The function's start comes after them all.
    pub(super) block: usize,
    pub(super) entry: Pipeline,
    /// Where its code goes.
    pub(super) tail: ir::Block,
    /// The time at the block's start, and the clocks since.
    pub(super) began: Value,
    pub(super) clock: u32,
    pub(super) vectors: [Lanes; VECTORS],
    /// Those that the block has written. Above a VI register's sixteen bits there can be anything.
    pub(super) integers: [Option<Value>; INTEGERS],
    /// For each write to an integer register: its clock, the register, and what `integers` held.
    pub(super) overwritten: Vec<(u32, u8, Option<Value>)>,
    /// Writes to channels, with the clocks at which they land.
    pub(super) writes: Vec<(Channel, u32, Value)>,
    pub(super) calculations: Vec<Calculation>,
    /// Whether to take the first of two edges.
    pub(super) condition: Option<Value>,
    pub(super) jump_target: Option<Value>,
    /// Work that need not be done twice.
    pub(super) clamped: Vec<(Value, Value)>,
    pub(super) shuffled: Vec<(Shuffle, Value)>,
    pub(super) reached: Vec<((Value, u16, bool), Value)>,
}

/// Something that can be carried from block to block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Carried {
    Vector(u8, Form),
    Integer(u8),
    View(View),
}

#[derive(Clone, Copy)]
pub(super) struct Input {
    pub(super) what: Carried,
    /// The fields of a vector that are asked for. The others can hold anything.
    pub(super) fields: FieldMask,
    pub(super) value: Value,
}

impl Path {
    pub(super) fn new(block: usize, entry: Pipeline, tail: ir::Block, began: Value) -> Self {
        let mut vectors = std::array::from_fn(|register| Lane::unchanged(register as u8));
        vectors[0] = [0, 0, 0, ONE].map(Lane::Constant);
        Self {
            block,
            entry,
            tail,
            began,
            clock: 0,
            vectors,
            integers: [None; INTEGERS],
            overwritten: Vec::new(),
            writes: Vec::new(),
            calculations: Vec::new(),
            condition: None,
            jump_target: None,
            clamped: Vec::new(),
            shuffled: Vec::new(),
            reached: Vec::new(),
        }
    }
}

impl Carried {
    fn kind(self) -> Type {
        match self {
            Self::Vector(..) | Self::View(View(Channel::Q | Channel::P, _)) => I32X4,
            Self::View(View(Channel::QLanded | Channel::StickySet, _)) => I64,
            _ => I32,
        }
    }
}

impl Emitter<'_> {
    /// Something as it was at the block's start.
    pub(super) fn input(&mut self, what: Carried, fields: FieldMask) -> Value {
        let block = self.path.block;
        if let Some(input) = self.inputs[block].iter_mut().find(|input| input.what == what) {
            input.fields = FieldMask::from_bits((input.fields.bits() | fields.bits()) as u8);
            return input.value;
        }
        let value = if block < self.graph.blocks.len() {
            self.cursor.func.dfg.append_block_param(self.heads[block], what.kind())
        } else {
            self.fetch(what)
        };
        self.inputs[block].push(Input { what, fields, value });
        value
    }

    /// Something as it is now, for a block that starts here.
    pub(super) fn supply(&mut self, what: Carried, fields: FieldMask) -> Value {
        let value = match what {
            Carried::Vector(register, form) => self.gather(self.lanes(register), fields, form),
            Carried::Integer(register) => self.integer(register),
            Carried::View(View(Channel::Overwritten, age)) => self.overwritten(age),
            Carried::View(View(channel, NEWEST)) => self.read(channel, LATER),
            Carried::View(View(channel, ahead)) => self.read(channel, self.path.clock + u32::from(ahead)),
        };
        self.cast(value, what.kind())
    }

    /// A VI register, numbered below sixteen, or R.
    pub(super) fn integer(&mut self, register: u8) -> Value {
        self.integer_or_input(register, self.path.integers[usize::from(register)])
    }

    pub(super) fn set_integer(&mut self, register: u8, value: Value) {
        if register != 0 {
            let before = self.path.integers[usize::from(register)].replace(value);
            self.path.overwritten.push((self.path.clock, register, before));
        }
    }

    /// The value that an integer write overwrote, so many clocks before the last.
    pub(super) fn overwritten(&mut self, age: u8) -> Value {
        let Some(clock) = self.path.clock.checked_sub(u32::from(age) + 1) else {
            let view = View(Channel::Overwritten, age - self.path.clock as u8);
            return self.input(Carried::View(view), FieldMask::NONE);
        };
        let write = self.path.overwritten.iter().find(|write| write.0 == clock);
        let (_, register, before) = write.copied().unwrap_or_default();
        self.integer_or_input(register, before)
    }

    /// A channel, as a pair that issued at this clock would see it. Q and P are in every field.
    pub(super) fn read(&mut self, channel: Channel, clock: u32) -> Value {
        if matches!(channel, Channel::Mac | Channel::Summary)
            && let Some(last) = self.path.calculations.iter().rposition(|made| made.lands <= clock)
        {
            let mac = self.mac(last);
            return if channel == Channel::Mac { mac } else { self.summarise(mac) };
        }
        if let Some(write) = self.path.writes.iter().rfind(|write| write.0 == channel && write.1 <= clock) {
            return write.2;
        }
        let after = |wait: u8| if clock < wait.into() { 0 } else { NEWEST };
        let ahead = match channel {
            Channel::Q | Channel::QLanded => after(self.path.entry.q_wait),
            Channel::P => after(self.path.entry.p_wait),
            _ => clock.min(NEWEST.into()) as u8,
        };
        self.input(Carried::View(View(channel, ahead)), FieldMask::NONE)
    }

    pub(super) fn write(&mut self, channel: Channel, latency: u8, value: Value) {
        self.path.writes.push((channel, self.path.clock + u32::from(latency), value));
    }

    fn integer_or_input(&mut self, register: u8, known: Option<Value>) -> Value {
        match known {
            _ if register == 0 => self.number(0),
            Some(value) => value,
            None => self.input(Carried::Integer(register), FieldMask::NONE),
        }
    }

    /// Loads something as the function starts.
    fn fetch(&mut self, what: Carried) -> Value {
        let (state, frame) = (self.state, self.frame);
        let (value, form) = match what {
            Carried::Vector(register, form) => (self.load(I32X4, state, vector_offset(register)), form),
            Carried::Integer(R) => return self.load(I32, state, offset_of!(State, r)),
            Carried::Integer(register) => {
                return self.ins().uload16(I32, MEMORY, state, integer_offset(register) as i32);
            }
            Carried::View(view @ View(channel @ (Channel::Q | Channel::P), _)) => {
                self.interface.views.push(view);
                let word = self.load(I32, frame, view_offset(view));
                // Only arithmetic reads Q.
                (self.ins().splat(I32X4, word), if channel == Channel::Q { Form::Operand } else { Form::Raw })
            }
            Carried::View(view) => {
                self.interface.views.push(view);
                return self.load(what.kind(), frame, view_offset(view));
            }
        };
        if form == Form::Raw || self.is_exact() { value } else { self.clamp(value, Facts::UNKNOWN) }
    }
}

pub(super) fn vector_offset(register: u8) -> usize {
    offset_of!(State, vectors) + usize::from(register) * size_of::<Qword>()
}

pub(super) fn integer_offset(register: u8) -> usize {
    offset_of!(State, integers.values) + usize::from(register) * size_of::<u16>()
}

pub(super) fn view_offset(View(channel, ahead): View) -> usize {
    let views = usize::from(NEWEST) + 1;
    offset_of!(Frame, views) + (channel as usize * views + usize::from(ahead)) * size_of::<u64>()
}
