//! Makes the order of the blocks agree with the way that control runs through them.

use super::function::{Block, BlockId, Function, Kind};
use super::op::Op;

/// Adds jumps. Exact code is entered only from the end of a block with nothing else to do there,
/// where a wait can go.
pub(super) fn lay_out(function: &mut Function) {
    let returns: Vec<(BlockId, BlockId)> =
        function.in_order().filter_map(|(id, block)| Some((id, block.returns_to?))).collect();
    for (call, back) in returns {
        function.order.retain(|&id| id != back);
        function.order.insert(function.position(call).map_or(0, |at| at + 1), back);
    }
    let mut at = 0;
    while let Some(&id) = function.order.get(at) {
        let is_exact = |function: &Function, id: BlockId| function.blocks[id].kind == Kind::Exact;
        for index in 0..function.blocks[id].taken.len() {
            let target = function.blocks[id].taken[index];
            if is_exact(function, target) && !is_exact(function, id) && !function.blocks[target].is_pinned {
                let gate = add_gate(function, target, function.order.len());
                function.blocks[id].taken[index] = gate;
            }
        }
        at += 1;
        let block = &function.blocks[id];
        let Some(next) = block.next else { continue };
        let is_adjacent = function.order.get(at) == Some(&next);
        let needs_gate = is_exact(function, next) && !is_exact(function, id);
        if !is_adjacent && block.runs_into().is_some() && (block.rows.is_empty() || !needs_gate) {
            let block = &mut function.blocks[id];
            let place = block.ops().next_back().map_or(&block.place, |op| &op.place).clone();
            block.extend([Op::bare("b", &place)]);
            (block.taken, block.next) = (vec![next], None);
        } else if !is_adjacent || (needs_gate && block.runs_into().is_none()) {
            function.blocks[id].next = Some(add_gate(function, next, at));
        }
    }
}

fn add_gate(function: &mut Function, target: BlockId, at: usize) -> BlockId {
    let gate = function.add(Block { next: Some(target), ..Block::at(&function.blocks[target].place) });
    function.order.insert(at, gate);
    gate
}
