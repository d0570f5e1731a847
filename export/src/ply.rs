//! Binary PLY, with a colour on each vertex and each face.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::meter::Meter;
use crate::model::Model;
use crate::shape::{Shape, Vertex};
use crate::text::{GENERATOR, ascii_line};

const COLOUR: &str = "property uchar red\nproperty uchar green\nproperty uchar blue";

pub(crate) fn write(out: &mut impl Write, model: &Model<'_>, meter: &mut Meter<'_>) -> io::Result<()> {
    // Ribs keep their creases. A solid keeps its seams shut instead.
    let is_welded = model.is_solid();
    let vertices = if is_welded { model.counts.points } else { model.counts.vertices };
    writeln!(out, "ply\nformat binary_little_endian 1.0")?;
    // Readers look for the header's last word anywhere in a line.
    writeln!(out, "comment {GENERATOR}: {}", ascii_line(&model.title).replace("end_header", "end header"))?;
    writeln!(out, "element vertex {vertices}")?;
    for name in ["x", "y", "z", "nx", "ny", "nz"] {
        writeln!(out, "property float {name}")?;
    }
    writeln!(out, "{COLOUR}\nelement face {}", model.counts.triangles)?;
    writeln!(out, "property list uchar int vertex_indices\n{COLOUR}\nend_header")?;

    meter.plan(vertices + model.counts.triangles);
    for placed in model.placed() {
        let shape = placed.shape;
        let vertices = if is_welded { one_for_each_point(shape).into() } else { Cow::from(&shape.vertices) };
        for vertex in vertices.iter() {
            meter.step()?;
            let numbers = [placed.point(vertex.point), placed.normal(vertex)];
            out.write_all(
                numbers.map(|vector| vector.to_array().map(f32::to_le_bytes)).as_flattened().as_flattened(),
            )?;
            out.write_all(&placed.colour(vertex))?;
        }
    }
    let mut first = 0;
    for placed in model.placed() {
        for corners in placed.triangles() {
            meter.step()?;
            let indices = if is_welded { placed.shape.points_of(corners) } else { corners };
            out.write_all(&[3])?;
            out.write_all(indices.map(|index| (first + index).to_le_bytes()).as_flattened())?;
            out.write_all(&placed.face_colour(corners))?;
        }
        first += placed.shape.vertices.len() as u32;
    }
    Ok(())
}

fn one_for_each_point(solid: &Shape) -> Vec<Vertex> {
    let mut vertices = solid.vertices.clone();
    vertices.sort_by_key(|vertex| vertex.point);
    vertices.dedup_by_key(|vertex| vertex.point);
    vertices
}
