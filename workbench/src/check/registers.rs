//! Follows doubts through VU1's registers and flags, a pair at a time.

use lifeform_vu::isa::{Condition, FlagTest, LowerOp, PIPELINE_LATENCY, Slot};
use lifeform_vu::{Issue, QwordAddress};

use super::delayed::Delayed;
use super::doubt::Doubt;
use super::fault::{Fault, Log, Use};
use super::flow::{ACC, FieldIndex, Flow, I, Lower, Q, Upper, vf};
use super::memory::Memory;
use super::party::{Site, field_bit, fields_in};

const INTEGER: u32 = 0xffff;
const SIGN: u32 = 0x8000;
/// The bits of an integer that an address of data memory, or of program memory, is taken from.
const DATA_ADDRESS: u32 = 0x3ff;
const CODE_ADDRESS: u32 = 0x7ff;
/// The four MAC flags of field w.
const MAC_OF_W: u32 = 0x1111;
const STATUS_OF_MAC: u32 = 0x00f;
const STATUS_OF_DIVIDER: u32 = 0x030;
const STATUS_STICKY: u32 = 0xfc0;
const CLIP_TEST_BITS: usize = 6;
const CLIP_LAST_TWO: u32 = 0xfff;

pub(super) struct Registers {
    fields: [Doubt; FieldIndex::MAX as usize + 1],
    integers: [Doubt; Slot::VI_COUNT as usize],
    r: Doubt,
    q: Delayed<1>,
    p: Delayed<1>,
    /// By field.
    mac: Delayed<4>,
    sticky: Delayed<1>,
    /// The last four tests, newest first, each in its low six bits.
    clip: Delayed<4>,
}

/// A pair as it issues.
pub(super) struct Issuing<'a> {
    pub(super) issue: &'a Issue,
    pub(super) site: Site,
    pub(super) now: u64,
    /// The values of the lower half's integer operands, if [`Registers::needs_values`].
    pub(super) values: [u16; 2],
}

impl Registers {
    /// Whether a known operand may mask the doubtful bits of the other.
    #[inline]
    pub(super) fn needs_values(&self, lower: &Lower) -> bool {
        match lower.operation {
            LowerOp::And | LowerOp::Or => self.operands(lower).iter().any(|doubt| doubt.is_some()),
            LowerOp::TestMac(_) => self.mac.has_doubt(),
            _ => false,
        }
    }

    #[inline]
    pub(super) fn issue(&mut self, flow: &Flow, pair: &Issuing<'_>, memory: &mut Memory, log: &mut Log) {
        let upper = &flow.upper;
        if upper.reads_q {
            self.fields[usize::from(Q)] = self.q.read(pair.now)[0].clone();
        }
        // Each half reads what the other writes as it was before.
        let results = upper.inputs.map(|inputs| self.any_of(&inputs));
        if let Some(origin) = self.integers[usize::from(flow.lower.pointer)].origin_in(DATA_ADDRESS) {
            log.report(&Fault::DoubtUsed { origin: origin.clone(), usage: Use::Address(pair.site) });
        }
        self.lower(&flow.lower, pair, memory, log);
        self.upper(upper, results, pair.now);
    }

    #[inline]
    fn upper(&mut self, upper: &Upper, results: [Doubt; 4], now: u64) {
        let lands = now + u64::from(PIPELINE_LATENCY);
        if upper.sets_clip {
            let axes = (0..3).map(|axis| results[axis].spread(0b11 << (2 * axis)));
            let [second, third, fourth, _] = self.clip.newest().clone();
            self.clip.write(now, lands, [axes.fold(Doubt::NONE, Doubt::or), second, third, fourth]);
        }
        if upper.sets_mac && (self.mac.has_doubt() || results.iter().any(Doubt::is_some)) {
            self.add_to_sticky(now, Doubt::of_any(&results));
            self.mac.write(now, lands, results.clone());
        }
        if upper.target != 0 {
            for (field, result) in results.into_iter().enumerate() {
                if upper.dest & field_bit(field) != 0 {
                    self.fields[usize::from(vf(upper.target, field))] = result;
                }
            }
        }
    }

    #[inline]
    fn lower(&mut self, lower: &Lower, pair: &Issuing<'_>, memory: &mut Memory, log: &mut Log) {
        use LowerOp::*;
        let (now, site) = (pair.now, pair.site);
        let lands = now + u64::from(lower.latency);
        let at = pair.issue.memory.map_or(QwordAddress::default(), |memory| memory.at);
        let load = |memory: &Memory, field| memory.load(super::doubt::Load { site, at, field });
        let source = |this: &Self, field| this.fields[usize::from(vf(lower.fs, field))].clone();
        match lower.operation {
            Nop => {}
            LoadI => self.fields[usize::from(I)] = Doubt::NONE,
            Move => self.set_vector(lower, source),
            Rotate => self.set_vector(lower, |this, field| source(this, (field + 1) % 4)),
            FromInteger => self.set_vector(lower, |this, _| {
                let [integer, _] = this.operands(lower);
                integer.spread(i32::from(integer.bits() as i16) as u32)
            }),
            FromP => {
                let [p] = self.p.read(now).clone();
                self.set_vector(lower, |_, _| p.clone());
            }
            RandomGet | RandomNext => self.set_vector(lower, |this, _| this.r.clone()),
            Load | LoadIncrement | LoadDecrement => self.set_vector(lower, |_, field| load(memory, field)),
            LoadInteger => {
                let field = pair.issue.memory.and_then(|memory| fields_in(memory.fields).next());
                self.set_integer(lower, load(memory, field.unwrap_or(0)));
            }
            Store | StoreIncrement | StoreDecrement => {
                fields_in(lower.dest).for_each(|field| memory.store(site, at, field, source(self, field)));
            }
            StoreInteger => {
                let [integer, _] = self.operands(lower);
                fields_in(lower.dest).for_each(|field| memory.store(site, at, field, integer.clone()));
            }
            RandomInit => self.r = self.any_of(&lower.inputs),
            RandomXor => self.r = self.any_of(&lower.inputs).or(self.r.clone()),
            Divide | Root | DivideByRoot => {
                let quotient = self.any_of(&lower.inputs);
                self.add_to_sticky(now, quotient.clone());
                self.q.write(now, lands, [quotient]);
            }
            Efu(_) => self.p.write(now, lands, [self.any_of(&lower.inputs)]),
            SetClip => self.clip.write(now, lands, Default::default()),
            SetStatus => self.sticky.write(now, lands, Default::default()),
            Branch | Jump | BranchIf(_) | Kick => {
                self.check_control(lower, site, log);
                self.set_integer(lower, Doubt::NONE);
            }
            _ => {
                let result = self.integer_result(lower, pair);
                self.set_integer(lower, result);
            }
        }
    }

    fn integer_result(&mut self, lower: &Lower, pair: &Issuing<'_>) -> Doubt {
        use LowerOp::*;
        let [s, t] = self.operands(lower).map(Doubt::clone);
        let [s_value, t_value] = pair.values.map(u32::from);
        match lower.operation {
            Sub if lower.integers[0] == lower.integers[1] => Doubt::NONE,
            Add | Sub | AddImmediate | SubImmediate => {
                // A carry takes doubt upwards only.
                let sum = s.or(t);
                sum.spread(sum.bits() | sum.bits().wrapping_neg())
            }
            And => s.masked(t_value | t.bits()).or(t.masked(s_value | s.bits())),
            Or => s.masked(!t_value | t.bits()).or(t.masked(!s_value | s.bits())),
            ToInteger => self.fields[usize::from(lower.inputs[0])].clone(),
            GetClip => self.clip_in(pair.now, CLIP_LAST_TWO),
            TestClip(test) => self.clip_in(pair.now, tested_bits(test, lower.immediate)).spread(1),
            TestStatus(test) => {
                let [mac, sticky] =
                    [&self.mac.read(pair.now)[..], self.sticky.read(pair.now)].map(Doubt::of_any);
                let divider = self.q.read(pair.now)[0].spread(STATUS_OF_DIVIDER);
                let parts = [mac.spread(STATUS_OF_MAC), divider, sticky.spread(STATUS_STICKY)];
                flag_result(test, within(parts, tested_bits(test, lower.immediate)))
            }
            TestMac(test) => {
                let mac = self.mac.read(pair.now);
                let parts = (0..4).map(|field| mac[field].spread(MAC_OF_W * u32::from(field_bit(field))));
                flag_result(test, within(parts, tested_bits(test, s_value)).or(s))
            }
            _ => Doubt::NONE,
        }
    }

    fn check_control(&self, lower: &Lower, site: Site, log: &mut Log) {
        let (bits, usage) = match lower.operation {
            LowerOp::Kick => (DATA_ADDRESS, Use::Address(site)),
            LowerOp::Jump => (CODE_ADDRESS, Use::Branch(site)),
            LowerOp::BranchIf(Condition::Negative | Condition::NotNegative) => (SIGN, Use::Branch(site)),
            _ if lower.integers[0] == lower.integers[1] => return,
            _ => (INTEGER, Use::Branch(site)),
        };
        if let Some(origin) = self.operands(lower).iter().find_map(|doubt| doubt.origin_in(bits)) {
            log.report(&Fault::DoubtUsed { origin: origin.clone(), usage });
        }
    }

    fn clip_in(&mut self, now: u64, bits: u32) -> Doubt {
        let tests = self.clip.read(now).iter().enumerate();
        within(tests.map(|(age, test)| test.spread(test.bits() << (CLIP_TEST_BITS * age))), bits)
    }

    fn add_to_sticky(&mut self, now: u64, doubt: Doubt) {
        if doubt.is_some() && !self.sticky.newest()[0].is_some() {
            self.sticky.write(now, now + u64::from(PIPELINE_LATENCY), [doubt]);
        }
    }

    #[inline]
    fn any_of(&self, inputs: &[FieldIndex]) -> Doubt {
        Doubt::of_any(inputs.iter().map(|&input| &self.fields[usize::from(input)]))
    }

    #[inline]
    fn operands(&self, lower: &Lower) -> [&Doubt; 2] {
        lower.integers.map(|register| &self.integers[usize::from(register)])
    }

    #[inline]
    fn set_integer(&mut self, lower: &Lower, doubt: Doubt) {
        if lower.vi_target != 0 {
            self.integers[usize::from(lower.vi_target)] = doubt.masked(INTEGER);
        }
    }

    #[inline]
    fn set_vector(&mut self, lower: &Lower, result: impl Fn(&Self, usize) -> Doubt) {
        if lower.vf_target != 0 {
            let mut results: [Doubt; 4] = Default::default();
            fields_in(lower.dest).for_each(|field| results[field] = result(self, field));
            for field in fields_in(lower.dest) {
                self.fields[usize::from(vf(lower.vf_target, field))] = std::mem::take(&mut results[field]);
            }
        }
    }
}

impl Default for Registers {
    fn default() -> Self {
        let unwritten = Doubt::unwritten_register;
        let numbered = |file: &str, number: usize| match number {
            0 => Doubt::NONE,
            _ => unwritten(&format!("{file}{number:02}")),
        };
        Self {
            fields: std::array::from_fn(|index| match index / 4 {
                register if register < usize::from(ACC) => numbered("vf", register),
                register if register == usize::from(ACC) => unwritten("ACC"),
                _ => unwritten("I"),
            }),
            integers: std::array::from_fn(|register| numbered("vi", register).masked(INTEGER)),
            r: unwritten("R"),
            q: Delayed::new(unwritten("Q")),
            p: Delayed::new(unwritten("P")),
            mac: Delayed::new(unwritten("the MAC register")),
            sticky: Delayed::new(unwritten("the status register")),
            clip: Delayed::new(unwritten("the clip register").masked((1 << CLIP_TEST_BITS) - 1)),
        }
    }
}

/// The flags that can change the outcome of a test against `operand`.
fn tested_bits(test: FlagTest, operand: u32) -> u32 {
    match test {
        FlagTest::Equals => u32::MAX,
        FlagTest::Masked => operand,
        FlagTest::Merged => !operand,
    }
}

fn flag_result(test: FlagTest, flags: Doubt) -> Doubt {
    if test == FlagTest::Equals { flags.spread(1) } else { flags }
}

fn within(parts: impl IntoIterator<Item = Doubt>, bits: u32) -> Doubt {
    parts.into_iter().fold(Doubt::NONE, |all, part| all.or(part.masked(bits)))
}
