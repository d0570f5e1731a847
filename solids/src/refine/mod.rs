//! Makes the grid's triangles fewer and truer, by steps that each leave the mesh manifold.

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

/// No step makes a triangle thinner than this, unless it replaces a worse one.
const LEAST_PLUMPNESS: f64 = 0.04;

/// `colour` gives a shape's. Borders between unlike colours are kept in place.
pub(crate) fn refine(
    skin: Skin,
    field: &Field,
    colour: impl Fn(u32) -> glam::Vec3,
    mut stage: Stage,
) -> Result<Skin, SolidError> {
    let mut web = Web::new(skin);
    collapse::simplify(&mut web, field, colour, stage.part(0.0..0.8))?;
    for round in 0..2 {
        stage.report(0.8 + 0.1 * f64::from(round))?;
        flip::follow_curves(&mut web, field);
        stage.report(0.85 + 0.1 * f64::from(round))?;
        fit::straddle(&mut web, field);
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

    /// Whether a vertex can move without folding or flattening a face, leaving aside those that
    /// it shares with `partner`.
    fn can_move(&self, vertex: u32, partner: u32, to: DVec3) -> bool {
        let from = self.position(vertex);
        self.fan(vertex).filter(|&(_, b, c)| b != partner && c != partner).all(|(_, b, c)| {
            let outward = self.outward(&[vertex, b, c]);
            let (b, c) = (self.position(b), self.position(c));
            is_sound(&[from, b, c], &[to, b, c], outward)
        })
    }
}

fn is_sound(old: &Triangle, new: &Triangle, outward: DVec3) -> bool {
    let [before, after] = [old, new].map(|triangle| area(triangle).normalize_or_zero());
    let (shape, outward) = (plumpness(new), outward.normalize_or_zero());
    let (faced, faces) = (before.dot(outward), after.dot(outward));
    (shape >= LEAST_PLUMPNESS || shape >= plumpness(old))
        && (faces >= 0.4 || faces >= faced)
        && (before.dot(after) > 0.2 || faces > faced.max(0.7))
}
