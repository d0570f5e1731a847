//! The lower instructions.

use std::mem::offset_of;

use lifeform_native::ir::condcodes::IntCC;
use lifeform_native::ir::types::{I16, I32, I32X4};
use lifeform_native::ir::{InstBuilder, Value};

use super::lanes::{Facts, Lane, Lanes};
use super::path::R;
use super::{Emitter, MEMORY};
use crate::CODE_PAIRS;
use crate::float::{MANTISSA, ONE};
use crate::interpreter::decode::{I, Lower};
use crate::interpreter::flags::{CLIP_ALL, CLIP_LAST_TWO, STATUS_STICKY};
use crate::interpreter::lower::{RANDOM_SHIFTED, RANDOM_TAPS};
use crate::interpreter::state::State;
use crate::isa::{Condition, FlagTest, LowerOp, Slot};
use crate::jit::frame::Channel;
use crate::jit::graph::Issue;

impl<'a> Emitter<'a> {
    /// `fs` and `ft` are as they were before the upper instruction ran.
    pub(super) fn lower(&mut self, issue: &'a Issue, [fs, ft]: [Lanes; 2]) {
        let (lower, clock) = (&issue.pair.lower, self.path.clock);
        let (s, t) = (lower.s % Slot::VI_COUNT, lower.t % Slot::VI_COUNT);
        match lower.operation {
            LowerOp::Nop => {}
            LowerOp::Kick => unreachable!("a span holds no kick"),
            LowerOp::LoadI => self.path.vectors[usize::from(I)] = [Lane::Constant(lower.immediate); 4],
            LowerOp::Move => self.set_lanes(&lower.target, fs),
            LowerOp::Rotate => self.set_lanes(&lower.target, [fs[1], fs[2], fs[3], fs[0]]),
            LowerOp::FromInteger => {
                let is = self.integer(s);
                let is = self.ins().ireduce(I16, is);
                let word = self.ins().sextend(I32, is);
                self.broadcast(lower, word, Facts::UNKNOWN);
            }
            LowerOp::FromP => {
                let p = self.read(Channel::P, clock);
                self.set_lanes(&lower.target, Lane::any_of(p, Facts::UNKNOWN));
            }

            LowerOp::Load => self.load_vector(lower, s),
            LowerOp::LoadIncrement => {
                self.load_vector(lower, s);
                self.step_pointer(s, 1);
            }
            LowerOp::LoadDecrement => {
                self.step_pointer(s, -1);
                self.load_vector(lower, s);
            }
            LowerOp::Store => self.store_vector(lower, t, fs),
            LowerOp::StoreIncrement => {
                self.store_vector(lower, t, fs);
                self.step_pointer(t, 1);
            }
            LowerOp::StoreDecrement => {
                self.step_pointer(t, -1);
                self.store_vector(lower, t, fs);
            }
            LowerOp::StoreInteger => {
                let it = self.unsigned(t);
                self.store_integer(lower, s, it);
            }

            LowerOp::BranchIf(condition) => self.branch_if(issue, condition, [s, t]),
            LowerOp::SetClip => {
                let clip = self.number(lower.immediate);
                self.write(Channel::Clip, lower.latency, clip);
            }
            LowerOp::SetStatus => {
                let bits = self.number(STATUS_STICKY.get(lower.immediate));
                let lands = self.time(clock + u32::from(lower.latency));
                self.write(Channel::Sticky, lower.latency, bits);
                self.write(Channel::StickySet, lower.latency, lands);
            }
            LowerOp::RandomInit | LowerOp::RandomXor | LowerOp::RandomGet | LowerOp::RandomNext => {
                self.random(lower, fs[usize::from(lower.s_field)]);
            }
            LowerOp::Divide | LowerOp::Root | LowerOp::DivideByRoot => self.quotient(&issue.pair, [fs, ft]),
            LowerOp::Efu(function) => self.elementary(&issue.pair, function, fs),
            _ => {
                let result = self.integer_result(issue, [s, t], fs[usize::from(lower.s_field)]);
                self.set_integer(lower.vi_target, result);
            }
        }
    }

    fn integer_result(&mut self, issue: &Issue, [s, t]: [u8; 2], fsf: Lane) -> Value {
        let (lower, clock, state) = (&issue.pair.lower, self.path.clock, self.state);
        match lower.operation {
            LowerOp::Add | LowerOp::Sub | LowerOp::And | LowerOp::Or => {
                let (is, it) = (self.integer(s), self.integer(t));
                match lower.operation {
                    LowerOp::Add => self.ins().iadd(is, it),
                    LowerOp::Sub => self.ins().isub(is, it),
                    LowerOp::And => self.ins().band(is, it),
                    _ => self.ins().bor(is, it),
                }
            }
            LowerOp::AddImmediate => self.sum(s, lower.immediate as i32),
            LowerOp::SubImmediate => self.sum(s, -(lower.immediate as i32)),
            LowerOp::ToInteger => self.word(fsf),
            LowerOp::LoadInteger => self.load_integer(lower, s),
            LowerOp::Top => self.ins().uload16(I32, MEMORY, state, offset_of!(State, top) as i32),
            LowerOp::Itop => self.ins().uload16(I32, MEMORY, state, offset_of!(State, itop) as i32),
            LowerOp::Branch => self.number(issue.link.get().into()),
            LowerOp::Jump => {
                let is = self.integer(s);
                let target = self.mask(is, CODE_PAIRS as u32 - 1);
                let guess = self.graph.blocks[self.path.block].edges[0].pipeline.next_pc;
                self.path.jump_target = Some(target);
                self.path.condition =
                    Some(self.ins().icmp_imm_u(IntCC::Equal, target, i64::from(guess.get())));
                self.number(issue.link.get().into())
            }
            LowerOp::GetClip => {
                let clip = self.read(Channel::Clip, clock);
                self.get_bits(CLIP_LAST_TWO, clip)
            }
            LowerOp::TestClip(test) => {
                let (clip, operand) = (self.read(Channel::Clip, clock), self.number(lower.immediate));
                let bits = self.test_bits(test, clip, operand);
                match test {
                    FlagTest::Equals => bits,
                    FlagTest::Masked => self.compare(IntCC::NotEqual, bits, 0),
                    FlagTest::Merged => self.compare(IntCC::Equal, bits, CLIP_ALL.mask()),
                }
            }
            LowerOp::TestStatus(test) => {
                let (status, operand) = (self.status(), self.number(lower.immediate));
                self.test_bits(test, status, operand)
            }
            LowerOp::TestMac(test) => {
                let (mac, operand) = (self.read(Channel::Mac, clock), self.unsigned(s));
                self.test_bits(test, mac, operand)
            }
            other => unreachable!("{other:?} gives no integer"),
        }
    }

    fn sum(&mut self, register: u8, amount: i32) -> Value {
        if register == 0 {
            return self.number(amount as u32);
        }
        let value = self.integer(register);
        if amount == 0 { value } else { self.ins().iadd_imm_s(value, i64::from(amount)) }
    }

    fn step_pointer(&mut self, register: u8, amount: i32) {
        let stepped = self.sum(register, amount);
        self.set_integer(register, stepped);
    }

    fn unsigned(&mut self, register: u8) -> Value {
        let value = self.integer(register);
        let value = self.ins().ireduce(I16, value);
        self.ins().uextend(I32, value)
    }

    fn broadcast(&mut self, lower: &Lower, word: Value, facts: Facts) {
        let vector = self.ins().splat(I32X4, word);
        self.set_lanes(&lower.target, Lane::any_of(vector, facts));
    }

    fn compare(&mut self, test: IntCC, value: Value, with: u32) -> Value {
        let passed = self.ins().icmp_imm_u(test, value, i64::from(with));
        self.ins().uextend(I32, passed)
    }

    fn test_bits(&mut self, test: FlagTest, flags: Value, operand: Value) -> Value {
        match test {
            FlagTest::Equals => {
                let is_equal = self.ins().icmp(IntCC::Equal, flags, operand);
                self.ins().uextend(I32, is_equal)
            }
            FlagTest::Masked => self.ins().band(flags, operand),
            FlagTest::Merged => self.ins().bor(flags, operand),
        }
    }

    fn branch_if(&mut self, issue: &Issue, condition: Condition, [s, t]: [u8; 2]) {
        let (test, t) = match condition {
            Condition::Equal => (IntCC::Equal, t),
            Condition::NotEqual => (IntCC::NotEqual, t),
            Condition::Negative => (IntCC::SignedLessThan, 0),
            Condition::Positive => (IntCC::SignedGreaterThan, 0),
            Condition::NotPositive => (IntCC::SignedLessThanOrEqual, 0),
            Condition::NotNegative => (IntCC::SignedGreaterThanOrEqual, 0),
        };
        let [is, it] = [s, t].map(|register| {
            let seen = match issue.overwritten.iter().rposition(|&written| written == register) {
                Some(age) if register != 0 && issue.overwritten[0] == register => self.overwritten(age as u8),
                _ => self.integer(register),
            };
            self.ins().ireduce(I16, seen)
        });
        self.path.condition = Some(self.ins().icmp(test, is, it));
    }

    fn random(&mut self, lower: &Lower, fsf: Lane) {
        let r = match lower.operation {
            LowerOp::RandomGet => self.integer(R),
            LowerOp::RandomNext => {
                let r = self.integer(R);
                let [first, second] = RANDOM_TAPS.map(|tap| self.get_bits(tap, r));
                let (shifted, fed) = (self.place_bits(RANDOM_SHIFTED, r), self.ins().bxor(first, second));
                self.ins().bor(shifted, fed)
            }
            _ => {
                let word = self.word(fsf);
                let bits = self.mask(word, MANTISSA);
                let before =
                    if lower.operation == LowerOp::RandomXor { self.integer(R) } else { self.number(0) };
                self.ins().bxor(before, bits)
            }
        };
        self.path.integers[usize::from(R)] = Some(r);
        let word = self.ins().bor_imm_u(r, i64::from(ONE));
        self.broadcast(lower, word, Facts::FINITE);
    }
}
