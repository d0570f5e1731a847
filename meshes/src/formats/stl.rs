//! STL, as text or binary. Its normals are only those of its facets, so they are not read.

use std::io::Cursor;

use glam::Vec3;

use super::{Triangle, check_count, coordinates, plain_lines, text};
use crate::error::{MeshError, Result};

const HEADER_BYTES: usize = 84;
const FACET_BYTES: u64 = 50;
const FACET_LINES: [&str; 7] = ["facet", "outer", "vertex", "vertex", "vertex", "endloop", "endfacet"];

pub(super) fn read(bytes: &[u8]) -> Result<Vec<Triangle>> {
    let header = bytes.first_chunk::<HEADER_BYTES>().and_then(|header| header.last_chunk());
    let facets = header.map(|&count| u64::from(u32::from_le_bytes(count)));
    let room = bytes.len().saturating_sub(HEADER_BYTES) as u64 / FACET_BYTES;
    // A binary header may begin with `solid` too. Text read as a count is far more than would fit.
    let file = match (facets, text(bytes)) {
        (_, Ok(text)) if facets != Some(room) => tidied(&plain_lines(text)?)?.into_bytes(),
        (Some(facets), _) if facets <= room => {
            check_count(facets as usize)?;
            [&[0], &bytes[1..]].concat()
        }
        (Some(facets), _) => {
            return Err(MeshError::new(format!(
                "it is cut short: it holds {room} of its {facets} triangles"
            )));
        }
        (None, _) => return Err(MeshError::new("it is cut short inside its header")),
    };
    let mut file = Cursor::new(file);
    let triangle = |facet: stl_io::Triangle| Triangle {
        corners: facet.vertices.map(|corner| Vec3::from(corner.0).as_dvec3()),
        normals: None,
    };
    let facets = stl_io::create_stl_reader(&mut file).map_err(MeshError::new)?;
    facets.map(|facet| facet.map(triangle).map_err(MeshError::new)).collect()
}

/// The text as stl_io wants it: one solid, in lower case. Its errors name no line, so they are
/// found here.
fn tidied(text: &str) -> Result<String> {
    let mut kept = String::from("solid all\n");
    let (mut facet_lines, mut has_ended) = (0, false);
    for (number, line) in (1..).zip(text.lines()) {
        let mut words = line.split_whitespace();
        let Some(first) = words.next().map(str::to_lowercase) else { continue };
        let wanted = FACET_LINES[facet_lines % FACET_LINES.len()];
        if wanted == "facet" && (first.starts_with("solid") || first.starts_with("endsolid")) {
            has_ended = first.starts_with("end");
            continue;
        } else if first != wanted {
            return Err(MeshError::on_line(number, format!("`{first:.40}` stands where STL has `{wanted}`")));
        }
        match wanted {
            "facet" => kept += "facet normal 0 0 0\n",
            "outer" => kept += "outer loop\n",
            "vertex" => kept.extend(["vertex ", &coordinates(number, words)?, "\n"]),
            _ => kept.extend([wanted, "\n"]),
        }
        (facet_lines, has_ended) = (facet_lines + 1, false);
        check_count(facet_lines / FACET_LINES.len())?;
    }
    if has_ended {
        Ok(kept + "endsolid\n")
    } else {
        Err(MeshError::new("it is cut short: it has no `endsolid`"))
    }
}
