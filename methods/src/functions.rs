//! WGSL's built-in functions: exact where the host does them, and from what VU1 has where it must.

use std::f64::consts::{LN_2, LOG2_E, PI, TAU};

use naga::MathFunction as F;

use crate::algebra::{Graph, Number, Operand, W, Work, are_uniform, side_by_side};
use crate::uniform::{self, Host};

type Numbers = Vec<Number>;

/// Times this, any difference that matters is over 1.
const HUGE: f64 = (1_u128 << 80) as f64;
/// A float's bits, read as an integer, count its exponent in steps of this.
const EXPONENT_STEP: f64 = (1 << 23) as f64;
const EXPONENT_BIAS: f64 = 127.0;
/// Fits from the first power up: log2(1 + x) and 2^x - 1 for x from 0 to 1.
const LOG2_FIT: [f64; 4] = [1.438_07, -0.674_76, 0.317, -0.080_31];
const EXP2_FIT: [f64; 3] = [0.695_83, 0.226_06, 0.078_11];
/// The odd powers of the sine, from -π/2 to π/2.
const SINE_FIT: [f64; 3] = [0.999_694_9, -0.165_67, 0.007_513_4];
/// Whole powers up to this are multiplied out.
const MOST_SQUARED: f64 = 256.0;

impl Graph {
    /// Gives nothing if the function is beyond VU1. Matrices are not for here.
    pub(crate) fn function(&mut self, function: F, arguments: &[Numbers]) -> Option<Numbers> {
        let [a, b, c] = [0, 1, 2].map(|index| arguments.get(index).unwrap_or(&arguments[0]));
        if uniform::named(function).is_some() && are_uniform(a) && are_uniform(b) {
            return Some(self.on_host(Host::Named(function), a, b));
        }
        Some(match function {
            F::Abs if self.is_never_negative(a) => a.clone(),
            F::Abs => self.unary("abs", a, true),
            F::Min => self.min(a, b),
            F::Max => self.max(a, b),
            F::Clamp => {
                let raised = self.max(a, b);
                self.min(&raised, c)
            }
            F::Saturate => self.saturate(a),
            F::Radians => self.line(a, PI / 180.0, 0.0),
            F::Degrees => self.line(a, 180.0 / PI, 0.0),
            F::Trunc => self.trunc(a),
            F::Floor => self.floor(a),
            F::Ceil => self.through(a, (-1.0, 0.0), Self::floor, -1.0),
            F::Round => self.through(a, (1.0, 0.5), Self::floor, 1.0),
            F::Fract => {
                let a = self.settled(a);
                let whole = self.function(F::Floor, std::slice::from_ref(&a))?;
                self.subtract(&a, &whole)
            }
            F::Sin => self.through(a, (1.0 / TAU, -0.25), Self::cosine_of_turns, 1.0),
            F::Cos => self.through(a, (1.0 / TAU, 0.0), Self::cosine_of_turns, 1.0),
            F::Tan => {
                let (sine, cosine) = (self.function(F::Sin, arguments)?, self.function(F::Cos, arguments)?);
                self.divide(&sine, &cosine)
            }
            F::Exp2 => self.exp2(a),
            F::Exp => self.through(a, (LOG2_E, 0.0), Self::exp2, 1.0),
            F::Log2 => self.log2(a),
            F::Log => self.through(a, (1.0, 0.0), Self::log2, LN_2),
            F::Pow => self.power(a, b)?,
            F::Sqrt => self.on_divider("sqrt", a),
            F::InverseSqrt => self.on_divider("rsqrt", a),
            F::Dot => self.dot(a, b),
            F::Cross => self.cross(a, b),
            F::Length => self.of_length(a, "eleng", F::Sqrt)?,
            F::Distance => {
                let between = self.subtract(a, b);
                self.function(F::Length, &[between])?
            }
            F::Normalize => {
                let a = self.settled(a);
                let inverse = self.of_length(&a, "erleng", F::InverseSqrt)?;
                self.multiply(&a, &inverse)
            }
            F::Reflect => {
                let along = self.dot(a, b);
                let along = self.settled(&along);
                let back = self.multiply(b, &along);
                let back = self.line(&back, -2.0, 0.0);
                self.add(a, &back)
            }
            F::Sign => {
                let zero = self.number(0.0);
                let (above, below) = (self.less(&zero, a), self.less(a, &zero));
                self.subtract(&above, &below)
            }
            F::Fma => {
                let product = self.multiply(a, b);
                self.add(&product, c)
            }
            F::Mix => self.blend(a, b, c),
            F::Step => {
                let below = self.less(b, a);
                self.line(&below, -1.0, 1.0)
            }
            F::SmoothStep => {
                let (past, span) = (self.subtract(c, a), self.subtract(b, a));
                let share = self.divide(&past, &span);
                let share = self.saturate(&share);
                self.polynomial(&share, &[0.0, 3.0, -2.0])
            }
            _ => return None,
        })
    }

    /// `numbers * slope + offset`.
    pub(crate) fn line(&mut self, numbers: &[Number], slope: f64, offset: f64) -> Numbers {
        let (slope, offset) = (self.number(slope), self.number(offset));
        let scaled = self.multiply(numbers, &slope);
        self.add(&scaled, &offset)
    }

    pub(crate) fn subtract(&mut self, a: &[Number], b: &[Number]) -> Numbers {
        let negated = self.line(b, -1.0, 0.0);
        self.add(a, &negated)
    }

    pub(crate) fn divide(&mut self, a: &[Number], b: &[Number]) -> Numbers {
        if are_uniform(a) && are_uniform(b) {
            return self.on_host(Host::Divide, a, b);
        }
        let one = self.number(1.0);
        let inverse = if are_uniform(b) { self.divide(&one, b) } else { self.on_divider("div", b) };
        self.multiply(a, &inverse)
    }

    pub(crate) fn dot(&mut self, a: &[Number], b: &[Number]) -> Numbers {
        match (are_uniform(a), are_uniform(b)) {
            (true, _) => self.mix(&[a.to_vec()], b),
            (_, true) => self.mix(&[b.to_vec()], a),
            _ => {
                let (products, one) = (self.multiply(a, b), self.number(1.0));
                self.mix(&[one], &products)
            }
        }
    }

    pub(crate) fn max(&mut self, a: &[Number], b: &[Number]) -> Numbers {
        let is_safe = self.is_never_negative(a) || self.is_never_negative(b);
        if are_uniform(a) && are_uniform(b) {
            self.on_host(Host::Max, a, b)
        } else {
            self.binary("max", a, b, is_safe)
        }
    }

    pub(crate) fn min(&mut self, a: &[Number], b: &[Number]) -> Numbers {
        let is_safe = self.is_never_negative(a) && self.is_never_negative(b);
        if are_uniform(a) && are_uniform(b) {
            self.on_host(Host::Min, a, b)
        } else {
            self.binary("mini", a, b, is_safe)
        }
    }

    /// 1 where `a` is less than `b`, and otherwise 0.
    pub(crate) fn less(&mut self, a: &[Number], b: &[Number]) -> Numbers {
        if are_uniform(a) && are_uniform(b) {
            return self.on_host(Host::Less, a, b);
        }
        let gap = self.subtract(b, a);
        let gap = self.settled(&gap);
        let (huge, zero) = (self.number(HUGE), self.number(0.0));
        // An instruction of its own keeps the huge number out of the host's sums.
        let gap = if are_uniform(&gap) {
            return self.less(&zero, &gap);
        } else {
            self.binary("mul", &gap, &huge, false)
        };
        self.saturate(&gap)
    }

    /// `second` where `choice` is 1, and `first` where it is 0.
    pub(crate) fn select(&mut self, first: &[Number], second: &[Number], choice: &[Number]) -> Numbers {
        let other = self.line(choice, -1.0, 1.0);
        match self.literal(&choice[0]).filter(|_| choice.len() == 1) {
            _ if first == second => first.to_vec(),
            Some(0.0) => first.to_vec(),
            Some(_) => second.to_vec(),
            None if [first, second, choice].into_iter().all(are_uniform) => {
                let (first, second) =
                    (self.on_host(Host::Gate, &other, first), self.on_host(Host::Gate, choice, second));
                self.add(&first, &second)
            }
            None => self.blend(first, second, choice),
        }
    }

    fn blend(&mut self, from: &[Number], to: &[Number], share: &[Number]) -> Numbers {
        let span = self.subtract(to, from);
        let part = self.multiply(&span, share);
        self.add(from, &part)
    }

    fn on_host(&mut self, host: Host, a: &[Number], b: &[Number]) -> Numbers {
        side_by_side(a, b)
            .map(|(a, b)| Number::uniform(self.uniforms.apply(host, a.constant, b.constant)))
            .collect()
    }

    fn on_divider(&mut self, mnemonic: &'static str, numbers: &[Number]) -> Numbers {
        let numbers = self.settled(numbers);
        let one = |number: &Number| {
            let (atom, is_safe) = (self.atom(number), mnemonic != "div");
            self.result(Work::Divider(mnemonic, atom), W..W + 1, 1, is_safe)
        };
        numbers.iter().flat_map(one).collect()
    }

    /// Whether the next piece of work that the EFU could take goes to it.
    fn takes_efu(&mut self) -> bool {
        self.efu_chances += 1;
        self.efu_choices.checked_shr(self.efu_chances - 1).is_some_and(|bits| bits & 1 == 1)
    }

    fn of_length(&mut self, vector: &[Number], on_efu: &'static str, of_square: F) -> Option<Numbers> {
        if vector.len() == 3 && !are_uniform(vector) && self.takes_efu() {
            let vector = Operand::Fields(self.register(vector, 0..3));
            return Some(self.result(Work::Efu(on_efu, vector), W..W + 1, 1, true));
        }
        let square = self.dot(vector, vector);
        self.function(of_square, &[square])
    }

    fn cross(&mut self, a: &[Number], b: &[Number]) -> Numbers {
        if are_uniform(a) {
            let ([x, y, z], zero) = ([0, 1, 2].map(|index| a[index].clone()), self.number(0.0).remove(0));
            let [minus_x, minus_y, minus_z] =
                [0, 1, 2].map(|index| self.line(&a[index..=index], -1.0, 0.0).remove(0));
            let rows =
                [vec![zero.clone(), minus_z, y], vec![z, zero.clone(), minus_x], vec![minus_y, x, zero]];
            return self.mix(&rows, b);
        } else if are_uniform(b) {
            let opposite = self.line(b, -1.0, 0.0);
            return self.cross(&opposite, a);
        }
        let (a, b) = (self.register(a, 0..3), self.register(b, 0..3));
        self.work(Work::Cross(a, b), 0..3)
    }

    fn saturate(&mut self, numbers: &[Number]) -> Numbers {
        let (zero, one) = (self.number(0.0), self.number(1.0));
        let raised =
            if self.is_never_negative(numbers) { numbers.to_vec() } else { self.max(numbers, &zero) };
        self.min(&raised, &one)
    }

    /// `function(numbers * slope + offset) * scale`.
    fn through(
        &mut self,
        numbers: &[Number],
        (slope, offset): (f64, f64),
        function: fn(&mut Self, &[Number]) -> Numbers,
        scale: f64,
    ) -> Numbers {
        let input = self.line(numbers, slope, offset);
        let output = function(self, &input);
        self.line(&output, scale, 0.0)
    }

    fn trunc(&mut self, numbers: &[Number]) -> Numbers {
        let is_safe = self.is_never_negative(numbers);
        let integers = self.unary("ftoi0", numbers, false);
        self.unary("itof0", &integers, is_safe)
    }

    fn floor(&mut self, numbers: &[Number]) -> Numbers {
        let whole = self.trunc(numbers);
        if self.is_never_negative(numbers) {
            return whole;
        }
        let went_up = self.less(numbers, &whole);
        self.subtract(&whole, &went_up)
    }

    /// The whole part, and the rest.
    fn split(&mut self, numbers: &[Number]) -> (Numbers, Numbers) {
        let numbers = self.settled(numbers);
        let whole = self.trunc(&numbers);
        let rest = self.subtract(&numbers, &whole);
        (whole, rest)
    }

    /// From the first power up, by Horner's rule.
    fn polynomial(&mut self, x: &[Number], multiples: &[f64]) -> Numbers {
        let (x, zero) = (self.settled(x), self.number(0.0));
        multiples.iter().rev().fold(zero, |sum, &multiple| {
            let sum = self.line(&sum, 1.0, multiple);
            self.multiply(&sum, &x)
        })
    }

    fn cosine_of_turns(&mut self, turns: &[Number]) -> Numbers {
        // Folded twice, the angle is within a quarter of a turn, where the sine is easy.
        let (_, part) = self.split(turns);
        let part = self.unary("abs", &part, true);
        let centred = self.line(&part, 1.0, -0.5);
        let folded = self.unary("abs", &centred, true);
        let angle = self.line(&folded, TAU, -TAU / 4.0);
        if angle.len() == 1 && self.takes_efu() {
            let angle = Operand::Broadcast(self.atom(&angle[0]));
            return self.work(Work::Efu("esin", angle), W..W + 1);
        }
        let angle = self.settled(&angle);
        let square = self.multiply(&angle, &angle);
        let rest = self.polynomial(&square, &SINE_FIT[1..]);
        let factor = self.line(&rest, 1.0, SINE_FIT[0]);
        self.multiply(&factor, &angle)
    }

    fn log2(&mut self, numbers: &[Number]) -> Numbers {
        let bits = self.unary("itof0", numbers, false);
        let steps = self.line(&bits, EXPONENT_STEP.recip(), 0.0);
        let (exponent, mantissa) = self.split(&steps);
        let (whole, rest) =
            (self.line(&exponent, 1.0, -EXPONENT_BIAS), self.polynomial(&mantissa, &LOG2_FIT));
        self.add(&whole, &rest)
    }

    fn exp2(&mut self, numbers: &[Number]) -> Numbers {
        let (biased, zero) = (self.line(numbers, 1.0, EXPONENT_BIAS), self.number(0.0));
        let biased = self.max(&biased, &zero);
        let (exponent, rest) = self.split(&biased);
        let mantissa = self.polynomial(&rest, &EXP2_FIT);
        let steps = self.add(&exponent, &mantissa);
        let bits = self.line(&steps, EXPONENT_STEP, 0.0);
        self.unary("ftoi0", &bits, true)
    }

    fn power(&mut self, base: &[Number], exponent: &[Number]) -> Option<Numbers> {
        let is_whole = |it: &f64| it.fract() == 0.0 && (1.0..=MOST_SQUARED).contains(it);
        let Some(count) =
            self.literal(&exponent[0]).filter(is_whole).filter(|_| crate::algebra::are_alike(exponent))
        else {
            let logarithm = self.function(F::Log2, &[base.to_vec()])?;
            let scaled = self.multiply(&logarithm, exponent);
            return self.function(F::Exp2, &[scaled]);
        };
        let (base, count) = (self.settled(base), count as u32);
        Some((0..count.ilog2()).rev().fold(base.clone(), |power, bit| {
            let square = self.multiply(&power, &power);
            if count >> bit & 1 == 1 { self.multiply(&square, &base) } else { square }
        }))
    }
}
