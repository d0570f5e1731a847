//! What `export` says that it wrote.

use anyhow::Result;
use lifeform_export::{ExportOptions, Exported, Format};
use lifeform_solids::Report;
use serde_json::{Value, json};

use crate::output::{self, grouped, print_json, say};

pub(super) fn print(exported: &Exported, options: &ExportOptions, as_json: bool) -> Result<()> {
    if !exported.is_closed && matches!(exported.format, Format::Stl | Format::ThreeMf) {
        say("warning: some ribs are open meshes, which a slicer cannot fill; --solid gives them a thickness");
    }
    if as_json {
        return print_json(&to_json(exported));
    }
    let mut facts =
        vec![format!("{} {}", grouped(exported.ribs), if exported.ribs == 1 { "rib" } else { "ribs" })];
    facts.extend(exported.triangles.map(|triangles| format!("{} triangles", grouped(triangles))));
    facts.extend(exported.detail.map(|detail| format!("detail {detail}")));
    facts.push(match exported.bytes {
        ..1_000_000 => format!("{} kB", exported.bytes.div_ceil(1000)),
        bytes => format!("{:.1} MB", bytes as f64 / 1e6),
    });
    output::print(|out| {
        writeln!(out, "{}: {}", files(exported).join(" and "), facts.join(", "))?;
        if let Some(report) = &exported.report {
            writeln!(out, "{}", report.to_string().trim_end())?;
        }
        if options.solid.as_ref().is_some_and(|solid| solid.colours.is_some()) {
            writeln!(out, "filaments, in order: {}", palette(exported).join(" "))?;
        }
        Ok(())
    })
}

fn files(exported: &Exported) -> Vec<String> {
    exported.files.iter().map(|file| file.display().to_string()).collect()
}

fn palette(exported: &Exported) -> Vec<String> {
    exported.palette.iter().map(|[red, green, blue]| format!("#{red:02x}{green:02x}{blue:02x}")).collect()
}

fn to_json(exported: &Exported) -> Value {
    json!({
        "format": exported.format.extension(),
        "files": files(exported),
        "bytes": exported.bytes,
        "ribs": exported.ribs,
        "triangles": exported.triangles,
        "detail": exported.detail.map(|detail| detail.to_string()),
        "solid": exported.report.as_ref().map(|report| solid_json(report, &palette(exported))),
    })
}

fn solid_json(report: &Report, colours: &[String]) -> Value {
    let thin_parts = report.thin_parts.iter();
    let thin_parts = thin_parts
        .map(|part| json!({ "name": part.name, "ribs": part.ribs, "thinnest_mm": part.thinnest_mm }));
    json!({
        "size_mm": report.size_mm,
        "mm_per_unit": report.mm_per_unit,
        "cell_mm": report.cell_mm,
        "wall_mm": report.wall_mm,
        "volume_mm3": report.volume_mm3,
        "area_mm2": report.area_mm2,
        "pieces": report.pieces,
        "loose_pieces": report.loose_pieces,
        "struts": report.struts,
        "cavities_filled": report.cavities_filled,
        "thin_parts": thin_parts.collect::<Vec<_>>(),
        "colours": colours,
    })
}
