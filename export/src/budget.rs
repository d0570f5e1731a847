//! Chooses the detail, and refuses an export that is too large before any of it is made.

use std::collections::HashMap;

use lifeform_horn::{Detail, Form, Mesh, Primitive};

use crate::shape::name_of;
use crate::{ExportError, ExportOptions, Format};

/// The details that may be chosen, finest first.
const DETAILS: [[u32; 2]; 4] = [[36, 18], [24, 12], [16, 8], [12, 6]];
/// What a viewer draws with ease, and what makes a flat file of a hundred megabytes or so.
const INSTANCED_TRIANGLES: u64 = 6_000_000;
const FLAT_TRIANGLES: u64 = 1_000_000;

const BYTES_FOR_A_NODE: u64 = 160;
const BYTES_FOR_A_POV_RIB: u64 = 220;

/// How much geometry there is.
#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    pub(crate) points: u64,
    pub(crate) vertices: u64,
    pub(crate) triangles: u64,
}

/// Primitives that have the same counts, whatever their sizes.
struct Kind<'a> {
    sample: &'a Primitive,
    primitives: u64,
    ribs: u64,
}

/// The detail for separate ribs, if the file will fit.
pub(crate) fn detail_for(
    form: &Form,
    format: Format,
    options: &ExportOptions,
) -> Result<Detail, ExportError> {
    let kinds = kinds_of(form);
    let is_instanced = options.is_instanced(format);
    let most = if is_instanced { INSTANCED_TRIANGLES } else { FLAT_TRIANGLES };
    let offered = DETAILS.into_iter().filter_map(|[around, across]| Detail::new(around, across).ok());
    let detail = (options.detail.into_iter())
        .chain(offered.filter(|&detail| count(&kinds, detail, |kind| kind.ribs).triangles <= most))
        .next()
        .unwrap_or_default();

    if is_instanced {
        let shapes = bytes(format, count(&kinds, detail, |kind| kind.primitives));
        let nodes = form.ribs().len() as u64 * BYTES_FOR_A_NODE;
        let remedy = if shapes > nodes { "lower --detail" } else { "make the form with fewer ribs" };
        check_bytes(shapes + nodes, format, options, remedy)?;
    } else {
        let remedy = match format {
            Format::Glb => "lower --detail, or leave out --flatten",
            _ => "lower --detail, or use --solid",
        };
        check_bytes(bytes(format, count(&kinds, detail, |kind| kind.ribs)), format, options, remedy)?;
    }
    Ok(detail)
}

pub(crate) fn check_solid(
    counts: Counts,
    format: Format,
    options: &ExportOptions,
) -> Result<(), ExportError> {
    check_bytes(bytes(format, counts), format, options, "lower --resolution")
}

pub(crate) fn check_scene(form: &Form, options: &ExportOptions) -> Result<(), ExportError> {
    let bytes = form.ribs().len() as u64 * BYTES_FOR_A_POV_RIB;
    check_bytes(bytes, Format::Pov, options, "make the form with fewer ribs")
}

fn check_bytes(
    bytes: u64,
    format: Format,
    options: &ExportOptions,
    remedy: &'static str,
) -> Result<(), ExportError> {
    let capacity = match format {
        // Lengths have 32 bits in GLB, and in the ZIP files that every slicer can read.
        Format::Glb | Format::ThreeMf => u64::from(u32::MAX),
        // Their counts and indices have 32 bits, and readers take them as signed.
        Format::Ply | Format::Stl => {
            self::bytes(format, Counts { triangles: i32::MAX as u64, ..Counts::default() })
        }
        Format::Obj | Format::Pov => u64::MAX,
    };
    let megabytes = bytes.div_ceil(1_000_000);
    if bytes > capacity {
        Err(ExportError::BeyondFormat { format, remedy })
    } else if megabytes > options.max_megabytes {
        Err(ExportError::TooLarge { megabytes, limit: options.max_megabytes, remedy })
    } else {
        Ok(())
    }
}

/// An estimate. Text takes more as its indices grow longer, and this allows for that.
fn bytes(format: Format, counts: Counts) -> u64 {
    let [vertex, triangle] = match format {
        Format::Glb => [32, 12],
        Format::Obj | Format::Pov => [60, 54],
        Format::Ply => [27, 16],
        Format::Stl => [0, 50],
        Format::ThreeMf => [58, 74],
    };
    counts.vertices.saturating_mul(vertex).saturating_add(counts.triangles.saturating_mul(triangle))
}

fn kinds_of(form: &Form) -> Vec<Kind<'_>> {
    let mut uses = vec![0; form.primitives().len()];
    form.ribs().iter().for_each(|rib| uses[rib.primitive as usize] += 1);
    let mut kinds = HashMap::new();
    for (sample, ribs) in form.primitives().iter().zip(uses) {
        let kind = kinds.entry(name_of(sample)).or_insert(Kind { sample, primitives: 0, ribs: 0 });
        kind.primitives += 1;
        kind.ribs += ribs;
    }
    kinds.into_values().collect()
}

fn count(kinds: &[Kind<'_>], detail: Detail, copies: impl Fn(&Kind<'_>) -> u64) -> Counts {
    let mut counts = Counts::default();
    for kind in kinds {
        let mesh = Mesh::new(kind.sample, detail);
        counts.vertices += copies(kind) * mesh.vertices().len() as u64;
        counts.triangles +=
            copies(kind) * mesh.strips().iter().map(|strip| strip.indices.len() as u64 - 2).sum::<u64>();
    }
    counts
}
