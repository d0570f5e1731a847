//! The MAC and status flags. They are worked out for a reader, or for the sticky flags if those are kept.

use std::mem::offset_of;

use lifeform_native::ir::condcodes::{FloatCC, IntCC};
use lifeform_native::ir::types::{I32, I64};
use lifeform_native::ir::{InstBuilder, Value};

use super::Emitter;
use super::divider::MISHAPS;
use super::lanes::{Form, Lanes};
use super::path::LATER;
use crate::float::efu::Steps;
use crate::interpreter::flags::{Mishap, STATUS_STICKY};
use crate::isa::{Arithmetic, FieldMask, PIPELINE_LATENCY};
use crate::jit::frame::Channel;

/// The lowest bit of each of the four groups of MAC flags.
const MAC_GROUPS: u32 = 0x1111;

/// A flag-setting upper instruction.
#[derive(Clone, Copy)]
pub(super) struct Calculation {
    pub(super) lands: u32,
    pub(super) operation: Arithmetic,
    pub(super) dest: FieldMask,
    /// ACC if it is read, fs and the second operand.
    pub(super) lanes: [Option<Lanes>; 3],
    /// With exact floats: its MAC flags, and above those its product's.
    pub(super) flags: Option<Value>,
}

/// One rounded operation: its two operands, and its result.
#[derive(Clone, Copy)]
pub(super) enum Stage {
    Sum(Value, Value, Value),
    Difference(Value, Value, Value),
    Product(Value, Value, Value),
}

/// The product within a multiply-add, and the operation that gives the result.
pub(super) struct Stages(Option<Stage>, Stage);

impl Stage {
    fn parts(self) -> [Value; 3] {
        let (Self::Sum(a, b, result) | Self::Difference(a, b, result) | Self::Product(a, b, result)) = self;
        [a, b, result]
    }
}

impl Stages {
    pub(super) fn result(&self) -> Value {
        self.1.parts()[2]
    }
}

impl Emitter<'_> {
    pub(super) fn operands(&mut self, made: &Calculation) -> [Option<Value>; 3] {
        made.lanes.map(|lanes| lanes.map(|lanes| self.gather(lanes, made.dest, Form::Operand)))
    }

    pub(super) fn stages(&mut self, operation: Arithmetic, operands: [Option<Value>; 3]) -> Stages {
        let [acc, Some(s), Some(t)] = operands else { unreachable!("all arithmetic reads fs and ft") };
        let (product, a, b) = match acc {
            Some(acc) => {
                let product = self.mul(s, t);
                (Some(Stage::Product(s, t, product)), acc, product)
            }
            None => (None, s, t),
        };
        let last = match operation {
            Arithmetic::Add | Arithmetic::MulAdd => Stage::Sum(a, b, self.add(a, b)),
            Arithmetic::Sub | Arithmetic::MulSub => Stage::Difference(a, b, self.sub(a, b)),
            Arithmetic::Mul => Stage::Product(a, b, self.mul(a, b)),
        };
        Stages(product, last)
    }

    pub(super) fn record(&mut self, made: Calculation) {
        self.path.calculations.push(made);
        if !self.settings.keeps_sticky {
            return;
        }
        let raised = match made.flags {
            Some(flags) => {
                let product = self.ins().ushr_imm_u(flags, i64::from(u16::BITS));
                self.ins().bor(flags, product)
            }
            None => self.fast_mac(&made, true),
        };
        let (summary, before) = (self.summarise(raised), self.read(Channel::Sticky, LATER));
        let sticky = self.ins().bor(before, summary);
        self.write(Channel::Sticky, PIPELINE_LATENCY, sticky);
    }

    /// The MAC flags of one of the block's calculations.
    pub(super) fn mac(&mut self, index: usize) -> Value {
        let made = self.path.calculations[index];
        match made.flags {
            Some(flags) => self.mask(flags, u16::MAX.into()),
            None => self.fast_mac(&made, false),
        }
    }

    /// The four status bits that sum up the low sixteen of `mac`.
    pub(super) fn summarise(&mut self, mac: Value) -> Value {
        /// Multiplying by this brings bits 0, 4, 8 and 12 to bits 12 to 15, with no carries.
        const GATHER: i64 = 0x1248;
        let any = [1, 2].into_iter().fold(mac, |bits, distance: i64| {
            let shifted = self.ins().ushr_imm_u(bits, distance);
            self.ins().bor(bits, shifted)
        });
        let any = self.mask(any, MAC_GROUPS);
        let gathered = self.ins().imul_imm_u(any, GATHER);
        let gathered = self.ins().ushr_imm_u(gathered, 12);
        self.mask(gathered, 0xf)
    }

    pub(super) fn status(&mut self) -> Value {
        let (clock, now) = (self.path.clock, self.time(self.path.clock));
        let [mut current, mut sticky, q_landed, sticky_set] =
            [Channel::Summary, Channel::Sticky, Channel::QLanded, Channel::StickySet]
                .map(|channel| self.read(channel, clock));
        for (mishap, flag) in MISHAPS {
            let [latest, earlier] = [offset_of!(Mishap, latest), offset_of!(Mishap, earlier)]
                .map(|field| self.load(I64, self.state, mishap + field));
            let has_landed = self.ins().icmp(IntCC::SignedLessThanOrEqual, latest, now);
            let last = self.ins().select(has_landed, latest, earlier);
            for (bits, test, time) in
                [(&mut current, IntCC::Equal, q_landed), (&mut sticky, IntCC::SignedGreaterThan, sticky_set)]
            {
                let is_raised = self.ins().icmp(test, last, time);
                let is_raised = self.ins().uextend(I32, is_raised);
                let bit = self.place_bits(flag, is_raised);
                *bits = self.ins().bor(*bits, bit);
            }
        }
        let sticky = self.place_bits(STATUS_STICKY, sticky);
        self.ins().bor(current, sticky)
    }

    fn fast_mac(&mut self, made: &Calculation, with_product: bool) -> Value {
        let operands = self.operands(made);
        let Stages(product, last) = self.stages(made.operation, operands);
        let mut tests = self.tests(last);
        if let Some(product) = product.filter(|_| with_product) {
            let more = self.tests(product);
            tests = std::array::from_fn(|n| self.ins().bor(tests[n], more[n]));
        }
        // Narrowing keeps each sign. MAC has x as the highest bit of each four.
        let (low, high) = (self.ins().snarrow(tests[0], tests[1]), self.ins().snarrow(tests[2], tests[3]));
        let bytes = self.ins().snarrow(low, high);
        let bytes = self.shuffle_bytes(bytes, bytes, std::array::from_fn(|n| n as u8 ^ 3));
        let mac = self.ins().vhigh_bits(I32, bytes);
        self.mask(mac, made.dest.bits() * MAC_GROUPS)
    }

    /// Zero, sign, underflow and overflow, each in the sign bits of a vector.
    fn tests(&mut self, stage: Stage) -> [Value; 4] {
        /// Half of the least magnitude that overflows.
        const HALF_TOO_LARGE: u32 = 0x7f00_0000;
        let [a, b, result] = self.floats(stage.parts());
        let (zero, half_a) = (self.constant(0), self.scale(a, 0.5));
        let (is_truly_not_zero, half) = if let Stage::Product(..) = stage {
            let [a_is_not, b_is_not] = [a, b].map(|factor| self.ins().fcmp(FloatCC::NotEqual, factor, zero));
            (self.ins().band(a_is_not, b_is_not), self.mul(half_a, b))
        } else {
            let taken = if let Stage::Sum(..) = stage { self.negate(b) } else { b };
            let ([taken], half_taken) = (self.floats([taken]), self.scale(taken, 0.5));
            (self.ins().fcmp(FloatCC::NotEqual, a, taken), self.sub(half_a, half_taken))
        };
        let is_zero = self.ins().fcmp(FloatCC::Equal, result, zero);
        let underflowed = self.ins().band(is_zero, is_truly_not_zero);
        let (half, largest_half) = (self.magnitude(half), self.splat(HALF_TOO_LARGE - 1));
        let overflowed = self.ins().icmp(IntCC::SignedGreaterThan, half, largest_half);
        self.words([is_zero, result, underflowed, overflowed])
    }
}
