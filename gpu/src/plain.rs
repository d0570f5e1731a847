//! Draws a form with a method's chain for vertices, as the PS2 does.

use lifeform_horn::{Detail, Scene};
use lifeform_methods::Look;

use crate::GpuError;
use crate::device::Gpu;
use crate::geometry::Geometry;
use crate::kept::kept;
use crate::pipelines::Pipelines;
use crate::texture::TextureSlot;
use crate::uniforms::Uniforms;

/// Keeps the last form, texture and few methods.
pub(crate) struct Plain {
    texture: TextureSlot,
    pipelines: Pipelines,
    geometry: Option<Geometry>,
}

pub(crate) struct Ready<'a> {
    pipeline: wgpu::RenderPipeline,
    groups: [Option<wgpu::BindGroup>; 2],
    geometry: &'a Geometry,
}

impl Plain {
    pub(crate) fn new(gpu: &Gpu, uniforms: &Uniforms) -> Self {
        let texture = TextureSlot::new(gpu);
        Self { pipelines: Pipelines::new(gpu, &uniforms.layout, &texture.layout), texture, geometry: None }
    }

    pub(crate) fn prepare(
        &mut self,
        gpu: &Gpu,
        uniforms: &Uniforms,
        scene: &Scene,
        look: &Look,
        detail: Detail,
    ) -> Result<Ready<'_>, GpuError> {
        let texture = look.texture().map(|picture| self.texture.hold(gpu, picture)).transpose()?;
        let upload = || Geometry::upload(gpu, &scene.form, detail);
        Ok(Ready {
            pipeline: self.pipelines.get(gpu, look.method())?,
            groups: [Some(uniforms.bindings.clone()), texture],
            geometry: kept(&mut self.geometry, |it| it.holds(&scene.form, detail), upload)?,
        })
    }
}

impl Ready<'_> {
    /// Records the draws, and says how many there are.
    pub(crate) fn draw(&self, pass: &mut wgpu::RenderPass<'_>) -> usize {
        pass.set_pipeline(&self.pipeline);
        for (index, group) in (0..).zip(self.groups.iter().flatten()) {
            pass.set_bind_group(index, group, &[]);
        }
        self.geometry.draw(pass)
    }
}
