//! A primitive's triangles in the device's memory.

use glam::Vec3;
use lifeform_horn::{Detail, Mesh, Primitive};

use super::{Kind, Shading};
use crate::GpuError;
use crate::device::Gpu;

/// What a pass needs of a mesh.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Purpose {
    /// A vertex is a position and a normal, at the primitive's own size. The others have a reach of 1.
    Vertices,
    /// A vertex is a position.
    Shadow,
    /// A vertex is three positions with their normals, its own first. Each triangle starts with a vertex
    /// that holds all its corners, so that a pixel can interpolate them by itself.
    Surface,
}

#[derive(Clone)]
pub(super) struct Shape {
    pub(super) vertices: wgpu::Buffer,
    /// They come a second time, in the other winding, for mirrored ribs.
    pub(super) indices: wgpu::Buffer,
    pub(super) index_count: u32,
}

impl Purpose {
    /// The layouts of a pipeline's vertex buffers.
    pub(crate) fn layouts(self, kind: Kind) -> Vec<Option<wgpu::VertexBufferLayout<'static>>> {
        let shading = if self == Self::Vertices { Shading::Vertices } else { Shading::Pixels };
        match kind {
            Kind::Meshes => vec![Some(self.layout()), Some(shading.instance_layout())],
            Kind::Dots => vec![Some(shading.dot_layout())],
        }
    }

    const fn layout(self) -> wgpu::VertexBufferLayout<'static> {
        const ATTRIBUTES: &[wgpu::VertexAttribute] = &wgpu::vertex_attr_array![
            0 => Float32x3, 1 => Float32x3, 6 => Float32x3, 7 => Float32x3, 8 => Float32x3, 9 => Float32x3,
        ];
        let count = match self {
            Self::Shadow => 1,
            Self::Vertices => 2,
            Self::Surface => ATTRIBUTES.len(),
        };
        wgpu::VertexBufferLayout {
            array_stride: (count * size_of::<Vec3>()) as u64,
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: ATTRIBUTES.split_at(count).0,
        }
    }
}

impl Shape {
    pub(super) fn upload(
        gpu: &Gpu,
        primitive: &Primitive,
        detail: Detail,
        purpose: Purpose,
    ) -> Result<Self, GpuError> {
        let mesh = Mesh::new(primitive, detail);
        let reach = if purpose == Purpose::Vertices { 1.0 } else { primitive.reach() as f32 };
        let corners: Vec<[Vec3; 2]> =
            mesh.vertices().iter().map(|it| [it.position / reach, it.normal]).collect();
        let (vertices, mut triangles): (Vec<Vec3>, Vec<[u32; 3]>) = match purpose {
            Purpose::Vertices => (corners.into_flattened(), mesh.triangles().collect()),
            Purpose::Shadow => {
                (corners.iter().map(|[position, _]| *position).collect(), mesh.triangles().collect())
            }
            Purpose::Surface => {
                let (held, triangles) = led_by_their_corners(mesh.triangles().collect(), corners.len());
                (held.as_flattened().iter().flat_map(|&corner| corners[corner as usize]).collect(), triangles)
            }
        };
        let count = triangles.len();
        triangles.extend_from_within(..);
        // A surface's triangle must keep its leader.
        let swapped = if purpose == Purpose::Vertices { 0 } else { 2 };
        triangles[count..].iter_mut().for_each(|triangle| triangle.swap(1, swapped));
        Ok(Self {
            vertices: gpu.upload("vertices", bytemuck::cast_slice(&vertices), wgpu::BufferUsages::VERTEX)?,
            indices: gpu.upload("triangles", bytemuck::cast_slice(&triangles), wgpu::BufferUsages::INDEX)?,
            index_count: 3 * count as u32,
        })
    }
}

/// The corners that each new vertex holds, and the triangles between those vertices.
fn led_by_their_corners(mut held: Vec<[u32; 3]>, corners: usize) -> (Vec<[u32; 3]>, Vec<[u32; 3]>) {
    let mut vertex_at: Vec<Option<u32>> = vec![None; corners];
    for (vertex, triangle) in (0..).zip(&mut held) {
        let first = triangle.iter().position(|&corner| vertex_at[corner as usize].is_none());
        triangle.rotate_left(first.unwrap_or(0));
        vertex_at[triangle[0] as usize].get_or_insert(vertex);
    }
    let triangles = (0..held.len()).map(|leader| {
        let [_, second, third] = held[leader];
        let [second, third] = [second, third].map(|corner| {
            *vertex_at[corner as usize].get_or_insert_with(|| {
                held.push([corner; 3]);
                held.len() as u32 - 1
            })
        });
        [leader as u32, second, third]
    });
    let triangles = triangles.collect();
    (held, triangles)
}
