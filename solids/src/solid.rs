//! The finished mesh.

use crate::Report;

/// A closed, manifold mesh with a colour for each face. No two of its vertices are at one place.
#[derive(Clone, Debug, PartialEq)]
pub struct Solid {
    pub(crate) positions: Vec<[f32; 3]>,
    pub(crate) triangles: Vec<[u32; 3]>,
    pub(crate) palette: Vec<[u8; 3]>,
    pub(crate) face_colours: Vec<u32>,
    pub(crate) report: Report,
}

impl Solid {
    /// The vertices in millimetres, with y up. The solid stands on y = 0, centred in x and z.
    pub fn positions(&self) -> &[[f32; 3]] {
        &self.positions
    }

    /// Indices into [`positions`](Self::positions), anticlockwise when seen from outside.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// The distinct colours, in sRGB. The one that covers most comes first.
    pub fn palette(&self) -> &[[u8; 3]] {
        &self.palette
    }

    /// An index into the [`palette`](Self::palette) for each triangle.
    pub fn face_colours(&self) -> &[u32] {
        &self.face_colours
    }

    /// What a printer would want to know.
    pub fn report(&self) -> &Report {
        &self.report
    }
}
