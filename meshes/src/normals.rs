//! Gives every corner a normal: the file's own, or one that is smooth up to a crease.

use glam::DVec3;

use crate::surface::Surface;

/// The cosine of 40°. A twelve-sided rod is smooth, and a 45° chamfer is sharp.
const CREASE: f64 = 0.766;

/// Three unit normals for each face, on its anticlockwise side.
pub(crate) fn of_corners(surface: &Surface) -> Vec<[DVec3; 3]> {
    let facings: Vec<DVec3> = surface.faces.iter().map(|face| face.area().normalize_or(DVec3::Y)).collect();
    let mut groups = Groups((0..3 * facings.len()).collect());
    for (index, joints) in surface.joints().into_iter().enumerate() {
        for (side, joint) in joints.into_iter().enumerate() {
            // The other face does the same for the other end of the edge.
            if let Some(joint) = joint.filter(|it| it.agrees && facings[index].dot(facings[it.face]) > CREASE)
            {
                groups.join(3 * index + side, 3 * joint.face + (joint.side + 1) % 3);
            }
        }
    }
    let mut sums = vec![DVec3::ZERO; 3 * facings.len()];
    for (index, face) in surface.faces.iter().enumerate() {
        for corner in 0..3 {
            let [at, next, last] = [0, 1, 2].map(|step| face.places[(corner + step) % 3]);
            // Weighing by angle makes the normal the same however a polygon was cut.
            sums[groups.leader(3 * index + corner)] += facings[index] * (next - at).angle_between(last - at);
        }
    }
    let normals =
        surface.faces.iter().zip(facings).enumerate().map(|(index, (face, facing))| match face.normals {
            Some(given) if given.iter().sum::<DVec3>().dot(facing) < 0.0 => given.map(|normal| -normal),
            Some(given) => given,
            None => [0, 1, 2].map(|corner| sums[groups.leader(3 * index + corner)].normalize_or(facing)),
        });
    normals.collect()
}

/// Sets of corners that share a normal. Each corner points towards its set's leader.
struct Groups(Vec<usize>);

impl Groups {
    fn leader(&mut self, mut corner: usize) -> usize {
        while self.0[corner] != corner {
            self.0[corner] = self.0[self.0[corner]];
            corner = self.0[corner];
        }
        corner
    }

    fn join(&mut self, first: usize, second: usize) {
        let (first, second) = (self.leader(first), self.leader(second));
        self.0[first.max(second)] = first.min(second);
    }
}
