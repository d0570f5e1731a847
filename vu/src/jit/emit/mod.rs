//! Writes a region as one Cranelift function, of the state, the frame and the blocks' counts.
//!
//! Within a block everything is symbolic. A block gets a parameter only when it, or a block after
//! it, asks for a value from before its start. So nothing is carried or computed that none reads.

mod arithmetic;
mod divider;
mod edges;
mod flags;
mod home;
mod lanes;
mod lower;
mod memory;
mod path;
mod turns;
mod upper;

use std::mem::offset_of;

use lifeform_native::cursor::{Cursor, FuncCursor};
use lifeform_native::ir::types::{I32, I64};
use lifeform_native::ir::{self, AbiParam, InstBuilder, MemFlagsData, Type, Value};

use super::Settings;
use super::call::CallOut;
use super::frame::{Frame, Interface};
use super::graph::Graph;
use crate::Floats;
use crate::interpreter::decode::Pair;
use crate::interpreter::state::State;
use crate::isa::bits::BitField;
use path::{Input, Path};

/// Every access is in bounds, and some vectors are aligned only as their fields are.
const MEMORY: MemFlagsData = MemFlagsData::new().with_notrap();

struct Emitter<'a> {
    cursor: FuncCursor<'a>,
    graph: &'a Graph,
    settings: Settings,
    state: Value,
    frame: Value,
    counts: Value,
    /// The signature of a [`CallOut`].
    call_out: ir::SigRef,
    /// Where each of the graph's blocks starts. The first parameter is the time.
    heads: Vec<ir::Block>,
    /// The other parameters of each, and after those what the function loads as it starts.
    inputs: Vec<Vec<Input>>,
    /// Where code is being written.
    path: Path,
    interface: Interface,
}

pub(super) fn function(function: &mut ir::Function, graph: &Graph, settings: Settings) -> Interface {
    function.signature.params = vec![AbiParam::new(I64); 2];
    function.signature.returns = vec![AbiParam::new(I32)];
    let call_out = function.signature.clone();
    let call_out = function.import_signature(call_out);
    function.signature.params.push(AbiParam::new(I64));
    if cfg!(target_arch = "x86_64") {
        function.signature.call_conv = lifeform_native::CallConv::SystemV;
    }
    let start = function.dfg.make_block();
    function.layout.append_block(start);
    let [state, frame, counts] = [(); 3].map(|()| function.dfg.append_block_param(start, I64));
    let mut cursor = FuncCursor::new(function).at_bottom(start);
    let now = cursor.ins().load(I64, MEMORY, state, offset_of!(State, now) as i32);
    let mut emitter = Emitter {
        cursor,
        graph,
        settings,
        state,
        frame,
        counts,
        call_out,
        heads: Vec::new(),
        inputs: vec![Vec::new(); graph.blocks.len() + 1],
        path: Path::new(graph.blocks.len(), graph.blocks[0].entry, start, now),
        interface: Interface::default(),
    };
    let entry = emitter.path.clone();
    let (ends, turns) = (0..graph.blocks.len()).map(|index| emitter.block(index)).unzip();
    emitter.link(entry, ends, turns);
    emitter.interface
}

impl<'a> Emitter<'a> {
    /// Writes a block, all but its edges. Gives its end, and that of any [second copy](turns).
    fn block(&mut self, index: usize) -> (Path, Option<Path>) {
        let (head, body) = (self.new_block(), self.new_block());
        self.heads.push(head);
        let now = self.cursor.func.dfg.append_block_param(head, I64);
        let start = Path::new(index, self.graph.blocks[index].entry, head, now);
        self.follow(Path { tail: body, ..start.clone() });
        let end = self.body();
        let turn = self.choose_turn(start, body, end.condition);
        (end, turn)
    }

    fn body(&mut self) -> Path {
        let (index, block) = (self.path.block, &self.graph.blocks[self.path.block]);
        let count = self.load(I64, self.counts, index * size_of::<u64>());
        let count = self.ins().iadd_imm_u(count, 1);
        self.store(count, self.counts, index * size_of::<u64>());
        for issue in &block.issues {
            self.path.clock += u32::from(issue.stalls);
            // Each half must see what the other writes as it was before.
            let sources = [issue.pair.lower.s, issue.pair.lower.t].map(|register| self.lanes(register));
            self.upper(&issue.pair);
            self.lower(issue, sources);
            self.path.clock += 1;
        }
        self.path.clone()
    }

    fn ins(&mut self) -> impl InstBuilder<'_> + use<'_, 'a> {
        self.cursor.ins()
    }

    fn new_block(&mut self) -> ir::Block {
        let block = self.cursor.func.dfg.make_block();
        self.cursor.func.layout.append_block(block);
        block
    }

    /// Carries on writing at the end of another path.
    fn follow(&mut self, path: Path) {
        self.cursor.goto_bottom(path.tail);
        self.path = path;
    }

    /// Carries the present path on in another block.
    fn move_to(&mut self, block: ir::Block) {
        self.cursor.goto_bottom(block);
        self.path.tail = block;
    }

    fn is_exact(&self) -> bool {
        self.settings.floats == Floats::Exact
    }

    fn load(&mut self, kind: Type, base: Value, offset: usize) -> Value {
        self.ins().load(kind, MEMORY, base, offset as i32)
    }

    fn store(&mut self, value: Value, base: Value, offset: usize) {
        self.ins().store(MEMORY, value, base, offset as i32);
    }

    fn number(&mut self, value: u32) -> Value {
        self.ins().iconst(I32, i64::from(value))
    }

    fn mask(&mut self, value: Value, mask: u32) -> Value {
        self.ins().band_imm_u(value, i64::from(mask))
    }

    fn get_bits(&mut self, field: BitField, word: Value) -> Value {
        let masked = self.mask(word, field.mask());
        self.ins().ushr_imm_u(masked, i64::from(field.mask().trailing_zeros()))
    }

    fn place_bits(&mut self, field: BitField, value: Value) -> Value {
        let shifted = self.ins().ishl_imm_u(value, i64::from(field.mask().trailing_zeros()));
        self.mask(shifted, field.mask())
    }

    /// The time at a clock of this block.
    fn time(&mut self, clock: u32) -> Value {
        let began = self.path.began;
        self.ins().iadd_imm_u(began, i64::from(clock))
    }

    /// Calls Rust with ACC, fs and ft. The pair is in the graph, which outlives the code.
    fn call_out(&mut self, callee: CallOut, pair: &'a Pair, operands: [Option<Value>; 3]) -> Value {
        for (n, operand) in operands.into_iter().enumerate() {
            if let Some(operand) = operand {
                self.store(operand, self.frame, offset_of!(Frame, operands) + n * size_of::<crate::Qword>());
            }
        }
        let callee = self.ins().iconst(I64, callee as usize as i64);
        let pair = self.ins().iconst(I64, std::ptr::from_ref(pair).expose_provenance() as i64);
        let (signature, frame) = (self.call_out, self.frame);
        let call = self.ins().call_indirect(signature, callee, &[frame, pair]);
        self.cursor.func.dfg.first_result(call)
    }
}
