//! The primitives, as POV-Ray's own.

use std::io::{self, Write};

use glam::Vec3;
use lifeform_horn::{Detail, Primitive};

use crate::shape::Shape;
use crate::text::{Joined, ascii_line, shortened};

/// The least length, as a share of the shape's reach. POV-Ray stops at a cylinder with none.
const THINNEST: f64 = 1e-5;

/// The length that the shape is declared in. POV-Ray's solvers miss very large and very small ones.
pub(super) fn unit_of(primitive: &Primitive) -> f64 {
    if (0.1..=100.0).contains(&primitive.reach()) { 1.0 } else { primitive.reach() }
}

pub(super) fn declare(out: &mut impl Write, index: u32, primitive: &Primitive) -> io::Result<()> {
    let unit = unit_of(primitive);
    let length = |size: f32| (f64::from(size).max(primitive.reach() * THINNEST) / unit) as f32;
    let ends = |height: f32| [-0.5, 0.5].map(|side| format!("<0, {}, 0>", side * length(height)));
    write!(out, "#declare Shape{index} = ")?;
    match *primitive {
        Primitive::Torus { ring, tube } => writeln!(out, "torus {{ {}, {} }}", length(ring), length(tube)),
        Primitive::Sphere { radius } => writeln!(out, "sphere {{ 0, {} }}", length(radius)),
        Primitive::Cube { width, height, depth } => {
            let corner = Joined([width, height, depth].map(|side| length(side) / 2.0), ", ");
            writeln!(out, "box {{ -<{corner}>, <{corner}> }}")
        }
        Primitive::Cylinder { radius, height } => {
            writeln!(out, "cylinder {{ {}, {} }}", ends(height).join(", "), length(radius))
        }
        Primitive::Cone { radius, height } => {
            let [base, tip] = ends(height);
            writeln!(out, "cone {{ {base}, {}, {tip}, 0 }}", length(radius))
        }
        Primitive::Capsule { radius, height } => {
            let ([low, high], radius) = (ends(height), length(radius));
            write!(out, "union {{ cylinder {{ {low}, {high}, {radius} open }} ")?;
            writeln!(out, "sphere {{ {low}, {radius} }} sphere {{ {high}, {radius} }} }}")
        }
        _ => write_mesh(out, &Shape::of_primitive(primitive, Detail::default()), unit),
    }
}

fn write_mesh(out: &mut impl Write, shape: &Shape, unit: f64) -> io::Result<()> {
    writeln!(out, "mesh2 {{ // {}", ascii_line(&shape.name))?;
    let vector = |vector: Vec3| Joined(vector.into(), ",");
    let points =
        shape.vertices.iter().map(|vertex| vector(shape.points[vertex.point as usize] / unit as f32));
    write_vectors(out, "vertex_vectors", points)?;
    write_vectors(
        out,
        "normal_vectors",
        shape.vertices.iter().map(|vertex| vector(shortened(vertex.normal))),
    )?;
    write_vectors(out, "face_indices", shape.triangles.iter().map(|[a, b, c]| format!("{a},{b},{c}")))?;
    writeln!(out, "}}")
}

fn write_vectors(
    out: &mut impl Write,
    keyword: &str,
    mut vectors: impl ExactSizeIterator<Item = impl std::fmt::Display>,
) -> io::Result<()> {
    write!(out, "  {keyword} {{ {}", vectors.len())?;
    vectors.try_for_each(|vector| write!(out, ",\n    <{vector}>"))?;
    writeln!(out, "\n  }}")
}
