//! The pipeline of the `plain` look.

use bytemuck::{Pod, Zeroable};
use glam::{Mat3A, Mat4, Vec4};
use lifeform_horn::Scene;
use lifeform_picture::Size;

use crate::device::Gpu;
use crate::{GpuError, geometry, target};

pub(crate) struct PlainLook {
    pipeline: wgpu::RenderPipeline,
    uniforms: wgpu::Buffer,
    bindings: wgpu::BindGroup,
}

impl PlainLook {
    pub(crate) fn new(gpu: &Gpu) -> Result<Self, GpuError> {
        let module = gpu.device.create_shader_module(wgpu::include_wgsl!("plain.wgsl"));
        let pipeline = gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("plain"),
            layout: None,
            vertex: wgpu::VertexState {
                module: &module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &geometry::LAYOUTS,
            },
            primitive: wgpu::PrimitiveState { cull_mode: Some(wgpu::Face::Back), ..Default::default() },
            depth_stencil: Some(wgpu::DepthStencilState {
                format: target::DEPTH_FORMAT,
                depth_write_enabled: Some(true),
                depth_compare: Some(wgpu::CompareFunction::GreaterEqual),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module: &module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some(target::COLOUR_FORMAT.into())],
            }),
            multiview_mask: None,
            cache: None,
        });
        let uniforms =
            gpu.upload("frame", bytemuck::bytes_of(&Uniforms::zeroed()), wgpu::BufferUsages::UNIFORM)?;
        let bindings = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("frame"),
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[wgpu::BindGroupEntry { binding: 0, resource: uniforms.as_entire_binding() }],
        });
        gpu.check().map(|()| Self { pipeline, uniforms, bindings })
    }

    pub(crate) fn set_scene(&self, gpu: &Gpu, scene: &Scene, size: Size) {
        let view = scene.view(size.width(), size.height());
        let directions = Mat3A::from(scene.lights.directions(&view).as_mat3());
        let uniforms = Uniforms {
            world_to_raster: view.world_to_raster.as_mat4(),
            light_directions: [directions.x_axis, directions.y_axis, directions.z_axis]
                .map(|axis| axis.extend(0.0)),
            light_colours: scene.lights.parallel.map(|light| light.colour.extend(0.0)),
            ambient: scene.lights.ambient.extend(0.0),
            size: Vec4::new(size.width() as f32, size.height() as f32, 0.0, 0.0),
        };
        gpu.queue.write_buffer(&self.uniforms, 0, bytemuck::bytes_of(&uniforms));
    }

    pub(crate) fn bind(&self, pass: &mut wgpu::RenderPass<'_>) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bindings, &[]);
    }
}

/// The shader's `Frame`, with WGSL's padding.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Uniforms {
    world_to_raster: Mat4,
    light_directions: [Vec4; 3],
    light_colours: [Vec4; 3],
    ambient: Vec4,
    size: Vec4,
}
