//! Render methods as wgpu pipelines.

use lifeform_methods::Method;

use crate::device::Gpu;
use crate::ribs::{Kind, Purpose};
use crate::{GpuError, target};

/// Enough for every built-in method and a few of the user's.
const MOST_KEPT: usize = 8;

pub(crate) struct Pipelines {
    untextured: wgpu::PipelineLayout,
    textured: wgpu::PipelineLayout,
    /// The most recently used is last.
    kept: Vec<Kept>,
}

struct Kept {
    wgsl: String,
    has_texture: bool,
    kind: Kind,
    pipeline: wgpu::RenderPipeline,
}

impl Pipelines {
    pub(crate) fn new(gpu: &Gpu, uniforms: &wgpu::BindGroupLayout, texture: &wgpu::BindGroupLayout) -> Self {
        let layout = |bind_group_layouts| {
            let descriptor = wgpu::PipelineLayoutDescriptor { bind_group_layouts, ..Default::default() };
            gpu.device.create_pipeline_layout(&descriptor)
        };
        let groups = [Some(uniforms), Some(texture)];
        Self { untextured: layout(&groups[..1]), textured: layout(&groups), kept: Vec::new() }
    }

    /// Compiles the method, unless one with the same code has been used lately.
    pub(crate) fn get(
        &mut self,
        gpu: &Gpu,
        method: &Method,
        kind: Kind,
    ) -> Result<wgpu::RenderPipeline, GpuError> {
        let (wgsl, has_texture) = (method.wgsl(), method.has_texture());
        let kept = match self
            .kept
            .iter()
            .position(|kept| (kept.has_texture, kept.kind) == (has_texture, kind) && kept.wgsl == wgsl)
        {
            Some(place) => self.kept.remove(place),
            None => {
                let pipeline = self.compile(gpu, method.name(), wgsl, has_texture, kind)?;
                Kept { wgsl: wgsl.into(), has_texture, kind, pipeline }
            }
        };
        if self.kept.len() == MOST_KEPT {
            self.kept.remove(0);
        }
        let pipeline = kept.pipeline.clone();
        self.kept.push(kept);
        Ok(pipeline)
    }

    pub(crate) fn compile(
        &self,
        gpu: &Gpu,
        name: &str,
        wgsl: &str,
        has_texture: bool,
        kind: Kind,
    ) -> Result<wgpu::RenderPipeline, GpuError> {
        let (layout, filling) = match has_texture {
            true => (&self.textured, include_str!("textured.wgsl")),
            false => (&self.untextured, include_str!("untextured.wgsl")),
        };
        let parts = [
            wgsl,
            include_str!("frame.wgsl"),
            include_str!("ribs/dot.wgsl"),
            include_str!("vertex.wgsl"),
            filling,
        ];
        blame(gpu, name, || Self::link(gpu, layout, &gpu.module(&parts), kind))
    }

    fn link(
        gpu: &Gpu,
        layout: &wgpu::PipelineLayout,
        module: &wgpu::ShaderModule,
        kind: Kind,
    ) -> wgpu::RenderPipeline {
        gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: Some(layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some(if kind == Kind::Dots { "lifeform_dot" } else { "lifeform_vertex" }),
                compilation_options: Default::default(),
                buffers: &Purpose::Vertices.layouts(kind),
            },
            primitive: wgpu::PrimitiveState { cull_mode: kind.hidden_face(), ..Default::default() },
            depth_stencil: Some(wgpu::DepthStencilState {
                format: target::DEPTH_FORMAT,
                depth_write_enabled: Some(true),
                depth_compare: Some(wgpu::CompareFunction::GreaterEqual),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some("lifeform_fill"),
                compilation_options: Default::default(),
                targets: &[Some(target::COLOUR_FORMAT.into())],
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}

/// Lays whatever goes wrong while `compile` runs to the method of this name.
pub(crate) fn blame<T>(gpu: &Gpu, name: &str, compile: impl FnOnce() -> T) -> Result<T, GpuError> {
    gpu.check()?;
    let compiled = compile();
    match gpu.check() {
        Err(GpuError::Device(cause)) => Err(GpuError::MethodRefused { method: name.into(), cause }),
        outcome => outcome.map(|()| compiled),
    }
}
