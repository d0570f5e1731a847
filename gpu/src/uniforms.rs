//! The numbers that stay the same for a whole frame: the view, the lights and the look's parameters.

use bytemuck::{Pod, Zeroable};
use glam::{DMat3, Mat4, UVec2, Vec3, Vec4};
use lifeform_horn::{Scene, View};
use lifeform_methods::{Look, MOST_PARAMETERS};

use crate::GpuError;
use crate::device::Gpu;

pub(crate) struct Uniforms {
    pub(crate) layout: wgpu::BindGroupLayout,
    pub(crate) bindings: wgpu::BindGroup,
    pub(crate) frame: wgpu::Buffer,
    pub(crate) parameters: wgpu::Buffer,
}

/// The shader's `LifeformFrame`, with WGSL's padding.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct FrameValues {
    world_to_raster: Mat4,
    light_directions: [Vec4; 3],
    light_colours: [Vec4; 3],
    eye_axes: [Vec4; 3],
    ambient: Vec4,
    eye: Vec4,
    form_centre_and_radius: Vec4,
    size: Vec4,
}

type ParameterValues = [Vec4; MOST_PARAMETERS];

impl Uniforms {
    pub(crate) fn new(gpu: &Gpu) -> Result<Self, GpuError> {
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        let frame = gpu.buffer("frame", size_of::<FrameValues>() as u64, usage)?;
        let parameters = gpu.buffer("parameters", size_of::<ParameterValues>() as u64, usage)?;
        let layout = gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: Some("uniforms"),
            entries: &[0, 1].map(|binding| wgpu::BindGroupLayoutEntry {
                binding,
                visibility: wgpu::ShaderStages::VERTEX,
                ty: wgpu::BindingType::Buffer {
                    ty: wgpu::BufferBindingType::Uniform,
                    has_dynamic_offset: false,
                    min_binding_size: None,
                },
                count: None,
            }),
        });
        let bindings = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("uniforms"),
            layout: &layout,
            entries: &[
                wgpu::BindGroupEntry { binding: 0, resource: frame.as_entire_binding() },
                wgpu::BindGroupEntry { binding: 1, resource: parameters.as_entire_binding() },
            ],
        });
        gpu.check().map(|()| Self { layout, bindings, frame, parameters })
    }

    pub(crate) fn set(&self, gpu: &Gpu, scene: &Scene, view: &View, viewport: UVec2, look: &Look) {
        let bounds = scene.form.bounds();
        let frame = FrameValues {
            world_to_raster: view.world_to_raster.as_mat4(),
            light_directions: columns(scene.lights.directions(view)),
            light_colours: scene.lights.parallel.map(|light| light.colour.extend(0.0)),
            eye_axes: columns(view.eye_to_world),
            ambient: scene.lights.ambient.extend(0.0),
            eye: view.eye.as_vec3().extend(0.0),
            form_centre_and_radius: bounds.centre.extend(bounds.radius).as_vec4(),
            size: viewport.as_vec2().extend(0.0).extend(0.0),
        };
        gpu.write(&self.frame, bytemuck::bytes_of(&frame));

        let mut parameters = ParameterValues::zeroed();
        for (slot, &value) in parameters.iter_mut().zip(look.values()) {
            *slot = Vec3::from(value).extend(0.0);
        }
        gpu.write(&self.parameters, bytemuck::bytes_of(&parameters));
    }
}

pub(crate) fn columns(matrix: DMat3) -> [Vec4; 3] {
    [matrix.x_axis, matrix.y_axis, matrix.z_axis].map(|axis| axis.as_vec3().extend(0.0))
}
