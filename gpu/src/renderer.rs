//! Drawing one frame.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use glam::{DVec2, UVec2};
use lifeform_horn::{Detail, Scene};
use lifeform_methods::Look;
use lifeform_picture::{Picture, Size};

use crate::device::Gpu;
use crate::kept::kept;
use crate::paint::Easel;
use crate::plain::Plain;
use crate::ribs::{Coarseness, Purpose, Shading, Shelf, Sight, unit_to_world};
use crate::stopwatch::Stopwatch;
use crate::target::Target;
use crate::uniforms::Uniforms;
use crate::{Adapter, GpuError, Timer};

/// A device of its own, which keeps the last few forms that it has drawn.
pub struct Renderer {
    pub(crate) gpu: Gpu,
    pub(crate) uniforms: Uniforms,
    pub(crate) shelf: Shelf,
    pub(crate) plain: Plain,
    pub(crate) easel: Easel,
    stopwatch: Option<Stopwatch>,
    target: Option<Target>,
}

/// How to draw a scene.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrawOptions {
    /// The picture's size.
    pub size: Size,
    /// How finely primitives are cut.
    pub detail: Detail,
    /// How the form is shaded.
    pub look: Look,
}

/// A drawn picture, and what it cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    /// The picture.
    pub picture: Picture,
    /// The time to clear and draw. Uploading the ribs and reading the picture back are left out.
    pub time: Duration,
    /// Which clock gave that time.
    pub timer: Timer,
    /// The number of instanced draws.
    pub draw_calls: usize,
}

impl Default for DrawOptions {
    fn default() -> Self {
        Self { size: Size::CONSOLE, detail: Detail::default(), look: Look::default() }
    }
}

impl Renderer {
    /// Opens the fastest adapter. wgpu's `WGPU_BACKEND` and `WGPU_POWER_PREF` variables steer the choice.
    pub fn new() -> Result<Self, GpuError> {
        let gpu = Gpu::open()?;
        let uniforms = Uniforms::new(&gpu)?;
        Ok(Self {
            plain: Plain::new(&gpu, &uniforms),
            shelf: Shelf::default(),
            easel: Easel::default(),
            uniforms,
            stopwatch: Stopwatch::new(&gpu)?,
            gpu,
            target: None,
        })
    }

    /// The adapter in use.
    pub fn adapter(&self) -> &Adapter {
        &self.gpu.adapter
    }

    /// The bytes that have been sent to the device so far.
    #[doc(hidden)]
    pub fn uploaded_bytes(&self) -> u64 {
        self.gpu.uploaded.load(Ordering::Relaxed)
    }

    /// Draws a scene as the PS2 would, with one sample of the look's chain for vertices, and times it.
    ///
    /// Every rib in view is drawn at the given detail. A form is uploaded only the first time, and the
    /// last few methods stay compiled, whatever their parameters.
    pub fn draw(&mut self, scene: &Scene, options: &DrawOptions) -> Result<Frame, GpuError> {
        self.draw_frame(scene, options, None)
    }

    /// As [`Self::draw`], but a long frame is cut into passes, and is cancelled between two of them if
    /// `is_wanted` says no. Its time is the sum of theirs.
    #[doc(hidden)]
    pub fn draw_while(
        &mut self,
        scene: &Scene,
        options: &DrawOptions,
        is_wanted: impl Fn() -> bool,
    ) -> Result<Frame, GpuError> {
        self.draw_frame(scene, options, Some(&is_wanted))
    }

    fn draw_frame(
        &mut self,
        scene: &Scene,
        options: &DrawOptions,
        is_wanted: Option<&dyn Fn() -> bool>,
    ) -> Result<Frame, GpuError> {
        let (gpu, DrawOptions { size, detail, look }) = (&self.gpu, options);
        let ribs = self.shelf.get(gpu, &scene.form, Shading::Vertices, Some(*detail))?;
        let plain = self.plain.prepare(gpu, &self.uniforms, look, ribs)?;
        let target = kept(&mut self.target, |it| it.size == *size, || Target::new(gpu, *size))?;
        let extent = UVec2::new(size.width(), size.height());
        let view = scene.view(extent.x, extent.y);
        let to_raster = view.world_to_raster * unit_to_world(&scene.form);
        let sight = Sight::new(to_raster, view.eye_to_world.x_axis, [DVec2::ZERO, extent.as_dvec2()]);
        let batches =
            ribs.batch(gpu, &ribs.seen(&sight, look.reach()), Coarseness::none(Purpose::Vertices))?;
        self.uniforms.set(gpu, scene, &view, extent, look);
        // Finishing the uploads first keeps them out of the wall time.
        gpu.queue.submit([]);
        gpu.wait()?;

        let slices = if is_wanted.is_some() { batches.slices(gpu) } else { vec![batches] };
        let (mut wall, mut stamped, mut draw_calls) = (Duration::ZERO, Some(Duration::ZERO), 0);
        for (index, slice) in slices.iter().enumerate() {
            if index > 0 && is_wanted.is_some_and(|is_wanted| !is_wanted()) {
                return Err(GpuError::Cancelled);
            }
            let (ends, stopwatch) = ([index == 0, index + 1 == slices.len()], self.stopwatch.as_ref());
            let mut encoder = gpu.device.create_command_encoder(&Default::default());
            let mut pass =
                target.begin(&mut encoder, scene.background, ends, stopwatch.map(Stopwatch::around_pass));
            slice.draw(&mut pass, |pass, kind| plain.set_up(pass, kind));
            drop(pass);
            let submitted = Instant::now();
            gpu.queue.submit([encoder.finish()]);
            gpu.wait()?;
            wall += submitted.elapsed();
            let taken = stopwatch.map(|stopwatch| stopwatch.read(gpu)).transpose()?.flatten();
            stamped = stamped.zip(taken).map(|(earlier, taken)| earlier + taken);
            draw_calls += slice.draw_calls();
        }
        let (time, timer) = stamped.map_or((wall, Timer::Wall), |time| (time, Timer::Timestamps));
        Ok(Frame { picture: target.read(gpu)?, time, timer, draw_calls })
    }
}
