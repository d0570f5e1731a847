//! A pipelined loop's code, and how it takes the loop's place.

use super::shape::Loop;
use crate::backend::function::{Block, BlockId, Function, Kind, Row};
use crate::backend::op::Op;
use crate::register::Registers;

pub(super) struct Region {
    /// Sequential code that runs first.
    pub(super) head: Vec<Op>,
    /// The rest of the prologue, and then the kernel's `unrolled` pieces.
    pub(super) pieces: Vec<Piece>,
    pub(super) unrolled: usize,
    pub(super) stages: i32,
    pub(super) epilogues: Vec<Epilogue>,
    pub(super) registers: Registers,
}

pub(super) struct Piece {
    pub(super) rows: Vec<Row>,
    /// The epilogue that its branch leaves by.
    pub(super) exit: Option<usize>,
}

pub(super) struct Epilogue {
    /// How many iterations it finishes, and which instances the last has.
    pub(super) kind: (i32, i32),
    pub(super) rows: Vec<Row>,
    /// Sequential code that follows the rows.
    pub(super) tail: Vec<Op>,
}

impl Region {
    /// About how many pairs it will be.
    pub(super) fn size(&self) -> usize {
        let paired = |ops: &[Op]| ops.len() * 3 / 4;
        let epilogues = self.epilogues.iter().map(|it| it.rows.len() + paired(&it.tail) + 1);
        paired(&self.head) + self.pieces.iter().map(|piece| piece.rows.len()).chain(epilogues).sum::<usize>()
    }

    /// The loop's first block becomes the head, and gives its last label to the kernel.
    pub(super) fn replace(&self, shape: &Loop, function: &mut Function) {
        let top = shape.blocks[0];
        let Block { mut labels, place, .. } = std::mem::take(&mut function.blocks[top]);
        let exact =
            |rows: &[Row], next| Block { kind: Kind::Exact, rows: rows.to_vec(), next, ..Block::at(&place) };
        let epilogues: Vec<Vec<BlockId>> = (self.epilogues.iter())
            .map(|epilogue| {
                let mut tail = Block { is_gate: true, next: Some(shape.exit), ..Block::at(&place) };
                tail.extend(epilogue.tail.iter().cloned());
                let tail = function.add(tail);
                let rows =
                    (!epilogue.rows.is_empty()).then(|| function.add(exact(&epilogue.rows, Some(tail))));
                rows.into_iter().chain([tail]).collect()
            })
            .collect();

        let pieces: Vec<BlockId> =
            self.pieces.iter().map(|piece| function.add(exact(&piece.rows, None))).collect();
        let kernel = pieces[pieces.len() - self.unrolled];
        for (index, piece) in self.pieces.iter().enumerate() {
            let (block, exit) =
                (&mut function.blocks[pieces[index]], piece.exit.map(|exit| epilogues[exit][0]));
            if let Some(&next) = pieces.get(index + 1) {
                block.ops_mut().filter(|op| op.is_branch()).for_each(|op| *op = op.inverted());
                (block.taken, block.next) = (exit.into_iter().collect(), Some(next));
            } else {
                (block.taken, block.next) = (vec![kernel], exit);
            }
        }
        function.blocks[kernel].labels.extend(labels.pop());
        function.blocks[top] = Block { labels, is_gate: true, next: Some(pieces[0]), ..Block::at(&place) };
        function.blocks[top].extend(self.head.iter().cloned());
        function.registers = self.registers.clone();

        // The usual way out runs straight on, and the others lie out of its way.
        let usual = self.pieces.last().and_then(|piece| piece.exit).unwrap_or(0);
        let start = function.position(top).unwrap_or(0);
        let inside = pieces.iter().chain(&epilogues[usual]).copied();
        function.order.splice(start + 1..start + shape.blocks.len(), inside);
        function.order.extend(epilogues.iter().enumerate().filter(|it| it.0 != usual).flat_map(|it| it.1));
    }
}
