//! Saving a picture that carries its form.

use std::ops::ControlFlow;
use std::path::Path;

use lifeform_files::NewFile;
use lifeform_gpu::{GpuError, PaintOptions, Renderer};
use lifeform_horn::Scene;
use lifeform_methods::Look;
use lifeform_picture::{Picture, Size};

use super::work::{Failure, Made, Meter};
use super::{Canvas, Sitter};
use crate::pictures::{draw_on_console, open_renderer};

const MOST_CONSOLE_TRIANGLES: u64 = 12_000_000;

/// Paints with wgpu, or on the PS2 path where there is no adapter.
pub(super) struct Painter {
    renderer: Option<Renderer>,
    options: PaintOptions,
    /// The size that the PS2 drew, if it could not hold the one asked for.
    reduced_to: Option<Size>,
}

pub(super) fn save(
    sitter: &Sitter,
    canvas: &Canvas,
    path: &Path,
    meter: &Meter<'_>,
) -> Result<Made, Failure> {
    let mut file = NewFile::create(path)?;
    let (scene, script) = (sitter.whole_scene()?, &sitter.specimen.script);
    let mut painter = Painter::new(canvas, &sitter.look)?;
    if let Some(renderer) = &mut painter.renderer {
        match renderer.paint_png(&scene, &painter.options, Some(script), &mut file, |done| meter.show(done)) {
            Err(GpuError::Png(cause)) => return Err(file.error(std::io::Error::other(cause)).into()),
            outcome => outcome?,
        }
    } else {
        let png = painter.paint(&scene, meter)?.to_png_with_genome(script)?;
        std::io::Write::write_all(&mut file, &png).map_err(|cause| file.error(cause))?;
    }
    file.finish()?;
    Ok(painter.made(path))
}

impl Painter {
    pub(super) fn new(canvas: &Canvas, look: &Look) -> Result<Self, Failure> {
        let renderer = open_renderer()?;
        if renderer.is_none() && canvas.is_transparent {
            return Err("a transparent background needs wgpu, which found no graphics adapter".into());
        }
        Ok(Self { renderer, options: canvas.paint_options(look), reduced_to: None })
    }

    pub(super) fn paint(&mut self, scene: &Scene, meter: &Meter<'_>) -> Result<Picture, Failure> {
        if let Some(renderer) = &mut self.renderer {
            return Ok(renderer.paint(scene, &self.options, |_| meter.go_on())?);
        }
        let PaintOptions { size, look, .. } = &self.options;
        let picture =
            draw_on_console(scene, look, *size, self.options.sample_count(), MOST_CONSOLE_TRIANGLES)?;
        self.reduced_to = Some(picture.size()).filter(|drawn| drawn != size);
        match meter.go_on() {
            ControlFlow::Continue(()) => Ok(picture),
            ControlFlow::Break(()) => Err(GpuError::Cancelled.into()),
        }
    }

    pub(super) fn made(&self, path: &Path) -> Made {
        let remark = self.reduced_to.map(|size| format!(", at {size}: with no wgpu adapter the PS2 drew it"));
        Made { remark: remark.unwrap_or_default(), ..Made::at(path) }
    }
}
