//! The threads that draw. They start when there is work for them, and leave with their console.

use std::collections::VecDeque;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Condvar, LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread;

use super::easel::{Sheet, Turns, lock, spin_until};
use super::{Batch, Tally};
use crate::gs::pipeline::Quad;

/// Pixel pipelines run one at a time, so more threads than this seldom have work.
const USUAL_THREADS: usize = 4;
/// With more batches than this waiting, the clock's thread draws one itself.
const MOST_WAITING: usize = 24;

pub(super) struct Crew {
    shared: Arc<Shared>,
    most_helpers: usize,
    /// The batches that have been given a number, and how many were when all was last drawn.
    numbered: u64,
    finished: u64,
    quads: Vec<Quad>,
}

#[derive(Default)]
struct Shared {
    queue: Mutex<Queue>,
    /// A hint that the queue has batches or dismissals, to be watched without its lock.
    waiting: AtomicUsize,
    has_work: Condvar,
    turns: Turns,
}

#[derive(Default)]
struct Queue {
    waiting: VecDeque<Batch>,
    spare: Vec<Batch>,
    helpers: usize,
    asleep: usize,
    /// How many helpers are to end.
    dismissed: usize,
}

impl Default for Crew {
    fn default() -> Self {
        static CORES: LazyLock<usize> =
            LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));
        let most_helpers = CORES.min(USUAL_THREADS) - 1;
        Self { shared: Arc::default(), most_helpers, numbered: 0, finished: 0, quads: Vec::new() }
    }
}

impl Drop for Crew {
    fn drop(&mut self) {
        self.set_helpers(0);
    }
}

impl Crew {
    pub(super) fn set_helpers(&mut self, most: usize) {
        self.most_helpers = most;
        let mut queue = lock(&self.shared.queue);
        let surplus = queue.helpers.saturating_sub(most);
        (queue.helpers, queue.dismissed) = (queue.helpers - surplus, queue.dismissed + surplus);
        self.shared.waiting.store(queue.waiting.len() + queue.dismissed, Relaxed);
        if queue.asleep > 0 {
            self.shared.has_work.notify_all();
        }
    }

    pub(super) fn sheet(&self) -> MutexGuard<'_, Sheet> {
        self.shared.turns.sheet()
    }

    /// Has a batch drawn, and leaves an empty one in its place.
    #[inline(never)]
    pub(super) fn hand_over(&mut self, batch: &mut Batch) {
        if self.most_helpers == 0 {
            return self.draw_here(batch);
        }
        self.number(batch);
        let mut queue = lock(&self.shared.queue);
        let empty = queue.spare.pop().unwrap_or_default();
        queue.waiting.push_back(std::mem::replace(batch, empty));
        let waiting = queue.waiting.len();
        self.shared.waiting.store(waiting, Relaxed);
        let is_short_handed = waiting > queue.helpers - queue.asleep.min(queue.helpers);
        let (wakes, hires) = (queue.asleep > 0, queue.asleep == 0 && queue.helpers < self.most_helpers);
        drop(queue);
        if is_short_handed && wakes {
            self.shared.has_work.notify_one();
        } else if is_short_handed && hires {
            self.hire();
        }
        if waiting > MOST_WAITING {
            self.shared.draw_next(&mut self.quads, false);
        }
    }

    /// Sees that every batch is drawn, `last` included. Gives their tally, if there were any.
    #[inline]
    pub(super) fn finish(&mut self, last: &mut Batch) -> Option<Tally> {
        if last.len == 0 && self.finished == self.numbered {
            return None;
        }
        while self.shared.draw_next(&mut self.quads, false) {}
        self.draw_here(last);
        self.finished = self.numbered;
        Some(std::mem::take(&mut self.sheet().tally))
    }

    /// No batch may be waiting, unless a helper will take it.
    fn draw_here(&mut self, batch: &mut Batch) {
        self.number(batch);
        self.shared.turns.draw(batch, &mut self.quads, false);
        batch.clear();
    }

    fn number(&mut self, batch: &mut Batch) {
        batch.number = self.numbered;
        self.numbered += 1;
    }

    /// If no thread can be had, the clock's goes on drawing what waits.
    fn hire(&mut self) {
        let shared = self.shared.clone();
        let is_hired = super::hire::start(move || shared.help());
        lock(&self.shared.queue).helpers += usize::from(is_hired);
    }
}

impl Shared {
    fn help(&self) {
        let mut quads = Vec::new();
        loop {
            while self.draw_next(&mut quads, true) {}
            // The next batch is seldom far behind, and waking a thread would cost the clock's more.
            spin_until(|| self.waiting.load(Relaxed) > 0);
            let mut queue = lock(&self.queue);
            queue.asleep += 1;
            queue = (self.has_work)
                .wait_while(queue, |queue| queue.waiting.is_empty() && queue.dismissed == 0)
                .unwrap_or_else(PoisonError::into_inner);
            queue.asleep -= 1;
            if queue.dismissed > 0 {
                queue.dismissed -= 1;
                return;
            }
        }
    }

    /// Draws the oldest batch that waits, if one does.
    fn draw_next(&self, quads: &mut Vec<Quad>, is_helper: bool) -> bool {
        let mut queue = lock(&self.queue);
        let Some(mut batch) = queue.waiting.pop_front() else { return false };
        self.waiting.store(queue.waiting.len(), Relaxed);
        drop(queue);
        self.turns.draw(&batch, quads, is_helper);
        batch.clear();
        lock(&self.queue).spare.push(batch);
        true
    }
}
