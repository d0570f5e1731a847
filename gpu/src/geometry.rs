//! A form in the device's memory: meshes, instances, and the draws that pair them.

use std::ops::Range;
use std::sync::{Arc, Weak};

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec3};
use lifeform_horn::{Detail, Form, Mesh, Rib};

use crate::GpuError;
use crate::device::Gpu;

pub(crate) struct Geometry {
    form: Weak<Form>,
    detail: Detail,
    vertices: wgpu::Buffer,
    indices: wgpu::Buffer,
    instances: wgpu::Buffer,
    draws: Vec<Draw>,
}

const VERTEX_LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
    array_stride: size_of::<MeshVertex>() as u64,
    step_mode: wgpu::VertexStepMode::Vertex,
    attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3],
};

/// The layouts of [`MeshVertex`] and [`Instance`].
pub(crate) const LAYOUTS: [Option<wgpu::VertexBufferLayout<'static>>; 2] = [
    Some(VERTEX_LAYOUT),
    Some(wgpu::VertexBufferLayout {
        array_stride: size_of::<Instance>() as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![2 => Float32x4, 3 => Float32x4, 4 => Float32x4, 5 => Float32x3, 6 => Float32],
    }),
];

impl Geometry {
    pub(crate) fn upload(gpu: &Gpu, form: &Arc<Form>, detail: Detail) -> Result<Self, GpuError> {
        let (instances, groups) = sort_into_groups(form);
        let mut vertices: Vec<MeshVertex> = Vec::new();
        let mut indices: Vec<u32> = Vec::new();
        let mut draws = Vec::new();
        for (primitive, windings) in form.primitives().iter().zip(groups.chunks_exact(2)) {
            let mesh = Mesh::new(primitive, detail);
            let first_vertex = vertices.len() as i32;
            vertices.extend(
                mesh.vertices()
                    .iter()
                    .map(|vertex| MeshVertex { position: vertex.position, normal: vertex.normal }),
            );
            for (mirrored, instances) in [false, true].into_iter().zip(windings) {
                if instances.is_empty() {
                    continue;
                }
                // Reversed indices let mirrored ribs share the pipeline and its back-face culling.
                let first_index = indices.len() as u32;
                indices.extend(
                    mesh.triangles().flat_map(|[a, b, c]| if mirrored { [b, a, c] } else { [a, b, c] }),
                );
                draws.push(Draw {
                    indices: first_index..indices.len() as u32,
                    first_vertex,
                    instances: instances.clone(),
                });
            }
        }
        Ok(Self {
            form: Arc::downgrade(form),
            detail,
            vertices: gpu.upload("vertices", bytemuck::cast_slice(&vertices), wgpu::BufferUsages::VERTEX)?,
            indices: gpu.upload("triangles", bytemuck::cast_slice(&indices), wgpu::BufferUsages::INDEX)?,
            instances: gpu.upload("ribs", bytemuck::cast_slice(&instances), wgpu::BufferUsages::VERTEX)?,
            draws,
        })
    }

    pub(crate) fn holds(&self, form: &Arc<Form>, detail: Detail) -> bool {
        self.detail == detail && std::ptr::eq(self.form.as_ptr(), Arc::as_ptr(form))
    }

    /// Records the draws, and says how many there are.
    pub(crate) fn draw(&self, pass: &mut wgpu::RenderPass<'_>) -> usize {
        pass.set_vertex_buffer(0, self.vertices.slice(..));
        pass.set_vertex_buffer(1, self.instances.slice(..));
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        for draw in &self.draws {
            pass.draw_indexed(draw.indices.clone(), draw.first_vertex, draw.instances.clone());
        }
        self.draws.len()
    }
}

struct Draw {
    indices: Range<u32>,
    first_vertex: i32,
    instances: Range<u32>,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct MeshVertex {
    position: Vec3,
    normal: Vec3,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Instance {
    rows: [[f32; 4]; 3],
    colour: [f32; 3],
    /// Brings the matrix to about unit size, and is negative for a mirror.
    normal_scale: f32,
}

impl Instance {
    fn new(rib: &Rib) -> Self {
        let [x, y, z, _] = Mat4::from(rib.matrix).transpose().to_cols_array_2d();
        let scale = (rib.largest_scale().recip() as f32).min(f32::MAX);
        Self {
            rows: [x, y, z],
            colour: rib.colour,
            normal_scale: if rib.is_mirrored() { -scale } else { scale },
        }
    }
}

/// A counting sort by primitive and then winding. It gives each group's range of instances.
fn sort_into_groups(form: &Form) -> (Vec<Instance>, Vec<Range<u32>>) {
    let group_of = |rib: &Rib| 2 * rib.primitive as usize + usize::from(rib.is_mirrored());
    let mut groups = vec![0..0; 2 * form.primitives().len()];
    for rib in form.ribs() {
        groups[group_of(rib)].end += 1;
    }
    let mut next = 0;
    for group in &mut groups {
        let count = group.end;
        *group = next..next;
        next += count;
    }
    let mut instances = vec![Instance::zeroed(); form.ribs().len()];
    for rib in form.ribs() {
        let group = &mut groups[group_of(rib)];
        instances[group.end as usize] = Instance::new(rib);
        group.end += 1;
    }
    (instances, groups)
}
