//! Makes the ribs of an in-between, a stretch at a time.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use glam::{DVec3, FloatExt as _, Vec3};

use super::pairing::Pair;
use super::pose::Pose;
use crate::buffer::Buffer;
use crate::grow::materials::Materials;
use crate::{Form, Material, Primitive, Rib, oklab};

/// A rib is left out while it is less than this share of its size.
const SPECK: f64 = 1e-3;

/// One stretch of an in-between in the making.
pub(super) struct Mixture<'a> {
    ends: [&'a Form; 2],
    share: f64,
    ribs: Vec<Rib>,
    stock: Stock,
    /// The last two colours to be blended, and their blend. Neighbouring ribs often agree.
    tint: ([[f32; 3]; 2], [f32; 3]),
}

/// The primitive of each end that went into a primitive.
type Sources = [Option<u32>; 2];

/// The primitives and materials that some ribs index.
#[derive(Default)]
pub(super) struct Stock {
    primitives: Vec<(Sources, Primitive)>,
    indices: HashMap<Sources, u32>,
    latest: u32,
    materials: Materials,
}

impl Stock {
    fn primitive(&mut self, sources: Sources, primitive: Primitive) -> u32 {
        if self.primitives.get(self.latest as usize).is_none_or(|latest| latest.0 != sources) {
            self.latest = *self.indices.entry(sources).or_insert_with(|| {
                self.primitives.push((sources, primitive));
                self.primitives.len() as u32 - 1
            });
        }
        self.latest
    }

    /// The mixture's ribs, renumbered to index this stock.
    pub(super) fn take_over(&mut self, Mixture { mut ribs, stock, .. }: Mixture) -> Vec<Rib> {
        let primitives: Vec<_> = stock.primitives.into_iter().map(|it| self.primitive(it.0, it.1)).collect();
        let materials: Vec<_> = stock.materials.distinct.iter().map(|it| self.materials.index(it)).collect();
        for Rib { primitive, material, .. } in &mut ribs {
            (*primitive, *material) = (primitives[*primitive as usize], materials[*material as usize]);
        }
        ribs
    }

    pub(super) fn into_form(self, ribs: Buffer, part_names: Arc<[String]>) -> Form {
        let primitives = self.primitives.into_iter().map(|(_, primitive)| primitive).collect();
        Form::new(ribs, primitives, self.materials.distinct, part_names)
    }
}

impl<'a> Mixture<'a> {
    pub(super) fn new(ends: [&'a Form; 2], pairs: &[Pair], stretch: Range<usize>, share: f64) -> Self {
        let ribs = Vec::with_capacity(stretch.len());
        let mut mixture = Self { ends, share, ribs, stock: Stock::default(), tint: Default::default() };
        for index in stretch {
            // What cannot be blended changes in one rib after another, so that it sweeps over the form.
            let turn = 0.2 + 0.6 * (index as f64 + 0.5) / pairs.len() as f64;
            match pairs[index] {
                Pair::Both([from, to]) => {
                    mixture.travel([&ends[0].ribs()[from], &ends[1].ribs()[to]], usize::from(share > turn))
                }
                Pair::Alone { end, rib, root } => mixture.swell(end, rib, root),
            }
        }
        mixture
    }

    /// `lead` is the end that supplies what cannot be blended.
    fn travel(&mut self, ribs: [&Rib; 2], lead: usize) {
        let share = self.share;
        let primitives = [0, 1].map(|end| self.ends[end].primitive(ribs[end]));
        let reaches = primitives.map(Primitive::reach);
        let pose = Pose::of(ribs[0], reaches[0]).towards(&Pose::of(ribs[1], reaches[1]), share);
        let colours = ribs.map(|rib| rib.colour);
        if self.tint.0 != colours {
            self.tint = (colours, blend(colours, share));
        }
        let colour = self.tint.1;
        let material = blend_materials([0, 1].map(|end| self.ends[end].material(ribs[end])), lead, share);
        let add = |this: &mut Self, end: usize, sources, primitive: Primitive, size: f64| {
            let matrix = pose.matrix(primitive.reach() / size, ribs[end].is_mirrored());
            this.add(end, Rib { matrix, colour, ..*ribs[end] }, sources, primitive, &material);
        };
        let is_symmetrical = !matches!(primitives[0], Primitive::Mesh { .. });
        let can_blend = is_symmetrical || ribs[0].is_mirrored() == ribs[1].is_mirrored();
        match blend_primitives(primitives, share).filter(|_| can_blend) {
            Some(primitive) => add(self, lead, ribs.map(|rib| Some(rib.primitive)), primitive, 1.0),
            // The new solid swells inside the old one, which then shrinks away.
            None => {
                for (end, nearness) in [1.0 - share, share].into_iter().enumerate() {
                    let size = (1.6 * nearness).min(1.0);
                    if size > SPECK {
                        add(self, end, only(end, ribs[end]), primitives[end].clone(), size * (2.0 - size));
                    }
                }
            }
        }
    }

    fn swell(&mut self, end: usize, rib: usize, root: Vec3) {
        let (form, size) = (self.ends[end], [1.0 - self.share, self.share][end]);
        let mut rib = form.ribs()[rib];
        rib.matrix.translation = root.lerp(rib.matrix.translation, size as f32);
        rib.matrix.matrix3 *= size as f32;
        if size > SPECK {
            self.add(end, rib, only(end, &rib), form.primitive(&rib).clone(), form.material(&rib));
        }
    }

    fn add(&mut self, end: usize, rib: Rib, sources: Sources, primitive: Primitive, material: &Material) {
        let primitive = self.stock.primitive(sources, primitive);
        let part = rib.part + (end * self.ends[0].part_names().len()) as u32;
        self.ribs.push(Rib { primitive, material: self.stock.materials.index(material), part, ..rib });
    }
}

fn only(end: usize, rib: &Rib) -> Sources {
    [0, 1].map(|side| (side == end).then_some(rib.primitive))
}

/// In Oklab.
fn blend(colours: [[f32; 3]; 2], share: f64) -> [f32; 3] {
    if colours[0] == colours[1] {
        return colours[0];
    }
    let [from, to]: [DVec3; 2] = colours.map(|colour| oklab::from_srgb(colour.map(f64::from)));
    oklab::to_srgb(from.lerp(to, share)).map(|channel| channel as f32)
}

fn blend_materials(ends: [&Material; 2], lead: usize, share: f64) -> Material {
    // A material with no veins has nothing to say about their scale or their colour.
    let veins = [0, 1].map(|end| if ends[end].marbling > 0.0 { ends[end] } else { ends[1 - end] });
    Material {
        kind: ends[lead].kind,
        roughness: ends[0].roughness.lerp(ends[1].roughness, share as f32),
        marbling: ends[0].marbling.lerp(ends[1].marbling, share as f32),
        vein_scale: veins[0].vein_scale.lerp(veins[1].vein_scale, share as f32),
        vein_colour: blend(veins.map(|material| material.vein_colour), share),
    }
}

/// The proportions in between, with a reach of about 1, if both are the same kind of solid.
fn blend_primitives(ends: [&Primitive; 2], share: f64) -> Option<Primitive> {
    use Primitive::{Capsule, Cone, Cube, Cylinder, Mesh, Sphere, Torus};
    let [first, second] = ends.map(|primitive| primitive.reach().max(f64::MIN_POSITIVE));
    let mix = |from: &f32, to: &f32| (f64::from(*from) / first).lerp(f64::from(*to) / second, share) as f32;
    Some(match ends {
        [Sphere { radius: r }, Sphere { radius }] => Sphere { radius: mix(r, radius) },
        [Torus { ring: r, tube: t }, Torus { ring, tube }] => {
            Torus { ring: mix(r, ring), tube: mix(t, tube) }
        }
        [Cube { width: w, height: h, depth: d }, Cube { width, height, depth }] => {
            Cube { width: mix(w, width), height: mix(h, height), depth: mix(d, depth) }
        }
        [Cylinder { radius: r, height: h }, Cylinder { radius, height }] => {
            Cylinder { radius: mix(r, radius), height: mix(h, height) }
        }
        [Cone { radius: r, height: h }, Cone { radius, height }] => {
            Cone { radius: mix(r, radius), height: mix(h, height) }
        }
        [Capsule { radius: r, height: h }, Capsule { radius, height }] => {
            Capsule { radius: mix(r, radius), height: mix(h, height) }
        }
        [Mesh { file: other, .. }, Mesh { file, .. }] if Arc::ptr_eq(&other.model, &file.model) => {
            ends[0].clone()
        }
        _ => return None,
    })
}
