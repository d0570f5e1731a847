//! The mesh while it is being worked on.

use glam::{DVec3, IVec3, Vec3};

use crate::space::Triangle;

/// A closed, manifold mesh, in cells. Some vertices may be unused.
#[derive(Default)]
pub(crate) struct Skin {
    pub(crate) vertices: Vec<Vertex>,
    pub(crate) faces: Vec<[u32; 3]>,
}

#[derive(Clone, Copy)]
pub(crate) struct Vertex {
    pub(crate) position: DVec3,
    /// The true surface's unit normal.
    pub(crate) normal: Vec3,
    /// How far the vertex lies outside the true surface, if it was placed on that.
    pub(crate) height: Option<f32>,
    /// A grid point close by that is inside the solid.
    pub(crate) root: IVec3,
    /// The nearest shape.
    pub(crate) shape: u32,
}

impl Skin {
    pub(crate) fn corners(&self, face: [u32; 3]) -> Triangle {
        face.map(|vertex| self.vertices[vertex as usize].position)
    }
}
