//! The GS as the GIF sees it: register writes, the vertex queue, and the time that drawing takes.
//!
//! A primitive is drawn as soon as it is kicked, and its time is booked. Nothing reads VRAM during
//! a run, so the order is all that matters to the picture.

use super::footprint::Footprint;
use super::raster::{Rasteriser, Vertex};
use super::state::{DrawState, Settings};
use super::vram::Vram;
use super::{Primitive, Write, Xyz2, address};
use crate::bits::LOW_WORD;
use crate::clock::{Schedule, Tick};
use crate::{Feature, GifFault, Report, Timing};

pub(crate) struct Gs {
    pub(crate) schedule: Schedule,
    pub(crate) vram: Vram,
    settings: Settings,
    /// The settings decoded, until one changes.
    draw_state: Option<DrawState>,
    rgba: u32,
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
            rgba: 0,
            queue: [Vertex { position: Xyz2 { x: 0, y: 0, z: 0 }, rgba: 0 }; 3],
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

    /// Gives the run's counts, and answers any SIGNAL as the CPU would between chains.
    pub(crate) fn end_run(&mut self) -> Report {
        self.signalled = false;
        self.counts.pixels = std::mem::take(&mut self.footprint.pixels);
        self.counts.busy.gs = self.schedule.take_busy();
        std::mem::take(&mut self.counts)
    }

    #[inline]
    pub(crate) fn write(&mut self, write: Write, now: Tick, timing: &Timing) -> Result<(), GifFault> {
        use address::{RGBAQ, XYZ2, XYZ3, XYZF2, XYZF3};
        let (z, draws) = match write.address {
            RGBAQ => {
                self.rgba = LOW_WORD.get(write.value) as u32;
                return Ok(());
            }
            XYZ2 => (Xyz2::Z, true),
            XYZ3 => (Xyz2::Z, false),
            XYZF2 => (Xyz2::Z_BESIDE_FOG, true),
            XYZF3 => (Xyz2::Z_BESIDE_FOG, false),
            _ => return self.set(write),
        };
        if self.enqueue(Xyz2::from_bits(write.value, z))? && draws {
            self.draw(now, timing)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn set(&mut self, write: Write) -> Result<(), GifFault> {
        match write.address {
            address::SIGNAL if self.signalled => return Err(GifFault::SecondSignal),
            address::SIGNAL => {
                self.signalled = true;
                return Ok(());
            }
            address::PRIM => self.queued = 0,
            _ => {}
        }
        self.draw_state = None;
        self.settings.set(write)
    }

    /// Queues a vertex, and says whether it completes a primitive.
    fn enqueue(&mut self, position: Xyz2) -> Result<bool, GifFault> {
        let primitive = self.settings.prim.primitive();
        let (needed, kept) = match primitive {
            Primitive::TriangleStrip | Primitive::TriangleFan => (3, 2),
            Primitive::Triangle => (3, 0),
            Primitive::Sprite => (2, 0),
            Primitive::Point => return Err(Feature::Points.into()),
            Primitive::Line | Primitive::LineStrip => return Err(Feature::Lines.into()),
            Primitive::Reserved => return Err(GifFault::ReservedPrimitive),
        };
        let [oldest, middle, newest] = self.queue;
        let was_complete = self.queued == needed;
        let first = if was_complete && primitive == Primitive::TriangleFan { oldest } else { middle };
        self.queue = [first, newest, Vertex { position, rgba: self.rgba }];
        self.queued = if was_complete { kept } else { self.queued } + 1;
        self.counts.vertices += 1;
        Ok(self.queued == needed)
    }

    fn draw(&mut self, now: Tick, timing: &Timing) -> Result<(), GifFault> {
        let state = match &mut self.draw_state {
            Some(state) => state,
            stale => stale.insert(self.settings.decode()?),
        };
        let mut rasteriser = Rasteriser { state, vram: &mut self.vram, footprint: &mut self.footprint };
        let setup = if self.settings.prim.primitive() == Primitive::Sprite {
            self.counts.sprites += 1;
            rasteriser.sprite(self.queue[1], self.queue[2]);
            timing.sprite_setup
        } else {
            self.counts.triangles += 1;
            rasteriser.triangle(&self.queue);
            if state.is_gouraud { timing.gouraud_setup } else { timing.flat_setup }
        };
        // Set-up overlaps filling, so the slower of the two sets the pace.
        self.schedule.work(now, setup.max(self.footprint.take_fill_time(timing)));
        self.newest = self.newest.wrapping_add(1);
        self.done_at[usize::from(self.newest)] = self.schedule.ready_at();
        let blocking = self.newest.wrapping_sub(timing.gs_queue_primitives);
        self.accepts_at = self.done_at[usize::from(blocking)];
        Ok(())
    }
}
