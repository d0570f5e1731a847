//! What the next pair will do, for tools that watch a run.

use super::Vu;
use super::decode::{Lower, Pair};
use crate::isa::{Condition, FieldMask, LowerOp, Slot};
use crate::{PairAddress, QwordAddress};

/// A pair, with those of its effects that depend on the integer registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Issue {
    /// Its address.
    pub at: PairAddress,
    /// Its two words, the lower in the low half.
    pub pair: u64,
    /// Its load or store, unless that has no fields.
    pub memory: Option<MemoryUse>,
    /// The packet that it kicks.
    pub kick: Option<QwordAddress>,
    /// A register that its branch sees with an old value, which differs from the present one.
    pub stale_branch: Option<StaleBranch>,
}

/// A load or a store.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MemoryUse {
    /// The quadword.
    pub at: QwordAddress,
    /// Its fields: 8 for x, 4 for y, 2 for z and 1 for w.
    pub fields: u8,
    /// Whether they are written.
    pub is_store: bool,
}

/// A conditional branch that misses the write in the clock before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StaleBranch {
    /// The number of the integer register.
    pub register: u8,
    /// The value that the branch tests.
    pub seen: u16,
    /// The value that the register holds.
    pub current: u16,
}

impl Vu {
    /// What the pair at [`pc`](Self::pc) will do when it issues.
    pub fn next_issue(&self) -> Issue {
        let (at, line) = (self.pc(), &self.code[self.pc().index()]);
        let pair = line.pair.as_ref().ok();
        let kick = pair.filter(|pair| pair.lower.operation == LowerOp::Kick);
        Issue {
            at,
            pair: line.encoded,
            memory: pair.and_then(|pair| self.memory_use(&pair.lower, line.encoded as u32)),
            kick: kick.map(|pair| QwordAddress::new(self.state.integers.get(pair.lower.s))),
            stale_branch: pair.and_then(|pair| self.stale_branch(pair)),
        }
    }

    fn memory_use(&self, lower: &Lower, word: u32) -> Option<MemoryUse> {
        let (at, is_store) = self.state.reach(lower)?;
        let row = lower.row?;
        let fields = match lower.operation {
            LowerOp::LoadInteger => FieldMask::only(lower.s_field.into()),
            _ => row.dest_of(word),
        };
        (fields != FieldMask::NONE).then(|| MemoryUse { at, fields: fields.bits() as u8, is_store })
    }

    fn stale_branch(&self, pair: &Pair) -> Option<StaleBranch> {
        let registers = match pair.lower.operation {
            LowerOp::BranchIf(Condition::Equal | Condition::NotEqual) => &[pair.lower.s, pair.lower.t][..],
            LowerOp::BranchIf(_) => &[pair.lower.s],
            _ => return None,
        };
        // A stall gives the write time to land.
        if self.state.hazard(pair).is_some() {
            return None;
        }
        let integers = &self.state.integers;
        let mut views = registers.iter().map(|&register| StaleBranch {
            register: register % Slot::VI_COUNT,
            seen: integers.seen_by_branch(self.state.now, register),
            current: integers.get(register),
        });
        views.find(|view| view.seen != view.current)
    }
}
