//! `lifeform ribs`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use lifeform_horn::{Form, Material, Primitive};

use crate::input::{self, FILE_HELP};
use crate::options::Growing;
use crate::output::print;

/// List a form's ribs
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lifeform ribs lobster --json")]
pub(crate) struct Arguments {
    #[arg(help = FILE_HELP)]
    file: PathBuf,
    /// Print JSON, with each rib's whole matrix and its material
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    growing: Growing,
}

#[derive(serde::Serialize)]
struct RibJson<'a> {
    primitive: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    mesh: Option<&'a str>,
    size: Vec<f32>,
    matrix: Vec<f32>,
    colour: [f32; 3],
    #[serde(skip_serializing_if = "Option::is_none")]
    material: Option<MaterialJson>,
}

#[derive(serde::Serialize)]
struct MaterialJson {
    kind: &'static str,
    roughness: f32,
    #[serde(skip_serializing_if = "Option::is_none")]
    marble: Option<MarbleJson>,
}

#[derive(serde::Serialize)]
struct MarbleJson {
    amount: f32,
    scale: f32,
    colour: [f32; 3],
}

impl From<&Material> for MaterialJson {
    fn from(material: &Material) -> Self {
        let marble = MarbleJson {
            amount: material.marbling,
            scale: material.vein_scale,
            colour: material.vein_colour,
        };
        Self {
            kind: material.kind.name(),
            roughness: material.roughness,
            marble: (marble.amount > 0.0).then_some(marble),
        }
    }
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let form = lifeform_horn::grow(
        &input::parse(&arguments.growing.settings.open(&arguments.file)?)?,
        &arguments.growing.options(),
    )?;
    print(|out| if arguments.json { write_json(out, &form) } else { write_table(out, &form) })
}

fn mesh_name(primitive: &Primitive) -> Option<&str> {
    if let Primitive::Mesh { file, .. } = primitive { Some(file.name()) } else { None }
}

/// Streams one rib to a line, since there may be millions.
fn write_json(out: &mut dyn Write, form: &Form) -> io::Result<()> {
    write!(out, "{{\"ribs\": [")?;
    for (number, rib) in form.ribs().iter().enumerate() {
        write!(out, "{}\n  ", if number == 0 { "" } else { "," })?;
        let primitive = form.primitive(rib);
        let columns = rib.matrix.to_cols_array_2d().into_iter().zip([0.0, 0.0, 0.0, 1.0]);
        // Adding zero turns -0 into 0.
        let matrix = columns.flat_map(|([x, y, z], w)| [x + 0.0, y + 0.0, z + 0.0, w]).collect();
        let json = RibJson {
            primitive: primitive.name(),
            mesh: mesh_name(primitive),
            size: primitive.size(),
            matrix,
            colour: rib.colour,
            material: Some(form.material(rib)).filter(|&it| *it != Material::default()).map(Into::into),
        };
        serde_json::to_writer(&mut *out, &json)?;
    }
    writeln!(out, "\n]}}")
}

fn write_table(out: &mut dyn Write, form: &Form) -> io::Result<()> {
    writeln!(
        out,
        "{:>7}  {:<22} {:>10} {:>10} {:>10} {:>8}  colour",
        "rib", "primitive", "x", "y", "z", "scale"
    )?;
    for (number, rib) in form.ribs().iter().enumerate() {
        let primitive = form.primitive(rib);
        let path = mesh_name(primitive).map(|name| format!("{name:?}"));
        let size: Vec<String> = path.into_iter().chain(primitive.size().iter().map(f32::to_string)).collect();
        let primitive = format!("{} ({})", primitive.name(), size.join(", "));
        let [x, y, z] = (rib.matrix.translation + 0.0).to_array();
        let [red, green, blue] = rib.colour.map(|level| (level * 255.0).round() as u8);
        write!(
            out,
            "{number:>7}  {primitive:<22} {x:>10.4} {y:>10.4} {z:>10.4} {:>8.4}",
            rib.largest_scale()
        )?;
        writeln!(
            out,
            "  #{red:02x}{green:02x}{blue:02x}{}",
            if rib.is_mirrored() { "  mirrored" } else { "" }
        )?;
    }
    Ok(())
}
