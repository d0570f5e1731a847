//! A thread's work on one batch: it gathers quads, and draws them when its turn at VRAM has come.

use std::cell::LazyCell;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::{Batch, Drawing, Pipelines, Tally, cover, fill};
use crate::gs::pipeline::{self, General, Quad};
use crate::gs::pixel::Fragment;
use crate::gs::places::half_shift;
use crate::gs::raster::{Rasteriser, Target};
use crate::gs::state::DrawState;
use crate::gs::vertex::Vertex;
use crate::gs::vram::Vram;

/// Quads are drawn this many at a time, so that they stay in the nearest cache.
const QUADS: usize = 128;
/// The most that are gathered while another batch has VRAM.
const MOST_QUADS: usize = 4096;
/// How long a thread watches for something before it sleeps.
const PATIENCE: Duration = Duration::from_micros(300);

/// What only one thread may have at a time.
#[derive(Default)]
pub(super) struct Sheet {
    /// Made by whoever first needs it, which is seldom the clock's thread.
    pub(super) vram: LazyCell<Vram>,
    pub(super) tally: Tally,
    sleepers: usize,
}

/// Gives the sheet to each batch in order.
#[derive(Default)]
pub(super) struct Turns {
    sheet: Mutex<Sheet>,
    /// The number of the batch whose turn it is. It changes under the lock.
    turn: AtomicU64,
    has_turned: Condvar,
    has_failed: AtomicBool,
}

impl Turns {
    pub(super) fn sheet(&self) -> MutexGuard<'_, Sheet> {
        lock(&self.sheet)
    }

    pub(super) fn draw(&self, batch: &Batch, quads: &mut Vec<Quad>, is_helper: bool) {
        let _alarm = Alarm(self);
        let tally = Tally { batches_elsewhere: is_helper.into(), ..Tally::default() };
        let (number, drawing) = (batch.number, batch.drawing);
        let turn = Turn { turns: self, number, sheet: None };
        let mut easel = Easel { turn, drawing, quads, len: 0, limit: 0, pixels: 0, tally };
        for (state, vertices) in batch.runs() {
            cover::run(&batch.columns, vertices, state, &mut easel);
            easel.flush(state);
        }
        let sheet = easel.turn.take();
        sheet.tally += easel.tally;
        self.turn.store(number + 1, Relaxed);
        if sheet.sleepers > 0 {
            self.has_turned.notify_all();
        }
    }
}

/// Passes a panic on to the threads that would otherwise wait for ever.
struct Alarm<'a>(&'a Turns);

impl Drop for Alarm<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            let _sheet = self.0.sheet();
            self.0.has_failed.store(true, Relaxed);
            self.0.has_turned.notify_all();
        }
    }
}

struct Turn<'a> {
    turns: &'a Turns,
    number: u64,
    sheet: Option<MutexGuard<'a, Sheet>>,
}

impl Turn<'_> {
    fn has_come(&self) -> bool {
        self.turns.turn.load(Relaxed) == self.number
    }

    fn take(&mut self) -> &mut Sheet {
        let sheet = self.sheet.take().unwrap_or_else(|| {
            spin_until(|| self.has_come());
            let mut sheet = self.turns.sheet();
            sheet.sleepers += 1;
            while !self.has_come() {
                assert!(!self.turns.has_failed.load(Relaxed), "a drawing thread has panicked");
                sheet = self.turns.has_turned.wait(sheet).unwrap_or_else(PoisonError::into_inner);
            }
            sheet.sleepers -= 1;
            sheet
        });
        self.sheet.insert(sheet)
    }
}

pub(super) struct Easel<'a> {
    turn: Turn<'a>,
    pub(super) drawing: Drawing,
    quads: &'a mut Vec<Quad>,
    len: usize,
    /// The length at which to think about drawing.
    limit: usize,
    /// Those that the gathered quads cover.
    pixels: u64,
    pub(super) tally: Tally,
}

impl Easel<'_> {
    /// Adds the quad whose top left pixel is given, for the caller to shade.
    #[inline(always)]
    pub(super) fn quad(&mut self, state: &DrawState, x: i32, y: i32, covered: u32) -> &mut Quad {
        if self.len == self.limit {
            self.make_room(state);
        }
        let (quad, x, y) = (&mut self.quads[self.len], x as u32, y as u32);
        self.len += 1;
        self.pixels += u64::from(covered.count_ones());
        [quad.frame_word, quad.depth_word] = state.recipe.words(x, y);
        (quad.half_shift, quad.covered) = (half_shift(x), covered);
        quad
    }

    /// Draws a primitive row by row and from left to right, after all that came before it.
    #[inline(never)]
    pub(super) fn draw_in_order(&mut self, state: &DrawState, vertices: &[Vertex; 3]) {
        self.flush(state);
        let mut target =
            InOrder { general: General::new(state), vram: &mut self.turn.take().vram, pixels: 0 };
        Rasteriser { state, target: &mut target }.draw(vertices);
        self.tally.in_order += target.pixels;
    }

    /// Draws a sprite a block at a time if it is a clear, and says whether it was.
    #[inline(never)]
    pub(super) fn clear(&mut self, state: &DrawState, area: [Range<i32>; 2], vertex: &Vertex) -> bool {
        let is_allowed = matches!(self.drawing.pipelines, Pipelines::Best | Pipelines::Prebuilt);
        let is_clear = is_allowed && fill::is_clear(&state.pixels, &area);
        if is_clear {
            self.flush(state);
            fill::clear(&state.pixels, &area, vertex, &mut self.turn.take().vram);
            self.tally.cleared += (area[0].len() * area[1].len()) as u64;
        }
        is_clear
    }

    #[inline(never)]
    fn make_room(&mut self, state: &DrawState) {
        if self.len >= MOST_QUADS || self.turn.has_come() {
            self.flush(state);
        }
        self.limit = self.len + QUADS;
        if self.quads.len() < self.limit {
            self.quads.resize(self.limit, Quad::default());
        }
    }

    fn flush(&mut self, state: &DrawState) {
        if self.len > 0 {
            let (quads, vram) = (&self.quads[..self.len], &mut self.turn.take().vram);
            *pipeline::draw(state, quads, vram, self.drawing, &mut self.tally) += self.pixels;
            (self.len, self.limit, self.pixels) = (0, 0, 0);
        }
    }
}

struct InOrder<'a> {
    general: General<'a>,
    vram: &'a mut Vram,
    pixels: u64,
}

impl Target for InOrder<'_> {
    fn row(&mut self, _: &DrawState, y: i32, columns: Range<i32>, fragment: impl Fn(i32) -> Fragment) {
        self.pixels += columns.len() as u64;
        for x in columns {
            self.general.draw_pixel(self.vram, x as u32, y as u32, fragment(x));
        }
    }
}

/// A panic elsewhere is reported by [`Alarm`], so a poisoned lock is taken all the same.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Watches for a short while, giving way to any thread that wants the core.
pub(super) fn spin_until(has_happened: impl Fn() -> bool) {
    let mut start = None;
    while !has_happened() && start.get_or_insert_with(Instant::now).elapsed() < PATIENCE {
        // Pausing leaves more of a shared core to its other thread than yielding alone does.
        (0..32).take_while(|_| !has_happened()).for_each(|_| std::hint::spin_loop());
        std::thread::yield_now();
    }
}
