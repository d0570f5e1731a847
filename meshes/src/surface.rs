//! Centres and sizes a file's triangles, and welds them into one surface.

use std::collections::{HashMap, HashSet};

use glam::DVec3;

use crate::error::{MeshError, Result};
use crate::formats::Triangle;
use crate::packed::POSITION_UNIT;

pub(crate) struct Surface {
    /// The distinct positions, in the units of a packed model.
    pub(crate) points: Vec<[i16; 3]>,
    pub(crate) faces: Vec<Face>,
}

pub(crate) struct Face {
    /// Three different indices into the points.
    pub(crate) points: [u32; 3],
    /// The corners before they were rounded. They span an area.
    pub(crate) places: [DVec3; 3],
    /// The file's unit normals, if it has a usable one at every corner.
    pub(crate) normals: Option<[DVec3; 3]>,
}

/// An edge that exactly two faces share. Side n of a face runs from its corner n to the next.
#[derive(Clone, Copy)]
pub(crate) struct Joint {
    pub(crate) face: usize,
    pub(crate) side: usize,
    /// Whether the two faces run along it in opposite directions, as they should.
    pub(crate) agrees: bool,
}

impl Surface {
    /// Triangles with no area, and repeats of a triangle in either winding, are left out.
    pub(crate) fn weld(triangles: &[Triangle]) -> Result<Self> {
        let places = fitted(triangles)?;
        let rounded: Vec<[i16; 3]> =
            places.iter().map(|place| (place * POSITION_UNIT).round().to_array().map(|x| x as i16)).collect();
        let (count, welded) = meshopt::generate_vertex_remap(&rounded, None);
        let mut seen = HashSet::new();
        let corners = welded.as_chunks::<3>().0.iter().zip(places.as_chunks::<3>().0);
        let faces = corners.zip(triangles).filter_map(|((&points, &places), triangle)| {
            let normals = triangle.normals.and_then(|normals| {
                let [a, b, c] = normals.map(DVec3::try_normalize);
                Some([a?, b?, c?])
            });
            let face = Face { points, places, normals };
            let mut key = points;
            key.sort_unstable();
            (key[0] != key[1] && key[1] != key[2] && face.area() != DVec3::ZERO && seen.insert(key))
                .then_some(face)
        });
        let faces: Vec<_> = faces.collect();
        if faces.is_empty() {
            return Err(no_area());
        }
        Ok(Self { points: meshopt::remap_vertex_buffer(&rounded, count, &welded), faces })
    }

    /// For each side of each face, the one other face that shares it.
    pub(crate) fn joints(&self) -> Vec<[Option<Joint>; 3]> {
        let mut edges: HashMap<[u32; 2], Vec<(usize, usize, bool)>> = HashMap::new();
        for (index, face) in self.faces.iter().enumerate() {
            for side in 0..3 {
                let (from, to) = (face.points[side], face.points[(side + 1) % 3]);
                edges.entry([from.min(to), from.max(to)]).or_default().push((index, side, from < to));
            }
        }
        let mut joints = vec![[None; 3]; self.faces.len()];
        for users in edges.into_values() {
            if let [a, b] = users[..] {
                for ((own, own_side, _), (face, side, _)) in [(a, b), (b, a)] {
                    joints[own][own_side] = Some(Joint { face, side, agrees: a.2 != b.2 });
                }
            }
        }
        joints
    }
}

impl Face {
    /// Points out of the anticlockwise side, and is as long as twice the area.
    pub(crate) fn area(&self) -> DVec3 {
        let [a, b, c] = self.places;
        (b - a).cross(c - a)
    }

    pub(crate) fn turn_over(&mut self) {
        self.points.swap(0, 1);
        self.places.swap(0, 1);
        self.normals.iter_mut().for_each(|normals| normals.swap(0, 1));
    }
}

/// Every corner, with the middle of their bounding box at the origin and the furthest 1 away.
fn fitted(triangles: &[Triangle]) -> Result<Vec<DVec3>> {
    if triangles.is_empty() {
        return Err(MeshError::new("it has no triangles"));
    }
    let is_sound = |corner: &DVec3| corner.as_vec3().is_finite();
    if let Some(index) = triangles.iter().position(|triangle| !triangle.corners.iter().all(is_sound)) {
        return Err(MeshError::new(format!("a corner of its triangle {} is not a finite number", index + 1)));
    }
    let corners = || triangles.iter().flat_map(|triangle| triangle.corners);
    let centre = corners().fold(DVec3::MAX, DVec3::min).midpoint(corners().fold(DVec3::MIN, DVec3::max));
    let radius = corners().map(|corner| corner.distance(centre)).fold(0.0, f64::max);
    if radius == 0.0 {
        return Err(no_area());
    }
    Ok(corners().map(|corner| (corner - centre) / radius).collect())
}

fn no_area() -> MeshError {
    MeshError::new("none of its triangles has any area")
}
