//! The clock loop's side of an [`Observer`]. The loop is compiled once with one and once without.

use lifeform_vu::Cycles;

use crate::{Activity, Error, Event, Observer, Probe, Unit};

/// Why a run ended before its chain did.
pub(crate) enum Stop {
    Fault(Error),
    Break,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Fault(error)
    }
}

pub(crate) trait Watch {
    const IS_ON: bool;

    fn tell(&mut self, _now: Cycles, _event: Event, _chips: &Probe<'_>) -> Result<(), Stop> {
        Ok(())
    }

    /// Tells a unit's state, if it has changed.
    fn show(&mut self, _now: Cycles, _unit: Unit, _state: Activity, _chips: &Probe<'_>) -> Result<(), Stop> {
        Ok(())
    }
}

pub(crate) struct Unwatched;

impl Watch for Unwatched {
    const IS_ON: bool = false;
}

pub(crate) struct Watched<'a> {
    observer: &'a mut dyn Observer,
    states: [Activity; Unit::ALL.len()],
}

impl<'a> Watched<'a> {
    pub(crate) fn by(observer: &'a mut dyn Observer) -> Self {
        Self { observer, states: Default::default() }
    }
}

impl Watch for Watched<'_> {
    const IS_ON: bool = true;

    fn tell(&mut self, now: Cycles, event: Event, chips: &Probe<'_>) -> Result<(), Stop> {
        self.observer.event(now, &event, chips).continue_value().ok_or(Stop::Break)
    }

    #[inline]
    fn show(&mut self, now: Cycles, unit: Unit, state: Activity, chips: &Probe<'_>) -> Result<(), Stop> {
        if std::mem::replace(&mut self.states[unit as usize], state) == state {
            return Ok(());
        }
        self.tell(now, Event::Activity { unit, state }, chips)
    }
}
