//! Loops of one block, whose branch can be decided before the turn.
//!
//! An exit shows every register, so a turn that might be the last must keep all its results to its
//! end. Such a loop gets a second copy, for the turns that are known not to be. It keeps only what
//! the next turn reads, which leaves host registers for the loop's constants.

use lifeform_native::cursor::Cursor;
use lifeform_native::ir::{self, InstBuilder, Opcode, Value, ValueDef};

use super::Emitter;
use super::path::Path;

/// How many integer operations deep a condition is followed.
const DEEPEST: u32 = 8;

impl Emitter<'_> {
    /// Ends a block's head. It goes on to `last`, which is the ordinary copy and has this
    /// `condition`, or to a second copy, whose end is then given.
    pub(super) fn choose_turn(
        &mut self,
        head: Path,
        last: ir::Block,
        condition: Option<Value>,
    ) -> Option<Path> {
        let (index, block) = (head.block, &self.graph.blocks[head.block]);
        self.follow(head);
        let is_loop = block.edges[0].to == Some(index) && !self.is_exact();
        let goes_round = match condition {
            _ if !is_loop => None,
            Some(condition) => self.work_out_now(condition, DEEPEST),
            None => Some(self.number(1)),
        };
        let Some(goes_round) = goes_round else {
            self.ins().jump(last, &[]);
            return None;
        };
        self.go_on_if(goes_round, last);
        let has_time = self.has_time(block.clocks + block.reach);
        self.go_on_if(has_time, last);
        Some(self.body())
    }

    fn go_on_if(&mut self, condition: Value, otherwise: ir::Block) {
        let next = self.new_block();
        self.ins().brif(condition, next, &[], otherwise, &[]);
        self.move_to(next);
    }

    /// Copies to here the integer operations that make a value from the block's inputs.
    fn work_out_now(&mut self, value: Value, depth: u32) -> Option<Value> {
        use Opcode::{Band, Bor, Iadd, Icmp, Iconst, Ireduce, Isub};
        let graph = &self.cursor.func.dfg;
        let original = match graph.value_def(value) {
            ValueDef::Param(block, _) if block == self.heads[self.path.block] => return Some(value),
            ValueDef::Result(original, _) if depth > 0 => original,
            _ => return None,
        };
        if !matches!(graph.insts[original].opcode(), Iconst | Iadd | Isub | Band | Bor | Ireduce | Icmp) {
            return None;
        }
        let mut operands = graph.inst_args(original).to_vec();
        for operand in &mut operands {
            *operand = self.work_out_now(*operand, depth - 1)?;
        }
        let copy = self.cursor.func.dfg.clone_inst(original);
        self.cursor.func.dfg.overwrite_inst_values(copy, operands.into_iter());
        self.cursor.insert_inst(copy);
        Some(self.cursor.func.dfg.first_result(copy))
    }
}
