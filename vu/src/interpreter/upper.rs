//! What the upper instructions do.

use super::decode::{ACC, Second, Upper};
use super::flags::Calculation;
use super::state::State;
use crate::Qword;
use crate::float::{self, FloatModel, map, unrounded, zip};
use crate::isa::{Arithmetic, UpperOp};

impl State {
    #[inline(always)]
    pub(super) fn upper<F: FloatModel>(&mut self, upper: &Upper) {
        match upper.operation {
            UpperOp::Nop => {}
            UpperOp::Add => self.fmac::<F>(upper, Arithmetic::Add),
            UpperOp::Sub => self.fmac::<F>(upper, Arithmetic::Sub),
            UpperOp::Mul => self.fmac::<F>(upper, Arithmetic::Mul),
            UpperOp::MulAdd => self.fmac::<F>(upper, Arithmetic::MulAdd),
            UpperOp::MulSub => self.fmac::<F>(upper, Arithmetic::MulSub),
            UpperOp::Outer(operation) => self.outer::<F>(upper, operation),
            UpperOp::Max => self.binary(upper, unrounded::max),
            UpperOp::Min => self.binary(upper, unrounded::min),
            UpperOp::Abs => self.unary(upper, float::abs),
            UpperOp::ToFloat(bits) => self.unary(upper, |a| unrounded::to_float(a, bits)),
            UpperOp::ToFixed(bits) => self.unary(upper, |a| unrounded::to_fixed(a, bits)),
            UpperOp::Clip => {
                let [.., w] = self.vector(upper.ft);
                let tests = unrounded::clip_tests(self.vector(upper.fs), w);
                self.flags.record_clip_tests(self.now, tests);
            }
        }
    }

    #[inline(always)]
    fn fmac<F: FloatModel>(&mut self, upper: &Upper, operation: Arithmetic) {
        self.calculate::<F>(upper, operation, self.vector(upper.fs), self.second(upper));
    }

    #[inline(never)]
    fn outer<F: FloatModel>(&mut self, upper: &Upper, operation: Arithmetic) {
        let ([sx, sy, sz, _], [tx, ty, tz, _]) = (self.vector(upper.fs), self.vector(upper.ft));
        self.calculate::<F>(upper, operation, [sy, sz, sx, 0], [tz, tx, ty, 0]);
    }

    #[inline(always)]
    fn calculate<F: FloatModel>(&mut self, upper: &Upper, operation: Arithmetic, s: Qword, t: Qword) {
        let acc = self.vector(ACC);
        self.write_vector(&upper.target, float::arithmetic::<F>(operation, acc, s, t));
        self.flags.record::<F>(self.now, Calculation { acc, s, t, operation, dest: upper.dest });
    }

    #[inline(always)]
    fn unary(&mut self, upper: &Upper, function: impl Fn(u32) -> u32) {
        self.write_vector(&upper.target, map(self.vector(upper.fs), function));
    }

    #[inline(always)]
    fn binary(&mut self, upper: &Upper, function: impl Fn(u32, u32) -> u32) {
        self.write_vector(&upper.target, zip(self.vector(upper.fs), self.second(upper), function));
    }

    #[inline(always)]
    fn second(&self, upper: &Upper) -> Qword {
        match upper.second {
            Second::Vector => self.vector(upper.ft),
            Second::Broadcast(field) => [self.field(upper.ft, field); 4],
            Second::Q => [self.flags.q(self.now); 4],
        }
    }
}
