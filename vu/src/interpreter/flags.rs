//! The MAC, status and clip flags, and Q, with which two of the status flags land.
//!
//! Few programs read the MAC flags, so an instruction only leaves its operands here, and the flags
//! are worked out for a reader. Sticky flags need every result, and are kept only when asked for.

use super::PendingRegister;
use super::delayed::{Delayed, Time};
use crate::Qword;
use crate::float::divider::Quotient;
use crate::float::{self, FloatModel, Outcome, Range};
use crate::isa::bits::BitField;
use crate::isa::{Arithmetic, FieldMask, PIPELINE_LATENCY};

/// Zero, sign, underflow and overflow: each one's four bits in MAC, and its one bit in status.
const RESULT_FLAGS: [(BitField, BitField); 4] = [
    (BitField::new(3, 0), BitField::new(0, 0)),
    (BitField::new(7, 4), BitField::new(1, 1)),
    (BitField::new(11, 8), BitField::new(2, 2)),
    (BitField::new(15, 12), BitField::new(3, 3)),
];
const STATUS_SUMMARY: BitField = BitField::new(3, 0);
pub(crate) const STATUS_INVALID: BitField = BitField::new(4, 4);
pub(crate) const STATUS_DIVIDED_BY_ZERO: BitField = BitField::new(5, 5);
/// A sticky copy of each of the six bits below.
pub(crate) const STATUS_STICKY: BitField = BitField::new(11, 6);

pub(crate) const CLIP_ALL: BitField = BitField::new(23, 0);
pub(crate) const CLIP_LAST_TWO: BitField = BitField::new(11, 0);
pub(crate) const CLIP_EARLIER: BitField = BitField::new(23, 6);

#[derive(Clone, Default)]
pub(crate) struct Flags {
    /// Whether upper instructions update the sticky flags.
    pub(crate) keeps_sticky: bool,
    pub(crate) calculation: Delayed<Calculation>,
    pub(crate) sticky: Delayed<Sticky>,
    pub(crate) q: Delayed<u32>,
    pub(crate) invalid: Mishap,
    pub(crate) divided_by_zero: Mishap,
    pub(crate) clip: Delayed<u32>,
    given: Given,
}

/// Flags that were set from outside. They stand until a later calculation lands.
#[derive(Clone, Copy, Default)]
struct Given {
    at: Time,
    mac: u32,
    summary: u32,
}

/// A flag-setting upper instruction, with its inputs.
#[derive(Clone, Copy, Default)]
pub(crate) struct Calculation {
    pub(crate) acc: Qword,
    pub(crate) s: Qword,
    pub(crate) t: Qword,
    pub(crate) operation: Arithmetic,
    pub(crate) dest: FieldMask,
}

impl Flags {
    pub(crate) fn mac<F: FloatModel>(&self, now: Time) -> u16 {
        self.given(now).map_or_else(|| self.calculation.read(now).mac::<F>().0, |given| given.mac) as u16
    }

    /// The status flags that sum up the MAC flags.
    pub(crate) fn summary<F: FloatModel>(&self, now: Time) -> u32 {
        self.given(now).map_or_else(|| summarise(self.mac::<F>(now).into()), |given| given.summary)
    }

    pub(crate) fn status<F: FloatModel>(&self, now: Time) -> u16 {
        let (sticky, q_landed) = (self.sticky.read(now), self.q.landed_at(now) as i64);
        let (invalid, by_zero) = (self.invalid.last(now), self.divided_by_zero.last(now));
        let current = self.summary::<F>(now) | divider_flags(invalid == q_landed, by_zero == q_landed);
        let since_set = divider_flags(invalid > sticky.last_set as i64, by_zero > sticky.last_set as i64);
        (current | STATUS_STICKY.place(sticky.bits | since_set)) as u16
    }

    #[inline(always)]
    pub(crate) fn clip(&self, now: Time) -> u32 {
        *self.clip.read(now)
    }

    #[inline(always)]
    pub(crate) fn q(&self, now: Time) -> u32 {
        *self.q.read(now)
    }

    #[inline(always)]
    pub(crate) fn q_lands(&self) -> Time {
        self.q.settles()
    }

    #[inline(always)]
    pub(crate) fn record<F: FloatModel>(&mut self, now: Time, calculation: Calculation) {
        self.calculation.write(landing(now), calculation);
        if self.keeps_sticky {
            self.update_sticky::<F>();
        }
    }

    #[inline(always)]
    pub(crate) fn record_quotient(&mut self, lands: Time, quotient: Quotient) {
        self.q.write(lands, quotient.value);
        self.invalid.record(quotient.invalid, lands);
        self.divided_by_zero.record(quotient.divided_by_zero, lands);
    }

    #[inline(always)]
    pub(crate) fn record_clip_tests(&mut self, now: Time, tests: u32) {
        self.set_clip(now, CLIP_EARLIER.place(*self.clip.newest()) | tests);
    }

    #[inline(always)]
    pub(crate) fn set_clip(&mut self, now: Time, clip: u32) {
        self.clip.write(landing(now), clip);
    }

    /// Takes the sticky bits of `status`, and ignores the rest.
    pub(crate) fn set_sticky(&mut self, now: Time, status: u32) {
        let lands = landing(now);
        self.sticky.write(lands, Sticky { bits: STATUS_STICKY.get(status), last_set: lands });
    }

    pub(crate) fn overrule_q_and_clip(&mut self, now: Time, q: u32, clip: u32) {
        *self.q.landed_mut(now) = q;
        *self.clip.landed_mut(now) = CLIP_ALL.get(clip);
    }

    pub(crate) fn overrule_mac_and_status(&mut self, now: Time, mac: u16, status: u16) {
        let status = u32::from(status);
        self.given = Given { at: now, mac: mac.into(), summary: STATUS_SUMMARY.get(status) };
        *self.sticky.landed_mut(now) = Sticky { bits: STATUS_STICKY.get(status), last_set: now };
        let landed = |flag: BitField| flag.is_full(status).then(|| self.q.landed_at(now));
        self.invalid.overrule(now, landed(STATUS_INVALID));
        self.divided_by_zero.overrule(now, landed(STATUS_DIVIDED_BY_ZERO));
    }

    /// When each write in flight lands, and where.
    pub(crate) fn landings(&self, now: Time) -> impl Iterator<Item = (Time, PendingRegister)> {
        let with_status = |register| move |lands| [(lands, register), (lands, PendingRegister::Status)];
        (self.calculation.landings(now).flat_map(with_status(PendingRegister::Mac)))
            .chain(self.q.landings(now).flat_map(with_status(PendingRegister::Q)))
            .chain(self.sticky.landings(now).map(|lands| (lands, PendingRegister::Status)))
            .chain(self.clip.landings(now).map(|lands| (lands, PendingRegister::Clip)))
    }

    fn given(&self, now: Time) -> Option<Given> {
        (self.calculation.landed_at(now) <= self.given.at).then_some(self.given)
    }

    #[inline(never)]
    fn update_sticky<F: FloatModel>(&mut self) {
        let (result, product) = self.calculation.newest().mac::<F>();
        let mut sticky = *self.sticky.newest();
        sticky.bits |= summarise(result | product);
        self.sticky.write(self.calculation.settles(), sticky);
    }
}

impl Calculation {
    /// The MAC flags of the result, and those that the product within a multiply-add would have.
    pub(crate) fn mac<F: FloatModel>(&self) -> (u32, u32) {
        self.dest.fields().fold((0, 0), |(results, products), n| {
            let (result, product) = float::outcomes::<F>(self.operation, self.acc[n], self.s[n], self.t[n]);
            let flags = |outcome| field_flags(outcome, n);
            (results | flags(result), products | product.map_or(0, flags))
        })
    }
}

/// The sticky flags, without the divider's events since `fsset`. Those land out of step with these.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sticky {
    pub(crate) bits: u32,
    pub(crate) last_set: Time,
}

/// When the last two divisions that raised one flag land. Only the latest can be in flight.
#[derive(Clone, Copy)]
pub(crate) struct Mishap {
    pub(crate) latest: i64,
    pub(crate) earlier: i64,
}

impl Mishap {
    const NEVER: i64 = -1;

    #[inline(always)]
    fn record(&mut self, happened: bool, lands: Time) {
        if happened {
            *self = Self { latest: lands as i64, earlier: self.latest };
        }
    }

    fn last(&self, now: Time) -> i64 {
        if self.latest <= now as i64 { self.latest } else { self.earlier }
    }

    fn overrule(&mut self, now: Time, landed: Option<Time>) {
        let last = if self.latest <= now as i64 { &mut self.latest } else { &mut self.earlier };
        *last = landed.map_or(Self::NEVER, |landed| landed as i64);
    }
}

impl Default for Mishap {
    fn default() -> Self {
        Self { latest: Self::NEVER, earlier: Self::NEVER }
    }
}

#[inline(always)]
fn landing(now: Time) -> Time {
    now.wrapping_add(PIPELINE_LATENCY.into())
}

fn field_flags(outcome: Outcome, field: usize) -> u32 {
    let raised = [
        float::is_zero(outcome.value),
        float::is_negative(outcome.value),
        outcome.range == Range::Underflow,
        outcome.range == Range::Overflow,
    ];
    let flags = RESULT_FLAGS.iter().zip(raised).filter(|&(_, raised)| raised);
    flags.map(|((in_mac, _), _)| in_mac.place(FieldMask::only(field).bits())).sum()
}

/// The four status bits that sum up a MAC word.
fn summarise(mac: u32) -> u32 {
    RESULT_FLAGS.iter().map(|(in_mac, in_status)| in_status.place((in_mac.get(mac) != 0).into())).sum()
}

fn divider_flags(invalid: bool, divided_by_zero: bool) -> u32 {
    STATUS_INVALID.place(invalid.into()) | STATUS_DIVIDED_BY_ZERO.place(divided_by_zero.into())
}
