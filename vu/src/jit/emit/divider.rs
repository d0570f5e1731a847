//! The divider and the elementary function unit.

use std::mem::offset_of;

use lifeform_native::ir::condcodes::IntCC;
use lifeform_native::ir::types::{I8, I32X4, I64};
use lifeform_native::ir::{InstBuilder, Value};

use super::Emitter;
use super::lanes::{Form, Lane, Lanes};
use crate::float::efu::{self, Steps};
use crate::float::{EXPONENT, ONE};
use crate::interpreter::decode::Pair;
use crate::interpreter::flags::{Mishap, STATUS_DIVIDED_BY_ZERO, STATUS_INVALID};
use crate::interpreter::state::State;
use crate::isa::bits::BitField;
use crate::isa::{Elementary, FieldMask, LowerOp};
use crate::jit::call::exact_lower;
use crate::jit::frame::Channel;

/// Where the state keeps the times of each of the divider's flags.
pub(super) const MISHAPS: [(usize, BitField); 2] = [
    (offset_of!(State, flags.invalid), STATUS_INVALID),
    (offset_of!(State, flags.divided_by_zero), STATUS_DIVIDED_BY_ZERO),
];

impl<'a> Emitter<'a> {
    /// `div`, `sqrt` or `rsqrt`. All that is unusual is dealt with out of line.
    pub(super) fn quotient(&mut self, pair: &'a Pair, [fs, ft]: [Lanes; 2]) {
        let lower = &pair.lower;
        let (divides, roots) = (lower.operation != LowerOp::Root, lower.operation != LowerOp::Divide);
        let dividend = if divides { fs[usize::from(lower.s_field)] } else { Lane::Constant(ONE) };
        let [a, b] = [dividend, ft[usize::from(lower.t_field)]].map(|lane| self.everywhere(lane));
        let divisor = if roots && !self.is_exact() { self.sqrt(b) } else { b };
        let usual = if self.is_exact() {
            let word = self.call_out(exact_lower, pair, [None, Some(a), Some(b)]);
            self.ins().splat(I32X4, word)
        } else if divides {
            self.host_divide(a, divisor)
        } else {
            divisor
        };
        let [usual, a, b] = self.words([usual, a, b]);
        let (lands, b_word) =
            (self.time(self.path.clock + u32::from(lower.latency)), self.ins().extractlane(b, 0));
        let is_unusual = match (divides, roots) {
            (true, false) => self.is_zero(b_word),
            (false, _) => self.ins().icmp_imm_s(IntCC::SignedLessThan, b_word, 0),
            _ => self.ins().icmp_imm_s(IntCC::SignedLessThan, b_word, i64::from(f32::MIN_POSITIVE.to_bits())),
        };
        let (unusual, join) = (self.new_block(), self.new_block());
        let q = self.cursor.func.dfg.append_block_param(join, I32X4);
        self.cursor.func.layout.set_cold(unusual);
        self.ins().brif(is_unusual, unusual, &[], join, &[usual.into()]);

        self.move_to(unusual);
        let (never, a_word) = (self.ins().iconst(I8, 0), self.ins().extractlane(a, 0));
        let by_zero = if divides { self.is_zero(b_word) } else { never };
        let negative = if roots { self.ins().icmp_imm_s(IntCC::SignedLessThan, b_word, 0) } else { never };
        let of_zero = self.is_zero(a_word);
        let indefinite = self.ins().band(by_zero, of_zero);
        let raised = [self.ins().bor(indefinite, negative), self.ins().bxor(by_zero, indefinite)];
        for ((mishap, _), happened) in MISHAPS.into_iter().zip(raised) {
            self.record_mishap(mishap, happened, lands);
        }
        let mended = if divides && !self.is_exact() { self.mend_quotient(usual, a, divisor) } else { usual };
        self.ins().jump(join, &[mended.into()]);

        self.move_to(join);
        self.write(Channel::Q, lower.latency, q);
        self.write(Channel::QLanded, lower.latency, lands);
    }

    pub(super) fn elementary(&mut self, pair: &'a Pair, function: Elementary, mut fs: Lanes) {
        let (lower, read) = (&pair.lower, pair.reads.vf_fields(pair.lower.s));
        for field in (0..4).filter(|&field| lower.s != 0 && !read.contains(field)) {
            fs[field] = Lane::Constant(0);
        }
        let p = if self.is_exact() {
            let vector = self.gather(fs, FieldMask::XYZW, Form::Raw);
            let word = self.call_out(exact_lower, pair, [None, Some(vector), None]);
            self.ins().splat(I32X4, word)
        } else {
            let fields = fs.map(|lane| self.everywhere(lane));
            efu::series(self, function, fields, fields[usize::from(lower.s_field)])
        };
        self.write(Channel::P, lower.latency, p);
    }

    fn everywhere(&mut self, lane: Lane) -> Value {
        self.gather([lane; 4], FieldMask::XYZW, Form::Operand)
    }

    fn is_zero(&mut self, word: Value) -> Value {
        let exponent = self.mask(word, EXPONENT);
        self.ins().icmp_imm_u(IntCC::Equal, exponent, 0)
    }

    fn record_mishap(&mut self, mishap: usize, happened: Value, lands: Value) {
        let fields = [offset_of!(Mishap, latest), offset_of!(Mishap, earlier)].map(|field| mishap + field);
        let [latest, earlier] = fields.map(|field| self.load(I64, self.state, field));
        for (field, new, old) in [(fields[0], lands, latest), (fields[1], latest, earlier)] {
            let time = self.ins().select(happened, new, old);
            self.store(time, self.state, field);
        }
    }
}
