//! Takes many vertices of a triangle strip or list at once, with the times that they would have singly.

use fearless_simd::prelude::*;
use lifeform_vu::Qword;

use super::cost::Rates;
use super::draw::{Boxes, GROUP, KICK, Kernel};
use super::{Gs, Primitive, VertexLayout};
use crate::clock::{Schedule, Tick};
use crate::{BusCycles, GifPath, Timing, Work};

/// Whole PACKED loops on PATH1, the first of which starts as soon as the GIF is ready.
pub(crate) struct Vertices<'a> {
    pub(crate) layout: VertexLayout,
    pub(crate) qwords: &'a [Qword],
    /// The GIF's time for a loop.
    pub(crate) loop_time: BusCycles,
    /// A loop is taken only if it starts before this.
    pub(crate) until: Tick,
    pub(crate) gif: &'a mut Schedule,
    pub(crate) timing: &'a Timing,
}

impl Gs {
    /// Whether [`take_vertices`](Self::take_vertices) may be called.
    #[inline]
    pub(crate) fn takes_vertices(&self) -> bool {
        let is_fit = |primitive| matches!(primitive, Primitive::TriangleStrip | Primitive::Triangle);
        self.draw_state.as_ref().is_some_and(|state| is_fit(state.primitive)) && !self.vram.is_reference()
    }

    /// Takes some loops, books the GIF's time and the GS's, and says how many they were.
    pub(crate) fn take_vertices(&mut self, vertices: Vertices<'_>) -> usize {
        self.vram.instructions().run(Intake { gs: self, vertices })
    }
}

struct Intake<'a, 'b> {
    gs: &'a mut Gs,
    vertices: Vertices<'b>,
}

impl Kernel for Intake<'_, '_> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        let (gs, Vertices { layout, qwords, loop_time, until, gif, timing }) = (self.gs, self.vertices);
        let Some(state) = &gs.draw_state else { return 0 };
        let batch = gs.vram.batch(state);
        batch.push(&gs.queue[1], state, 0);
        batch.push(&gs.queue[2], state, 0);
        let (first, count) = (batch.len, batch.room().min(qwords.len() / layout.qwords));
        let columns = &mut *batch.columns;
        layout.unpack(simd, &qwords[..count * layout.qwords], &gs.next, state, (columns, first));
        let is_strip = state.primitive == Primitive::TriangleStrip;
        for index in 0..if is_strip { count.min(2_usize.saturating_sub(gs.queued)) } else { count } {
            if (gs.queued + index) % 3 != 2 {
                columns.marks[first + index] &= !KICK;
            }
        }

        // As locals that are known to keep no bookings, the two schedules can live in registers.
        let (mut port, mut schedule) = (std::mem::take(gif), std::mem::take(&mut gs.schedule));
        port.keep_bookings(false);
        schedule.keep_bookings(false);
        let rates = Rates::new(state, timing);
        let free_blocks = rates.free_blocks().min(i32::MAX as u32) as i32;
        let (mut at, end, mut triangles) = (first, first + count, 0);
        'groups: while at < end {
            let mut doubtful =
                Boxes::new(simd, columns, at, state).blocks(state).simd_gt(free_blocks).to_bitmask();
            for &marks in &columns.marks[at..end.min(at + GROUP)] {
                if port.ready_at() >= until {
                    break 'groups;
                }
                port.work_on(Work::Packet(GifPath::Path1), Tick::default(), loop_time);
                if marks & KICK != 0 {
                    let mut cost = rates.setup;
                    if doubtful & 1 != 0 {
                        let fill = rates.triangle_fill(state, columns.triangle(at, state), &mut gs.footprint);
                        batch.blocks += fill.blocks as usize;
                        cost = rates.time(fill);
                    }
                    gs.backlog.book(&mut schedule, port.ready_at(), cost, timing);
                    port.wait_until(gs.backlog.accepts_at);
                    triangles += 1;
                }
                (at, doubtful) = (at + 1, doubtful >> 1);
            }
        }
        (*gif, gs.schedule, batch.len) = (port, schedule, at);

        let taken = at - first;
        for qwords in qwords.chunks_exact(layout.qwords).take(taken).skip(taken.saturating_sub(3)) {
            gs.next = layout.vertex(qwords, &gs.next);
            gs.queue = [gs.queue[1], gs.queue[2], gs.next];
        }
        gs.queued += taken;
        if gs.queued > 3 {
            gs.queued = if is_strip { 3 } else { (gs.queued - 1) % 3 + 1 };
        }
        gs.counts.vertices += taken as u64;
        gs.counts.triangles += triangles;
        gs.vram.tally.vertices_in_bursts += taken as u64;
        gs.vram.hand_over_if_full();
        taken
    }
}
