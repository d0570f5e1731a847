//! Reads many quadwords of a kicked packet at once, ahead of the clock.

use lifeform_vu::Qword;

use super::Gif;
use crate::Timing;
use crate::clock::Tick;

impl Gif {
    /// Does what [`step`](Self::step) would on the ticks from `now` up to `until`, for as many of
    /// `qwords` as it likes. They are VU memory from the place that PATH1 reads next.
    pub(crate) fn read_ahead(&mut self, _now: Tick, _until: Tick, _qwords: &[Qword], _timing: &Timing) {}
}
