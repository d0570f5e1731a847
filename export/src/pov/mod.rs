//! A POV-Ray scene. The values are written here, and `stage.pov` makes a picture of them.

mod shapes;
mod staging;

use std::io::{self, Write};

use glam::{DAffine3, DVec3};
use lifeform_horn::{Form, MaterialKind, Scene};

use crate::meter::Meter;
use crate::model::{Part, Piece};
use crate::placing::foot;
use crate::text::{Colour, GENERATOR, Joined, ascii_line, fractions, rounded, shortened};

const STAGE: &str = include_str!("stage.pov");
/// A smaller rib cannot be seen, and POV-Ray would take its scale for a mistake and draw it full size.
const LEAST_SCALE: f64 = 1e-9;

pub(crate) fn write(
    out: &mut impl Write,
    scene: &Scene,
    parts: &[Part],
    title: &str,
    meter: &mut Meter<'_>,
) -> io::Result<()> {
    let form = &scene.form;
    // POV-Ray's tolerances are fixed lengths, so the form is brought to a size that suits them.
    let scale = libm::exp10(2.0 - libm::log10(form.bounds().radius).floor());
    // Its space is left-handed.
    let placing =
        DAffine3::from_scale(DVec3::new(scale, scale, -scale)) * DAffine3::from_translation(-foot(form));
    writeln!(out, "// {GENERATOR}: {}", ascii_line(title))?;
    writeln!(
        out,
        "// Lengths are {} times the script's, z is reversed, and the ground is at y = 0.",
        Joined([scale as f32], "")
    )?;
    writeln!(out, "\n#version 3.7;\nglobal_settings {{ assumed_gamma 1 }}\n")?;
    staging::write(out, scene, placing)?;
    writeln!(out, "\n{STAGE}")?;

    meter.plan(
        parts.iter().map(|part| part.pieces.len() as u64).sum::<u64>() + form.primitives().len() as u64,
    );
    for (index, material) in form.materials().iter().enumerate() {
        let finish = match material.kind {
            MaterialKind::Bone => "Bone",
            MaterialKind::Shell => "Shell",
            MaterialKind::Metal => "Metal",
            MaterialKind::Glaze => "Glaze",
            _ => "Plain",
        };
        writeln!(out, "#declare Finish{index} = {finish}_Finish({})", Joined([material.roughness], ""))?;
    }
    let mut is_declared = vec![false; form.primitives().len()];
    for piece in parts.iter().flat_map(|part| &part.pieces) {
        if !std::mem::replace(&mut is_declared[piece.shape as usize], true) {
            meter.step()?;
            shapes::declare(out, piece.shape, &form.primitives()[piece.shape as usize])?;
        }
    }
    for part in parts {
        writeln!(out, "\n// {}", ascii_line(&part.name))?;
        for piece in &part.pieces {
            meter.step()?;
            write_rib(out, form, piece, placing)?;
        }
    }
    Ok(())
}

/// The pigment comes before the matrix, so that veins lie in the rib's own space.
fn write_rib(out: &mut impl Write, form: &Form, piece: &Piece, placing: DAffine3) -> io::Result<()> {
    let material = &form.materials()[piece.material as usize];
    let primitive = &form.primitives()[piece.shape as usize];
    let unit = shapes::unit_of(primitive);
    let matrix = placing * piece.exact_matrix() * DAffine3::from_scale(DVec3::splat(unit));
    if (0..3).any(|axis| matrix.matrix3.row(axis).length() < LEAST_SCALE) {
        return Ok(());
    }
    write!(out, "object{{Shape{} ", piece.shape)?;
    if material.marbling > 0.0 {
        let spacing = (2.0 * primitive.reach() / unit) as f32 / material.vein_scale.max(0.01);
        let (base, veins) = (srgb(piece.colour), srgb(rounded(material.vein_colour)));
        write!(
            out,
            "Marbled({base},{veins},{},{})",
            Joined([material.marbling, spacing], ","),
            piece.seed % 65_521
        )?;
    } else {
        write!(out, "pigment{{{}}}", srgb(piece.colour))?;
    }
    let numbers = matrix.to_cols_array().map(|number| number as f32);
    writeln!(out, " finish{{Finish{}}} matrix<{}>}}", piece.material, Joined(numbers, ","))
}

fn srgb(colour: Colour) -> String {
    format!("srgb<{}>", Joined(shortened(fractions(colour).into()).into(), ","))
}
