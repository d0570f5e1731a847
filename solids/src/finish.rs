//! Brings the mesh to its size in single precision, with no sliver and no two vertices alike.

use glam::{DVec3, Vec3};
use rustc_hash::FxHashSet;

use crate::skin::Skin;
use crate::space::{Bounds, Triangle, plumpness};

/// A thinner triangle's normal would depend on who works it out.
const LEAST_PLUMPNESS: f64 = 1e-3;

pub(crate) struct Finished {
    pub(crate) positions: Vec<[f32; 3]>,
    pub(crate) triangles: Vec<[u32; 3]>,
    pub(crate) mm_per_cell: f64,
}

impl Finished {
    /// The faces keep their order.
    pub(crate) fn new(skin: &Skin, size_mm: f64) -> Self {
        let (mut places, mut indices) = (Vec::new(), vec![None; skin.vertices.len()]);
        let mut renumber = |old: u32| {
            *indices[old as usize].get_or_insert_with(|| {
                places.push(skin.vertices[old as usize].position);
                places.len() as u32 - 1
            })
        };
        let triangles = skin.faces.iter().map(|face| face.map(&mut renumber)).collect();
        let mut finished = Self { positions: Vec::new(), triangles, mm_per_cell: 0.0 };
        // Faults are rare, and a nudge of a hundredth of a cell all but surely mends one.
        for round in 0..64 {
            finished.place(&places, size_mm);
            let faulty = finished.faulty_vertices();
            if faulty.is_empty() {
                break;
            }
            for vertex in faulty {
                places[vertex as usize] += nudge(vertex, round);
            }
        }
        finished
    }

    pub(crate) fn corners(&self, face: [u32; 3]) -> Triangle {
        face.map(|vertex| Vec3::from(self.positions[vertex as usize]).as_dvec3())
    }

    fn place(&mut self, places: &[DVec3], size_mm: f64) {
        let bounds = Bounds::around(places.iter().copied());
        let (foot, scale) = (bounds.centre().with_y(bounds.low.y), size_mm / bounds.longest_side());
        // Adding zero turns minus zero into the plain one, so that equal places have equal bits.
        self.positions =
            places.iter().map(|&place| (((place - foot) * scale).as_vec3() + 0.0).into()).collect();
        self.mm_per_cell = scale;
    }

    fn faulty_vertices(&self) -> Vec<u32> {
        let mut seen = FxHashSet::default();
        let twins = (0..).zip(&self.positions).filter(|(_, place)| !seen.insert(place.map(f32::to_bits)));
        let slivers = self.triangles.iter().filter(|&&face| plumpness(&self.corners(face)) < LEAST_PLUMPNESS);
        twins.map(|(vertex, _)| vertex).chain(slivers.flatten().copied()).collect()
    }
}

/// Steps of irrational sizes give each vertex and each round a direction of its own.
fn nudge(vertex: u32, round: u32) -> DVec3 {
    let steps = DVec3::new(2.0, 3.0, 5.0).map(f64::sqrt);
    let turn = steps * f64::from(vertex) + steps * steps.x.sqrt() * f64::from(round + 1);
    (turn.fract() - 0.5) * 0.02
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::skin::Vertex;

    #[test]
    fn twins_and_slivers_are_nudged_apart() {
        let vertex =
            |position| Vertex { position, normal: Vec3::Y, height: None, root: glam::IVec3::ZERO, shape: 0 };
        let places = [DVec3::ZERO, DVec3::X, DVec3::X * 2.0, DVec3::ZERO, DVec3::Y, DVec3::Z];
        let skin = Skin { vertices: places.map(vertex).into(), faces: vec![[0, 1, 2], [3, 4, 5]] };
        let finished = Finished::new(&skin, 2.0);
        assert_ne!(finished.positions[0], finished.positions[3]);
        assert!(plumpness(&finished.corners([0, 1, 2])) >= LEAST_PLUMPNESS);
        assert!((finished.mm_per_cell - 1.0).abs() < 0.05);
    }
}
