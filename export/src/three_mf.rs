//! 3MF: a ZIP file round one XML model, with a colour for each face.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::io::{self, BufWriter, IntoInnerError, Write};

use flate2::Compression;
use flate2::write::DeflateEncoder;
use rawzip::{CompressionMethod, ZipArchiveWriter};

use crate::meter::Meter;
use crate::model::Model;
use crate::text::{Colour, GENERATOR, Line, hexadecimal, xml};

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

const CONTENT_TYPES: &str = r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>"#;

const RELATIONSHIPS: &str = r#"<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/3D/3dmodel.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>"#;

const MODEL: &str = r#"<model unit="millimeter" xml:lang="en"
 xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02"
 xmlns:m="http://schemas.microsoft.com/3dmanufacturing/material/2015/02"
 xmlns:slic3rpe="http://schemas.slic3r.org/3mf/2017/06">"#;

/// The most filaments that slicers' painting has codes for.
const MOST_FILAMENTS: usize = 16;

pub(crate) fn write(out: &mut impl Write, model: &Model<'_>, meter: &mut Meter<'_>) -> io::Result<()> {
    let mut archive = ZipArchiveWriter::new(out);
    add(&mut archive, "[Content_Types].xml", |out| writeln!(out, "{CONTENT_TYPES}"))?;
    add(&mut archive, "_rels/.rels", |out| writeln!(out, "{RELATIONSHIPS}"))?;
    add(&mut archive, "3D/3dmodel.model", |out| write_model(out, model, meter))?;
    archive.finish().map_err(from_zip)?;
    Ok(())
}

fn add(
    archive: &mut ZipArchiveWriter<impl Write>,
    name: &str,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let file = archive.new_file(name).compression_method(CompressionMethod::DEFLATE);
    let (mut entry, checksum) = file.start().map_err(from_zip)?;
    let encoder = DeflateEncoder::new(&mut entry, Compression::new(2));
    let mut out = BufWriter::with_capacity(1 << 16, checksum.wrap(encoder));
    writeln!(out, "{DECLARATION}")?;
    write(&mut out)?;
    let (encoder, descriptor) =
        out.into_inner().map_err(IntoInnerError::into_error)?.finish().map_err(from_zip)?;
    encoder.finish()?;
    entry.finish(descriptor).map_err(from_zip)?;
    Ok(())
}

fn from_zip(error: rawzip::Error) -> io::Error {
    io::Error::other(error)
}

/// All is one object, so that a slicer keeps the ribs together.
fn write_model(out: &mut dyn Write, model: &Model<'_>, meter: &mut Meter<'_>) -> io::Result<()> {
    let title = xml(&model.title);
    writeln!(out, "{MODEL}\n<metadata name=\"Title\">{title}</metadata>")?;
    writeln!(out, "<metadata name=\"Application\">{GENERATOR}</metadata>")?;
    writeln!(out, "<resources>\n<m:colorgroup id=\"1\">")?;
    let is_painted = (2..=MOST_FILAMENTS).contains(&model.filaments.len());
    let mut attributes = HashMap::new();
    for colour in colours(model) {
        let index = attributes.len();
        if let Entry::Vacant(entry) = attributes.entry(colour) {
            writeln!(out, "<m:color color=\"#{}\"/>", hexadecimal(colour))?;
            entry.insert(face_attributes(index, is_painted));
        }
    }
    writeln!(
        out,
        "</m:colorgroup>\n<object id=\"2\" type=\"model\" name=\"{title}\" pid=\"1\" pindex=\"0\">"
    )?;

    meter.plan(model.counts.points + model.counts.triangles);
    let mut line = Line::default();
    writeln!(out, "<mesh>\n<vertices>")?;
    for placed in model.placed() {
        for point in placed.points() {
            meter.step()?;
            line.text("<vertex x=\"").number(point.x).text("\" y=\"").number(point.y);
            line.text("\" z=\"").number(point.z).text("\"/>").end(out)?;
        }
    }
    writeln!(out, "</vertices>\n<triangles>")?;
    let (mut first, mut painted, mut paint) = (0, None, "");
    for placed in model.placed() {
        for corners in placed.triangles() {
            meter.step()?;
            let [a, b, c] = placed.shape.points_of(corners).map(|point| first + point);
            let colour = placed.face_colour(corners);
            if painted.replace(colour) != Some(colour) {
                paint = &attributes[&colour];
            }
            line.text("<triangle v1=\"").whole(a).text("\" v2=\"").whole(b).text("\" v3=\"").whole(c);
            line.text("\" ").text(paint).text("/>").end(out)?;
        }
        first += placed.shape.points.len() as u32;
    }
    writeln!(out, "</triangles>\n</mesh>\n</object>\n</resources>")?;
    writeln!(out, "<build>\n<item objectid=\"2\"/>\n</build>\n</model>")
}

/// Every colour, with repeats. A solid's come in the order of its palette.
fn colours<'a>(model: &'a Model<'_>) -> impl Iterator<Item = Colour> + 'a {
    let pieces = model.parts.iter().flat_map(|part| &part.pieces);
    pieces.flat_map(|piece| {
        let vertices = &model.shapes[piece.shape as usize].vertices;
        let differing = if model.is_solid() { vertices.len() } else { 1 };
        vertices.iter().take(differing).map(|vertex| vertex.colour.unwrap_or(piece.colour))
    })
}

/// PrusaSlicer and OrcaSlicer ignore the standard's colours, and each reads a filament from an
/// attribute of its own.
fn face_attributes(index: usize, is_painted: bool) -> String {
    let standard = format!("pid=\"1\" p1=\"{index}\"");
    let filament = match index {
        _ if !is_painted => return standard,
        0 => "4".into(),
        1 => "8".into(),
        _ => format!("{:X}C", index - 2),
    };
    format!("{standard} slic3rpe:mmu_segmentation=\"{filament}\" paint_color=\"{filament}\"")
}
