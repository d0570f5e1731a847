//! The GS as the GIF sees it: register writes, the vertex queue, and the time that drawing takes.
//!
//! A primitive is drawn as soon as it is kicked, and its time is booked. Only later primitives read
//! VRAM during a run, so the order is all that matters to the picture.

use super::drawn::{DrawnArea, DrawnAreas};
use super::footprint::Footprint;
use super::raster::Rasteriser;
use super::state::{DrawState, Settings};
use super::transfer::Transfer;
use super::vertex::Vertex;
use super::vram::Vram;
use super::{Fog, Primitive, Write, Xyz2, address};
use crate::bits::split_words;
use crate::clock::{Schedule, Tick};
use crate::{BusCycles, GifFault, Report, Timing};

pub(crate) struct Gs {
    pub(crate) schedule: Schedule,
    pub(crate) vram: Vram,
    settings: Settings,
    /// The settings decoded, until one changes.
    draw_state: Option<DrawState>,
    drawn: DrawnAreas,
    transfer: Transfer,
    /// The registers that the next vertex will take.
    next: Vertex,
    /// The newest is last.
    queue: [Vertex; 3],
    queued: usize,
    signalled: bool,
    /// When the latest primitives are done, in a ring that `newest` goes round.
    done_at: [Tick; 256],
    newest: u8,
    accepts_at: Tick,
    footprint: Footprint,
    counts: Report,
}

impl Default for Gs {
    fn default() -> Self {
        Self {
            schedule: Schedule::default(),
            vram: Vram::default(),
            settings: Settings::default(),
            draw_state: None,
            drawn: DrawnAreas::default(),
            transfer: Transfer::default(),
            next: Vertex::default(),
            queue: [Vertex::default(); 3],
            queued: 0,
            signalled: false,
            done_at: [Tick::default(); 256],
            newest: 0,
            accepts_at: Tick::default(),
            footprint: Footprint::default(),
            counts: Report::default(),
        }
    }
}

impl Gs {
    /// When the GS has room for another write.
    pub(crate) fn accepts_at(&self) -> Tick {
        self.accepts_at
    }

    /// Whether VRAM must be whole after every write, as an observer needs.
    pub(crate) fn draw_at_once(&mut self, _at_once: bool) {}

    /// Gives the run's counts, and answers any SIGNAL as the CPU would between chains.
    pub(crate) fn end_run(&mut self) -> Report {
        self.signalled = false;
        self.counts.pixels = std::mem::take(&mut self.footprint.pixels);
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
        /// The GS drops the low byte of S and T.
        const ST_BITS: u32 = !0xff;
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
                let cost = self.transfer.receive(write.value, &mut self.vram)?;
                self.book(now, cost, timing);
            }
            _ => {
                if write.address == address::PRIM {
                    self.queued = 0;
                }
                if self.settings.set(write, &self.vram)? {
                    self.draw_state = None;
                }
            }
        }
        Ok(())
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
                let state = stale.insert(self.settings.decode()?);
                self.drawn.add(state);
                state
            }
        };
        let mut rasteriser = Rasteriser { state, vram: &mut self.vram, footprint: &mut self.footprint };
        let setup = match self.settings.prim.primitive() {
            Primitive::Point => {
                self.counts.points += 1;
                rasteriser.point(self.queue[2]);
                timing.point_setup
            }
            Primitive::Line | Primitive::LineStrip => {
                self.counts.lines += 1;
                rasteriser.line(self.queue[1], self.queue[2]);
                timing.line_setup
            }
            Primitive::Sprite => {
                self.counts.sprites += 1;
                rasteriser.sprite(self.queue[1], self.queue[2]);
                timing.sprite_setup
            }
            _ => {
                self.counts.triangles += 1;
                rasteriser.triangle(&self.queue);
                match (state.pixels.texture.is_some(), state.is_gouraud) {
                    (true, _) => timing.textured_setup,
                    (false, true) => timing.gouraud_setup,
                    (false, false) => timing.flat_setup,
                }
            }
        };
        let block_cost = if state.pixels.fog.is_some() { timing.fogged_block.0 } else { 1 };
        // Set-up overlaps filling, so the slower of the two sets the pace.
        let cost = setup.max(self.footprint.take_fill_time(timing, block_cost));
        self.book(now, cost, timing);
        Ok(())
    }

    /// Puts a primitive or a piece of an upload in the GS's input queue.
    #[inline]
    fn book(&mut self, now: Tick, cost: BusCycles, timing: &Timing) {
        self.schedule.work(now, cost);
        self.newest = self.newest.wrapping_add(1);
        self.done_at[usize::from(self.newest)] = self.schedule.ready_at();
        let blocking = self.newest.wrapping_sub(timing.gs_queue_primitives);
        self.accepts_at = self.done_at[usize::from(blocking)];
    }
}
