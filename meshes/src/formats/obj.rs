//! Wavefront OBJ.

use glam::{DVec3, Vec3};

use super::{Triangle, check_count, coordinates};
use crate::error::{MeshError, Result};

/// Cutting a polygon may take time by the square of its corners.
const MOST_CORNERS: usize = 4096;

pub(super) fn read(text: &str) -> Result<Vec<Triangle>> {
    let options = tobj::LoadOptions { single_index: true, ..Default::default() };
    let (models, _) =
        tobj::load_obj_buf(&mut geometry(text)?.as_bytes(), &options, |_| Ok(Default::default()))
            .map_err(MeshError::new)?;
    let mut triangles = Vec::new();
    for tobj::Model { mesh, .. } in models {
        let vector = |list: &[f32], index: u32| Vec3::from_slice(&list[3 * index as usize..]).as_dvec3();
        let has_normals = mesh.normals.len() == mesh.positions.len();
        // With only triangles, the list of sizes is empty.
        let mut sizes = mesh.face_arities.iter().map(|&size| size as usize);
        let mut rest = &mesh.indices[..];
        while let Some(polygon) = rest.split_off(..sizes.next().unwrap_or(3)) {
            let outline: Vec<_> = polygon.iter().map(|&index| vector(&mesh.positions, index)).collect();
            triangles.extend(cut(&outline).into_iter().map(|corners| Triangle {
                corners: corners.map(|corner| outline[corner]),
                normals: has_normals.then(|| corners.map(|corner| vector(&mesh.normals, polygon[corner]))),
            }));
        }
    }
    Ok(triangles)
}

/// The lines that give shape, checked. tobj's errors name no line, and it stops at things that
/// are no matter here, such as a comment after a vertex.
fn geometry(text: &str) -> Result<String> {
    let mut kept = String::new();
    let (mut positions, mut normals, mut triangles) = (0, 0, 0);
    let mut lines = (1..).zip(text.lines().map(|line| line.split('#').next().unwrap_or(line).trim_end()));
    while let Some((number, line)) = lines.next() {
        let mut line = line.to_owned();
        while line.ends_with('\\') {
            line.pop();
            line.extend([" ", lines.next().map_or("", |(_, next)| next)]);
        }
        let mut words = line.split_whitespace();
        match words.next().unwrap_or_default().to_ascii_lowercase().as_str() {
            "v" => {
                positions += 1;
                kept.extend(["v ", &coordinates(number, words)?, "\n"]);
            }
            "vn" => {
                normals += 1;
                // Exporters give a face with no area a normal of NaN. A zero one is made afresh.
                kept.extend(["vn ", coordinates(number, words).as_deref().unwrap_or("0 0 0"), "\n"]);
            }
            "f" => {
                let corners =
                    words.take(MOST_CORNERS + 1).map(|word| corner(number, word, positions, normals));
                let corners = corners.collect::<Result<Vec<_>>>()?;
                if !(3..=MOST_CORNERS).contains(&corners.len()) {
                    return Err(MeshError::on_line(
                        number,
                        format!("a face must have 3 to {MOST_CORNERS} corners"),
                    ));
                }
                triangles += corners.len() - 2;
                check_count(triangles)?;
                kept.extend(["f ", &corners.join(" "), "\n"]);
            }
            "o" | "g" => kept += "o\n",
            _ => {}
        }
    }
    Ok(kept)
}

/// A face's corner without its texture coordinate, given how many positions and normals precede it.
fn corner(line: usize, word: &str, positions: u64, normals: u64) -> Result<String> {
    let check = |index: &str, what: &str, count: u64| match index.parse::<i64>() {
        Ok(index) if (1..=count).contains(&index.unsigned_abs()) => Ok(index),
        Ok(_) => {
            let cause =
                format!("a face uses {what} {index:.20}, but there are {count} so far, counted from 1");
            Err(MeshError::on_line(line, cause))
        }
        Err(_) => Err(MeshError::on_line(line, format!("`{word:.40}` is not the number of a {what}"))),
    };
    let mut indices = word.split('/');
    let position = check(indices.next().unwrap_or(word), "vertex", positions)?;
    Ok(match indices.nth(1).filter(|index| !index.is_empty() && normals > 0) {
        Some(normal) => format!("{position}//{}", check(normal, "normal", normals)?),
        None => position.to_string(),
    })
}

/// Triangles that cover a polygon, concave or not, and are wound as it is.
fn cut(outline: &[DVec3]) -> Vec<[usize; 3]> {
    let area = |[a, b, c]: [usize; 3]| (outline[b] - outline[a]).cross(outline[c] - outline[a]);
    let fan: Vec<_> = (2..outline.len()).map(|last| [0, last - 1, last]).collect();
    let facing: DVec3 = fan.iter().copied().map(area).sum();
    let Some(facing) =
        facing.try_normalize().filter(|&facing| fan.iter().any(|&it| area(it).dot(facing) <= 0.0))
    else {
        return fan;
    };
    let (across, up) = facing.any_orthonormal_pair();
    let flat = outline.iter().map(|corner| [across, up].map(|axis| (corner - outline[0]).dot(axis)));
    let mut corners: Vec<usize> = Vec::new();
    earcut::Earcut::<f64>::new().earcut(flat, &[], &mut corners);
    let wound =
        |&[a, b, c]: &[usize; 3]| if area([a, b, c]).dot(facing) < 0.0 { [b, a, c] } else { [a, b, c] };
    corners.as_chunks().0.iter().map(wound).collect()
}
