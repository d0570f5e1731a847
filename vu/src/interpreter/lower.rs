//! What the lower instructions do.

use super::decode::Lower;
use super::flags::{CLIP_ALL, CLIP_LAST_TWO};
use super::state::State;
use crate::float::divider::{self, Quotient};
use crate::float::{FloatModel, MANTISSA, ONE, efu};
use crate::isa::bits::BitField;
use crate::isa::{Condition, FlagTest, LowerOp, Slot};
use crate::{PairAddress, Qword, QwordAddress};

/// R is a shift register, fed by the XOR of these two bits.
pub(crate) const RANDOM_TAPS: [BitField; 2] = [BitField::new(4, 4), BitField::new(22, 22)];
pub(crate) const RANDOM_SHIFTED: BitField = BitField::new(22, 1);

impl State {
    /// `fs` and `ft` are as they were before the upper instruction ran.
    #[inline(always)]
    pub(super) fn lower<F: FloatModel>(&mut self, lower: &Lower, [fs, ft]: &[Qword; 2]) {
        let now = self.now;
        let (is, it) = (self.integers.get(lower.s), self.integers.get(lower.t));
        let immediate = lower.immediate as u16;
        let fsf = || fs[usize::from(lower.s_field) % 4];
        let ftf = || ft[usize::from(lower.t_field) % 4];
        match lower.operation {
            LowerOp::Nop => {}
            LowerOp::LoadI => self.set_i(lower.immediate),
            LowerOp::Add => self.integer(lower, is.wrapping_add(it)),
            LowerOp::Sub => self.integer(lower, is.wrapping_sub(it)),
            LowerOp::And => self.integer(lower, is & it),
            LowerOp::Or => self.integer(lower, is | it),
            LowerOp::AddImmediate => self.integer(lower, is.wrapping_add(immediate)),
            LowerOp::SubImmediate => self.integer(lower, is.wrapping_sub(immediate)),

            LowerOp::Move => self.write_vector(&lower.target, *fs),
            LowerOp::Rotate => self.write_vector(&lower.target, [fs[1], fs[2], fs[3], fs[0]]),
            LowerOp::FromInteger => self.broadcast(lower, is as i16 as u32),
            LowerOp::ToInteger => self.integer(lower, fsf() as u16),
            LowerOp::FromP => self.broadcast(lower, *self.p.read(now)),

            LowerOp::Load => self.load(lower, is),
            LowerOp::LoadIncrement => {
                self.load(lower, is);
                self.integers.set(now, lower.s, is.wrapping_add(1));
            }
            LowerOp::LoadDecrement => {
                self.integers.set(now, lower.s, is.wrapping_sub(1));
                self.load(lower, self.integers.get(lower.s));
            }
            LowerOp::Store => self.store(lower, it, *fs),
            LowerOp::StoreIncrement => {
                self.store(lower, it, *fs);
                self.integers.set(now, lower.t, it.wrapping_add(1));
            }
            LowerOp::StoreDecrement => {
                self.integers.set(now, lower.t, it.wrapping_sub(1));
                self.store(lower, self.integers.get(lower.t), *fs);
            }
            LowerOp::LoadInteger => {
                let word = self.data[lower.address(is).index()][usize::from(lower.s_field) % 4];
                self.prompt_integer(lower, word as u16);
            }
            LowerOp::StoreInteger => self.store(lower, is, [it.into(); 4]),

            LowerOp::Branch => self.call(lower, immediate),
            LowerOp::Jump => self.call(lower, is),
            LowerOp::BranchIf(condition) => self.branch_if(lower, condition),

            LowerOp::TestClip(test) => {
                let passed = test_clip(test, self.flags.clip(now), lower.immediate);
                self.prompt_integer(lower, passed.into());
            }
            LowerOp::GetClip => self.prompt_integer(lower, CLIP_LAST_TWO.get(self.flags.clip(now)) as u16),
            LowerOp::SetClip => self.flags.set_clip(now, lower.immediate),
            LowerOp::TestStatus(test) => {
                self.prompt_integer(lower, test_bits(test, self.flags.status::<F>(now), immediate))
            }
            LowerOp::SetStatus => self.flags.set_sticky(now, lower.immediate),
            LowerOp::TestMac(test) => {
                self.prompt_integer(lower, test_bits(test, self.flags.mac::<F>(now), is))
            }

            LowerOp::RandomInit => self.r = fsf() & MANTISSA,
            LowerOp::RandomXor => self.r ^= fsf() & MANTISSA,
            LowerOp::RandomGet => self.broadcast(lower, ONE | self.r),
            LowerOp::RandomNext => {
                self.r =
                    RANDOM_SHIFTED.place(self.r) | RANDOM_TAPS[0].get(self.r) ^ RANDOM_TAPS[1].get(self.r);
                self.broadcast(lower, ONE | self.r);
            }

            LowerOp::Divide => self.quotient(lower, divider::divide::<F>(fsf(), ftf())),
            LowerOp::Root => self.quotient(lower, divider::root::<F>(ftf())),
            LowerOp::DivideByRoot => self.quotient(lower, divider::divide_by_root::<F>(fsf(), ftf())),
            LowerOp::Efu(function) => {
                let result = efu::evaluate::<F>(function, *fs, fsf());
                self.p.write(now + u64::from(lower.latency), result);
            }

            LowerOp::Top => self.integer(lower, self.top.get()),
            LowerOp::Itop => self.integer(lower, self.itop.get()),
            LowerOp::Kick => self.kicks.issue(QwordAddress::new(is)),
        }
    }

    /// The quadword that a load or store is about to reach, and whether it stores.
    #[inline(always)]
    pub(super) fn reach(&self, lower: &Lower) -> Option<(QwordAddress, bool)> {
        let vi = |register| self.integers.get(register);
        let decremented =
            |register| if register % Slot::VI_COUNT == 0 { 0 } else { vi(register).wrapping_sub(1) };
        let (pointer, is_store) = match lower.operation {
            LowerOp::Load | LowerOp::LoadIncrement | LowerOp::LoadInteger => (vi(lower.s), false),
            LowerOp::LoadDecrement => (decremented(lower.s), false),
            LowerOp::Store | LowerOp::StoreIncrement => (vi(lower.t), true),
            LowerOp::StoreDecrement => (decremented(lower.t), true),
            LowerOp::StoreInteger => (vi(lower.s), true),
            _ => return None,
        };
        Some((lower.address(pointer), is_store))
    }

    #[inline(always)]
    fn integer(&mut self, lower: &Lower, value: u16) {
        self.integers.set(self.now, lower.vi_target, value);
    }

    #[inline(always)]
    fn prompt_integer(&mut self, lower: &Lower, value: u16) {
        self.integers.set_promptly(lower.vi_target, value);
    }

    #[inline(always)]
    fn broadcast(&mut self, lower: &Lower, value: u32) {
        self.write_vector(&lower.target, [value; 4]);
    }

    #[inline(always)]
    fn load(&mut self, lower: &Lower, pointer: u16) {
        self.write_vector(&lower.target, self.data[lower.address(pointer).index()]);
    }

    #[inline(always)]
    fn store(&mut self, lower: &Lower, pointer: u16, value: Qword) {
        lower.target.merge(self.qword_mut(lower.address(pointer)), value);
    }

    #[inline(always)]
    fn quotient(&mut self, lower: &Lower, quotient: Quotient) {
        self.flags.record_quotient(self.now + u64::from(lower.latency), quotient);
    }

    /// The link is the pair after the delay slot, wherever an earlier branch has put that slot.
    #[inline(always)]
    fn call(&mut self, lower: &Lower, target: u16) {
        self.integer(lower, self.next_pc.get());
        self.integers.note_branch(self.now);
        self.next_pc = PairAddress::new(target);
    }

    #[inline(always)]
    fn branch_if(&mut self, lower: &Lower, condition: Condition) {
        let seen = |register| self.integers.seen_by_branch(self.now, register) as i16;
        let is = seen(lower.s);
        let taken = match condition {
            Condition::Equal => is == seen(lower.t),
            Condition::NotEqual => is != seen(lower.t),
            Condition::Negative => is < 0,
            Condition::Positive => is > 0,
            Condition::NotPositive => is <= 0,
            Condition::NotNegative => is >= 0,
        };
        self.integers.note_branch(self.now);
        if taken {
            self.next_pc = PairAddress::new(lower.immediate as u16);
        }
    }
}

#[inline]
fn test_clip(test: FlagTest, clip: u32, operand: u32) -> bool {
    match test {
        FlagTest::Equals => clip == operand,
        FlagTest::Masked => clip & operand != 0,
        FlagTest::Merged => CLIP_ALL.is_full(clip | operand),
    }
}

#[inline]
fn test_bits(test: FlagTest, flags: u16, operand: u16) -> u16 {
    match test {
        FlagTest::Equals => (flags == operand).into(),
        FlagTest::Masked => flags & operand,
        FlagTest::Merged => flags | operand,
    }
}
