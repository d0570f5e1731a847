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
const STATUS_INVALID: BitField = BitField::new(4, 4);
const STATUS_DIVIDED_BY_ZERO: BitField = BitField::new(5, 5);
/// A sticky copy of each of the six bits below.
const STATUS_STICKY: BitField = BitField::new(11, 6);

pub(super) const CLIP_ALL: BitField = BitField::new(23, 0);
pub(super) const CLIP_LAST_TWO: BitField = BitField::new(11, 0);
const CLIP_EARLIER: BitField = BitField::new(23, 6);

#[derive(Clone, Default)]
pub(super) struct Flags {
    /// Whether upper instructions update the sticky flags.
    pub(super) keeps_sticky: bool,
    calculation: Delayed<Calculation>,
    sticky: Delayed<Sticky>,
    division: Delayed<Division>,
    clip: Delayed<u32>,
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
pub(super) struct Calculation {
    pub(super) acc: Qword,
    pub(super) s: Qword,
    pub(super) t: Qword,
    pub(super) operation: Arithmetic,
    pub(super) dest: FieldMask,
}

impl Flags {
    pub(super) fn mac<F: FloatModel>(&self, now: Time) -> u16 {
        self.given(now).map_or_else(|| self.calculation.read(now).mac::<F>().0, |given| given.mac) as u16
    }

    pub(super) fn status<F: FloatModel>(&self, now: Time) -> u16 {
        let (sticky, division) = (self.sticky.read(now), self.division.read(now));
        let summary =
            self.given(now).map_or_else(|| summarise(self.mac::<F>(now).into()), |given| given.summary);
        let current = summary | divider_flags(division.quotient.invalid, division.quotient.divided_by_zero);
        let since_set = divider_flags(
            division.last_invalid > sticky.last_set,
            division.last_divided_by_zero > sticky.last_set,
        );
        (current | STATUS_STICKY.place(sticky.bits | since_set)) as u16
    }

    #[inline(always)]
    pub(super) fn clip(&self, now: Time) -> u32 {
        *self.clip.read(now)
    }

    #[inline(always)]
    pub(super) fn q(&self, now: Time) -> u32 {
        self.division.read(now).quotient.value
    }

    #[inline(always)]
    pub(super) fn q_lands(&self) -> Time {
        self.division.settles()
    }

    #[inline(always)]
    pub(super) fn record<F: FloatModel>(&mut self, now: Time, calculation: Calculation) {
        self.calculation.write(landing(now), calculation);
        if self.keeps_sticky {
            self.update_sticky::<F>();
        }
    }

    #[inline(always)]
    pub(super) fn record_quotient(&mut self, lands: Time, quotient: Quotient) {
        let before = self.division.newest();
        let latest = |happened, before| if happened { lands } else { before };
        let division = Division {
            quotient,
            last_invalid: latest(quotient.invalid, before.last_invalid),
            last_divided_by_zero: latest(quotient.divided_by_zero, before.last_divided_by_zero),
        };
        self.division.write(lands, division);
    }

    #[inline(always)]
    pub(super) fn record_clip_tests(&mut self, now: Time, tests: u32) {
        self.set_clip(now, CLIP_EARLIER.place(*self.clip.newest()) | tests);
    }

    #[inline(always)]
    pub(super) fn set_clip(&mut self, now: Time, clip: u32) {
        self.clip.write(landing(now), clip);
    }

    /// Takes the sticky bits of `status`, and ignores the rest.
    pub(super) fn set_sticky(&mut self, now: Time, status: u32) {
        let lands = landing(now);
        self.sticky.write(lands, Sticky { bits: STATUS_STICKY.get(status), last_set: lands });
    }

    pub(super) fn overrule_q_and_clip(&mut self, now: Time, q: u32, clip: u32) {
        self.division.landed_mut(now).quotient.value = q;
        *self.clip.landed_mut(now) = CLIP_ALL.get(clip);
    }

    pub(super) fn overrule_mac_and_status(&mut self, now: Time, mac: u16, status: u16) {
        let status = u32::from(status);
        self.given = Given { at: now, mac: mac.into(), summary: STATUS_SUMMARY.get(status) };
        *self.sticky.landed_mut(now) = Sticky { bits: STATUS_STICKY.get(status), last_set: now };
        let quotient = &mut self.division.landed_mut(now).quotient;
        quotient.invalid = STATUS_INVALID.is_full(status);
        quotient.divided_by_zero = STATUS_DIVIDED_BY_ZERO.is_full(status);
    }

    /// When each write in flight lands, and where.
    pub(super) fn landings(&self, now: Time) -> impl Iterator<Item = (Time, PendingRegister)> {
        let with_status = |register| move |lands| [(lands, register), (lands, PendingRegister::Status)];
        (self.calculation.landings(now).flat_map(with_status(PendingRegister::Mac)))
            .chain(self.division.landings(now).flat_map(with_status(PendingRegister::Q)))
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
    fn mac<F: FloatModel>(&self) -> (u32, u32) {
        self.dest.fields().fold((0, 0), |(results, products), n| {
            let (result, product) = float::outcomes::<F>(self.operation, self.acc[n], self.s[n], self.t[n]);
            let flags = |outcome| field_flags(outcome, n);
            (results | flags(result), products | product.map_or(0, flags))
        })
    }
}

/// The sticky flags, without the divider's events since `fsset`. Those land out of step with these.
#[derive(Clone, Copy, Default)]
struct Sticky {
    bits: u32,
    last_set: Time,
}

#[derive(Clone, Copy, Default)]
struct Division {
    quotient: Quotient,
    last_invalid: Time,
    last_divided_by_zero: Time,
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
