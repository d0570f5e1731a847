//! Drawing one frame.

use std::time::{Duration, Instant};

use lifeform_horn::{Detail, Scene};
use lifeform_methods::Look;
use lifeform_picture::{Picture, Size};

use crate::device::Gpu;
use crate::geometry::Geometry;
use crate::pipelines::Pipelines;
use crate::stopwatch::Stopwatch;
use crate::target::Target;
use crate::texture::TextureSlot;
use crate::uniforms::Uniforms;
use crate::{Adapter, GpuError, Timer};

/// A device of its own, with the buffers of the last frame kept for the next.
pub struct Renderer {
    gpu: Gpu,
    uniforms: Uniforms,
    texture: TextureSlot,
    pipelines: Pipelines,
    stopwatch: Option<Stopwatch>,
    target: Option<Target>,
    geometry: Option<Geometry>,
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
        let (uniforms, texture) = (Uniforms::new(&gpu)?, TextureSlot::new(&gpu));
        Ok(Self {
            pipelines: Pipelines::new(&gpu, &uniforms.layout, &texture.layout),
            uniforms,
            texture,
            stopwatch: Stopwatch::new(&gpu)?,
            gpu,
            target: None,
            geometry: None,
        })
    }

    /// The adapter in use.
    pub fn adapter(&self) -> &Adapter {
        &self.gpu.adapter
    }

    /// Draws a scene and waits for the picture. The ribs are uploaded only when the form or the
    /// detail has changed. The last few methods stay compiled, whatever their parameters.
    pub fn draw(&mut self, scene: &Scene, options: &DrawOptions) -> Result<Frame, GpuError> {
        let gpu = &self.gpu;
        let pipeline = self.pipelines.get(gpu, options.look.method())?;
        let texture = options.look.texture().map(|picture| self.texture.hold(gpu, picture)).transpose()?;
        let target = match self.target.take().filter(|target| target.size == options.size) {
            Some(target) => target,
            None => Target::new(gpu, options.size)?,
        };
        let geometry =
            match self.geometry.take().filter(|geometry| geometry.holds(&scene.form, options.detail)) {
                Some(geometry) => geometry,
                None => Geometry::upload(gpu, &scene.form, options.detail)?,
            };
        self.uniforms.set(gpu, scene, options.size, &options.look);
        // Finishing the uploads first keeps them out of the wall time.
        gpu.queue.submit([]);
        gpu.wait()?;

        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let mut pass =
            target.begin(&mut encoder, scene.background, self.stopwatch.as_ref().map(Stopwatch::around_pass));
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &self.uniforms.bindings, &[]);
        if let Some(texture) = &texture {
            pass.set_bind_group(1, texture, &[]);
        }
        let draw_calls = geometry.draw(&mut pass);
        drop(pass);
        let submitted = Instant::now();
        gpu.queue.submit([encoder.finish()]);
        gpu.wait()?;
        let wall = submitted.elapsed();

        let stamped = self.stopwatch.as_ref().map(|stopwatch| stopwatch.read(gpu)).transpose()?.flatten();
        let (time, timer) = stamped.map_or((wall, Timer::Wall), |time| (time, Timer::Timestamps));
        let picture = target.read(gpu)?;
        (self.target, self.geometry) = (Some(target), Some(geometry));
        Ok(Frame { picture, time, timer, draw_calls })
    }
}
