//! Takes many vertices of a triangle strip, fan or list at once, with the times that they would have singly.

use fearless_simd::prelude::*;
use lifeform_vu::{Cycles, Qword};

use super::cost::{Backlog, Fill, Rates};
use super::draw::{Boxes, GROUP, KICK, Kernel, Limits, blocks_covered};
use super::vertex::Vertex;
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
        let is_fit = |primitive| match primitive {
            Primitive::TriangleStrip | Primitive::Triangle => true,
            Primitive::TriangleFan => self.queued >= 2,
            _ => false,
        };
        self.draw_state.as_ref().is_some_and(|state| is_fit(state.primitive)) && !self.vram.is_reference()
    }

    /// Takes some loops, books the GIF's time and the GS's, and says how many they were.
    pub(crate) fn take_vertices(&mut self, vertices: &mut Vertices<'_>) -> usize {
        let is_fan = self.draw_state.as_ref().is_some_and(|state| state.primitive == Primitive::TriangleFan);
        let centre = is_fan.then(|| self.queue[3 - self.queued]);
        let taken = self.vram.instructions().run(Intake { gs: self, vertices, centre });
        let Vertices { layout, qwords, .. } = vertices;
        for index in taken.saturating_sub(3)..taken {
            self.next = layout.vertex(&qwords[index * layout.qwords..], &self.next);
            self.queue = [self.queue[1], self.queue[2], self.next];
        }
        if let Some(centre) = centre.filter(|_| taken > 0) {
            self.queue[0] = centre;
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
    /// A fan's first vertex. A batch holds each of a fan's triangles as three vertices.
    centre: Option<Vertex>,
}

impl Kernel for Intake<'_, '_> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        let Self { gs, vertices, centre } = self;
        let Some(state) = &gs.draw_state else { return 0 };
        let (batch, layout) = (gs.vram.batch(state), &vertices.layout);
        batch.push(centre.as_ref().unwrap_or(&gs.queue[1]), state, 0);
        batch.push(&gs.queue[2], state, 0);
        let places = if centre.is_some() { 3 } else { 1 };
        let (first, count) = (batch.len, (batch.room() / places).min(vertices.qwords.len() / layout.qwords));
        let (columns, end) = (&mut *batch.columns, first + count * places);
        layout.unpack(
            simd,
            &vertices.qwords[..count * layout.qwords],
            &gs.next,
            state,
            (columns, end - count),
        );
        let is_list = state.primitive == Primitive::Triangle;
        if centre.is_some() {
            columns.spread_fan(first, count, state);
        }
        for index in 0..if is_list { count } else { count.min(2_usize.saturating_sub(gs.queued)) } {
            if (gs.queued + index) % 3 != 2 {
                columns.marks[first + index] &= !KICK;
            }
        }

        let (rates, limits) = (Rates::new(state, vertices.timing), Limits::new(simd, state));
        let free_blocks = rates.free_blocks().min(i32::MAX as u32) as i32;
        // A page break depends on the triangle before, so none may be counted that is not then taken.
        let stretch = if rates.counts_page_breaks() { places } else { STRETCH - STRETCH % places };
        let mut at = first;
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
            let book = if centre.is_some() { Vertices::book::<3> } else { Vertices::book::<1> };
            let (booked, triangles) = book(vertices, marks, &times, &mut gs.schedule, &mut gs.backlog);
            gs.counts.triangles += triangles;
            at += booked * places;
        }
        batch.len = at;
        let taken = (at - first) / places;
        gs.queued += taken;
        if gs.queued > 3 {
            gs.queued = if is_list { (gs.queued - 1) % 3 + 1 } else { 3 };
        }
        taken
    }
}

impl Vertices<'_> {
    /// Books the loops that start in time, each of which has so many places in the batch. Gives their
    /// number, and that of their triangles.
    #[inline(never)]
    fn book<const PLACES: usize>(
        &mut self,
        marks: &[u32],
        times: &[BusCycles],
        gs: &mut Schedule,
        backlog: &mut Backlog,
    ) -> (usize, u64) {
        let (until, loop_time, depth) = (self.until, self.loop_time, self.timing.gs_queue_primitives);
        let (mut gif_ready, mut gs_ready) = (self.gif.ready_at(), gs.ready_at());
        let (mut booked, mut triangles, mut gs_busy) = (0, 0, 0);
        for (marks, times) in marks.as_chunks::<PLACES>().0.iter().zip(times.as_chunks::<PLACES>().0) {
            let (marks, time) = (marks[PLACES - 1], times[PLACES - 1]);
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
