//! Which pictures to paint next.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use egui::Context;

use super::effort::{Purpose, Stage};
use super::{Job, Pictures, Slot, Want};
use crate::Options;

const DEGREES_A_SECOND: f64 = 9.0;
const SHORTEST_TURN_STEP: Duration = Duration::from_millis(16);
/// A graphics card that takes longer than this over a step of the turn goes on with drafts.
const LONGEST_SMOOTH_STEP: Duration = Duration::from_millis(50);
/// Refining is slow, so it waits until nothing has changed for this long.
const REST: Duration = Duration::from_millis(300);
/// More new forms than this are glimpsed first.
const MOST_AT_LEISURE: usize = 3;
const MOST_RIBS_AT_ONCE: usize = 200_000;
const THUMBNAILS_AT_ONCE: usize = 3;

/// The turning of the grid's forms.
pub(super) struct Turn {
    pub(super) is_on: bool,
    angle: f64,
    stage: Stage,
    /// When the last step was sent, and when the next may be.
    sent: Instant,
    next: Instant,
    is_stepping: bool,
}

impl Default for Turn {
    fn default() -> Self {
        let now = Instant::now();
        Self { is_on: false, angle: 0.0, stage: Stage::Moving, sent: now, next: now, is_stepping: false }
    }
}

impl Turn {
    pub(super) fn finish_step(&mut self) {
        let taken = self.sent.elapsed();
        // Idling for half as long as a step took leaves time for everything else.
        self.next = (Instant::now() + (taken / 2).min(REST)).max(self.sent + SHORTEST_TURN_STEP);
        if std::mem::take(&mut self.is_stepping) && taken > LONGEST_SMOOTH_STEP {
            self.stage = Stage::Hurried;
        }
    }
}

impl Pictures {
    /// Whether every picture is there, and nothing has changed for a while.
    pub(crate) fn is_at_rest(&self) -> bool {
        self.changed.elapsed() >= REST && self.wanted.iter().all(|(slot, want)| self.holds(*slot, want))
    }

    /// Starts what matters most, and cancels what is stale or in its way.
    pub(crate) fn start_painting(&mut self, context: &Context, may_refine: bool, options: &Arc<Options>) {
        wait_for(context, self.changed + REST);
        let may_refine = may_refine && self.is_at_rest();
        if let Some(job) = &self.refining {
            job.is_cancelled.fetch_or(!may_refine || self.turns(job.slot), Ordering::Relaxed);
        } else if may_refine && self.sketching.is_empty() {
            self.refining = self.choose_refinement();
            self.refining.iter().for_each(|job| self.refiner.send((vec![job.clone()], Arc::clone(options))));
        }
        // A sketch that has only been overtaken is finished, or a long drag would show nothing.
        for job in &self.sketching {
            job.is_cancelled
                .fetch_or(self.wanted.iter().all(|(slot, _)| *slot != job.slot), Ordering::Relaxed);
        }
        if self.sketching.is_empty() {
            self.sketching = self.choose_sketches(context);
            if !self.sketching.is_empty() {
                self.sketcher.send((self.sketching.clone(), Arc::clone(options)));
            }
        }
    }

    fn choose_sketches(&mut self, context: &Context) -> Vec<Job> {
        let is_thumbnail = |slot: Slot| slot.purpose() == Purpose::Thumbnail;
        let mut fresh = self.jobs(Stage::Moving, |slot, want| !is_thumbnail(slot) && !self.holds(slot, want));
        if fresh.len() > MOST_AT_LEISURE {
            fresh.iter_mut().for_each(|job| job.stage = Stage::Glimpse);
        } else if fresh.is_empty() {
            let is_glimpse = |slot| self.shown.get(&slot).is_some_and(|it| it.next == Some(Stage::Moving));
            fresh = self.jobs(Stage::Moving, |slot, _| is_glimpse(slot));
            // A few at a time, so that the next litter does not wait for them all.
            fresh.truncate(MOST_AT_LEISURE);
        }
        // Large forms are shown as they come.
        let mut ribs = 0;
        fresh.retain(|job| {
            let has_room = ribs < MOST_RIBS_AT_ONCE;
            ribs += job.want.subject.ribs();
            has_room
        });
        if !fresh.is_empty() {
            (self.turn.sent, self.turn.stage) = (Instant::now(), Stage::Moving);
            return fresh;
        }
        // Thumbnails that lack only the look wait for a rest, so that they do not slow a slider.
        let is_calm = self.changed.elapsed() >= REST;
        let mut thumbnails = self.jobs(Stage::Moving, |slot, want| {
            !(self.holds_in_any_look(slot, want) && (self.has_look(slot) || !is_calm))
        });
        // Growing a thumbnail's form between two steps of a drag would hold up the second.
        let is_enlarged = self.wanted.iter().any(|(slot, _)| *slot == Slot::Enlarged);
        if !thumbnails.is_empty() && (is_calm || !is_enlarged) {
            thumbnails.truncate(THUMBNAILS_AT_ONCE);
            return thumbnails;
        }
        if !self.is_any_turning() || wait_for(context, self.turn.next) {
            return Vec::new();
        }
        self.turn.angle += DEGREES_A_SECOND * self.turn.sent.elapsed().min(2 * REST).as_secs_f64();
        (self.turn.sent, self.turn.is_stepping) = (Instant::now(), true);
        self.jobs(self.turn.stage, |slot, _| self.turns(slot))
    }

    fn choose_refinement(&self) -> Option<Job> {
        let still = self.wanted.iter().filter(|(slot, _)| !self.turns(*slot));
        let (job, stage) = still
            .filter_map(|(slot, _)| self.shown.get(slot))
            .filter_map(|shown| {
                Some((&shown.job, shown.next.filter(|next| matches!(next, Stage::After(_)))?))
            })
            .min_by_key(|(job, _)| job.slot.purpose())?;
        Some(Job { stage, asked: Instant::now(), is_cancelled: Arc::default(), ..job.clone() })
    }

    fn turns(&self, slot: Slot) -> bool {
        self.turn.is_on
            && matches!(slot, Slot::Cell(_))
            && self.shown.get(&slot).is_some_and(|shown| !shown.is_heavy)
    }

    fn is_any_turning(&self) -> bool {
        self.wanted.iter().any(|(slot, _)| self.turns(*slot))
    }

    fn jobs(&self, stage: Stage, is_needed: impl Fn(Slot, &Want) -> bool) -> Vec<Job> {
        let needed = self.wanted.iter().filter(|(slot, want)| is_needed(*slot, want));
        needed
            .map(|(slot, want)| Job {
                slot: *slot,
                want: want.clone(),
                look: Arc::clone(&self.look),
                angle: self.turn.angle,
                stage,
                asked: Instant::now(),
                is_cancelled: Arc::default(),
            })
            .collect()
    }
}

/// Whether the time is still to come. If so, the window is woken then.
fn wait_for(context: &Context, time: Instant) -> bool {
    let wait = time.saturating_duration_since(Instant::now());
    if !wait.is_zero() {
        context.request_repaint_after(wait);
    }
    !wait.is_zero()
}
