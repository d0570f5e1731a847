//! Cuts a mesh into batches that fit VU memory.
//!
//! What is kicked is a list of GIF tags, each followed by its vertices. Neighbouring bands share one
//! tag, joined by ADC bits. Each fan has a tag of its own.

use std::collections::BTreeMap;

use glam::Vec3;
use lifeform_horn::{Mesh, StripKind};
use lifeform_ps2::gs::{ADC, Descriptor, GifTag, Prim, Primitive};
use lifeform_vu::Qword;
use rustc_hash::FxHashSet;

use crate::Program;
use crate::layout::{Layout, VERTEX_QWORDS};
use crate::patches::Patches;

/// What VU1 is sent of one batch. `source.rs` describes both kinds of input.
pub(crate) struct Batch {
    pub(crate) input: Vec<Qword>,
    /// Tags that go straight to the output, each with its place there.
    pub(crate) tags: Vec<(usize, Qword)>,
    /// How many times the vertex loop goes round.
    pub(crate) turns: usize,
}

pub(crate) fn batches(mesh: &Mesh, layout: &Layout) -> Vec<Batch> {
    let mut batches = Vec::new();
    let mut open = Draft::default();
    let mut strips = match layout.program {
        Program::Shared => Patches::of_short_pieces(mesh.strips()),
        _ => Patches::in_order(mesh.strips()),
    };
    while let Some(strip) = strips.next() {
        // Cutting repeats two vertices, so only a strip that no batch could hold is cut.
        let fits_whole = Draft::default().room(strip.kind, &strip.indices, layout) == strip.indices.len();
        let mut rest = strip.indices.clone();
        while rest.len() >= 3 {
            let taken = open.room(strip.kind, &rest, layout);
            if taken < if fits_whole { rest.len() } else { 3 } {
                batches.push(std::mem::take(&mut open).finish(mesh, layout));
                strips.start_patch();
                continue;
            }
            open.add(strip.kind, &rest[..taken]);
            strips.favour_neighbours(&rest[..taken]);
            rest.drain(match strip.kind {
                StripKind::Band => 0..taken - 2,
                StripKind::Fan => 1..taken - 1,
            });
        }
    }
    batches.extend((!open.runs.is_empty()).then(|| open.finish(mesh, layout)));
    batches
}

#[derive(Default)]
struct Draft {
    runs: Vec<Run>,
    pairing: Pairing,
    vertices: usize,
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

/// Counts the `shared` program's entries, each of which serves two uses of a vertex.
#[derive(Clone, Default)]
struct Pairing {
    entries: usize,
    with_room: FxHashSet<u32>,
}

impl Pairing {
    fn add(&mut self, index: u32) {
        if !self.with_room.remove(&index) {
            self.with_room.insert(index);
            self.entries += 1;
        }
    }
}

impl Draft {
    /// How many of a new strip's vertices would fit.
    fn room(&self, kind: StripKind, indices: &[u32], layout: &Layout) -> usize {
        let (slot, tags) = (&layout.slots[0], self.runs.len() + usize::from(!self.joins(kind)));
        let mut pairing = self.pairing.clone();
        let fits = |&(vertices, &index): &(usize, &u32)| {
            pairing.add(index);
            let input = match layout.program {
                Program::Shared => 1 + pairing.entries * VERTEX_QWORDS,
                _ => tags + vertices * layout.input_stride(),
            };
            input <= slot.input.len() && tags + vertices * layout.output_stride <= slot.output.len()
        };
        (self.vertices + 1..).zip(indices).take_while(fits).count()
    }

    fn joins(&self, kind: StripKind) -> bool {
        kind == StripKind::Band && self.runs.last().is_some_and(|run| run.kind == kind)
    }

    fn add(&mut self, kind: StripKind, indices: &[u32]) {
        indices.iter().for_each(|&index| self.pairing.add(index));
        self.vertices += indices.len();
        let vertices = indices.iter().enumerate().map(|(place, &index)| Kick { index, draws: place >= 2 });
        match (self.joins(kind), self.runs.last_mut()) {
            (true, Some(run)) => run.vertices.extend(vertices),
            _ => self.runs.push(Run { kind, vertices: vertices.collect() }),
        }
    }

    fn finish(self, mesh: &Mesh, layout: &Layout) -> Batch {
        let vertex_qwords = |index: u32, words: [u32; 2]| {
            let vertex = mesh.vertices()[index as usize];
            [float_qword(vertex.position, words[0]), float_qword(vertex.normal, words[1])]
        };
        let adc = |kick: &Kick| if kick.draws { 0 } else { ADC };
        let tags = self
            .runs
            .iter()
            .enumerate()
            .map(|(place, run)| (run.tag(layout, place + 1 == self.runs.len()), run));
        if layout.program != Program::Shared {
            let mut input = Vec::new();
            for (tag, run) in tags {
                input.push(tag);
                for kick in &run.vertices {
                    input.extend(vertex_qwords(kick.index, [adc(kick), 0]));
                    input.resize(input.len() + layout.input_stride() - VERTEX_QWORDS, [0; 4]);
                }
            }
            return Batch { input, tags: Vec::new(), turns: self.vertices };
        }
        let (mut placed_tags, mut places, mut at) = (Vec::new(), BTreeMap::<u32, Vec<u32>>::new(), 0);
        for (tag, run) in tags {
            placed_tags.push((at, tag));
            at += 1;
            for kick in &run.vertices {
                places.entry(kick.index).or_default().push(at as u32 | adc(kick));
                at += layout.output_stride;
            }
        }
        let entries =
            places.iter().flat_map(|(&index, places)| places.chunks(2).map(move |two| (index, two)));
        let entries = entries.flat_map(|(index, two)| vertex_qwords(index, [two[0], two[two.len() - 1]]));
        let length = (self.pairing.entries * VERTEX_QWORDS) as u32;
        Batch {
            input: [[length, 0, 0, 0]].into_iter().chain(entries).collect(),
            tags: placed_tags,
            turns: self.pairing.entries,
        }
    }
}

impl Run {
    fn tag(&self, layout: &Layout, is_last: bool) -> Qword {
        let prim = Prim::gouraud(match self.kind {
            StripKind::Band => Primitive::TriangleStrip,
            StripKind::Fan => Primitive::TriangleFan,
        });
        let loops = self.vertices.len() as u16;
        let mut tag = match layout.output_stride {
            2 => GifTag::packed(loops, [Descriptor::Rgbaq, Descriptor::Xyz2]).with_prim(prim),
            _ => GifTag::packed(loops, [Descriptor::St, Descriptor::Rgbaq, Descriptor::Xyz2])
                .with_prim(prim.textured()),
        };
        tag.end_of_packet = is_last;
        tag.to_qword()
    }
}

/// Three floats and an integer.
fn float_qword(xyz: Vec3, w: u32) -> Qword {
    [xyz.x.to_bits(), xyz.y.to_bits(), xyz.z.to_bits(), w]
}

#[cfg(test)]
mod tests {
    use lifeform_horn::Primitive as Solid;

    use super::*;
    use crate::Dataflow;
    use crate::layout::Slot;

    /// Follows the GS's vertex queue, and gives each triangle's corners.
    fn triangles(mut packet: &[Qword]) -> Vec<[[u32; 3]; 3]> {
        let mut triangles = Vec::new();
        loop {
            let tag = GifTag::from_qword(packet[0]);
            let (vertices, rest) = packet[1..].split_at(2 * usize::from(tag.loops));
            let is_fan = tag.prim.unwrap().primitive() == Primitive::TriangleFan;
            for last in (2..usize::from(tag.loops)).filter(|last| vertices[2 * last][3] & ADC == 0) {
                let corners = [if is_fan { 0 } else { last - 2 }, last - 1, last];
                triangles.push(corners.map(|corner| *vertices[2 * corner].first_chunk().unwrap()));
            }
            if tag.end_of_packet {
                return triangles;
            }
            packet = rest;
        }
    }

    fn scattered(batch: &Batch, capacity: usize) -> Vec<Qword> {
        let mut packet = vec![[0; 4]; capacity];
        batch.tags.iter().for_each(|&(at, tag)| packet[at] = tag);
        for [[x, y, z, first], [.., second]] in batch.input[1..].as_chunks().0 {
            for place in [first, second] {
                packet[(place & !ADC) as usize] = [*x, *y, *z, *place];
            }
        }
        packet
    }

    fn sorted(mut triangles: Vec<[[u32; 3]; 3]>) -> Vec<[[u32; 3]; 3]> {
        triangles.iter_mut().for_each(|corners| corners.sort());
        triangles.sort();
        triangles
    }

    #[test]
    fn batches_fit_and_hold_every_triangle_once() {
        for (detail, input, output) in
            [("3x3", 7, 7), ("12x6", 40, 333), ("64x32", 200, 333), ("200x3", 333, 333), ("9x5", 99, 8)]
        {
            for solid in [Solid::Torus { ring: 2.0, tube: 0.5 }, Solid::Sphere { radius: 1.0 }] {
                let mesh = Mesh::new(&solid, detail.parse().unwrap());
                let bits = |index: u32| mesh.vertices()[index as usize].position.to_array().map(f32::to_bits);
                for program in [Program::Hoisted, Program::Shared] {
                    let slots = vec![Slot { header: 0..0, input: 0..input, output: 500..500 + output }];
                    let layout = Layout {
                        program,
                        dataflow: Dataflow::Double,
                        constants: [0; 3],
                        constant_qwords: 0,
                        slots,
                        output_stride: 2,
                    };
                    let batches = batches(&mesh, &layout);
                    assert!(batches.iter().all(|batch| batch.input.len() <= input));
                    let packet = |it: &Batch| {
                        if program == Program::Shared { scattered(it, output) } else { it.input.clone() }
                    };
                    assert_eq!(
                        sorted(batches.iter().flat_map(|batch| triangles(&packet(batch))).collect()),
                        sorted(mesh.triangles().map(|corners| corners.map(bits)).collect()),
                        "{solid:?} at {detail} for {program}"
                    );
                }
            }
        }
    }
}
