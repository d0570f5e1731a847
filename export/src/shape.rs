//! One surface, indexed both by place and by vertex.

use std::collections::HashMap;

use glam::Vec3;
use lifeform_horn::{Detail, Mesh, Primitive};
use lifeform_solids::Solid;

use crate::text::Colour;

pub(crate) struct Shape {
    pub(crate) name: String,
    /// The distinct places. By these, a closed surface has no seam.
    pub(crate) points: Vec<Vec3>,
    pub(crate) vertices: Vec<Vertex>,
    /// Indices into the vertices, anticlockwise when seen from outside.
    pub(crate) triangles: Vec<[u32; 3]>,
    pub(crate) is_open: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Vertex {
    pub(crate) point: u32,
    pub(crate) normal: Vec3,
    /// In a solid, that of every face that uses this vertex. A rib's shape has none of its own.
    pub(crate) colour: Option<Colour>,
}

impl Shape {
    pub(crate) fn of_primitive(primitive: &Primitive, detail: Detail) -> Self {
        let mesh = Mesh::new(primitive, detail);
        let mut points = Vec::new();
        let mut indices = HashMap::new();
        let welded = mesh.vertices().iter().map(|vertex| {
            // Adding zero makes minus zero the same place as zero.
            let point =
                *indices.entry((vertex.position + 0.0).to_array().map(f32::to_bits)).or_insert_with(|| {
                    points.push(vertex.position);
                    points.len() as u32 - 1
                });
            Vertex { point, normal: vertex.normal, colour: None }
        });
        let vertices: Vec<_> = welded.collect();

        // An open mesh follows each triangle with its back, which a file should not have.
        let fronts: usize = mesh.strips().iter().map(|strip| strip.indices.len() - 2).sum();
        let is_open = mesh.triangles().nth(fronts).is_some();
        let has_area =
            |corners: &[u32; 3]| are_distinct(corners.map(|corner| vertices[corner as usize].point));
        let triangles = mesh.triangles().step_by(if is_open { 2 } else { 1 }).filter(has_area).collect();
        Self { name: name_of(primitive).into(), points, vertices, triangles, is_open }
    }

    /// Its faces come colour by colour, in the palette's order.
    pub(crate) fn of_solid(solid: &Solid) -> Self {
        let points: Vec<Vec3> = solid.positions().iter().map(|&point| point.into()).collect();
        let mut normals = vec![Vec3::ZERO; points.len()];
        for corners in solid.triangles() {
            let [a, b, c] = corners.map(|corner| points[corner as usize]);
            let area = (b - a).cross(c - a);
            corners.iter().for_each(|&corner| normals[corner as usize] += area);
        }

        let mut faces: Vec<_> = solid.face_colours().iter().zip(solid.triangles()).collect();
        faces.sort_by_key(|&(colour, _)| colour);
        let mut vertices: Vec<Vertex> = Vec::new();
        let mut latest: Vec<Option<u32>> = vec![None; points.len()];
        let mut vertex_at = |point: u32, colour: Option<Colour>| {
            let known = latest[point as usize].filter(|&vertex| vertices[vertex as usize].colour == colour);
            *latest[point as usize].insert(known.unwrap_or_else(|| {
                vertices.push(Vertex {
                    point,
                    normal: normals[point as usize].normalize_or(Vec3::Y),
                    colour,
                });
                vertices.len() as u32 - 1
            }))
        };
        let triangles = (faces.into_iter())
            .map(|(&colour, corners)| {
                corners.map(|point| vertex_at(point, Some(solid.palette()[colour as usize])))
            })
            .collect();
        Self { name: "solid".into(), points, vertices, triangles, is_open: false }
    }

    pub(crate) fn points_of(&self, corners: [u32; 3]) -> [u32; 3] {
        corners.map(|corner| self.vertices[corner as usize].point)
    }
}

/// The primitive's word, or a mesh's path.
pub(crate) fn name_of(primitive: &Primitive) -> &str {
    match primitive {
        Primitive::Mesh { file, .. } => file.name(),
        _ => primitive.name(),
    }
}

pub(crate) fn are_distinct<T: PartialEq>([a, b, c]: [T; 3]) -> bool {
    a != b && b != c && c != a
}
