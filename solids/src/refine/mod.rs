//! Makes the grid's triangles fewer and truer, by steps that each leave the mesh manifold.

mod clash;
mod collapse;
mod fit;
mod flip;
mod quadric;

use glam::DVec3;
use smallvec::SmallVec;

use crate::SolidError;
use crate::field::Field;
use crate::progress::Stage;
use crate::skin::Skin;
use crate::space::{Triangle, area, plumpness};
use clash::{Atlas, Drafts};

/// No step makes a triangle thinner than this, unless it replaces a worse one.
const LEAST_PLUMPNESS: f64 = 0.04;
/// A shorter edge goes whatever it costs, as its faces could lean any way.
const SHORT: f64 = 0.2;

/// `colour` gives a shape's. Borders between unlike colours are kept in place.
pub(crate) fn refine(
    skin: Skin,
    field: &Field,
    colour: impl Fn(u32) -> glam::Vec3,
    mut stage: Stage,
) -> Result<Skin, SolidError> {
    let mut web = Web::new(skin);
    collapse::simplify(&mut web, field, colour, stage.part(0.0..0.8))?;
    let mut atlas = Atlas::new(&web);
    for round in 0..2 {
        stage.report(0.8 + 0.1 * f64::from(round))?;
        flip::follow_curves(&mut web, &mut atlas, field);
        stage.report(0.85 + 0.1 * f64::from(round))?;
        fit::straddle(&mut web, &mut atlas, field);
    }
    let faces = web.living_faces().map(|face| web.skin.faces[face as usize]).collect();
    Ok(Skin { faces, ..web.skin })
}

/// A skin that knows the faces round each vertex.
struct Web {
    skin: Skin,
    fans: Vec<SmallVec<[u32; 8]>>,
    is_living: Vec<bool>,
}

impl Web {
    fn new(skin: Skin) -> Self {
        let mut fans = vec![SmallVec::new(); skin.vertices.len()];
        for (index, face) in (0..).zip(&skin.faces) {
            face.iter().for_each(|&vertex| fans[vertex as usize].push(index));
        }
        Self { fans, is_living: vec![true; skin.faces.len()], skin }
    }

    fn living_faces(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.is_living).filter(|(_, is_living)| **is_living).map(|(face, _)| face)
    }

    fn position(&self, vertex: u32) -> DVec3 {
        self.skin.vertices[vertex as usize].position
    }

    fn corners(&self, face: u32) -> Triangle {
        self.skin.corners(self.skin.faces[face as usize])
    }

    /// Each face round a vertex, with its other two corners in order.
    fn fan(&self, vertex: u32) -> impl Iterator<Item = (u32, u32, u32)> {
        self.fans[vertex as usize].iter().map(move |&face| match self.skin.faces[face as usize] {
            [a, b, c] if a == vertex => (face, b, c),
            [a, b, c] if b == vertex => (face, c, a),
            [a, b, _] => (face, a, b),
        })
    }

    fn neighbours(&self, vertex: u32) -> impl Iterator<Item = u32> {
        self.fan(vertex).map(|(_, next, _)| next)
    }

    fn unlink(&mut self, vertex: u32, face: u32) {
        self.fans[vertex as usize].retain(|other| *other != face);
    }

    /// Which way the true surface faces at these corners.
    fn outward(&self, corners: &[u32]) -> DVec3 {
        corners.iter().map(|&corner| self.skin.vertices[corner as usize].normal.as_dvec3()).sum()
    }

    /// The faces round two vertices once both have moved to one place, unless any would be unsound.
    /// The two may be the same.
    fn moved(&self, kept: u32, lost: u32, to: DVec3) -> Option<Drafts> {
        let mut drafts = Drafts::new();
        for (vertex, partner) in [(kept, lost), (lost, kept)].into_iter().take(1 + usize::from(kept != lost))
        {
            for (_, b, c) in self.fan(vertex).filter(|&(_, b, c)| b != partner && c != partner) {
                let old = self.skin.corners([vertex, b, c]);
                let new = [to, old[1], old[2]];
                if !is_sound(&old, &new, [vertex, b, c].map(|corner| self.outward(&[corner]))) {
                    return None;
                }
                drafts.push(([kept, b, c], new));
            }
        }
        Some(drafts)
    }
}

/// A face may not become a sliver, or lean much further than the surface does at its corners.
fn is_sound(old: &Triangle, new: &Triangle, normals: [DVec3; 3]) -> bool {
    let outward = normals.iter().sum::<DVec3>().normalize_or_zero();
    let spread = normals.iter().map(|normal| 1.0 - normal.dot(outward)).fold(0.0, f64::max);
    let [before, after] = [old, new].map(|triangle| area(triangle).normalize_or_zero());
    let (shape, faced, faces) = (plumpness(new), before.dot(outward), after.dot(outward));
    // Two short edges side by side must not each hold the other in place.
    if old[1].distance_squared(old[2]) < SHORT * SHORT {
        return shape >= plumpness(old).min(LEAST_PLUMPNESS) / 2.0 && before.dot(after) > 0.2;
    }
    (shape >= LEAST_PLUMPNESS || shape >= plumpness(old))
        && (faces >= (0.99 - 4.0 * spread).max(0.4) || faces >= faced - 1e-3)
        && (before.dot(after) > 0.2 || faces > faced.max(0.7))
}
