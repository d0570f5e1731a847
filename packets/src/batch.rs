//! Cuts a mesh into batches that fit VU memory.
//!
//! A batch is a list of GIF tags, each followed by a position and a normal for every vertex.
//! Neighbouring bands share one tag, joined by ADC bits. Each fan has a tag of its own.

use lifeform_horn::{Mesh, StripKind};
use lifeform_ps2::gs::{ADC, Descriptor, GifTag, Prim, Primitive};
use lifeform_vu::Qword;

use crate::header::float_qword;

const VERTEX_QWORDS: usize = 2;
/// A tag and one triangle.
const SMALLEST_PIECE: usize = 1 + 3 * VERTEX_QWORDS;

/// No batch is longer than `capacity` quadwords, unless that cannot hold one triangle.
pub(crate) fn batches(mesh: &Mesh, capacity: usize) -> Vec<Vec<Qword>> {
    let capacity = capacity.max(SMALLEST_PIECE);
    let mut batches = Vec::new();
    let mut open = Batch::default();
    for strip in mesh.strips() {
        // Cutting repeats two vertices, so only a strip that no batch could hold is cut.
        let fits_whole = strip.indices.len() * VERTEX_QWORDS < capacity;
        let mut rest = strip.indices.clone();
        while rest.len() >= 3 {
            let room = open.room(strip.kind, capacity);
            if room < if fits_whole { rest.len() } else { 3 } {
                batches.push(std::mem::take(&mut open).into_qwords(mesh));
                continue;
            }
            let taken = room.min(rest.len());
            open.add(strip.kind, &rest[..taken]);
            rest.drain(match strip.kind {
                StripKind::Band => 0..taken - 2,
                StripKind::Fan => 1..taken - 1,
            });
        }
    }
    batches.push(open.into_qwords(mesh));
    batches
}

#[derive(Default)]
struct Batch {
    runs: Vec<Run>,
}

/// The vertices under one tag.
struct Run {
    kind: StripKind,
    vertices: Vec<Kick>,
}

struct Kick {
    index: u32,
    draws: bool,
}

impl Batch {
    /// How many vertices of a new strip would fit.
    fn room(&self, kind: StripKind, capacity: usize) -> usize {
        let used: usize = self.runs.iter().map(|run| 1 + run.vertices.len() * VERTEX_QWORDS).sum();
        capacity.saturating_sub(used + usize::from(!self.joins(kind))) / VERTEX_QWORDS
    }

    fn joins(&self, kind: StripKind) -> bool {
        kind == StripKind::Band && self.runs.last().is_some_and(|run| run.kind == kind)
    }

    fn add(&mut self, kind: StripKind, indices: &[u32]) {
        let vertices = indices.iter().enumerate().map(|(place, &index)| Kick { index, draws: place >= 2 });
        match (self.joins(kind), self.runs.last_mut()) {
            (true, Some(run)) => run.vertices.extend(vertices),
            _ => self.runs.push(Run { kind, vertices: vertices.collect() }),
        }
    }

    fn into_qwords(self, mesh: &Mesh) -> Vec<Qword> {
        let mut qwords = Vec::new();
        for (place, run) in self.runs.iter().enumerate() {
            let prim = Prim::gouraud(match run.kind {
                StripKind::Band => Primitive::TriangleStrip,
                StripKind::Fan => Primitive::TriangleFan,
            });
            let mut tag = GifTag::packed(run.vertices.len() as u16, [Descriptor::Rgbaq, Descriptor::Xyz2])
                .with_prim(prim);
            tag.end_of_packet = place + 1 == self.runs.len();
            qwords.push(tag.to_qword());
            for kick in &run.vertices {
                let vertex = mesh.vertices()[kick.index as usize];
                qwords.push(float_qword(vertex.position, if kick.draws { 0 } else { ADC }));
                qwords.push(float_qword(vertex.normal, 0));
            }
        }
        qwords
    }
}

#[cfg(test)]
mod tests {
    use lifeform_horn::{Detail, Primitive as Solid};

    use super::*;

    const SOLIDS: [Solid; 2] = [Solid::Torus { ring: 2.0, tube: 0.5 }, Solid::Sphere { radius: 1.0 }];

    /// Follows the GS's vertex queue, and gives each triangle's corners in a fixed order.
    fn triangles(mut batch: &[Qword]) -> Vec<[[u32; 3]; 3]> {
        let mut triangles = Vec::new();
        while let Some((&tag, rest)) = batch.split_first() {
            let tag = GifTag::from_qword(tag);
            let (vertices, rest) = rest.split_at(2 * usize::from(tag.loops));
            assert_eq!(tag.end_of_packet, rest.is_empty());
            let is_fan = tag.prim.unwrap().primitive() == Primitive::TriangleFan;
            for last in (2..usize::from(tag.loops)).filter(|last| vertices[2 * last][3] & ADC == 0) {
                let corners = [if is_fan { 0 } else { last - 2 }, last - 1, last];
                triangles.push(corners.map(|corner| *vertices[2 * corner].first_chunk().unwrap()));
            }
            batch = rest;
        }
        triangles
    }

    fn sorted(mut triangles: Vec<[[u32; 3]; 3]>) -> Vec<[[u32; 3]; 3]> {
        triangles.iter_mut().for_each(|corners| corners.sort());
        triangles.sort();
        triangles
    }

    #[test]
    fn at_the_usual_detail_a_torus_is_one_tag_and_a_sphere_three() {
        let lengths = SOLIDS.map(|solid| batches(&Mesh::new(&solid, Detail::default()), 333).concat().len());
        assert_eq!(lengths, [1 + 2 * 156, 3 + 2 * 132]);
    }

    #[test]
    fn batches_fit_and_hold_every_triangle_once() {
        for (detail, capacity) in
            [("3x3", 7), ("12x6", 333), ("12x6", 40), ("64x32", 333), ("200x3", 333), ("9x5", 8)]
        {
            for solid in SOLIDS {
                let mesh = Mesh::new(&solid, detail.parse().unwrap());
                let batches = batches(&mesh, capacity);
                assert!(batches.iter().all(|batch| (SMALLEST_PIECE..=capacity).contains(&batch.len())));
                let bits = |index: u32| mesh.vertices()[index as usize].position.to_array().map(f32::to_bits);
                assert_eq!(
                    sorted(batches.iter().flat_map(|batch| triangles(batch)).collect()),
                    sorted(mesh.triangles().map(|corners| corners.map(bits)).collect()),
                    "{solid:?} at {detail} in {capacity}"
                );
            }
        }
    }
}
