//! The GS as the GIF sees it: register writes, the vertex queue, and the time that drawing takes.
//!
//! A primitive's time is booked as soon as it is kicked, and it is drawn later. Only later primitives
//! and palette loads read VRAM during a run, so the order is all that matters to the picture.

use std::sync::Arc;

use super::cost::{Backlog, Rates};
use super::draw::Canvas;
use super::drawn::{DrawnArea, DrawnAreas};
use super::footprint::Footprint;
use super::raster::{Rasteriser, Reference};
use super::state::{DrawState, Settings};
use super::transfer::Transfer;
use super::vertex::{ST_BITS, Vertex};
use super::{Fog, Prim, Primitive, Write, Xyz2, address};
use crate::bits::split_words;
use crate::clock::{Schedule, Tick};
use crate::{BusCycles, GifFault, Report, Timing};

#[derive(Default)]
pub(crate) struct Gs {
    pub(crate) schedule: Schedule,
    pub(crate) vram: Canvas,
    settings: Settings,
    /// The settings decoded, until one changes.
    pub(super) draw_state: Option<Arc<DrawState>>,
    /// The state before the last change of PRIM, and that PRIM. Meshes go to and fro between two.
    former_state: Option<(Prim, Arc<DrawState>)>,
    drawn: DrawnAreas,
    transfer: Transfer,
    /// The registers that the next vertex will take.
    pub(super) next: Vertex,
    /// The newest is last.
    pub(super) queue: [Vertex; 3],
    pub(super) queued: usize,
    signalled: bool,
    pub(super) backlog: Backlog,
    accepts_at: Tick,
    pub(super) footprint: Footprint,
    pub(super) counts: Report,
    /// Those of earlier runs.
    pixels_reported: u64,
}

impl Gs {
    /// The GIF must wait until this after a write.
    pub(crate) fn accepts_at(&self) -> Tick {
        self.accepts_at
    }

    /// Whether VRAM must be whole after every write, as an observer needs.
    pub(crate) fn draw_at_once(&mut self, at_once: bool) {
        self.vram.draws_at_once = at_once;
    }

    /// Whether a kick is sure not to fault.
    pub(crate) fn is_ready_to_draw(&self) -> bool {
        self.draw_state.is_some()
    }

    /// Finishes drawing, gives the run's counts, and answers any SIGNAL as the CPU would between chains.
    pub(crate) fn end_run(&mut self) -> Report {
        self.signalled = false;
        self.vram.finish();
        self.counts.pixels = self.vram.tally.pixels() - self.pixels_reported;
        self.pixels_reported += self.counts.pixels;
        self.counts.busy.gs = self.schedule.take_busy();
        std::mem::take(&mut self.counts)
    }

    /// The frame buffer of the latest primitive, and the part of it that has been open to drawing.
    pub(crate) fn drawn_area(&self) -> Option<DrawnArea> {
        self.drawn.latest()
    }

    #[inline]
    pub(crate) fn write(&mut self, write: Write, now: Tick, timing: &Timing) -> Result<(), GifFault> {
        use address::{RGBAQ, XYZ2, XYZ3, XYZF2, XYZF3};
        let z = match write.address {
            RGBAQ => {
                [self.next.rgba, self.next.stq[2]] = split_words(write.value);
                return Ok(());
            }
            XYZ2 | XYZ3 => Xyz2::Z,
            XYZF2 | XYZF3 => {
                self.next.fog = Fog::F.get(write.value) as u8;
                Xyz2::Z_BESIDE_FOG
            }
            _ => return self.set(write, now, timing),
        };
        if self.enqueue(Xyz2::from_bits(write.value, z))? && matches!(write.address, XYZ2 | XYZF2) {
            self.draw(now, timing)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn set(&mut self, write: Write, now: Tick, timing: &Timing) -> Result<(), GifFault> {
        match write.address {
            address::ST => {
                [self.next.stq[0], self.next.stq[1]] = split_words(write.value).map(|bits| bits & ST_BITS);
            }
            address::UV => self.next.uv = write.value as u32,
            address::FOG => self.next.fog = Fog::F.get(write.value) as u8,
            address::SIGNAL if self.signalled => return Err(GifFault::SecondSignal),
            address::SIGNAL => self.signalled = true,
            address::BITBLTBUF..=address::TRXDIR => self.transfer.set(write)?,
            address::HWREG => {
                let cost = self.vram.with_vram(|vram| self.transfer.receive(write.value, vram))?;
                self.book(now, cost, timing);
            }
            _ => {
                if write.address == address::PRIM {
                    self.queued = 0;
                }
                let prim = self.settings.prim;
                if self.settings.set(write, &mut self.vram)? {
                    self.forget_state(prim);
                }
            }
        }
        Ok(())
    }

    /// Called when the settings have changed. `prim` is what PRIM was.
    fn forget_state(&mut self, prim: Prim) {
        let (state, former) = (self.draw_state.take(), self.former_state.take());
        // The other context may have another frame buffer, which `drawn` must hear of.
        if prim != self.settings.prim && prim.context_index() == self.settings.prim.context_index() {
            self.draw_state = former.filter(|(prim, _)| *prim == self.settings.prim).map(|(_, state)| state);
            self.former_state = state.map(|state| (prim, state));
        }
    }

    /// Queues a vertex, and says whether it completes a primitive.
    #[inline]
    fn enqueue(&mut self, position: Xyz2) -> Result<bool, GifFault> {
        let primitive = self.settings.prim.primitive();
        let (needed, kept) = match primitive {
            Primitive::TriangleStrip | Primitive::TriangleFan => (3, 2),
            Primitive::Triangle => (3, 0),
            Primitive::Sprite | Primitive::Line => (2, 0),
            Primitive::LineStrip => (2, 1),
            Primitive::Point => (1, 0),
            Primitive::Reserved => return Err(GifFault::ReservedPrimitive),
        };
        let was_complete = self.queued == needed;
        if !(was_complete && primitive == Primitive::TriangleFan) {
            self.queue[0] = self.queue[1];
        }
        self.queue[1] = self.queue[2];
        self.queue[2] = Vertex { position, ..self.next };
        self.queued = if was_complete { kept } else { self.queued } + 1;
        self.counts.vertices += 1;
        Ok(self.queued == needed)
    }

    fn draw(&mut self, now: Tick, timing: &Timing) -> Result<(), GifFault> {
        let state = match &mut self.draw_state {
            Some(state) => state,
            stale => {
                let state = stale.insert(Arc::new(self.settings.decode()?));
                self.drawn.add(state);
                state
            }
        };
        *match state.primitive {
            Primitive::Point => &mut self.counts.points,
            Primitive::Line | Primitive::LineStrip => &mut self.counts.lines,
            Primitive::Sprite => &mut self.counts.sprites,
            _ => &mut self.counts.triangles,
        } += 1;
        let rates = Rates::new(state, timing);
        let fill = if self.vram.is_reference() {
            self.vram.tally.reference += self.vram.with_vram(|vram| {
                let mut target = Reference { vram, footprint: &mut self.footprint, pixels: 0 };
                Rasteriser { state, target: &mut target }.draw(&self.queue);
                target.pixels
            });
            self.footprint.take_fill()
        } else {
            let fill = rates.fill(state, &self.queue, &mut self.footprint);
            if fill.blocks > 0 {
                self.vram.add(state, &self.queue, fill.blocks);
            }
            fill
        };
        self.book(now, rates.time(fill), timing);
        Ok(())
    }

    /// Puts a primitive or a piece of an upload in the GS's input queue.
    #[inline]
    fn book(&mut self, now: Tick, cost: BusCycles, timing: &Timing) {
        self.schedule.work(now, cost);
        self.accepts_at = self.backlog.push(self.schedule.ready_at(), timing.gs_queue_primitives);
    }
}
