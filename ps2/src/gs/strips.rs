//! Takes many vertices of a triangle strip or list at once, with the times that they would have singly.

use fearless_simd::prelude::*;
use lifeform_vu::{Cycles, Qword};

use super::cost::{Backlog, Fill, Rates};
use super::draw::{Boxes, GROUP, KICK, Kernel, Limits, blocks_covered};
use super::{Gs, Primitive, VertexLayout};
use crate::clock::{Schedule, Tick, VU_CYCLES_PER_BUS_CYCLE};
use crate::{BusCycles, Timing};

/// The vertices whose times are worked out before any is booked.
const STRETCH: usize = u64::BITS as usize;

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
    pub(crate) fn take_vertices(&mut self, vertices: &mut Vertices<'_>) -> usize {
        let taken = self.vram.instructions().run(Intake { gs: self, vertices });
        let Vertices { layout, qwords, .. } = vertices;
        for index in taken.saturating_sub(3)..taken {
            self.next = layout.vertex(&qwords[index * layout.qwords..], &self.next);
            self.queue = [self.queue[1], self.queue[2], self.next];
        }
        self.counts.vertices += taken as u64;
        self.vram.tally.vertices_in_bursts += taken as u64;
        self.vram.hand_over_if_full();
        taken
    }
}

/// Adds vertices to the open batch, and times them.
struct Intake<'a, 'b> {
    gs: &'a mut Gs,
    vertices: &'a mut Vertices<'b>,
}

impl Kernel for Intake<'_, '_> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        let Self { gs, vertices } = self;
        let Some(state) = &gs.draw_state else { return 0 };
        let (batch, layout) = (gs.vram.batch(state), &vertices.layout);
        batch.push(&gs.queue[1], state, 0);
        batch.push(&gs.queue[2], state, 0);
        let (first, count) = (batch.len, batch.room().min(vertices.qwords.len() / layout.qwords));
        let columns = &mut *batch.columns;
        layout.unpack(simd, &vertices.qwords[..count * layout.qwords], &gs.next, state, (columns, first));
        let is_strip = state.primitive == Primitive::TriangleStrip;
        for index in 0..if is_strip { count.min(2_usize.saturating_sub(gs.queued)) } else { count } {
            if (gs.queued + index) % 3 != 2 {
                columns.marks[first + index] &= !KICK;
            }
        }

        let (rates, limits) = (Rates::new(state, vertices.timing), Limits::new(simd, state));
        let free_blocks = rates.free_blocks().min(i32::MAX as u32) as i32;
        // A page break depends on the triangle before, so none may be counted that is not then taken.
        let stretch = if rates.counts_page_breaks() { 1 } else { STRETCH };
        let (mut at, end) = (first, first + count);
        while at < end && vertices.gif.ready_at() < vertices.until {
            let marks = &columns.marks[at..end.min(at + stretch)];
            let (mut doubtful, mut times) = (0, [rates.setup; STRETCH]);
            for group in (0..marks.len()).step_by(GROUP) {
                let could_exceed = Boxes::new(columns, at + group, &limits).blocks().simd_gt(free_blocks);
                doubtful |= (could_exceed & columns.kicks(simd, at + group)).to_bitmask() << group;
            }
            doubtful &= u64::MAX >> (STRETCH - marks.len());
            while doubtful != 0 {
                let index = doubtful.trailing_zeros() as usize;
                doubtful &= doubtful - 1;
                let points = columns.triangle(at + index, state);
                let fill = match blocks_covered(simd, points, state) {
                    Some(blocks) if !rates.counts_page_breaks() => Fill { blocks, page_breaks: 0 },
                    _ => rates.triangle_fill(state, points, &mut gs.footprint),
                };
                batch.blocks += fill.blocks as usize;
                times[index] = rates.time(fill);
            }
            let (booked, triangles) = vertices.book(marks, &times, &mut gs.schedule, &mut gs.backlog);
            gs.counts.triangles += triangles;
            at += booked;
        }
        batch.len = at;
        gs.queued += at - first;
        if gs.queued > 3 {
            gs.queued = if is_strip { 3 } else { (gs.queued - 1) % 3 + 1 };
        }
        at - first
    }
}

impl Vertices<'_> {
    /// Books the loops that start in time. Gives their number, and that of their triangles.
    #[inline(never)]
    fn book(
        &mut self,
        marks: &[u32],
        times: &[BusCycles],
        gs: &mut Schedule,
        backlog: &mut Backlog,
    ) -> (usize, u64) {
        let (until, loop_time, depth) = (self.until, self.loop_time, self.timing.gs_queue_primitives);
        let (mut gif_ready, mut gs_ready) = (self.gif.ready_at(), gs.ready_at());
        let (mut booked, mut triangles, mut gs_busy) = (0, 0, 0);
        for (&marks, &time) in marks.iter().zip(times) {
            if gif_ready >= until {
                break;
            }
            booked += 1;
            gif_ready = gif_ready.after(loop_time);
            if marks & KICK != 0 {
                gs_ready = gs_ready.max(gif_ready).after(time);
                gif_ready = gif_ready.max(backlog.push(gs_ready, depth));
                (triangles, gs_busy) = (triangles + 1, gs_busy + u64::from(time.0));
            }
        }
        let cycles = |bus_cycles: u64| Cycles(bus_cycles * VU_CYCLES_PER_BUS_CYCLE);
        self.gif.skip_to(gif_ready, cycles(booked as u64 * u64::from(loop_time.0)));
        gs.skip_to(gs_ready, cycles(gs_busy));
        (booked, triangles)
    }
}
