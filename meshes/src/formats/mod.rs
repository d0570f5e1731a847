//! Turns a file of any known format into loose triangles.

mod gltf;
mod obj;
mod stl;

use std::path::Path;

use glam::DVec3;

use crate::MOST_TRIANGLES;
use crate::error::{MeshError, Result};

/// The most triangles take half of these, even if none shares a vertex.
const MOST_LINES: usize = 20 * MOST_TRIANGLES;

/// Gives the bytes of a file beside the mesh, or the reason why not.
type Load<'a> = &'a mut dyn FnMut(&str) -> std::result::Result<Vec<u8>, String>;

/// Its numbers are as the file has them, and need not be finite.
pub(crate) struct Triangle {
    pub(crate) corners: [DVec3; 3],
    pub(crate) normals: Option<[DVec3; 3]>,
}

pub(crate) fn read(name: &str, bytes: &[u8], load: Load) -> Result<Vec<Triangle>> {
    let extension = Path::new(name).extension().unwrap_or_default().to_ascii_lowercase();
    let triangles = match extension.to_str() {
        _ if bytes.trim_ascii().is_empty() => Err(MeshError::new("it is empty")),
        Some("obj") => obj::read(&plain_lines(text(bytes)?)?),
        Some("stl") => stl::read(bytes),
        Some("gltf" | "glb") => gltf::read(bytes, load),
        _ => Err(MeshError::new("its name does not end in .obj, .gltf, .glb or .stl")),
    }?;
    check_count(triangles.len())?;
    Ok(triangles)
}

fn check_count(triangles: usize) -> Result<()> {
    if triangles > MOST_TRIANGLES { Err(MeshError::too_many(MOST_TRIANGLES, "triangles")) } else { Ok(()) }
}

fn text(bytes: &[u8]) -> Result<String> {
    lifeform_files::decode_text(Path::new("it"), bytes).map_err(MeshError::new)
}

/// A text of words and numbers in lines, without the characters that come from pasting.
fn plain_lines(text: String) -> Result<String> {
    if text.bytes().filter(|&byte| byte == b'\n').count() > MOST_LINES {
        return Err(MeshError::too_many(MOST_LINES, "lines"));
    }
    Ok(if text.is_ascii() { text } else { lifeform_files::as_typed(&text) })
}

/// The first three words of a line, if they are finite numbers.
fn coordinates<'a>(line: usize, mut words: impl Iterator<Item = &'a str>) -> Result<String> {
    let mut next = || match words.next() {
        Some(word) if word.parse().is_ok_and(f32::is_finite) => Ok(word),
        Some(word) if word.replace(',', ".").parse().is_ok_and(f32::is_finite) => {
            Err(MeshError::on_line(line, format!("`{word:.40}` has a comma; the decimal mark is a point")))
        }
        Some(word) => Err(MeshError::on_line(line, format!("`{word:.40}` is not a finite number"))),
        None => Err(MeshError::on_line(line, "there are fewer than three coordinates")),
    };
    Ok([next()?, next()?, next()?].join(" "))
}
