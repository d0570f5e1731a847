//! Binary glTF 2.0: a JSON chunk, and then a chunk of vertices and indices.
//!
//! Instances are plain nodes that share a mesh, so that no viewer needs an extension to show them.

mod batch;
mod material;
mod nodes;
mod pose;

use std::collections::HashMap;
use std::fmt::Display;
use std::hash::Hash;
use std::io::{self, Seek, SeekFrom, Write};

use glam::DAffine3;
use lifeform_horn::Scene;
use serde_json::{Value, json};

use crate::meter::Meter;
use crate::model::{Model, Piece};
use crate::text::GENERATOR;
use crate::{ExportError, Format};
use batch::Batch;
use material::Paint;

/// The file's own header and that of the JSON chunk.
const HEADERS: u64 = 20;

pub(crate) fn write(
    out: &mut (impl Write + Seek),
    scene: &Scene,
    model: &Model<'_>,
    is_instanced: bool,
    meter: &mut Meter<'_>,
) -> io::Result<()> {
    out.write_all(&[0; HEADERS as usize])?;
    let (camera, camera_node) = nodes::camera(scene, model);
    write!(out, r#"{{"asset":{},"cameras":[{camera}]"#, json!({ "version": "2.0", "generator": GENERATOR }))?;
    write!(out, r#","scene":0,"scenes":[{}]"#, json!({ "name": model.title, "nodes": nodes::TOP }))?;

    let mut paints = Numbered::default();
    let bare: Vec<Piece>;
    let batches = if is_instanced {
        meter.plan(model.parts.iter().map(|part| part.pieces.len() as u64).sum());
        let meshes = nodes::write_instanced(out, model, &camera_node, meter)?;
        let mut shapes = Numbered::default();
        let mesh = |&(shape, paint): &(u32, Paint)| {
            let primitive = batch::primitive(shapes.number(shape), paints.number(paint), false);
            json!({ "name": model.shapes[shape as usize].name, "primitives": [primitive] })
        };
        write_list(out, "meshes", meshes.items.iter().map(mesh))?;
        bare = shapes.items.into_iter().map(Piece::bare).collect();
        let batch = |piece| Batch::new(model, piece, DAffine3::IDENTITY, false, meter);
        bare.chunks(1).map(batch).collect::<io::Result<_>>()?
    } else {
        meter.plan(model.counts.points + model.counts.vertices + model.counts.triangles);
        nodes::write_flat(out, model, &camera_node)?;
        write_flat_meshes(out, model, &mut paints, meter)?
    };
    material::write(out, model, &paints.items)?;
    let binary = batch::write_accessors(out, &batches)?;
    write!(out, "}}")?;

    let unpadded = out.stream_position()?;
    let json_end = unpadded.next_multiple_of(4);
    out.write_all(&b"   "[..(json_end - unpadded) as usize])?;
    let end = json_end + 8 + binary;
    let remedy = "lower --detail, or make the form with fewer ribs";
    let length = u32::try_from(end)
        .map_err(|_| ExportError::BeyondFormat { format: Format::Glb, remedy }.carried())?;
    out.write_all([(binary as u32).to_le_bytes(), *b"BIN\0"].as_flattened())?;
    batches.iter().try_for_each(|batch| batch.write(out, meter))?;

    let [version, length, json_length] = [2, length, (json_end - HEADERS) as u32].map(u32::to_le_bytes);
    out.rewind()?;
    out.write_all([*b"glTF", version, length, json_length, *b"JSON"].as_flattened())?;
    out.seek(SeekFrom::Start(end)).map(drop)
}

/// A mesh for each part, with a primitive for each of its materials.
fn write_flat_meshes<'a>(
    out: &mut impl Write,
    model: &'a Model<'_>,
    paints: &mut Numbered<Paint>,
    meter: &mut Meter<'_>,
) -> io::Result<Vec<Batch<'a>>> {
    let (mut batches, mut meshes) = (Vec::new(), Vec::new());
    for part in &model.parts {
        let mut primitives = Vec::new();
        for pieces in part.pieces.chunk_by(|one, next| one.material == next.material) {
            let is_open = pieces.iter().any(|piece| model.shapes[piece.shape as usize].is_open);
            let paint = paints.number(Paint { material: pieces[0].material, colour: None, is_open });
            primitives.push(batch::primitive(batches.len(), paint, true));
            batches.push(Batch::new(model, pieces, model.placing, true, meter)?);
        }
        meshes.push(json!({ "name": part.name, "primitives": Value::from(primitives) }));
    }
    write_list(out, "meshes", meshes)?;
    Ok(batches)
}

/// Adds an array to the document, item by item.
fn write_list(
    out: &mut impl Write,
    key: &str,
    items: impl IntoIterator<Item = impl Display>,
) -> io::Result<()> {
    write!(out, r#","{key}":["#)?;
    for (index, item) in items.into_iter().enumerate() {
        write!(out, "{}{item}", if index == 0 { "" } else { "," })?;
    }
    write!(out, "]")
}

/// Numbers distinct items in the order that they are first met.
struct Numbered<Item> {
    items: Vec<Item>,
    numbers: HashMap<Item, usize>,
}

impl<Item> Default for Numbered<Item> {
    fn default() -> Self {
        Self { items: Vec::new(), numbers: HashMap::new() }
    }
}

impl<Item: Copy + Eq + Hash> Numbered<Item> {
    fn number(&mut self, item: Item) -> usize {
        *self.numbers.entry(item).or_insert_with(|| {
            self.items.push(item);
            self.items.len() - 1
        })
    }
}
