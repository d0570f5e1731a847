//! What each unit did on each cycle of a run, and what it waited for.

mod recorder;
mod summary;
mod svg;
#[cfg(test)]
mod tests;
mod trace;

use std::ops::Range;

use lifeform_ps2::{Activity, Cause, Channel, GifPath, Unit, Work};
use lifeform_vu::Cycles;

pub use recorder::Recorder;

/// A lane of [`Span`]s for each unit, made by a [`Recorder`]. Times count from the run's start.
#[derive(Clone, Debug, Default)]
pub struct Timeline {
    length: Cycles,
    recorded: Range<Cycles>,
    lanes: [Lane; Unit::ALL.len()],
}

/// A stretch of one kind of work, or of one wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// Its first cycle.
    pub start: Cycles,
    /// The cycle after its last.
    pub end: Cycles,
    /// What the unit did. It is never idle.
    pub state: Activity,
}

#[derive(Clone, Debug, Default)]
struct Lane {
    spans: Vec<Span>,
    totals: Totals,
}

/// The time spent in each state, in the order in which the states first came.
#[derive(Clone, Debug, Default)]
struct Totals(Vec<(Activity, Cycles)>);

impl Timeline {
    /// The whole run.
    pub fn length(&self) -> Cycles {
        self.length
    }

    /// The part of the run whose spans were kept. Totals and shares are of the whole run.
    pub fn recorded(&self) -> Range<Cycles> {
        self.recorded.clone()
    }

    /// A unit's spans, in order. It was idle between them.
    pub fn spans(&self, unit: Unit) -> &[Span] {
        &self.lanes[unit as usize].spans
    }

    /// Each state that a unit worked or waited in, with its whole time. The longest is first.
    pub fn totals(&self, unit: Unit) -> Vec<(Activity, Cycles)> {
        self.lanes[unit as usize].totals.longest_first()
    }

    /// The share of the run in which a unit worked, from 0 to 1.
    pub fn busy_share(&self, unit: Unit) -> f64 {
        share(self.lanes[unit as usize].totals.busy(), self.length)
    }

    /// The unit that worked longest.
    pub fn bottleneck(&self) -> Unit {
        let busy = |unit: &Unit| self.lanes[*unit as usize].totals.busy();
        Unit::ALL.into_iter().max_by_key(busy).unwrap_or(Unit::Dmac)
    }

    /// The part of a range that was recorded.
    fn clip(&self, range: Range<Cycles>) -> Range<Cycles> {
        let start = range.start.clamp(self.recorded.start, self.recorded.end);
        start..range.end.clamp(start, self.recorded.end)
    }

    /// A unit's spans, cut to a range.
    fn spans_in(&self, unit: Unit, range: Range<Cycles>) -> impl Iterator<Item = Span> + Clone {
        let spans = self.spans(unit);
        let spans = &spans[spans.partition_point(|span| span.end <= range.start)..];
        spans.iter().map_while(move |span| span.within(&range))
    }
}

impl Span {
    /// Red, green and blue. Work is strong, and a wait is a pale form of what it waits for.
    #[doc(hidden)]
    pub fn colour(&self) -> [u8; 3] {
        colour(self.state)
    }

    fn length(&self) -> Cycles {
        self.end - self.start
    }

    fn within(self, range: &Range<Cycles>) -> Option<Self> {
        let (start, end) = (self.start.max(range.start), self.end.min(range.end));
        (start < end).then_some(Self { start, end, ..self })
    }
}

impl Totals {
    fn add(&mut self, span: Span) {
        match self.0.iter_mut().find(|(state, _)| *state == span.state) {
            Some((_, total)) => *total += span.length(),
            None => self.0.push((span.state, span.length())),
        }
    }

    fn busy(&self) -> Cycles {
        self.0.iter().filter(|(state, _)| is_work(*state)).map(|&(_, total)| total).sum()
    }

    fn longest_first(&self) -> Vec<(Activity, Cycles)> {
        let mut totals = self.0.clone();
        totals.sort_by_key(|&(_, total)| std::cmp::Reverse(total));
        totals
    }
}

fn is_work(state: Activity) -> bool {
    matches!(state, Activity::Work(_))
}

fn share(part: Cycles, whole: Cycles) -> f64 {
    part.0 as f64 / whole.0.max(1) as f64
}

fn colour(state: Activity) -> [u8; 3] {
    let rgb: u32 = match state {
        Activity::Work(work) => match work {
            Work::Tag(_) => 0x3d4a5c,
            Work::Transfer(Channel::Vif1) => 0x64748b,
            Work::Transfer(Channel::Gif) => 0x8a6d4b,
            Work::Unpack => 0x2563c9,
            Work::Decode => 0x1e3a7a,
            Work::Load => 0x0e7f96,
            Work::Start => 0x5b54d6,
            Work::Program(_) => 0x1f8a4c,
            Work::Packet(GifPath::Path1) => 0xc9660a,
            Work::Packet(GifPath::Path2) => 0xb3302b,
            Work::Packet(GifPath::Path3) => 0x7a4a12,
            _ => 0x9333b8,
        },
        Activity::Wait(Cause::Room(Channel::Vif1)) => 0xb9d0f5,
        Activity::Wait(Cause::Program | Cause::Memory) => 0xb2e2c3,
        Activity::Wait(Cause::Flush | Cause::Kick | Cause::Room(Channel::Gif)) => 0xf9d3a8,
        Activity::Wait(Cause::Direct) => 0xf5bdb9,
        Activity::Wait(Cause::Gs) => 0xe3c2f2,
        Activity::Wait(Cause::Mask | Cause::Restart) => 0xf1e596,
        _ => 0xcdd3db,
    };
    let [_, red, green, blue] = rgb.to_be_bytes();
    [red, green, blue]
}
