//! The upper instructions.

use std::mem::offset_of;

use lifeform_native::ir::condcodes::{FloatCC, IntCC};
use lifeform_native::ir::types::{F32X4, I16X8, I32, I32X4};
use lifeform_native::ir::{InstBuilder, Value};

use super::Emitter;
use super::flags::Calculation;
use super::lanes::{Facts, Form, Lane, Lanes};
use super::path::LATER;
use crate::float::efu::Steps;
use crate::float::{MANTISSA, ONE};
use crate::interpreter::decode::{ACC, Pair, Second, Upper};
use crate::interpreter::flags::CLIP_EARLIER;
use crate::isa::{Arithmetic, FieldMask, PIPELINE_LATENCY, UpperOp};
use crate::jit::call::exact_upper;
use crate::jit::frame::{Channel, Frame};

impl<'a> Emitter<'a> {
    pub(super) fn upper(&mut self, pair: &'a Pair) {
        let upper = &pair.upper;
        let (s, dest) = (self.lanes(upper.fs), upper.dest);
        let (result, facts) = match upper.operation {
            UpperOp::Nop => return,
            UpperOp::Clip => return self.clip(s, self.lanes(upper.ft)[3]),
            UpperOp::Add => self.fmac(pair, Arithmetic::Add),
            UpperOp::Sub => self.fmac(pair, Arithmetic::Sub),
            UpperOp::Mul => self.fmac(pair, Arithmetic::Mul),
            UpperOp::MulAdd => self.fmac(pair, Arithmetic::MulAdd),
            UpperOp::MulSub => self.fmac(pair, Arithmetic::MulSub),
            UpperOp::Outer(operation) => {
                let t = self.lanes(upper.ft);
                self.calculate(pair, operation, [s[1], s[2], s[0], s[3]], [t[2], t[0], t[1], t[3]])
            }
            UpperOp::Max | UpperOp::Min => {
                let t = self.second(upper);
                // This is how programs copy a register in the upper half.
                if dest.fields().all(|field| s[field] == t[field]) {
                    return self.set_lanes(&upper.target, s);
                }
                self.extreme(upper.operation == UpperOp::Max, s, t, dest)
            }
            UpperOp::Abs => {
                let vector = self.gather(s, dest, Form::Raw);
                (self.magnitude(vector), Facts { is_positive: true, ..self.facts(s, dest) })
            }
            UpperOp::ToFloat(bits) => (self.convert_to_float(pair, bits), Facts::FINITE),
            UpperOp::ToFixed(bits) => (self.convert_to_fixed(s, dest, bits), Facts::UNKNOWN),
        };
        self.set_lanes(&upper.target, Lane::each_of(result, facts));
    }

    fn second(&mut self, upper: &Upper) -> Lanes {
        match upper.second {
            Second::Vector => self.lanes(upper.ft),
            Second::Broadcast(field) => [self.lanes(upper.ft)[usize::from(field)]; 4],
            Second::Q => Lane::any_of(self.read(Channel::Q, self.path.clock), Facts::FINITE),
        }
    }

    fn fmac(&mut self, pair: &'a Pair, operation: Arithmetic) -> (Value, Facts) {
        let t = self.second(&pair.upper);
        self.calculate(pair, operation, self.lanes(pair.upper.fs), t)
    }

    fn calculate(&mut self, pair: &'a Pair, operation: Arithmetic, s: Lanes, t: Lanes) -> (Value, Facts) {
        let lands = self.path.clock + u32::from(PIPELINE_LATENCY);
        let acc = matches!(operation, Arithmetic::MulAdd | Arithmetic::MulSub).then(|| self.lanes(ACC));
        let (dest, lanes) = (pair.upper.dest, [acc, Some(s), Some(t)]);
        let mut made = Calculation { lands, operation, dest, lanes, flags: None };
        let operands = self.operands(&made);
        let result = if self.is_exact() {
            made.flags = Some(self.call_out(exact_upper, pair, operands));
            self.load(I32X4, self.frame, offset_of!(Frame, operands))
        } else {
            // The sum flushes a denormal just as the product would.
            let times_one = dest.fields().all(|field| t[field] == Lane::Constant(ONE));
            match (operation, operands) {
                (Arithmetic::MulAdd, [Some(acc), Some(s), _]) if times_one => self.add(acc, s),
                _ => self.stages(operation, operands).result(),
            }
        };
        self.record(made);
        (result, Facts::FINITE)
    }

    /// Words are ordered as signed integers, but the other way round if both are negative.
    fn extreme(&mut self, is_max: bool, s: Lanes, t: Lanes, dest: FieldMask) -> (Value, Facts) {
        let vectors = [s, t].map(|lanes| self.gather(lanes, dest, Form::Raw));
        let [a, b] = self.words(vectors);
        let (larger, smaller) = (self.ins().smax(a, b), self.ins().smin(a, b));
        let (mut result, other) = if is_max { (larger, smaller) } else { (smaller, larger) };
        let (s, t) = (self.facts(s, dest), self.facts(t, dest));
        if !s.is_positive && !t.is_positive {
            let (signs, zero) = (self.ins().band(a, b), self.splat(0));
            let both_negative = self.ins().icmp(IntCC::SignedLessThan, signs, zero);
            result = self.ins().bitselect(both_negative, other, result);
        }
        let is_positive =
            if is_max { s.is_positive || t.is_positive } else { s.is_positive && t.is_positive };
        let is_capped = !is_max && is_positive && (s.is_finite || t.is_finite);
        (result, Facts { is_finite: is_capped || s.is_finite && t.is_finite, is_positive })
    }

    fn convert_to_float(&mut self, pair: &'a Pair, bits: u8) -> Value {
        let vector = self.gather(self.lanes(pair.upper.fs), pair.upper.dest, Form::Raw);
        if self.is_exact() {
            self.call_out(exact_upper, pair, [None, Some(vector), None]);
            return self.load(I32X4, self.frame, offset_of!(Frame, operands));
        }
        let vector = self.cast(vector, I32X4);
        let whole = self.ins().fcvt_from_sint(F32X4, vector);
        if bits == 0 { whole } else { self.scale(whole, 1.0 / (1 << bits) as f32) }
    }

    /// The scaling is exact or saturates, so this is right however the host rounds.
    fn convert_to_fixed(&mut self, s: Lanes, dest: FieldMask, bits: u8) -> Value {
        let mut vector = self.gather(s, dest, Form::Operand);
        if self.is_exact() {
            vector = self.clamp(vector, Facts::UNKNOWN);
        }
        let scaled =
            if bits == 0 { self.cast(vector, F32X4) } else { self.scale(vector, (1 << bits) as f32) };
        if !cfg!(target_arch = "x86_64") {
            return self.ins().fcvt_to_sint_sat(I32X4, scaled);
        }
        // This gives the lowest integer for all that does not fit. It saves a test for NaN.
        let fixed = self.ins().x86_cvtt2dq(I32X4, scaled);
        let limit = self.constant((i32::MAX as f32).to_bits());
        let is_too_high = self.ins().fcmp(FloatCC::GreaterThanOrEqual, scaled, limit);
        self.ins().bxor(fixed, is_too_high)
    }

    fn clip(&mut self, point: Lanes, limit: Lane) {
        const TESTS: u32 = 0x3f;
        let vectors = [point, [limit; 4]].map(|lanes| self.gather(lanes, FieldMask::XYZ, Form::Raw));
        let [point, limit] = self.words(vectors);
        // No word with exponent 0 is outside.
        let (limit, largest_zero) = (self.magnitude(limit), self.splat(MANTISSA));
        let limit = self.ins().smax(limit, largest_zero);
        let sides = [point, self.negate(point)];
        let [above, below] = sides.map(|side| self.ins().icmp(IntCC::SignedGreaterThan, side, limit));
        // The low half of each field from one, and the high half from the other.
        let both = self.shuffle_bytes(above, below, std::array::from_fn(|n| (n + (n & 2) * 8) as u8));
        let both = self.cast(both, I16X8);
        let tests = self.ins().vhigh_bits(I32, both);
        let (tests, before) = (self.mask(tests, TESTS), self.read(Channel::Clip, LATER));
        let earlier = self.place_bits(CLIP_EARLIER, before);
        let clip = self.ins().bor(earlier, tests);
        self.write(Channel::Clip, PIPELINE_LATENCY, clip);
    }
}
