//! Binary STL.

use std::io::{self, Seek, SeekFrom, Write};

use glam::{DVec3, Vec3};

use crate::meter::Meter;
use crate::model::Model;
use crate::shape::are_distinct;
use crate::text::{GENERATOR, ascii_line};

const HEADER: usize = 80;

/// Gives the number of triangles written.
pub(crate) fn write(
    out: &mut (impl Write + Seek),
    model: &Model<'_>,
    meter: &mut Meter<'_>,
) -> io::Result<u64> {
    // The title cannot come first, since readers take a file that starts with "solid" for text.
    write!(out, "{:HEADER$.HEADER$}", format!("{GENERATOR}, millimetres: {}", ascii_line(&model.title)))?;
    out.write_all(&(model.counts.triangles as u32).to_le_bytes())?;
    meter.plan(model.counts.triangles);
    let mut written = 0;
    for placed in model.placed() {
        let points: Vec<Vec3> = placed.points().collect();
        for corners in placed.triangles() {
            meter.step()?;
            let corners = placed.shape.points_of(corners).map(|point| points[point as usize]);
            // Rounding can bring a tiny rib's corners together, which a slicer would call a fault.
            if are_distinct(corners) {
                out.write_all(&facet(corners))?;
                written += 1;
            }
        }
    }
    if written != model.counts.triangles {
        let end = out.stream_position()?;
        out.seek(SeekFrom::Start(HEADER as u64))?;
        out.write_all(&(written as u32).to_le_bytes())?;
        out.seek(SeekFrom::Start(end))?;
    }
    Ok(written)
}

fn facet([a, b, c]: [Vec3; 3]) -> [u8; 50] {
    let normal = (b - a).as_dvec3().cross((c - a).as_dvec3()).normalize_or(DVec3::X).as_vec3();
    let mut facet = [0; 50];
    let numbers = [normal, a, b, c].into_iter().flat_map(|vector| vector.to_array());
    for (bytes, number) in facet.as_chunks_mut().0.iter_mut().zip(numbers) {
        // Some readers match corners by their bytes, to which minus zero is not zero.
        *bytes = (number + 0.0).to_le_bytes();
    }
    facet
}
