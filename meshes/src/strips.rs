//! Joins a surface's faces into triangle strips.

use glam::DVec3;

use crate::error::{MeshError, Result};
use crate::packed::{NORMAL_UNIT, Strips, Vertex};
use crate::surface::Surface;

const RESTART: u32 = u32::MAX;

pub(crate) fn join(surface: &Surface, normals: &[[DVec3; 3]], is_closed: bool) -> Result<Strips> {
    let corners =
        surface.faces.iter().zip(normals).flat_map(|(face, normals)| face.points.iter().zip(normals));
    let corner = |(&point, normal): (&u32, &DVec3)| {
        let [x, y, z] = surface.points[point as usize];
        let [u, v, w] = (normal * NORMAL_UNIT).round().to_array().map(|component| component as i16);
        [x, y, z, u, v, w]
    };
    let corners: Vec<Vertex> = corners.map(corner).collect();
    let (count, indices) = meshopt::generate_vertex_remap(&corners, None);
    let vertices = meshopt::remap_vertex_buffer(&corners, count, &indices);
    let mut indices = meshopt::optimize_vertex_cache_strip(&indices, count);
    let vertices = meshopt::optimize_vertex_fetch(&mut indices, &vertices);
    let joined = meshopt::stripify(&indices, vertices.len(), RESTART).map_err(MeshError::new)?;
    Ok(Strips::new(
        vertices,
        joined.split(|&index| index == RESTART).flat_map(without_swaps).collect(),
        is_closed,
    ))
}

/// meshopt turns a corner by repeating a vertex, which makes a triangle with no area. The strip is
/// cut there instead.
fn without_swaps(strip: &[u32]) -> Vec<Vec<u32>> {
    let has_area = |&first: &usize| {
        let [a, b, c] = [0, 1, 2].map(|step| strip[first + step]);
        a != b && b != c && a != c
    };
    let triangles: Vec<usize> = (0..strip.len().saturating_sub(2)).filter(has_area).collect();
    let mut strips = Vec::new();
    for run in triangles.chunk_by(|first, second| first + 1 == *second) {
        let indices = &strip[run[0]..run[0] + run.len() + 2];
        // Every other triangle is clockwise, and a strip cannot begin with one.
        match (run[0] % 2, run.len() % 2) {
            (0, _) => strips.push(indices.to_vec()),
            (_, 1) => strips.push(indices.iter().rev().copied().collect()),
            _ => strips.extend([vec![indices[1], indices[0], indices[2]], indices[1..].to_vec()]),
        }
    }
    strips
}
