//! Materials, as glTF's metal and roughness.

use std::collections::BTreeSet;
use std::io::{self, Write};

use lifeform_horn::{Material, MaterialKind};
use serde_json::{Value, json};

use super::write_list;
use crate::model::Model;
use crate::text::{Colour, hexadecimal, linear};

/// What makes one glTF material differ from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Paint {
    pub(super) material: u32,
    /// With none, the vertices give it.
    pub(super) colour: Option<Colour>,
    pub(super) is_open: bool,
}

pub(super) fn write(out: &mut impl Write, model: &Model<'_>, paints: &[Paint]) -> io::Result<()> {
    let mut extensions = BTreeSet::new();
    let materials = paints.iter().map(|paint| {
        let material = &model.materials[paint.material as usize];
        let mut described = describe(material, paint);
        if let Some((name, terms)) = extension(material) {
            described["extensions"][name] = terms;
            extensions.insert(name);
        }
        described
    });
    write_list(out, "materials", materials)?;
    if extensions.is_empty() {
        Ok(())
    } else {
        write_list(out, "extensionsUsed", extensions.into_iter().map(Value::from))
    }
}

fn describe(material: &Material, paint: &Paint) -> Value {
    let metallic = u8::from(material.kind == MaterialKind::Metal);
    let mut described = json!({
        "name": material.kind.name(),
        "pbrMetallicRoughness": { "metallicFactor": metallic, "roughnessFactor": brief(material.roughness) },
    });
    if let Some(colour) = paint.colour {
        let [red, green, blue] = linear(colour).map(brief);
        described["name"] = format!("{} #{}", material.kind.name(), hexadecimal(colour)).into();
        described["pbrMetallicRoughness"]["baseColorFactor"] = json!([red, green, blue, 1]);
    }
    if paint.is_open {
        described["doubleSided"] = true.into();
    }
    described
}

/// None is required, so a viewer that lacks one shows the material without it.
fn extension(material: &Material) -> Option<(&'static str, Value)> {
    match material.kind {
        MaterialKind::Bone => Some(("KHR_materials_specular", json!({ "specularFactor": 0.6 }))),
        MaterialKind::Shell => {
            Some(("KHR_materials_iridescence", json!({ "iridescenceFactor": 0.8, "iridescenceIor": 1.8 })))
        }
        MaterialKind::Glaze => Some((
            "KHR_materials_clearcoat",
            json!({ "clearcoatFactor": 1, "clearcoatRoughnessFactor": 0.05 }),
        )),
        _ => None,
    }
}

fn brief(share: f32) -> f64 {
    (f64::from(share) * 1e6).round() / 1e6
}
