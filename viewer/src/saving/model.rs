//! Exporting a mesh, a solid or a POV-Ray scene.

use std::path::Path;

use lifeform_export::ExportOptions;
use thousands::Separable;

use super::work::{Failure, Made, Meter};
use super::{ModelSettings, Sitter};

pub(super) fn export(
    sitter: &Sitter,
    settings: &ModelSettings,
    path: &Path,
    meter: &Meter<'_>,
) -> Result<Made, Failure> {
    let mut options = ExportOptions::default();
    options.flatten = settings.flatten;
    options.solid = settings.is_solid.then(|| settings.solid.clone());
    let exported = lifeform_export::export(&sitter.whole_scene()?, path, &options, |done| meter.show(done))?;
    let remark = exported.triangles.map(|count| format!(", with {} triangles", count.separate_with_commas()));
    let report = exported.report.map(|report| report.to_string());
    Ok(Made { remark: remark.unwrap_or_default(), report, ..Made::at(path) })
}
