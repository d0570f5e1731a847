//! Numbers the distinct primitives of a form.

use std::collections::HashMap;
use std::sync::Arc;

use lifeform_formbuild::graph::{MeshUse, Solid};

use crate::{MeshFile, Primitive, Rib};

/// Gives equal primitives one index.
#[derive(Default)]
pub(super) struct Primitives {
    pub(super) distinct: Vec<Primitive>,
    indices: HashMap<Key, u32>,
}

/// The word, the bits of its numbers, and a mesh's name and the address of its model.
type Key = (&'static str, Vec<u32>, Option<(Arc<str>, usize)>);

impl Primitives {
    pub(super) fn index(&mut self, solid: Solid, meshes: &[MeshUse]) -> u32 {
        // A size is never below zero, but may be written as minus zero.
        let length = |size: f64| size.abs() as f32;
        let primitive = match solid {
            Solid::Torus(major, minor) => Primitive::Torus { ring: length(major), tube: length(minor) },
            Solid::Sphere(radius) => Primitive::Sphere { radius: length(radius) },
            Solid::Cube(x, y, z) => Primitive::Cube { width: length(x), height: length(y), depth: length(z) },
            Solid::Cylinder(r, y) => Primitive::Cylinder { radius: length(r), height: length(y) },
            Solid::Cone(r, y) => Primitive::Cone { radius: length(r), height: length(y) },
            Solid::Capsule(r, y) => Primitive::Capsule { radius: length(r), height: length(y) },
            Solid::Mesh(index, radius) => {
                let MeshUse { name, model, .. } = meshes[index].clone();
                Primitive::Mesh { file: MeshFile { name, model }, radius: length(radius) }
            }
        };
        let file = match &primitive {
            Primitive::Mesh { file, .. } => Some((file.name.clone(), Arc::as_ptr(&file.model).addr())),
            _ => None,
        };
        let key = (primitive.name(), primitive.size().into_iter().map(f32::to_bits).collect(), file);
        *self.indices.entry(key).or_insert_with(|| {
            self.distinct.push(primitive);
            self.distinct.len() as u32 - 1
        })
    }
}

/// Drops the primitives that no rib has, and renumbers the rest.
pub(super) fn drop_unused(primitives: Vec<Primitive>, ribs: &mut [Rib]) -> Vec<Primitive> {
    let mut indices = vec![None; primitives.len()];
    let mut used = Vec::new();
    for rib in ribs {
        let old = rib.primitive as usize;
        rib.primitive = *indices[old].get_or_insert_with(|| {
            used.push(primitives[old].clone());
            used.len() as u32 - 1
        });
    }
    used
}
