//! Draws a form with a method's chain for vertices, as the PS2 does.

use lifeform_methods::Look;

use crate::GpuError;
use crate::device::Gpu;
use crate::pipelines::Pipelines;
use crate::ribs::{Kind, Ribs};
use crate::texture::TextureSlot;
use crate::uniforms::Uniforms;

/// Keeps the last texture and few methods.
pub(crate) struct Plain {
    texture: TextureSlot,
    pipelines: Pipelines,
}

pub(crate) struct Ready {
    meshes: wgpu::RenderPipeline,
    /// Only for a crowd.
    dots: Option<wgpu::RenderPipeline>,
    groups: [Option<wgpu::BindGroup>; 2],
}

impl Plain {
    pub(crate) fn new(gpu: &Gpu, uniforms: &Uniforms) -> Self {
        let texture = TextureSlot::new(gpu);
        Self { pipelines: Pipelines::new(gpu, &uniforms.layout, &texture.layout), texture }
    }

    pub(crate) fn prepare(
        &mut self,
        gpu: &Gpu,
        uniforms: &Uniforms,
        look: &Look,
        ribs: &Ribs,
    ) -> Result<Ready, GpuError> {
        let texture = look.texture().map(|picture| self.texture.hold(gpu, picture)).transpose()?;
        let mut pipeline = |kind| self.pipelines.get(gpu, look.method(), kind);
        Ok(Ready {
            meshes: pipeline(Kind::Meshes)?,
            dots: ribs.is_crowd().then(|| pipeline(Kind::Dots)).transpose()?,
            groups: [Some(uniforms.bindings.clone()), texture],
        })
    }
}

impl Ready {
    pub(crate) fn set_up(&self, pass: &mut wgpu::RenderPass<'_>, kind: Kind) {
        pass.set_pipeline(self.dots.as_ref().filter(|_| kind == Kind::Dots).unwrap_or(&self.meshes));
        for (index, group) in (0..).zip(self.groups.iter().flatten()) {
            pass.set_bind_group(index, group, &[]);
        }
    }
}
