//! The textures of one tile, and the passes that fill them.

use lifeform_picture::{Picture, Size};
use wgpu::BindingResource::{Sampler, TextureView};

use super::lens::Tile;
use super::sample::Sample;
use super::shaders::{GLARE_FORMAT, MethodShaders, SUM_FORMATS, SURFACE_FORMAT, Shaders, bind};
use crate::GpuError;
use crate::device::Gpu;
use crate::ribs::{Batches, GoOn, Kind};
use crate::target::Target;
use crate::uniforms::Uniforms;

pub(super) struct Canvas {
    pub(super) target: Target,
    surface: [wgpu::TextureView; 2],
    /// Adding to 32-bit floats is not on every adapter, so a sample reads the first pair and writes the second.
    sums: [[wgpu::TextureView; 2]; 2],
    sample: wgpu::Buffer,
}

/// What every pass needs.
#[derive(Clone, Copy)]
pub(super) struct Tools<'a> {
    pub(super) gpu: &'a Gpu,
    pub(super) uniforms: &'a Uniforms,
    pub(super) shaders: &'a Shaders,
    pub(super) method: &'a MethodShaders,
}

pub(super) fn set_viewport(pass: &mut wgpu::RenderPass<'_>, [tile, viewport]: [Tile; 2]) {
    let (corner, size) = (viewport.corner.as_vec2() - tile.corner.as_vec2(), viewport.size.as_vec2());
    pass.set_viewport(corner.x, corner.y, size.x, size.y, 0.0, 1.0);
}

fn layer(gpu: &Gpu, size: Size, format: wgpu::TextureFormat) -> wgpu::TextureView {
    gpu.attachment([size.width(), size.height(), 1], format).create_view(&Default::default())
}

impl Canvas {
    pub(super) fn new(gpu: &Gpu, size: Size) -> Result<Self, GpuError> {
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        Ok(Self {
            target: Target::new(gpu, size)?,
            surface: [SURFACE_FORMAT; 2].map(|format| layer(gpu, size, format)),
            sums: [SUM_FORMATS; 2].map(|formats| formats.map(|format| layer(gpu, size, format))),
            sample: gpu.buffer("sample", size_of::<Sample>() as u64, usage)?,
        })
    }

    pub(super) fn begin(&self, gpu: &Gpu, sample: &Sample) {
        gpu.write(&self.sample, bytemuck::bytes_of(sample));
    }

    /// Records the surface at each pixel, and then lights it. `maps` are the key light's and the sky's.
    pub(super) fn add_lit(
        &mut self,
        Tools { gpu, uniforms, shaders, method }: Tools<'_>,
        batches: &Batches,
        frame: [Tile; 2],
        maps: [&wgpu::TextureView; 2],
        go_on: GoOn<'_>,
    ) -> Result<(), GpuError> {
        let set_up = |pass: &mut wgpu::RenderPass<'_>, kind: Kind| {
            set_viewport(pass, frame);
            bind(gpu, pass, &shaders.surface[kind as usize], [(2, self.sample.as_entire_binding())]);
        };
        batches.draw_in_slices(gpu, &self.surface, (&self.target.depth, 0.0), set_up, go_on)?;
        gpu.pass(&self.sums[1], Some((&self.target.depth, None)), |pass| {
            let shadows =
                [(8, TextureView(maps[0])), (9, TextureView(maps[1])), (10, Sampler(&shaders.comparing))];
            let common = || self.sums_so_far().into_iter().chain(shadows.clone());
            let surface = [
                (0, uniforms.frame.as_entire_binding()),
                (1, uniforms.parameters.as_entire_binding()),
                (6, TextureView(&self.surface[0])),
                (7, TextureView(&self.surface[1])),
            ];
            bind(gpu, pass, &method.form, common().chain(surface));
            pass.draw(0..3, 0..1);
            bind(gpu, pass, &method.ground, common());
            pass.draw(0..3, 0..1);
        });
        self.sums.reverse();
        Ok(())
    }

    /// Adds what has been drawn into the target.
    pub(super) fn add_target(&mut self, Tools { gpu, method, .. }: Tools<'_>) {
        let shaded = [(11, TextureView(&self.target.colour))];
        cover(gpu, &self.sums[1], &method.gather, self.sums_so_far().into_iter().chain(shaded));
        self.sums.reverse();
    }

    /// The method's glare, blurred.
    pub(super) fn glare(&self, Tools { gpu, uniforms, shaders, method }: Tools<'_>) -> wgpu::TextureView {
        let [glare, between] = [GLARE_FORMAT; 2].map(|format| [layer(gpu, self.target.size, format)]);
        let parameters = [(1, uniforms.parameters.as_entire_binding())];
        cover(gpu, &glare, &method.glare, self.sums_so_far().into_iter().chain(parameters));
        cover(gpu, &between, &shaders.blurs[0], [(4, TextureView(&glare[0]))]);
        cover(gpu, &glare, &shaders.blurs[1], [(4, TextureView(&between[0]))]);
        glare[0].clone()
    }

    pub(super) fn finish(
        &self,
        Tools { gpu, uniforms, shaders, method }: Tools<'_>,
        blurred: Option<&wgpu::TextureView>,
    ) -> Result<Picture, GpuError> {
        let nothing = layer(gpu, Size::clamped(1, 1), GLARE_FORMAT);
        let others = [
            (1, uniforms.parameters.as_entire_binding()),
            (12, TextureView(blurred.unwrap_or(&nothing))),
            (13, Sampler(&shaders.smoothing)),
        ];
        let colour = std::slice::from_ref(&self.target.colour);
        cover(gpu, colour, &method.finish, self.sums_so_far().into_iter().chain(others));
        self.target.read(gpu)
    }

    fn sums_so_far(&self) -> [(u32, wgpu::BindingResource<'_>); 3] {
        let [form, ground] = &self.sums[0];
        [(2, self.sample.as_entire_binding()), (4, TextureView(form)), (5, TextureView(ground))]
    }
}

/// Runs a pipeline once for each pixel of the targets.
fn cover<'a>(
    gpu: &Gpu,
    targets: &[wgpu::TextureView],
    pipeline: &wgpu::RenderPipeline,
    resources: impl IntoIterator<Item = (u32, wgpu::BindingResource<'a>)>,
) {
    gpu.pass(targets, None, |pass| {
        bind(gpu, pass, pipeline, resources);
        pass.draw(0..3, 0..1);
    });
}
