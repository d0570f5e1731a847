//! Finished pictures: any size, in tiles, from many samples. `docs/pictures.md` describes the passes.

mod canvas;
mod lens;
mod options;
mod sample;
mod shaders;
mod shadows;
mod sitting;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::ops::ControlFlow;
use std::sync::Arc;

use lifeform_horn::Scene;
use lifeform_picture::{Picture, Size, write_png_in_bands};

pub use options::PaintOptions;

use crate::kept::kept;
use crate::ribs::Shading;
use crate::{GpuError, Renderer};
use canvas::{Canvas, Tools};
use lens::Lens;
use shaders::{MethodShaders, Shaders};
use sitting::{Shadows, Sitting, Subject};

/// What a renderer keeps from one painting to the next.
#[derive(Default)]
pub(crate) struct Easel {
    shaders: Option<Shaders>,
    method: Option<MethodShaders>,
    shadows: Option<Shadows>,
    canvas: Option<Canvas>,
    on_canvas: Option<Begun>,
}

/// A picture of one tile, whose samples are still on the canvas.
struct Begun {
    scene: Scene,
    options: PaintOptions,
    glare: Option<wgpu::TextureView>,
}

impl Begun {
    fn leads_to(&self, scene: &Scene, options: &PaintOptions) -> bool {
        let setting = |scene: &Scene| (scene.camera, scene.lights, scene.background);
        Arc::ptr_eq(&self.scene.form, &scene.form)
            && setting(&self.scene) == setting(scene)
            && self.options.sample_count() <= options.sample_count()
            && PaintOptions { samples: options.samples, ..self.options.clone() } == *options
    }
}

impl Renderer {
    /// Paints a scene. `progress` is told the share that is done, and may cancel.
    ///
    /// Asked for its last picture again with more samples, it takes only the new ones, so long as the
    /// picture is one tile. The result is the same as if it had taken them all.
    pub fn paint(
        &mut self,
        scene: &Scene,
        options: &PaintOptions,
        progress: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Result<Picture, GpuError> {
        let (mut picture, mut top) = (Picture::filled(options.size, [0; 3]), 0);
        self.paint_bands(scene, options, progress, &mut |band| {
            picture.paste(band, 0, top);
            top += band.size().height();
            Ok(())
        })?;
        Ok(picture)
    }

    /// Paints a scene as a PNG file, which may carry its script. Only one row of tiles is in memory at a time.
    pub fn paint_png(
        &mut self,
        scene: &Scene,
        options: &PaintOptions,
        genome: Option<&str>,
        out: impl Write,
        progress: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Result<(), GpuError> {
        write_png_in_bands(out, options.size, options.is_transparent, genome, |write| {
            self.paint_bands(scene, options, progress, &mut |band| Ok(write(band)?))
        })
    }

    fn paint_bands(
        &mut self,
        scene: &Scene,
        options: &PaintOptions,
        mut progress: impl FnMut(f32) -> ControlFlow<()>,
        take_band: &mut dyn FnMut(&Picture) -> Result<(), GpuError>,
    ) -> Result<(), GpuError> {
        let Self { gpu, uniforms, shelf, plain, easel, .. } = self;
        let begun = easel.on_canvas.take().filter(|begun| begun.leads_to(scene, options));
        let method = options.look.method();
        let tools = Tools {
            gpu,
            uniforms,
            shaders: kept(&mut easel.shaders, |_| true, || Shaders::new(gpu))?,
            method: kept(&mut easel.method, |it| it.are_of(method), || MethodShaders::new(gpu, method))?,
        };
        let shading = if method.shades_pixels() { Shading::Pixels } else { Shading::Vertices };
        let ribs = shelf.get(gpu, &scene.form, shading, options.even_detail(&scene.form))?;
        let subject = if method.shades_pixels() {
            let none = || Ok(Shadows::new(&scene.form, options));
            Subject::Pixels(kept(&mut easel.shadows, |it| it.are_of(&scene.form, options), none)?)
        } else {
            Subject::Vertices(plain.prepare(gpu, uniforms, &options.look, ribs)?)
        };
        let mut sitting = Sitting { tools, scene, options, lens: Lens::new(scene, options), ribs, subject };
        let rows = sitting.tiles();
        let tile_size = Size::clamped(rows[0][0].size.x, rows[0][0].size.y);
        let canvas =
            kept(&mut easel.canvas, |it| it.target.size == tile_size, || Canvas::new(gpu, tile_size))?;
        let samples = begun.as_ref().map_or(0, |begun| begun.options.sample_count())..options.sample_count();
        let (tiles, mut taken) = (rows.len() * rows[0].len(), 0);
        let mut tick = |more: u32| {
            taken += more;
            progress(taken as f32 / (tiles * samples.len()) as f32)
        };
        let glare = begun.map_or_else(|| sitting.glare(&mut tick), |begun| Ok(begun.glare))?;
        for row in rows {
            let height = tile_size.height().min(options.size.height() - row[0].corner.y);
            let mut band = Picture::filled(Size::clamped(options.size.width(), height), [0; 3]);
            for tile in row {
                let painted = sitting.paint(canvas, tile, samples.clone(), glare.as_ref(), &mut tick)?;
                band.paste(&painted, tile.corner.x, 0);
            }
            take_band(&band)?;
        }
        easel.on_canvas =
            (tiles == 1).then(|| Begun { scene: scene.clone(), options: options.clone(), glare });
        Ok(())
    }
}
