//! Numbers the distinct materials of a form.

use std::collections::HashMap;

use lifeform_formbuild::graph::{Part, Substance};

use super::paint::single;
use crate::{Material, MaterialKind};

/// Gives equal materials one index.
#[derive(Default)]
pub(crate) struct Materials {
    pub(crate) distinct: Vec<Material>,
    indices: HashMap<(MaterialKind, [u32; 6]), u32>,
    /// Neighbouring ribs nearly always agree, which saves the hashing.
    latest: u32,
}

impl Materials {
    #[inline]
    pub(crate) fn index(&mut self, material: &Material) -> u32 {
        if self.distinct.get(self.latest as usize) != Some(material) {
            let Material { kind, roughness, marbling, vein_scale, vein_colour: [red, green, blue] } =
                *material;
            let key = (kind, [roughness, marbling, vein_scale, red, green, blue].map(f32::to_bits));
            self.latest = *self.indices.entry(key).or_insert_with(|| {
                self.distinct.push(*material);
                self.distinct.len() as u32 - 1
            });
        }
        self.latest
    }
}

/// The material inside a form. The substance and the marbling are inherited apart.
pub(super) fn inside(part: &Part, mut material: Material) -> Material {
    if let Some((substance, roughness)) = part.substance {
        material.roughness = roughness as f32;
        material.kind = match substance {
            Substance::Bone => MaterialKind::Bone,
            Substance::Shell => MaterialKind::Shell,
            Substance::Metal => MaterialKind::Metal,
            Substance::Glaze => MaterialKind::Glaze,
        };
    }
    if let Some(marble) = part.marble {
        material.marbling = marble.amount as f32;
        material.vein_scale = marble.scale as f32;
        material.vein_colour = single(marble.colour);
    }
    material
}
