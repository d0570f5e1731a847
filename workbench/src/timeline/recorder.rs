//! Turns a run's events into spans.

use std::ops::{ControlFlow, Range};

use lifeform_ps2::{Activity, Event, Observer, Probe, Unit};
use lifeform_vu::Cycles;

use super::{Span, Timeline};

/// About 100 MB, which is several frames' worth.
const MOST_SPANS: usize = 4_000_000;

/// The [`Observer`] that makes a [`Timeline`]. It stops keeping spans after four million.
#[derive(Clone, Debug)]
pub struct Recorder {
    timeline: Timeline,
    /// The console's time at the first event.
    origin: Option<Cycles>,
    /// Each unit's state, and when it began.
    current: [(Activity, Cycles); Unit::ALL.len()],
    spans: usize,
}

impl Recorder {
    /// Keeps the spans of only part of the run. Totals are still of all of it.
    pub fn within(range: Range<Cycles>) -> Self {
        let timeline = Timeline { recorded: range.start..range.end.max(range.start), ..Timeline::default() };
        Self { timeline, origin: None, current: Default::default(), spans: 0 }
    }

    /// The timeline, up to the latest event.
    pub fn finish(mut self) -> Timeline {
        for unit in Unit::ALL {
            self.change(unit, Activity::Idle);
        }
        let Timeline { length, recorded, .. } = &mut self.timeline;
        *recorded = recorded.start.min(*length)..recorded.end.min(*length);
        self.timeline
    }

    fn change(&mut self, unit: Unit, next: Activity) {
        let Timeline { length: now, recorded, lanes } = &mut self.timeline;
        let (state, start) = std::mem::replace(&mut self.current[unit as usize], (next, *now));
        if state == Activity::Idle || start == *now {
            return;
        }
        let (span, lane) = (Span { start, end: *now, state }, &mut lanes[unit as usize]);
        lane.totals.add(span);
        if let Some(span) = span.within(recorded) {
            lane.spans.push(span);
            self.spans += 1;
            if self.spans == MOST_SPANS {
                recorded.end = recorded.end.min(*now);
            }
        }
    }
}

impl Default for Recorder {
    fn default() -> Self {
        Self::within(Cycles(0)..Cycles(u64::MAX))
    }
}

impl Observer for Recorder {
    fn event(&mut self, now: Cycles, event: &Event, _: &Probe<'_>) -> ControlFlow<()> {
        let origin = *self.origin.get_or_insert(now);
        self.timeline.length = self.timeline.length.max(now.max(origin) - origin);
        if let Event::Activity { unit, state, .. } = *event {
            self.change(unit, state);
        }
        ControlFlow::Continue(())
    }
}
