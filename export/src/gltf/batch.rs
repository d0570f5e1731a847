//! The binary chunk, and the accessors that describe it.

use std::io::{self, Write};

use glam::{DAffine3, Vec3};
use serde_json::{Value, json};

use super::write_list;
use crate::meter::Meter;
use crate::model::{Model, Piece, Placed};
use crate::shape::Shape;
use crate::text::linear;

const UNSIGNED_SHORT: u32 = 5123;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// Pieces that make one glTF primitive: all their vertices, interleaved, and then all their indices.
pub(super) struct Batch<'a> {
    shapes: &'a [Shape],
    pieces: &'a [Piece],
    placing: DAffine3,
    has_colours: bool,
    vertices: u64,
    indices: u64,
    low: Vec3,
    high: Vec3,
}

/// The primitive that draws a batch. In one file, every batch has colours or none has.
pub(super) fn primitive(batch: usize, material: usize, has_colours: bool) -> Value {
    let first = batch * (3 + usize::from(has_colours));
    let mut attributes = json!({ "POSITION": first + 1, "NORMAL": first + 2 });
    if has_colours {
        attributes["COLOR_0"] = (first + 3).into();
    }
    json!({ "attributes": attributes, "indices": first, "material": material })
}

/// Gives the length of the binary chunk.
pub(super) fn write_accessors(out: &mut impl Write, batches: &[Batch<'_>]) -> io::Result<u64> {
    write_list(
        out,
        "accessors",
        batches.iter().enumerate().flat_map(|(index, batch)| batch.accessors(2 * index)),
    )?;
    let mut length = 0;
    let views = batches.iter().flat_map(|batch| {
        let mut view = |bytes: u64, target: u32| {
            length += bytes;
            json!({ "buffer": 0, "byteOffset": length - bytes, "byteLength": bytes, "target": target })
        };
        let mut vertices = view(batch.vertices * batch.stride(), ARRAY_BUFFER);
        vertices["byteStride"] = batch.stride().into();
        [vertices, view(batch.indices * 4, ELEMENT_ARRAY_BUFFER)]
    });
    write_list(out, "bufferViews", views)?;
    write_list(out, "buffers", [json!({ "byteLength": length })])?;
    Ok(length)
}

impl<'a> Batch<'a> {
    pub(super) fn new(
        model: &'a Model<'_>,
        pieces: &'a [Piece],
        placing: DAffine3,
        has_colours: bool,
        meter: &mut Meter<'_>,
    ) -> io::Result<Self> {
        let shapes = &model.shapes;
        let (mut vertices, mut indices, mut low, mut high) = (0, 0, Vec3::MAX, Vec3::MIN);
        for placed in pieces.iter().map(|piece| Placed::new(shapes, piece, placing)) {
            vertices += placed.shape.vertices.len() as u64;
            indices += 3 * placed.shape.triangles.len() as u64;
            for point in placed.points() {
                meter.step()?;
                (low, high) = (low.min(point), high.max(point));
            }
        }
        Ok(Self { shapes, pieces, placing, has_colours, vertices, indices, low, high })
    }

    pub(super) fn write(&self, out: &mut impl Write, meter: &mut Meter<'_>) -> io::Result<()> {
        let all = || self.pieces.iter().map(|piece| Placed::new(self.shapes, piece, self.placing));
        // Eight bits of linear light would band in the shadows.
        let levels: [u16; 256] =
            std::array::from_fn(|level| (linear([level as u8; 3])[0] * 65535.0).round() as u16);
        for placed in all() {
            for vertex in &placed.shape.vertices {
                meter.step()?;
                for vector in [placed.point(vertex.point), placed.normal(vertex)] {
                    out.write_all(vector.to_array().map(f32::to_le_bytes).as_flattened())?;
                }
                if self.has_colours {
                    let [red, green, blue] = placed.colour(vertex).map(|level| levels[usize::from(level)]);
                    out.write_all([red, green, blue, u16::MAX].map(u16::to_le_bytes).as_flattened())?;
                }
            }
        }
        let mut first = 0;
        for placed in all() {
            for corners in placed.triangles() {
                meter.step()?;
                out.write_all(corners.map(|corner| (first + corner).to_le_bytes()).as_flattened())?;
            }
            first += placed.shape.vertices.len() as u32;
        }
        Ok(())
    }

    fn stride(&self) -> u64 {
        if self.has_colours { 32 } else { 24 }
    }

    /// In the order that [`primitive`] counts on. `view` is the first of the batch's two buffer views.
    fn accessors(&self, view: usize) -> Vec<Value> {
        let attribute = |offset: u32, component: u32, kind: &str| json!({ "bufferView": view, "byteOffset": offset, "componentType": component, "count": self.vertices, "type": kind });
        let indices = json!({ "bufferView": view + 1, "componentType": UNSIGNED_INT, "count": self.indices, "type": "SCALAR" });
        let mut positions = attribute(0, FLOAT, "VEC3");
        positions["min"] = json!(self.low.to_array());
        positions["max"] = json!(self.high.to_array());
        let mut accessors = vec![indices, positions, attribute(12, FLOAT, "VEC3")];
        if self.has_colours {
            let mut colours = attribute(24, UNSIGNED_SHORT, "VEC4");
            colours["normalized"] = true.into();
            accessors.push(colours);
        }
        accessors
    }
}
