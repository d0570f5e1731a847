//! Wavefront OBJ, and its library of materials.

use std::collections::HashSet;
use std::io::{self, Write};

use glam::Vec3;
use lifeform_horn::{Material, MaterialKind};

use crate::meter::Meter;
use crate::model::Model;
use crate::text::{Colour, GENERATOR, Joined, Line, ascii_line, fractions, hexadecimal, shortened, word};

pub(crate) fn write(
    out: &mut impl Write,
    library: &mut impl Write,
    library_name: &str,
    model: &Model<'_>,
    meter: &mut Meter<'_>,
) -> io::Result<()> {
    // The full stop keeps a title's last backslash from continuing the line.
    let heading = format!("# {GENERATOR}: {}.", ascii_line(&model.title));
    writeln!(out, "{heading}\nmtllib {library_name}")?;
    writeln!(library, "{heading}")?;
    meter.plan(model.counts.points + model.counts.vertices + model.counts.triangles);
    let mut line = Line::default();
    let mut defined = HashSet::new();
    let (mut first_point, mut first_normal) = (1, 1);
    for part in &model.parts {
        writeln!(out, "o {}", word(&part.name))?;
        let mut in_use = None;
        for placed in part.pieces.iter().map(|piece| model.place(piece)) {
            for point in placed.points() {
                meter.step()?;
                vector(line.text("v"), point).end(out)?;
            }
            for vertex in &placed.shape.vertices {
                meter.step()?;
                vector(line.text("vn"), shortened(placed.normal(vertex))).end(out)?;
            }
            for corners in placed.triangles() {
                meter.step()?;
                let wanted @ (index, colour) = (placed.piece.material, placed.face_colour(corners));
                if in_use.replace(wanted) != Some(wanted) {
                    let material = &model.materials[index as usize];
                    let name = format!("{}{index}_{}", material.kind.name(), hexadecimal(colour));
                    writeln!(out, "usemtl {name}")?;
                    if defined.insert(wanted) {
                        define(library, &name, material, colour)?;
                    }
                }
                line.text("f");
                for (point, vertex) in placed.shape.points_of(corners).into_iter().zip(corners) {
                    line.text(" ").whole(first_point + u64::from(point));
                    line.text("//").whole(first_normal + u64::from(vertex));
                }
                line.end(out)?;
            }
            first_point += placed.shape.points.len() as u64;
            first_normal += placed.shape.vertices.len() as u64;
        }
    }
    Ok(())
}

fn vector(line: &mut Line, vector: Vec3) -> &mut Line {
    vector.to_array().into_iter().fold(line, |line, number| line.text(" ").number(number))
}

/// Gives both the classic terms and those of the physically based extension.
fn define(library: &mut impl Write, name: &str, material: &Material, colour: Colour) -> io::Result<()> {
    let is_metal = material.kind == MaterialKind::Metal;
    let diffuse = fractions(colour);
    let specular = if is_metal { diffuse } else { [0.5; 3] };
    writeln!(library, "\nnewmtl {name}\nKd {}\nKs {}", Joined(diffuse, " "), Joined(specular, " "))?;
    writeln!(library, "Ns {:.1}\nillum 2", 1000.0 * (1.0 - material.roughness).powi(2))?;
    writeln!(library, "Pr {}\nPm {}", material.roughness, u8::from(is_metal))?;
    if material.kind == MaterialKind::Glaze {
        writeln!(library, "Pc 1")?;
    }
    Ok(())
}
